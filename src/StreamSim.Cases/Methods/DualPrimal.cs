using StreamSim.Cases.Inputs;
using StreamSim.Cases.Media;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.DualPrimal;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Methods;

/// <summary>A fluid on a staggered grid, of which one region is finer and takes half steps.</summary>
internal sealed class DualPrimal : TransientMethod
{
    public const string Word = "dual-primal";

    private readonly Section section;
    private readonly Region region;
    private readonly double parts;

    public DualPrimal(Section root, IMeshSource mesh)
        : base(Word, TwoRates)
    {
        section = root.Child("dual-primal", Defaults.Of("dual-primal"));
        (region, parts) = (Region.Read(section.Child("fine"), mesh), section.Number("refine", Measure.Ratio, Bound.Whole(1, 16)));
        if (!section.Has("fine") || region.Surfaces.Any())
        {
            section.Error("fine", "needs the flat limits of the fine region, as in dual-primal.fine { xmin = 0 }");
        }
    }

    public static TimeScheme TwoRates { get; } = TimeScheme.Leapfrog with { Name = Word, Stages = 2 };

    public override ModelForm Form { get; } =
        new([1, 2], Features.FluidVelocity | Features.VaryingMedia, Degree: 1, IsDouble: true);

    public override string Settings => $"{region.Box.Min.X} {region.Box.Min.Y} {region.Box.Max.X} {region.Box.Max.Y} {parts}";

    public override string Instability =>
        "is at a Courant number of one or more. At one the energy is conserved but the waves are wrong, and above it they blow up";

    public override Mesh? Shape(Mesh mesh, Func<double, bool> fits)
    {
        var fine = new FineRegion(region.Box, (int)parts);
        var count = fine.Cells(mesh).Count();
        if (count == 0)
        {
            section.Error("fine", "no cell of the box has its centre in this region");
        }

        return count > 0 && parts >= 1 && fits(mesh.ElementCount + count * Math.Pow(parts, mesh.Dimension))
            ? fine.Cut(mesh)
            : null;
    }

    public override double BytesPerElement(int dimension, int degree, bool vectorField, Precision precision, bool withFields) =>
        2000 * dimension;

    public override double StableStep(PreparedModel prepared, int threads) => Grid(prepared).StableStep;

    public override Discretisation Discretise(PreparedModel prepared, double step, int threads) => Grid(prepared);

    public override IEnumerable<(string Label, string Text)> Describe(PreparedModel prepared, TimeGrid grid, int threads) =>
        [
            (
                "fine region",
                $"{prepared.Model.Mesh.FineElements:N0} cells, 2× a step; the Courant number is {grid.Step / Grid(prepared).StableStep:F3}"
            ),
        ];

    private static DualPrimalDiscretisation Grid(PreparedModel prepared) =>
        prepared.Once("grid", 0, () => new DualPrimalDiscretisation(prepared.Model));
}
