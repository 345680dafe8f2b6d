using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Cases.Specfem;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Harmonics.Boundary;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Harmonics;

/// <summary>Radiation and scattering by boundary elements or by superposition.</summary>
internal sealed class SurfaceModel : IHarmonicModel
{
    public const string Elements = "boundary-elements";
    public const string Sources = "superposition";

    private readonly Section root;
    private readonly string method;
    private readonly BodySurface wetted;
    private readonly BoundaryReader boundaries;
    private readonly SourceReader sources;
    private readonly List<ReceiverEntry> receivers;
    private readonly List<Sensitivity> sensitivities = [];
    private readonly bool hasPower;
    private readonly bool isScattered;
    private readonly bool hasNullField = true;
    private readonly InnerSources inner;
    private readonly double? depth;

    public SurfaceModel(Section root, string method)
    {
        var (harmonic, own) = (root.Child("harmonic"), root.Child(method == Elements ? "bem" : Sources));
        (this.root, this.method, wetted) = (root, method, new BodySurface(root));
        var frame = new SpecfemFrame(root.Child("specfem"), wetted.Source);
        boundaries = new BoundaryReader(root.Child("boundaries"), wetted.Source, isAntiplane: false);
        sources = new SourceReader(root.Child("sources"), frame, isAntiplane: false, isSheet: false);
        (hasPower, isScattered) = (
            harmonic.Flag("power", false),
            harmonic.OptionalChoice("field", "total", "scattered") == "scattered"
        );
        receivers =
            hasPower && !root.Has("receivers") ? [] : ReceiverReader.Read(root.Child("receivers"), frame, hasHeights: false);
        boundaries.RequireCause(root.Child("sources"));
        if (method == Elements)
        {
            hasNullField = own.Flag("null-field", true);
            sensitivities = root.Child("sensitivities")
                .Named()
                .ConvertAll(pair => new Sensitivity(pair.Name, pair.Section, wetted.Source.Dimension));
        }
        else
        {
            root.Child("bem").Allow("null-field");
            inner = own.OptionalChoice("sources", "hybrid", "monopole", "dipole") is { } word
                ? Enum.Parse<InnerSources>(word, ignoreCase: true)
                : InnerSources.Hybrid;
            depth = own.OptionalNumber("depth", Measure.Length, Bound.Positive);
        }
    }

    public IEnumerable<Wavelet> Wavelets => sources.Wavelets.Concat(boundaries.Wavelets);

    public HarmonicSetup? Prepare(SharedSetup setup, Band band)
    {
        var isOutside = wetted.IsOutside ?? (method == Sources || !wetted.Source.IsVolume);
        CheckLimits(band, isOutside);
        if (
            root.Diagnostics.ErrorCount > 0
            || wetted.Build(band, method == Sources ? 2 : BoundarySpace.MostDegree) is not var (surface, space)
            || boundaries.Assign(surface) is not { } assigned
        )
        {
            return null;
        }

        Cause[] causes =
        [
            .. sources.Points.Select(entry => Place(entry, space, isOutside)),
            .. sources.PlaneWaves.Select(entry =>
                band.CauseOf(
                    entry,
                    [
                        new PlaneWave(
                            entry.Amplitude * Vec.Unit(0),
                            entry.Direction / wetted.Medium.SlowestSpeed,
                            FirstReached(entry.Direction, space),
                            WaveletReader.Steady
                        ),
                    ]
                )
            ),
            .. boundaries.Causes,
        ];
        var letters = space.Dimension == 2 ? "xz" : "xyz";
        Channel[] channels =
        [
            .. ReceiverReader
                .Inside(receivers, entry => BodySurface.Classify(space, isOutside, entry.Place.Position).IsInFluid)
                .SelectMany(entry => Channel.Of(Place(entry, space, isOutside), letters)),
        ];
        ShapeParameter[] parameters = [.. sensitivities.Select(sensitivity => sensitivity.On(surface)).OfType<ShapeParameter>()];
        CheckDepth(space);
        if (parameters.Length > 0 && !channels.Any(channel => channel.Quantity == Quantity.Pressure))
        {
            root.NoteUnused("they are those of pressures, and no receiver records one", "sensitivities");
        }

        if (isScattered && sources.Points.Count + sources.PlaneWaves.Count == 0)
        {
            root.Child("harmonic").NoteUnused("there is no source whose own field could be left out", "field");
        }

        var model = new BoundaryModel(
            space,
            (Fluid)wetted.Medium,
            isOutside,
            assigned,
            [.. boundaries.Conditions.Select(pair => pair.Condition)],
            causes,
            channels,
            isScattered
        );
        var hasMisfit = method == Sources && band.Responses is not null;
        var middle = (space.Bounds.Min + space.Bounds.Max) / 2;
        Channel[] outputs =
        [
            .. channels,
            .. parameters.SelectMany(
                parameter => channels.Where(channel => channel.Quantity == Quantity.Pressure),
                (parameter, channel) =>
                    channel with
                    {
                        Name = $"dp/d{parameter.Name}",
                        Quantity = new Quantity("sensitivity", "dp", "Pa/m", 0),
                    }
            ),
            .. hasPower
                ? [HarmonicSetup.Whole("surface", middle, "power", space.Dimension == 2 ? "W/m" : "W")]
                : Array.Empty<Channel>(),
            .. hasMisfit ? [HarmonicSetup.Whole("surface", middle, "misfit", "1")] : Array.Empty<Channel>(),
        ];
        if (root.Diagnostics.ErrorCount > 0)
        {
            return null;
        }

        var elementSpace = method == Sources ? wetted.SpaceOn(surface, band) : space;
        var problem = new BoundaryElements(model with { Space = elementSpace }, parameters, hasPower, hasNullField).Problem;
        if (method == Sources)
        {
            // Most of a wavelet's energy is below half of its highest frequency.
            var options = new SuperpositionOptions(inner, depth, hasPower, hasMisfit ? null : Math.PI * band.Highest);
            problem = new Superposition(model, options, problem).Problem;
        }

        return HarmonicSetup.OnSurface(method, model, outputs, problem);
    }

