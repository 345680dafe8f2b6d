using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Cylinders;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Structures;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Structures;

/// <summary>A circular plate with piezoelectric patches at z = 0, a cylindrical cavity above it, or both.</summary>
internal sealed class CylinderModel : StructureModel
{
    public const string Word = "fourier-galerkin";

    private const int ListedOrders = 7;

    private readonly double radius;
    private readonly double length;
    private readonly int harmonics;
    private readonly Plate? wall;
    private readonly Fluid? fluid;
    private readonly CircularPlate? plate;
    private readonly CylindricalCavity? cavity;
    private readonly Dictionary<string, (Sector Sector, double Coupling, double Mass, double Rigidity)> patches = [];
    private readonly double entries;
    private readonly CylinderBasis basis;
    private Structure structure = new();

    public CylinderModel(Section root)
        : base(root, Word, "damping")
    {
        var (shape, retardation) = (root.Child("mesh").Child("cylinder", Defaults.Of("cylinder")), 0.0);
        foreach (var entry in ReadMaterials())
        {
            var medium = entry.Material.Typical;
            if (medium is Plate ? wall is not null : medium is not Fluid || fluid is not null)
            {
                entry.Section.Error("", $"method = {Word} takes one plate, one fluid, or one of each");
            }
            else if (medium is Plate && entry.Section.Has("edges"))
            {
                entry.Section.Choice("edges", "clamped");
            }

            (wall, fluid) = (medium as Plate ?? wall, medium as Fluid ?? fluid);
            retardation += (medium is Plate ? entry.Section.OptionalNumber("damping", Measure.Time, Bound.Between(0, 1e6)) : null)
                ?? 0;
        }

        radius = shape.Number("radius", Measure.Length, Bound.Between(1e-9, 1e9));
        length = fluid is not null || shape.Has("length") ? shape.Number("length", Measure.Length, Bound.Between(1e-9, 1e9)) : 0;
        harmonics = (int)shape.Number("harmonics", Measure.Ratio, Bound.Whole(0, 64));
        var intervals = (int)shape.Number("intervals", Measure.Ratio, Bound.Whole(3, 200));
        var (radial, axial) = (
            (int)shape.Number("radial-degree", Measure.Ratio, Bound.Whole(0, 40)),
            (int)shape.Number("axial-degree", Measure.Ratio, Bound.Whole(0, 100))
        );
        basis = new CylinderBasis(radius, length, harmonics, intervals, radial, axial);
        plate = wall is null ? null : new CircularPlate(wall, radius, harmonics, intervals, retardation);
        cavity = fluid is null ? null : new CylindricalCavity(fluid, radius, length, harmonics, radial, axial, plate?.Size ?? 0);
        Sources = StructureSource.ReadAll(root.Child("sources"), ["patch", "force", "pressure", "monopole"], Vec.Unit(2));
        foreach (var source in Sources.Where(source => source.Type == "patch"))
        {
            patches[source.Name] = ReadPatch(source.Section);
        }

        // The factors fill each harmonic's block, and the whole plate's too if patches couple the harmonics.
        entries =
            Math.Pow((cavity?.Size ?? 0) + (plate?.Size ?? 0), 2) / (2 * harmonics + 1)
            + (HasHeavyPatches ? Math.Pow(plate?.Size ?? 0, 2) : 0);
    }

    public override IReadOnlyList<StructureSource> Sources { get; }

    public override ModelCost Cost => new(2 * harmonics + 1, structure.Size, 0, 40 * entries + 200.0 * structure.EntryCount);

    public override double LongestStep => 1 / (400 * Lowest);

    private bool HasHeavyPatches => patches.Values.Any(patch => patch.Mass + patch.Rigidity > 0);

    /// <summary>In Hz, roughly: the plate's first frequency, or else the cavity's.</summary>
    private double Lowest =>
        wall is null
            ? fluid!.Speed / (2 * Math.Max(length, 1.7 * radius))
            : 1.626 / (radius * radius) * Math.Sqrt(wall.Rigidity / wall.Inertia);

