using StreamSim.Cases.Inputs;
using StreamSim.Cases.Media;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Methods;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Surfaces;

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
    private readonly List<BoundaryEntry>? entries;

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

    /// <summary>Whether the whole of a box's side gets an absorbing layer.</summary>
    public bool IsAllLayer(string side) =>
        entries?.FindLast(entry => entry.On.Equals(side, StringComparison.OrdinalIgnoreCase) || entry.On == "default")
            is { Outline: null } last
        && last.Condition == BoundaryCondition.Layer;

    public void WarnOfLayers(string message) => unlayered.Take(1).ToList().ForEach(key => section.Warn(key, message));

    public void RequireCause(Section sources)
    {
        if (!sources.Keys.Any() && IsValid && !Wavelets.Any())
        {
            sources.Error("", "needs at least one entry, unless a boundary drives the model");
        }
    }

    /// <summary>Gives the mesh's outer faces their conditions. Null after an error.</summary>
    /// <param name="materials">Null if the elements could not be given any.</param>
    /// <param name="keepsStrength">Whether a driven patch is scaled to have the total strength that is written.</param>
    public (Mesh Mesh, BoundaryCondition[] Conditions)? Apply(
        Mesh mesh,
        string[][] labels,
        IReadOnlyList<MaterialEntry>? materials,
        bool keepsStrength
    )
    {
        var bounds = mesh.Bounds();
        var hasPatches = entries?.Exists(entry => entry.Outline is not null) == true;
        OuterFace Describe(BoundaryFace face) =>
            new(
                LabelsOf(mesh, face, bounds, labels),
                hasPatches ? mesh.Face(face.Element, face.Side).Centre : default,
                materials?[mesh.Materials[face.Element]].Material.Typical,
                mesh.Dimension == 1 || materials is null ? null : () => Patch.OfSide(mesh, face.Element, face.Side)
            );
        if (
            LayOut(Array.ConvertAll(mesh.BoundaryFaces, Describe), mesh.Network is null ? "outer boundary" : "end")
            is not { } layout
        )
        {
            return null;
        }

        var labelled = mesh with
        {
            BoundaryFaces = [.. mesh.BoundaryFaces.Zip(layout.Chosen, (face, index) => face with { Boundary = index })],
            BoundaryNames = [.. entries!.Select(entry => entry.Key)],
        };
        return (labelled, layout.FitPatches(keepsStrength));
    }

    /// <summary>The index in <see cref="Conditions"/> for each element of a surface. Null after an error.</summary>
    /// <param name="medium">The medium inside the surface, if it may be a solid.</param>
    public int[]? Assign(LabelledSurface surface, Medium? medium = null)
    {
        var faces = surface.Labels.Zip(surface.Patches, (labels, patch) =>
            new OuterFace(labels, patch.At(default).Position, medium, () => patch)
        );
        var layout = LayOut([.. faces], "surface");
        layout?.FitPatches(keepsStrength: false);
        return layout?.Chosen;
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

    private BoundaryCondition? Detailed(string key, string? type, int? dimension, bool isAntiplane)
    {
        var own = section.Child(key);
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

        var amplitude = own.OptionalNumber("amplitude", type == "velocity" ? Measure.Speed : Measure.Pressure, Bound.Amplitude)
            ?? 1;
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

    /// <param name="kind">What a user calls the faces.</param>
    private BoundaryLayout? LayOut(OuterFace[] faces, string kind)
    {
        var layout = entries is null ? null : new BoundaryLayout(section, entries, faces);
        return layout?.Check(kind) == true ? layout : null;
    }

    private BoundaryEntry Read(string key, IMeshSource mesh, bool isAntiplane)
    {
        if (!section.HasObject(key))
        {
            var keyword = section.Choice(key, Words);
            return new BoundaryEntry(key, key, keyword, Plain(key, keyword), null);
        }

        var own = section.Child(key);
        if (ReportLayerKeys(key, own))
        {
            return new BoundaryEntry(key, key, null, null, null);
        }

        var type = own.Choice("type", [.. Words, "impedance", "pressure", "traction", "velocity", "gradient"]);
        var condition = Detailed(key, type, mesh.Dimension, isAntiplane);
        if (!own.Has("on"))
        {
            return new BoundaryEntry(key, key, type, condition, null);
        }

        var region = own.Has("region") ? Region.Read(own.Child("region"), mesh) : null;
        (Vec, double)? ball = null;
        if (own.Has("centre") | own.Has("radius"))
        {
            ball = (
                own.Vector("centre", Measure.Length, mesh.Dimension) ?? default,
                own.Number("radius", Measure.Length, Bound.Positive)
            );
        }

        if (region is not null && ball is not null)
        {
            own.Report(Severity.Note, "", "this patch is only the part that is inside both its region and its radius");
        }

        var outline = new PatchOutline(own.Text("on") ?? "", region, ball, 1e-9 * (mesh.Bounds?.Size.Length ?? 0));
        mesh.Follow(outline);
        return new BoundaryEntry(key, outline.On, type, condition, outline);
    }

    /// <summary>The settings of the absorbing layers are easily written beside the sides that ask for a layer.</summary>
    /// <returns>Whether any was.</returns>
    private static bool ReportLayerKeys(string key, Section own)
    {
        if (!key.Equals("pml", StringComparison.OrdinalIgnoreCase) && !own.Says("type", "pml"))
        {
            return false;
        }

        var misplaced = own.Keys.Select(name => name.ToLowerInvariant()).Intersect(["elements", "stable"]).ToList();
        foreach (var name in misplaced)
        {
            own.AcceptAnyKey();
            own.Error(name, $"pml.{name} belongs at the top level of the case, outside boundaries, and holds for every layer");
        }

        return misplaced.Count > 0;
    }
}
