using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Recurrences;
using StreamSim.Numerics.Structures;
using StreamSim.Numerics.Surfaces;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Structures;

/// <summary>
/// A structure in a doubly asymptotic fluid, or a cavity in an elastic solid, on the panels of a closed surface.
/// </summary>
internal sealed class PanelModel : WettedModel
{
    public const string Word = "doubly-asymptotic";

    /// <summary>With fewer panels to a wavelength, a rigid sphere's velocity is over 3% off.</summary>
    private const double PanelsPerWavelength = 3;

    private readonly int order;
    private readonly SphericalShell? shell;
    private readonly Func<SurfaceMesh, SurfaceStructure?>? buildStructure;
    private SharedSetup setup = new();
    private SurfaceStructure? body;

    /// <summary>The unknown whose rate is the inner fluid's pressure of mean compression.</summary>
    private int bulk;

    public PanelModel(Section root)
        : base(root, Word)
    {
        Sources = StructureSource.ReadAll(
            root.Child("sources"),
            Solid is null ? ["plane-wave", "monopole", "force", "pressure"] : ["pressure"]
        );
        var word = root.Child("daa").OptionalChoice("order", Solid is null ? ["1", "2"] : ["1"]);
        order = word == "1" || Solid is not null ? 1 : 2;
        CheckIncidentWaves(Sources);
        if (Solid is null && Media.Count > 0)
        {
            var entry = new StructureEntry(root, Shape, Media.Values, Sources);
            buildStructure = entry.Read();
            shell = entry.Shell;
        }
        else if (root.Has("structure") && Solid is not null || Media.Count > 1)
        {
            root.Child("materials").Error("", "an elastic solid takes an empty cavity, with no structure and no fluid");
        }
    }

    public override IReadOnlyList<StructureSource> Sources { get; }

    public override ModelCost Cost =>
        new(
            Surface.Panels.Length,
            (long)DenseRows + (body?.Structure.Size ?? 0),
            order == 2 ? DenseRows * (DenseRows + 2 * Shape.Count) / 3 : DenseRows * DenseRows,
            DenseBytes + 600.0 * (body?.Structure.EntryCount ?? 0)
        );

    public override double LongestStep =>
        Math.Min(Surface.Spacing / 4, Math.Sqrt(Surface.Area) / 200) / Media.Values.Max(medium => medium.FastestSpeed);

    private IsotropicSolid? Solid => Media.GetValueOrDefault(true) as IsotropicSolid;

    private SurfaceMesh Surface { get; set; } = new([], []);

    private double DenseRows => Shape.Count * (Solid is null ? Media.Count : 3);

    /// <summary>The system, each fluid's operators, and two more matrices while they are made.</summary>
    private double DenseBytes =>
        8
        * (
            Solid is null
                ? DenseRows * DenseRows + Shape.Count * Shape.Count * (2 + Media.Count * (2 * order - 1))
                : 3 * DenseRows * DenseRows
        );

    public override void Prepare(SharedSetup setup)
    {
        if (!Fits(DenseBytes, DenseRows, $"the dense operators of {Shape.Count:N0} panels") || Shape.Build() is not { } surface)
        {
            return;
        }

        (this.setup, Surface) = (setup, surface);
        body = buildStructure?.Invoke(surface);
        if (Media.GetValueOrDefault(false) is Fluid inner && body is not null)
        {
            SealIn(inner, body.Structure);
        }

        foreach (var source in Sources.Where(source => source.Position is not null))
        {
            var position = source.Position!.Value;
            if (source.Type == "force")
            {
                Locate(position, (severity, message) => source.Section.Report(severity, "position", message));
            }
            else if (
                surface.Nearest(position)[0].Distance < surface.Spacing
                || surface.Panels.Sum(panel => panel.Potentials(position).Angle) > 2 * Math.PI
            )
            {
                source.Section.Error(
                    "position",
                    $"a monopole must be outside the surface, and at least a panel's size, {surface.Spacing:G3} m, from it"
                );
            }
        }
    }

    public override void CheckStep(double step)
    {
        if (Shape.NodeIds is not null && body is { Structure.Size: > 0 } && !body.Structure.IsDefinite(step / 2))
        {
            Root.Child("structure")
                .Error(
                    "",
                    "its mass and stiffness are not positive: an unknown has neither, or a matrix has a negative eigenvalue"
                );
        }
    }

    public override void Advise(IReadOnlyList<ReceiverEntry> receivers)
    {
        Advise(receivers, shell);

        // A uniform pressure has no wavelength along the surface.
        var band = new BandAdvice(Sources.Where(source => source.Type != "pressure"));
        var speed = Media.Values.Min(medium => medium.SlowestSpeed);
        var resolved = speed / (PanelsPerWavelength * Surface.Spacing);
        if (band.Exceeds(resolved))
        {
            Root.Child("mesh")
                .Warn(
                    "",
                    $"panels of {Surface.Spacing:G3} m resolve sound {band.Compare(resolved)}; "
                        + $"use panels of {speed / (PanelsPerWavelength * band.Highest):G3} m or less"
                );
        }

        var isFixed = body is not null && Root.Child("structure").Says("type", "fixed");
        foreach (var source in Sources.Where(source => isFixed && source.Type is "force" or "pressure"))
        {
            source.Section.Warn("", "this moves nothing, since the structure is fixed");
        }
    }

    public override IEnumerable<Probe> Place(ReceiverEntry receiver)
    {
        if (Locate(receiver.Place.Position, receiver.Place.Report) is not { } near)
        {
            return [];
        }

        var motions = MotionsAt(near, isProbe: true);
        return Probes(receiver, motions, (channel, isOutside) =>
            new Probe(
                channel,
                [
                    .. near.Select(at => (isOutside ? Part.OuterPressure : Part.InnerPressure, at.Panel, 1.0 / near.Count)),
                    .. isOutside ? [] : new[] { (Part.Rate, bulk, 1.0) },
                ]
            )
        );
    }