    private static Cause Place(SourceEntry entry, BoundarySpace space, bool isOutside)
    {
        var source = entry.Source! with { Position = entry.Place.Position };
        var fault =
            source.Mechanism is Moment || source.Width > 0 ? "a boundary method takes monopoles and forces, with no width"
            : entry.Place.IsDepth ? "a surface has no depths; give every coordinate"
            : !BodySurface.Classify(space, isOutside, source.Position).IsInFluid ? NotInFluid(source.Position, space, isOutside)
            : null;
        if (fault is not null)
        {
            entry.Place.Report(Severity.Error, fault);
        }

        // The field of a source varies over the surface within about its distance from the surface.
        var (patch, _, distance) = space.Nearest(source.Position);
        var spacing = space.SizeOf(patch) / (space.Degree + 1) / Math.Sqrt(space.Dimension - 1);
        if (fault is null && distance < spacing / 3)
        {
            entry.Place.Report(
                Severity.Warning,
                $"this source is {distance:G3} m from the surface, whose nodes are {spacing:G3} m apart there, "
                    + "so its echo may be inaccurate; refine the mesh until the two are alike"
            );
        }

        return new Cause(source.Name, source.Wavelet) { Point = source, PhaseDegrees = entry.PhaseDegrees };
    }

    private static Receiver Place(ReceiverEntry entry, BoundarySpace space, bool isOutside)
    {
        var (isInFluid, onSurface) = BodySurface.Classify(space, isOutside, entry.Place.Position);
        var fault =
            entry.Place.IsDepth ? "a surface has no depths; give every coordinate"
            : !isInFluid && onSurface is null ? NotInFluid(entry.Place.Position, space, isOutside)
            : !isInFluid && entry.Quantities.Any(quantity => quantity != Quantity.Pressure)
                ? "on the surface only the pressure can be recorded; move a little into the fluid"
            : null;
        if (fault is not null)
        {
            entry.Place.Report(Severity.Error, fault);
        }

        return new Receiver(
            entry.Name,
            onSurface ?? entry.Place.Position,
            entry.Quantities.Count > 0 ? entry.Quantities : [Quantity.Pressure]
        );
    }

    private static string NotInFluid(Vec position, BoundarySpace space, bool isOutside) =>
        $"{position.Describe(space.Dimension)} is not in the fluid, which is {(isOutside ? "outside" : "inside")} the surface; mesh.side chooses the side";

    /// <summary>Of the surface and the receivers, so that no history starts before time zero.</summary>
    private Vec FirstReached(Vec direction, BoundarySpace space) =>
        space
            .Patches.SelectMany(patch => patch.Outline())
            .Select(side => side.From)
            .Concat(receivers.Select(entry => entry.Place.Position))
            .MinBy(direction.Dot);

    private void CheckDepth(BoundarySpace space)
    {
        if (depth is null)
        {
            return;
        }

        var allowed = space.Depths();
        if (depth >= space.Bounds.Size.ToArray(space.Dimension).Min() / 2)
        {
            root.Child(Sources)
                .Error("depth", $"sources this deep would cross over; this body allows less than {allowed.Max():G3} m");
        }
        else if (depth >= allowed.Min())
        {
            var message = $"the sources are less deep where the body is thin or has edges, down to {allowed.Min():G3} m";
            root.Child(Sources).Report(Severity.Note, "depth", message);
        }
    }

    private void CheckLimits(Band band, bool isOutside)
    {
        var isStatic = band.Responses is [0, ..];
        (bool Holds, string Key, string Text)[] faults =
        [
            (method == Sources && !isOutside, "mesh", "superposition is for the fluid outside a body"),
            (
                !isOutside && sources.PlaneWaves.Count > 0,
                "sources",
                "a plane wave needs the fluid outside the surface; set mesh.side = outside"
            ),
            (sources.PlaneWaves.Exists(entry => entry.Wave != "p"), "sources", "a fluid carries only wave = p"),
            (
                isStatic && isOutside && wetted.Source.Dimension == 2,
                "harmonic",
                "outside a curve the static field is unbounded; start above 0 Hz"
            ),
            (
                isStatic
                    && (hasPower || receivers.Exists(entry => entry.Quantities.Any(quantity => quantity != Quantity.Pressure))),
                "harmonic",
                "at 0 Hz there is only a pressure: no power and no motion"
            ),
            (hasPower && band.Responses is null, "harmonic", "power is a mean over a period, so it needs frequencies"),
            .. boundaries.Conditions.Select(pair =>
                (
                    pair.Condition == BoundaryCondition.Layer
                        || pair.Condition == BoundaryCondition.Supported
                        || pair.Condition is TractionBoundary,
                    $"boundaries.{pair.Key}",
                    "a boundary method takes rigid, free, absorbing, impedance, pressure, velocity and gradient; its outside needs no pml"
                )
            ),
        ];
        Array.ForEach(Array.FindAll(faults, fault => fault.Holds), fault => root.Error(fault.Key, fault.Text));
    }
}
