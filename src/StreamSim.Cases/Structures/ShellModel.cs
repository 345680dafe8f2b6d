using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Structures;
using StreamSim.Numerics.Surfaces;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Structures;

/// <summary>A spherical shell and its fluids, mode by mode.</summary>
internal sealed class ShellModel : WettedModel
{
    public const string Word = "spherical-shell";

    private readonly SphericalShell shell;
    private readonly int? order;
    private Structure structure = new();
    private Dictionary<bool, ModalFluid> fluids = [];

    public ShellModel(Section root)
        : base(root, Word)
    {
        Sources = StructureSource.ReadAll(root.Child("sources"), ["plane-wave", "pressure"]);
        order =
            root.Child("daa").Has("order") && int.TryParse(root.Child("daa").Choice("order", "exact", "1", "2"), out var given)
                ? given
                : null;
        root.Child("structure").Choice("type", "shell");
        shell = new StructureEntry(root, Shape, Media.Values, Sources).ReadShell();
        CheckIncidentWaves(Sources);
    }

    public override IReadOnlyList<StructureSource> Sources { get; }

    public override ModelCost Cost => new(shell.LastMode + 1, structure.Size, 0, 2000.0 * structure.Size);

    public override double LongestStep =>
        shell.Radius
        / Math.Max(200 * Media.Values.Max(medium => medium.FastestSpeed), 6 * (shell.LastMode + 1) * shell.Wall.FastestSpeed);

    public override void Prepare(SharedSetup setup)
    {
        structure = shell.Build();
        fluids = Media
            .OrderBy(pair => pair.Key)
            .ToDictionary(pair => pair.Key, pair => new ModalFluid(structure, shell, (Fluid)pair.Value, pair.Key, order));
    }

    public override void Advise(IReadOnlyList<ReceiverEntry> receivers)
    {
        Advise(receivers, shell);
        Root.Child("mesh").Child("sphere").NoteUnused($"method = {Word} has modes in place of panels", "elements");
    }

    public override IEnumerable<Probe> Place(ReceiverEntry receiver)
    {
        var (position, distance) = (receiver.Place.Position, (receiver.Place.Position - shell.Centre).Length);
        if (Math.Abs(distance / shell.Radius - 1) > 0.05)
        {
            receiver.Place.Report(
                Severity.Error,
                $"{position} is {distance:G4} m from the centre, and receivers lie on the shell, at {shell.Radius:G4} m"
            );
            return [];
        }

        return Probes(receiver, [.. shell.Motions(position, isProbe: true)], (channel, isOutside) =>
            new Probe(
                channel,
                fluids[isOutside].Pressure(position),
                isOutside ? Incident(shell.Axis.Dot(position - shell.Centre) / distance) : null
            )
        );
    }

    public override ISolver Start(IReadOnlyList<Probe> probes, TimeGrid time, int threads) =>
        StructureSolver.Start(
            structure,
            [
                .. Sources.Select(source =>
                    source.Type == "pressure"
                        ? Load.Of([(0, shell.AreaOf(0))], source.Amplitude, source.Wavelet)
                        : fluids[true].PlaneWave(source.Amplitude, source.Wavelet)
                ),
            ],
            probes,
            time
        );

    public override IEnumerable<(string Label, string Text)> Describe(int threads) =>
        [
            (
                "structure",
                $"a spherical shell in the modes 0 to {shell.LastMode}, summed {(shell.HasCesaroWeights ? "with Cesàro weights" : "plainly")}"
            ),
            (
                "fluid",
                $"{string.Join(" and ", fluids.Keys.Select(isOutside => isOutside ? "outside" : "inside"))}, {(order is null ? "exact" : $"at order {order}")}"
            ),
        ];

    public override IEnumerable<(Vec From, Vec To)> Wireframe() => SurfaceMesh.OfSphere(shell.Centre, shell.Radius, 8).Edges;

    /// <summary>The plane waves' pressure by time, at the cosine of some angle from their direction.</summary>
    private Func<double, double> Incident(double cosine)
    {
        var (waves, delay) = (
            Sources.Where(source => source.Type == "plane-wave").ToArray(),
            (1 + cosine) * shell.Radius / Media[true].FastestSpeed
        );
        return time =>
        {
            var sum = 0.0;
            foreach (var wave in waves)
            {
                sum += wave.Amplitude * wave.Wavelet.At(time - delay);
            }

            return sum;
        };
    }
}
