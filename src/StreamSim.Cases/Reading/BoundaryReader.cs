using StreamSim.Cases.Inputs;
using StreamSim.Cases.Media;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Methods;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Reading;

/// <summary>The <c>boundaries</c> of a case: conditions by name, and patches of a named boundary with their own.</summary>
internal sealed class BoundaryReader
{
    private static readonly string[] Words =
    [
        "free",
        "rigid",
        "absorbing",
        "pml",
        "open",
        "closed",
        "clamped",
        "simply-supported",
        "roller",
    ];

    private readonly Section section;

    /// <summary>In the order of the case, which starts with the default.</summary>
    private readonly List<Entry>? entries;

    /// <summary>The keys whose pml was taken as absorbing.</summary>
    private readonly List<string> unlayered = [];

    /// <summary>The phase of each driven boundary in degrees, by its key.</summary>
    private readonly Dictionary<string, double> phases = [];
    private readonly ModelForm? form;

    public BoundaryReader(Section section, IMeshSource mesh, bool isAntiplane, ModelForm? form = null)
    {
        (this.section, this.form) = (section, form);
        entries = section.Diagnostics.Attempt(() =>
            section
                .Keys.Prepend("default")
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .Select(key => Read(key, mesh, isAntiplane))
                .ToList()
        );
    }

    public IEnumerable<Wavelet> Wavelets =>
        entries?.Select(entry => entry.Condition).OfType<DrivenBoundary>().Select(driven => driven.Wavelet) ?? [];

    public IEnumerable<(string Key, BoundaryCondition Condition)> Conditions =>
        entries?.Where(entry => entry.Condition is not null).Select(entry => (entry.Key, entry.Condition!)) ?? [];

    public bool HasLayers => entries?.Exists(entry => entry.Condition == BoundaryCondition.Layer) ?? false;

    public bool IsValid => entries is not null;

    /// <summary>Its driven entries.</summary>
    public IEnumerable<Cause> Causes =>
        Conditions
            .Index()
            .Where(pair => pair.Item.Condition is DrivenBoundary)
            .Select(pair => new Cause(pair.Item.Key, ((DrivenBoundary)pair.Item.Condition).Wavelet)
            {
                Boundary = pair.Index,
                PhaseDegrees = phases[pair.Item.Key],
            });

    /// <summary>A mesh file's faces are also known by the side of its bounding box on which they lie.</summary>
    public static string[] LabelsOf(Mesh mesh, BoundaryFace face, Box bounds, string[][] labels) =>
        mesh.FileIds is not null && LayerExtruder.SideOf(mesh, face, bounds) is >= 0 and var side
            ? [.. labels[face.Boundary], Axes.SideNames(mesh.Dimension)[side]]
            : labels[face.Boundary];

    public void WarnOfLayers(string message) => unlayered.Take(1).ToList().ForEach(key => section.Warn(key, message));

    public void RequireCause(Section sources)
    {
        if (!sources.Keys.Any() && IsValid && !Wavelets.Any())
        {
            sources.Error("", "needs at least one entry, unless a boundary drives the model");
        }
    }

    public (Mesh Mesh, BoundaryCondition[] Conditions)? Apply(Mesh mesh, string[][] labels)
    {
        var (bounds, hasPatches) = (mesh.Bounds(), entries?.Exists(entry => entry.Holds is not null) == true);
        return
            Assign(
                Array.ConvertAll(mesh.BoundaryFaces, face =>
                    (LabelsOf(mesh, face, bounds, labels), hasPatches ? mesh.Face(face.Element, face.Side).Centre : default)
                ),
                mesh.Network is null ? "outer boundary" : "end"
            )
                is { } chosen
            ? (
                mesh with
                {
                    BoundaryFaces = [.. mesh.BoundaryFaces.Zip(chosen, (face, index) => face with { Boundary = index })],
                    BoundaryNames = [.. entries!.Select(entry => entry.Key)],
                },
                [.. entries!.Select(entry => entry.Condition!)]
            )
            : null;
    }

    public int[]? Assign(LabelledSurface surface) =>
        Assign([.. surface.Labels.Zip(surface.Patches, (labels, patch) => (labels, patch.At(default).Position))], "surface");

    /// <summary>
    /// Gives each face the last patch that holds it, or else the last entry that has one of its labels, or else the default.
    /// </summary>
    /// <param name="kind">What a user calls the faces.</param>
    private int[]? Assign((string[] Labels, Vec Centre)[] faces, string kind)
    {
        if (entries is null)
        {
            return null;
        }

        var (before, known, byLabel) = (
            section.Diagnostics.ErrorCount,
            new HashSet<string>(StringComparer.OrdinalIgnoreCase),
            entries.Index().ToLookup(pair => pair.Item.On, StringComparer.OrdinalIgnoreCase)
        );
        var chosen = Array.ConvertAll(faces, face =>
        {
            string[] own = [.. face.Labels, "default"];
            known.UnionWith(own);
            return own.SelectMany(label => byLabel[label])
                .Where(pair => pair.Item.Holds?.Invoke(face.Centre) != false)
                .MaxBy(pair => (pair.Item.Holds is not null, pair.Index))
                .Index;
        });
        foreach (var (index, entry) in entries.Index())
        {
            if (!known.Contains(entry.On))
            {
                section.Error(
                    entry.Key,
                    $"the mesh has no {kind} called {Spelling.Quote(entry.On)}; {Spelling.Suggest(entry.On, known)}"
                );
            }
            else if (index > 0 && !chosen.Contains(index))
            {
                section.Report(
                    entry.Holds is null ? Severity.Warning : Severity.Error,
                    entry.Key,
                    entry.Holds is null
                        ? "this has no effect, since other entries take all its faces"
                        : "no face of the mesh has its centre in this patch"
                );
            }
        }

        return section.Diagnostics.ErrorCount > before ? null : chosen;
    }