    public override void Prepare(SharedSetup setup)
    {
        foreach (var source in Sources)
        {
            var fault =
                source.Type == "monopole" ? Misplaced(source.Position!.Value, isPressure: true)
                : Math.Abs(source.Direction.Z) < 0.999 ? "a force on the plate acts along z"
                : Misplaced(source.Position ?? default, isPressure: false);
            if (fault is not null)
            {
                source.Section.Error("", fault);
            }
        }

        if (Fits(100 * entries, 0, $"{(cavity?.Size ?? 0) + (plate?.Size ?? 0):N0} unknowns"))
        {
            structure = Build(patches.Values.Select(patch => (patch.Sector, patch.Mass, patch.Rigidity)));
        }
    }

    public override void Advise(IReadOnlyList<ReceiverEntry> receivers)
    {
        var shape = Root.Child("mesh").Child("cylinder");
        var advice = new CylinderAdvice(shape, basis, new BandAdvice(Sources));
        var offAxis = Math.Min(Sources.Max(OffAxis), receivers.Max(entry => entry.Place.Position.With(2, 0).Length));
        foreach (var entry in Materials)
        {
            if (entry.Material.Typical is Plate thin)
            {
                advice.OnPlate(entry.Section, thin, offAxis);
                entry.Section.NoteUnused("this plate is a thin one, on splines", "shear-factor", "degree");
            }
            else
            {
                advice.OnFluid(fluid!, offAxis);
                entry.Section.NoteUnused("only a plate is damped", "damping");
            }
        }

        if (fluid is null)
        {
            shape.NoteUnused("the cylinder holds no fluid", "length", "radial-degree", "axial-degree");
        }

        if (wall is null)
        {
            shape.NoteUnused("the cylinder has no plate", "intervals");
        }
    }

    public override IEnumerable<Probe> Place(ReceiverEntry receiver)
    {
        var position = receiver.Place.Position;
        var channels = ChannelsOf(
                receiver,
                fluid is null || Misplaced(position, isPressure: false) is null ? Quantity.Displacement : Quantity.Pressure,
                "z"
            )
            .ToList();
        if (
            channels
                .Select(channel => Misplaced(position, channel.Quantity == Quantity.Pressure))
                .FirstOrDefault(fault => fault is not null) is
            { } cause
        )
        {
            receiver.Place.Report(Severity.Error, cause);
            return [];
        }

        return channels.Select(channel =>
            channel.Quantity == Quantity.Pressure
                ? new Probe(
                    channel,
                    [.. cavity!.At(position).Select(term => (Part.Rate, term.Index, fluid!.Density * term.Weight))]
                )
                : Probe.OfMotion(channel, plate!.At(position))
        );
    }

    /// <summary>A monopole drives the pressure, so the potential takes its integral.</summary>
    public override ISolver Start(IReadOnlyList<Probe> probes, TimeGrid time, int threads) =>
        StructureSolver.Start(
            structure,
            [
                .. Sources.Select(source =>
                    source.Type switch
                    {
                        "patch" => Load.Of(
                            plate!.Bent(patches[source.Name].Sector),
                            source.Amplitude * patches[source.Name].Coupling,
                            source.Wavelet
                        ),
                        "force" => Load.Of(
                            plate!.At(source.Position!.Value),
                            source.Amplitude * source.Direction.Z,
                            source.Wavelet
                        ),
                        "pressure" => Load.Of(plate!.Pressed((_, _) => 1), source.Amplitude, source.Wavelet),
                        _ => Load.Of(cavity!.At(source.Position!.Value), source.Amplitude, source.Wavelet.Integral(time.End)),
                    }
                ),
            ],
            probes,
            time
        );

    public override IEnumerable<(string Label, string Text)> Describe(int threads)
    {
        var bare = HasHeavyPatches ? Build([]) : structure;
        return
        [
            (
                "basis",
                $"harmonics 0 to {harmonics}; {plate?.Size ?? 0:N0} functions on the plate and {cavity?.Size ?? 0:N0} in the cavity"
            ),
            .. Enumerable
                .Range(0, bare.Size / (2 * harmonics + 1) > 1500 ? 0 : Math.Min(ListedOrders, harmonics + 1))
                .Select(order =>
                    (
                        $"frequencies, m = {order}",
                        $"{string.Join(", ", HarmonicFrequencies.Of(bare, plate, cavity, order, Lowest).Take(ListedOrders).Select(hertz => $"{hertz:G7}"))} Hz{(HasHeavyPatches && order == 0 ? ", without the patches" : "")}"
                    )
                ),
        ];
    }