    public override ISolver Start(IReadOnlyList<Probe> probes, TimeGrid time, int threads)
    {
        List<Load> loads =
        [
            .. Sources
                .Where(source => source.Type is "force" or "pressure")
                .Select(source => Load.Of(WeightsOf(source), source.Amplitude, source.Wavelet)),
        ];
        if (Solid is not null)
        {
            return ElasticCavity.Start(Surface, Solid, loads, probes, time, threads);
        }

        IncidentWave Wave(StructureSource source, Fluid fluid) =>
            source.Position is { } origin
                ? IncidentWave.Spherical(Surface, fluid, origin, source.Amplitude, source.Wavelet, time.End)
                : IncidentWave.Plane(
                    Surface,
                    fluid,
                    source.Direction,
                    FirstTouch(source.Direction),
                    source.Amplitude,
                    source.Wavelet
                );
        var wetting = new Wetting(
            Surface,
            new SparseOperator(Surface.Panels.Length, body!.Structure.Size, Normals()),
            [.. Media.OrderBy(pair => pair.Key).Select(pair => (Operators(pair.Key, threads), (Fluid)pair.Value))],
            [
                .. Sources
                    .Where(source => source.Type is "plane-wave" or "monopole")
                    .Select(source => Wave(source, (Fluid)Media[true])),
            ]
        );
        return StructureSolver.Start(body.Structure, loads, probes, time, wetting, threads);
    }

    public override IEnumerable<(string Label, string Text)> Describe(int threads) =>
        [
            (
                "surface",
                $"{Surface.Panels.Length:N0} panels, about {Surface.Spacing:G3} m across; area {Surface.Area:G4} m², volume {Surface.Volume:G4} m³"
            ),
            ("structure", body?.Description ?? "none: an empty cavity"),
            .. Media.Select(pair =>
                (
                    pair.Key ? "outside" : "inside",
                    $"{(pair.Value is Fluid ? "a fluid" : "an elastic whole space")} at order {order}"
                        + (
                            order == 2
                                ? $", with {100 * Operators(pair.Key, threads).CurvatureShare:F1}% of the curvature, the most that is stable"
                                : ""
                        )
                )
            ),
        ];

    public override IEnumerable<(Vec From, Vec To)> Wireframe() => Surface.Edges;

    /// <summary>(V / ρc²) φ″ + the rate at which the volume grows = 0, and φ′ presses on the walls.</summary>
    private void SealIn(Fluid fluid, Structure structure)
    {
        if (Surface.Bodies > 1)
        {
            Root.Child("materials").Error("", $"a fluid inside needs one closed surface, and the mesh has {Surface.Bodies}");
        }

        var growth = Swelling();
        bulk = structure.Grow(1);
        structure.Mass.Add((bulk, bulk, Surface.Volume * fluid.Inertia));
        growth.ForEach(term => structure.Couple(bulk, term.Index, term.Weight));
    }

    private SurfaceFluid Operators(bool isOutside, int threads) =>
        setup.Operator(
            $"{Root.Describe("mesh")} {isOutside} {order}",
            () => new SurfaceFluid(Surface, isOutside, order, new ParallelOptions { MaxDegreeOfParallelism = threads }),
            8 * order * Shape.Count * Shape.Count
        );

    /// <summary>Where a plane wave first touches it, along its direction.</summary>
    private double FirstTouch(Vec direction) =>
        Shape.Sphere is var (centre, radius)
            ? direction.Dot(centre) - radius
            : Surface.Faces.SelectMany(face => face).Min(vertex => direction.Dot(Surface.Vertices[vertex]));

    private IEnumerable<(int Row, int Column, double Value)> Normals() =>
        Surface.NormalMotions(vertex => body!.Motions(vertex, false));

    /// <summary>The volume that each unknown adds.</summary>
    private List<(int Index, double Weight)> Swelling() =>
        [
            .. Normals()
                .AggregateBy(entry => entry.Column, 0.0, (sum, entry) => sum + Surface.Panels[entry.Row].Area * entry.Value)
                .Select(pair => (pair.Key, pair.Value)),
        ];

    private IEnumerable<(int Index, double Weight)> WeightsOf(StructureSource source) =>
        source.Position is { } position
            ? MotionsAt(Surface.Nearest(position), isProbe: false).Select(term => (term.Index, term.Motion.Dot(source.Direction)))
        : Solid is null ? Swelling()
        : Surface.Panels.SelectMany(panel => panel.Normal.ToArray(3)).Index();

    private List<(int Index, Vec Motion)> MotionsAt(List<(int Panel, double Distance, double[] Weights)> near, bool isProbe) =>
        body?.MotionsAt(Surface, near, isProbe)
        ?? [.. near.SelectMany(at => Enumerable.Range(0, 3).Select(axis => (3 * at.Panel + axis, Vec.Unit(axis) / near.Count)))];

    /// <summary>The panels at a place; null, with an error, if it is not on the surface.</summary>
    private List<(int Panel, double Distance, double[] Weights)>? Locate(Vec position, Action<Severity, string> report)
    {
        var near = Surface.Nearest(position);
        if (near[0].Distance <= Math.Sqrt(Surface.Panels[near[0].Panel].Area) / 2)
        {
            return near;
        }

        report(
            Severity.Error,
            $"{position} is {near[0].Distance:G3} m from the surface, which spans {Surface.Bounds.Min} to {Surface.Bounds.Max}; this method has values only on it"
        );
        return null;
    }
}