    public static BoundaryCondition? Simple(string? type) =>
        type switch
        {
            "free" or "open" => BoundaryCondition.Free,
            "rigid" or "closed" or "clamped" => BoundaryCondition.Rigid,
            "simply-supported" => BoundaryCondition.Supported,
            "roller" => BoundaryCondition.Roller,
            "absorbing" => BoundaryCondition.Absorbing,
            "pml" => BoundaryCondition.Layer,
            _ => null,
        };

    private BoundaryCondition? Plain(string key, string? type)
    {
        if (type == "roller" && form?.HasRollers != true)
        {
            section.Error(key, "a roller is for the edge of a plate, with modes.method = perturbation");
        }

        var isReplaced = type == "pml" && form?.HasNoLayers == true;
        unlayered.AddRange(isReplaced ? [key] : []);
        return Simple(isReplaced ? "absorbing" : type);
    }

    private BoundaryCondition? Detailed(string key, int? dimension, bool isAntiplane)
    {
        var own = section.Child(key);
        var type = own.Choice("type", [.. Words, "impedance", "pressure", "traction", "velocity", "gradient"]);
        if (type is null)
        {
            own.AcceptAnyKey();
        }

        if (type is "pressure" or "traction" or "velocity" or "gradient")
        {
            phases[key] = PhaseReader.Read(own);
        }

        if (type == "gradient")
        {
            if (!own.IsFrequencyDomain)
            {
                own.Error("type", "a gradient is for the boundary methods of study = harmonic; use velocity");
            }

            return new GradientBoundary(
                own.OptionalNumber("amplitude", Measure.Ratio, Bound.Amplitude) ?? 1,
                own.OptionalNumber("robin", Measure.Ratio, Bound.Amplitude) ?? 0,
                (own.IsFrequencyDomain ? WaveletReader.Read(own.Child("wavelet")) : null) ?? WaveletReader.Steady
            );
        }

        if (type is not ("pressure" or "traction" or "velocity"))
        {
            return type == "impedance"
                ? new ImpedanceWall(own.Number("impedance", Measure.Impedance, Bound.Positive))
                : Plain(key, type);
        }

        if (type == "pressure" && isAntiplane)
        {
            own.Error("type", "a pressure makes no SH waves; use traction");
        }

        var amplitude =
            own.OptionalNumber("amplitude", type == "velocity" ? Measure.Speed : Measure.Pressure, Bound.Amplitude) ?? 1;
        var direction = type == "traction" ? own.Motion(dimension, isAntiplane) : Vec.Unit(0);
        return WaveletReader.Read(own.Child("wavelet")) is not { } wavelet || direction is null
            ? null
            : type switch
            {
                "pressure" => new PressureBoundary(amplitude, wavelet),
                "velocity" => new VelocityBoundary(amplitude, wavelet),
                _ => new TractionBoundary(direction.Value, amplitude, wavelet),
            };
    }

    private Entry Read(string key, IMeshSource mesh, bool isAntiplane)
    {
        if (!section.HasObject(key))
        {
            return new Entry(key, key, Plain(key, section.Choice(key, Words)), null);
        }

        var own = section.Child(key);
        var condition = Detailed(key, mesh.Dimension, isAntiplane);
        if (!own.Has("on"))
        {
            return new Entry(key, key, condition, null);
        }

        var region = own.Has("region") ? Region.Read(own.Child("region"), mesh) : null;
        var (centre, radius) =
            own.Has("centre") | own.Has("radius")
                ? (own.Vector("centre", Measure.Length, mesh.Dimension), own.Number("radius", Measure.Length, Bound.Positive))
                : (null, 0);
        var slack = 1e-9 * (mesh.Bounds?.Size.Length ?? 0);
        region = region is null ? null : region with { Box = region.Box.Grown(slack) };
        return new Entry(key, own.Text("on") ?? "", condition, at =>
            region?.Contains(at) != false && !((at - centre)?.Length > radius)
        );
    }

    /// <param name="On">The label of the faces that it is for.</param>
    /// <param name="Holds">For a patch, whether a face's centre is in it.</param>
    private sealed record Entry(string Key, string On, BoundaryCondition? Condition, Func<Vec, bool>? Holds);
}