    public override IEnumerable<(Vec From, Vec To)> Wireframe()
    {
        static Vec At(double r, double angle, double z) => new(r * Math.Cos(angle), r * Math.Sin(angle), z);
        static IEnumerable<(Vec, Vec)> Arc(double r, double from, double to, double z) =>
            BoxMesher.Divide(from, to, 64).Select(angle => At(r, angle, z)).ToList() is var points
                ? points.Zip(points.Skip(1))
                : [];
        var top = fluid is null ? 0 : length;
        return
        [
            .. Arc(radius, 0, 2 * Math.PI, 0),
            .. Arc(radius, 0, 2 * Math.PI, top),
            .. BoxMesher.Divide(0, 2 * Math.PI, 8).Select(angle => (At(radius, angle, 0), At(radius, angle, top))),
            .. patches
                .Values.Select(patch => patch.Sector)
                .SelectMany(sector =>
                    Arc(sector.Inner, sector.From, sector.To, 0)
                        .Concat(Arc(sector.Outer, sector.From, sector.To, 0))
                        .Concat(
                            new[] { sector.From, sector.To }
                                .Where(_ => sector.To - sector.From < 6.28)
                                .Select(angle => (At(sector.Inner, angle, 0), At(sector.Outer, angle, 0)))
                        )
                ),
        ];
    }

    /// <summary>How far from the axis a source acts; zero for one that is the same all round it.</summary>
    private double OffAxis(StructureSource source)
    {
        if (source.Type != "patch")
        {
            return source.Position?.With(2, 0).Length ?? 0;
        }

        var sector = patches[source.Name].Sector;
        return sector.To - sector.From < 2 * Math.PI - 1e-6 ? sector.Outer : 0;
    }

    private Structure Build(IEnumerable<(Sector, double, double)> added)
    {
        var built = plate?.Build(added) ?? new Structure();
        cavity?.AddTo(built, plate);
        return built;
    }

    private (Sector Sector, double Coupling, double Mass, double Rigidity) ReadPatch(Section section)
    {
        var radii = section.Numbers("radii", Measure.Length, Bound.NotNegative, 2) ?? [0, radius];
        var angles = (section.Has("angles") ? section.Numbers("angles", Measure.Angle, Bound.Between(-360, 720), 2) : null)
            ?? [0, 360];
        if (radii[1] <= radii[0] || radii[1] > radius * (1 + 1e-9))
        {
            section.Error("radii", $"needs the inner radius and then a larger one, up to the plate's {radius:G6} m");
        }

        if (angles[1] - angles[0] is <= 0 or > 360 + 1e-6)
        {
            section.Error("angles", "needs the lower angle first, and at most 360° between them");
        }

        return (
            new Sector(radii[0], radii[1], double.DegreesToRadians(angles[0]), double.DegreesToRadians(angles[1])),
            section.Number("coupling", Measure.Ratio, Bound.Amplitude),
            section.OptionalNumber("mass", Measure.Ratio, Bound.Between(0, 1e15)) ?? 0,
            section.OptionalNumber("rigidity", Measure.Moment, Bound.Between(0, 1e30)) ?? 0
        );
    }

    /// <summary>What is wrong with a place for a pressure, or for a motion; null if nothing.</summary>
    private string? Misplaced(Vec position, bool isPressure)
    {
        var slack = 1e-6 * radius;
        return (isPressure ? cavity is null : plate is null)
                ? $"this needs {(isPressure ? "an acoustic material in the cavity" : "a material of type plate")}"
            : double.Hypot(position.X, position.Y) <= radius + slack
            && position.Z >= -slack
            && position.Z <= (isPressure ? length : 0) + slack
                ? null
            : isPressure ? $"{position} is outside the cavity, of radius {radius:G6} m from z = 0 to {length:G6} m"
            : $"{position} is not on the plate, of radius {radius:G6} m at z = 0; the cavity has only a pressure";
    }
}
