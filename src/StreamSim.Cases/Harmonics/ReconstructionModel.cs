using System.Numerics;
using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Cases.Specfem;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Harmonics.Boundary;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Harmonics;

/// <summary>A case that recovers a surface's vibration from microphones.</summary>
internal sealed class ReconstructionModel : IHarmonicModel
{
    private static readonly Column Frequency = new("frequency freq f", Measure.Frequency);
    private static readonly Column Vertical = new("z elevation height", Measure.Length);
    private static readonly Column Real = new("re real", Measure.Pressure);
    private static readonly Column Imaginary = new("im imag imaginary", Measure.Pressure);

    private readonly Section root;
    private readonly Section section;
    private readonly BodySurface wetted;
    private readonly ILookup<double, (Vec Position, Complex Pressure)>? microphones;
    private readonly List<ReceiverEntry>? receivers;
    private readonly double iterations;

    public ReconstructionModel(Section root)
    {
        (this.root, section, wetted) = (root, root.Child("reconstruction"), new BodySurface(root));
        iterations = section.OptionalNumber("iterations", Measure.Ratio, Bound.Whole(2, 10_000)) ?? 100;
        microphones = section.Table("microphones", file => wetted.Source.Dimension is 2 or 3 ? Read(file) : null);
        receivers = root.Has("receivers")
            ? ReceiverReader.Read(
                root.Child("receivers"),
                new SpecfemFrame(root.Child("specfem"), wetted.Source),
                hasHeights: false
            )
            : null;
    }

    public IEnumerable<Wavelet> Wavelets => [];

    public double[]? Frequencies => microphones is { Count: > 0 } ? [.. microphones.Select(group => group.Key).Order()] : null;

    public HarmonicSetup? Prepare(SharedSetup setup, Band band)
    {
        if (root.Diagnostics.ErrorCount > 0 || wetted.Build(band, mostDegree: 1) is not var (_, space))
        {
            return null;
        }

        double Nearest(double hertz) => microphones!.MinBy(group => Math.Abs(group.Key - hertz))!.Key;
        foreach (var hertz in band.Responses!.Where(hertz => Math.Abs(Nearest(hertz) - hertz) > 1e-6 * hertz).Take(1))
        {
            root.Child("harmonic")
                .Error("frequencies", $"the microphones have no {hertz:G9} Hz; their nearest is {Nearest(hertz):G9} Hz");
        }

        var places = microphones!.SelectMany(group => group).Select(microphone => microphone.Position).Distinct().ToList();
        var isOutside = wetted.IsOutside ?? 2 * places.Count(place => space.Winding(place) < 0.5) > places.Count;
        foreach (var place in places.Where(place => !BodySurface.Classify(space, isOutside, place).IsInFluid).Take(1))
        {
            section.Error(
                "microphones",
                $"the one at {place.Describe(space.Dimension)} is not in the fluid, which is {(isOutside ? "outside" : "inside")} the surface"
            );
        }

        Channel[] channels =
        [
            .. (
                receivers?.Select(entry => Place(entry, space, isOutside))
                ?? space.Nodes.Select(
                    (node, index) =>
                        new Receiver(
                            ReceiverReader.Numbered("surface", index, space.Nodes.Length),
                            node.Position,
                            [Quantity.Velocity]
                        )
                )
            ).SelectMany(receiver => Channel.Of(receiver, "n")),
        ];
        var model = new BoundaryModel(
            space,
            (Fluid)wetted.Medium,
            isOutside,
            [],
            [],
            [new Cause("", WaveletReader.Steady)],
            channels,
            IsScattered: false
        );
        var problem = new Reconstruction(model, omega => [.. microphones![Nearest(omega / (2 * Math.PI))]], (int)iterations).For(
            microphones!.Max(group => group.Count())
        );
        return HarmonicSetup.OnSurface(
            "reconstruction",
            model,
            [.. channels, HarmonicSetup.Whole("surface", (space.Bounds.Min + space.Bounds.Max) / 2, "iteration", "1")],
            problem
        );
    }

    /// <summary>On the surface it records the normal velocity unless told otherwise, and off it the pressure.</summary>
    private static Receiver Place(ReceiverEntry entry, BoundarySpace space, bool isOutside)
    {
        if (entry.Place.IsDepth)
        {
            entry.Place.Report(Severity.Warning, "the depth is not used, since a surface has no top; give every coordinate");
        }

        var (patch, _, distance) = space.Nearest(entry.Place.Position);
        var isOn = distance < 0.05 * space.SizeOf(patch);
        if (
            !isOn
            && (
                entry.Quantities.Any(quantity => quantity != Quantity.Pressure)
                || !BodySurface.Classify(space, isOutside, entry.Place.Position).IsInFluid
            )
        )
        {
            entry.Place.Report(
                Severity.Error,
                $"this is {distance:G3} m from the surface; motion is recovered on it, and pressure on it or in the fluid"
            );
        }

        return new Receiver(
            entry.Name,
            entry.Place.Position,
            entry.Quantities.Count > 0 ? entry.Quantities : [isOn ? Quantity.Velocity : Quantity.Pressure]
        );
    }

    private ILookup<double, (Vec Position, Complex Pressure)> Read(TableFile file)
    {
        Column[] axes = wetted.Source.Dimension == 2 ? [SurfaceReader.X, Vertical] : [SurfaceReader.X, SurfaceReader.Y, Vertical];
        var table = new Table(file, root.Diagnostics, [Frequency, .. axes, Real, Imaginary]);
        var rows = table
            .Rows.Select(row =>
                (
                    Row: row,
                    Hertz: table.Number(row, Frequency),
                    Position: Vec.From([.. axes.Select(column => table.Number(row, column))]),
                    Pressure: new Complex(table.Number(row, Real), table.Number(row, Imaginary))
                )
            )
            .ToList();
        foreach (
            var group in rows.Where(row => !double.IsNaN(row.Hertz))
                .GroupBy(row => row.Hertz)
                .Where(group => group.Key <= 0 || group.Count() < 4 || group.All(row => row.Pressure == 0))
                .Take(1)
        )
        {
            table.Error(
                group.First().Row,
                Frequency.Name,
                group.Key <= 0
                    ? "must be above zero"
                    : $"{group.Key:G9} Hz needs at least 4 microphones, not all silent, and has {group.Count()}"
            );
        }

        return rows.ToLookup(row => row.Hertz, row => (row.Position, row.Pressure));
    }
}
