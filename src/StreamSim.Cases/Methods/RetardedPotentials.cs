using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Retarded;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Methods;

/// <summary>A plate or membrane on spectral elements, in an unbounded fluid that needs no mesh.</summary>
internal sealed class RetardedPotentials(Section root) : SpectralElements(Staggered, Keyword)
{
    public const string Keyword = "retarded-potentials";

    /// <summary>The pairs of so many unknowns fill one array.</summary>
    private const int MostUnknowns = 46_000;

    /// <summary>At the top of the wavelet's band. With fewer, a membrane's velocity is over 3% off.</summary>
    private const double TrianglesPerWavelength = 2;

    private readonly double? divisions = root.Child("retarded").OptionalNumber("divisions", Measure.Ratio, Bound.Whole(1, 64));

    /// <summary>The fluid takes steps twice as long as the sheet's, and errs accordingly.</summary>
    public static TimeScheme Staggered { get; } =
        TimeScheme.Leapfrog with
        {
            ErrorConstant = 4 * TimeScheme.Leapfrog.ErrorConstant,
        };

    public override ModelForm Form { get; } =
        new([2], Features.Sheets | Features.Solids | Features.MeshFiles) { IsCoupled = true };

    public override string Settings => $"{divisions}";

    public override bool Fuses => false;

    public override bool Accepts(WaveModel model, Section mesh)
    {
        if (model.Surrounding is null)
        {
            root.Child("materials")
                .Error(
                    "",
                    $"method = {Name} needs a plate or membrane, and one uniform acoustic material with no region round it"
                );
        }

        var unknowns = model.Mesh.ElementCount * Math.Pow(DivisionsOf(model), 2);
        if (unknowns > MostUnknowns || 4 * unknowns * unknowns > Limits.Memory)
        {
            mesh.Error(
                "",
                $"about {unknowns:N0} unknowns of the pressure jump would need over {4e-9 * unknowns * unknowns:N1} GB of memory for their pairs; this machine has {Limits.Memory / 1e9:N1} GB, and the limit is {MostUnknowns:N0}. Lower retarded.divisions, or mesh the fluid"
            );
        }
        else if (unknowns > 0 && new JumpSpace(model.Mesh, DivisionsOf(model)).Count == 0)
        {
            mesh.Error("", "the pressure jump has no node inside the sheet; refine the mesh, or raise retarded.divisions");
        }

        return root.Diagnostics.ErrorCount == 0;
    }

    /// <summary>The pressure jump follows the shorter of the sheet's waves and the sound, and its triangles must too.</summary>
    public override void Advise(PreparedModel prepared, Source source, Place place)
    {
        var model = prepared.Model;
        var size = model.Mesh.ShapeOf(prepared.Survey.Slowest.Element).Size.Longest;
        var speed = Math.Min(prepared.Survey.SlowestSpeed, model.Surrounding!.Speed);
        var wavelength = speed / source.Wavelet.Spectrum.Highest;
        var wanted = Math.Ceiling(TrianglesPerWavelength * size / wavelength);
        if (DivisionsOf(model) < wanted)
        {
            root.Child("retarded")
                .Warn(
                    "divisions",
                    $"the pressure jump has triangles of {size / DivisionsOf(model):G3} m, and the shortest waves are "
                        + $"{wavelength:G3} m long, so the fluid's load is not resolved; use divisions = {wanted} or more"
                );
        }
    }

    public override TimeGrid? Settle(PreparedModel prepared, TimeGrid longest, Section time, int threads)
    {
        var bytes = StepBytes(prepared, longest);
        if (
            bytes <= Limits.Memory
            && HistoryLength(prepared, longest) < int.MaxValue / sizeof(double)
            && Pairs(prepared).Size(Travel(prepared, longest)).Stored < Array.MaxLength
        )
        {
            return longest;
        }

        root.Child("mesh")
            .Error(
                "",
                $"the retarded potentials of {Pairs(prepared).Space.Count:N0} unknowns at a step of {longest.Step:G3} s would need about {bytes / 1e9:N1} GB of memory; "
                    + $"this machine has {Limits.Memory / 1e9:N1} GB, and the limits are 17 GB of matrices and 2 GB of history. Lower retarded.divisions, or mesh the fluid"
            );
        return null;
    }

    /// <summary>The matrices are held twice while they are packed, and each core has a history.</summary>
    public override double StepBytes(PreparedModel prepared, TimeGrid grid)
    {
        var pairs = Pairs(prepared);
        return 4 * Math.Pow(pairs.Space.Count, 2)
            + 16 * pairs.Size(Travel(prepared, grid)).Stored
            + 8 * Environment.ProcessorCount * HistoryLength(prepared, grid);
    }

    public override double ExtraWork(PreparedModel prepared, TimeGrid grid) =>
        Pairs(prepared).Size(Travel(prepared, grid)).Work / 20;

    public override Discretisation Discretise(PreparedModel prepared, double step, int threads) =>
        prepared.Once("potentials", step, () =>
            new RetardedDiscretisation(
                prepared.Model,
                Plain(prepared, threads),
                Pairs(prepared),
                prepared.Model.Surrounding!,
                step,
                threads
            )
        );

    public override IEnumerable<(string Label, string Text)> Describe(PreparedModel prepared, TimeGrid grid, int threads) =>
        [
            (
                "retarded potentials",
                $"{Pairs(prepared).Space.Count:N0} unknowns, {DivisionsOf(prepared.Model)} to an element's edge; sound crosses the sheet in {Math.Ceiling(Pairs(prepared).Space.Diameter / Travel(prepared, grid)):N0} steps of the fluid"
            ),
        ];

    private static double Travel(PreparedModel prepared, TimeGrid grid) => 2 * grid.Step * prepared.Model.Surrounding!.Speed;

    private double HistoryLength(PreparedModel prepared, TimeGrid grid) =>
        4.0 * Pairs(prepared).Space.Count * (Pairs(prepared).Space.Diameter / Travel(prepared, grid) + 4);

    private int DivisionsOf(WaveModel model) =>
        divisions is { } given ? (double.IsNaN(given) ? 0 : (int)given) : Math.Max(1, model.Degree - 1);

    private NodePairs Pairs(PreparedModel prepared) =>
        prepared.Once("pairs", 0, () => new NodePairs(new JumpSpace(prepared.Model.Mesh, DivisionsOf(prepared.Model))));
}
