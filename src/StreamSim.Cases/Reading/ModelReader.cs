using StreamSim.Cases.Inputs;
using StreamSim.Cases.Media;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Networks;
using StreamSim.Cases.Sheets;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Cases.Reading;

/// <summary>The mesh, materials and boundaries of a case, and the model that they make.</summary>
internal sealed class ModelReader
{
    private readonly Section root;
    private readonly bool holdsFields;
    private readonly double degree;
    private readonly double parts;
    private readonly Precision precision;
    private readonly double? layerElements;
    private readonly bool asksForStableLayers;
    private readonly bool isFitted;
    private readonly double[]? band;
    private readonly Immersion? immersion;

    /// <param name="holdsFields">False if the fields will be in other processes.</param>
    public ModelReader(Section root, bool holdsFields, Func<IMeshSource, MeshMethod?> readMethod)
    {
        (this.root, this.holdsFields) = (root, holdsFields);
        var mesh = root.Child("mesh");
        IsAntiplane = root.Choice("motion", "in-plane", "antiplane") == "antiplane";
        string[] forms = ["box", "file", "network"];
        var given = Array.FindAll(forms, mesh.Has);
        Source = given.FirstOrDefault() switch
        {
            "file" => new MeshFileReader(mesh),
            "network" => new NetworkReader(mesh.Child("network"), IsAntiplane),
            _ => new BoxReader(mesh),
        };
        if (given.Length > 1)
        {
            mesh.Error(given[1], $"give a {given[0]} or a {given[1]}, not both");
        }

        Method = root.Diagnostics.Attempt(() => readMethod(Source));
        var isPlate = Source.Dimension == 2 && root.Child("materials").AnySays("type", "plate");
        precision =
            root.Choice("precision", "single", "double") == "double" || Method?.Form.IsDouble == true || isPlate
                ? Precision.Double
                : Precision.Single;
        if (IsAntiplane && Source.Dimension == 3)
        {
            root.Error("motion", "antiplane motion is for 1D and 2D models; a 3D one has every wave");
        }

        degree = mesh.Number("degree", Measure.Ratio, Bound.Whole(1, ReferenceElement.MaxDegree));
        degree = Method?.Form.Degree ?? degree;
        parts = Refinement.Read(mesh);
        isFitted = Fitting.IsAskedFor(mesh);
        layerElements = root.Child("pml").OptionalNumber("elements", Measure.Ratio, Bound.Whole(1, 1000));
        asksForStableLayers = root.Child("pml").Flag("stable");
        band = root.Child("attenuation").Has("band")
            ? root.Child("attenuation").Numbers("band", Measure.Frequency, Bound.Between(1e-12, 1e15), 2)
            : null;
        if (band?[1] <= band?[0])
        {
            root.Child("attenuation").Error("band", "needs the lower frequency first");
        }

        var all = root.Diagnostics.Attempt(() => MaterialReader.ReadAll(root.Child("materials"), Source, IsAntiplane));
        (Entries, IsSheet) = (all ?? [], Source.Dimension == 2 && SheetReader.AreIn(root));
        Sheets = Entries.FindAll(entry => entry.Material.Typical is Sheet);
        Materials = all?.FindAll(entry => entry.Material.Typical is Sheet == IsSheet);
        immersion = Source.Dimension == 3 && Sheets.Count > 0 ? new Immersion(Sheets) : null;
        IsAntiplane |= IsSheet;
        Boundaries = new BoundaryReader(root.Child("boundaries"), Source, IsAntiplane, Method?.Form);
    }

    public IMeshSource Source { get; }

    public bool IsAntiplane { get; }

    /// <summary>Whether the mesh is that of plates or membranes.</summary>
    public bool IsSheet { get; }

    /// <summary>All materials; none if any is wrong.</summary>
    public List<MaterialEntry> Entries { get; }

    public List<MaterialEntry> Sheets { get; }

    /// <summary>Those that the mesh's elements are made of. Null if any is wrong.</summary>
    public List<MaterialEntry>? Materials { get; }

    public BoundaryReader Boundaries { get; }

    /// <summary>Null if the case names a wrong one.</summary>
    public MeshMethod? Method { get; }

    public bool HasAttenuation => Materials?.Exists(entry => entry.Material.Typical.Quality is not null) ?? false;

    /// <summary>The model of a case with a wrong method is still made, to find its other errors.</summary>
    private MeshMethod Target => Method ?? new SpectralElements(TimeScheme.Leapfrog);

    private ModelMemory Memory =>
        new(root.Child("mesh"), Target, holdsFields)
        {
            PlainElementBytes = Target.BytesPerElement(
                Source.Dimension!.Value,
                (int)degree,
                Has(Phase.Solid) && !IsAntiplane,
                precision,
                holdsFields
            ),
        };

    private bool HasPlates => Sheets.Exists(entry => entry.Material.Typical is Plate);

    private (int Degree, double Cells) Resolution => Target.Form.ResolvesLike ?? ((int)degree, 1);

    public bool Has(Phase phase) => Materials?.Exists(entry => entry.Material.Phase == phase) ?? false;

    /// <param name="spectra">Of everything that drives it; empty if that is wrong.</param>
    /// <param name="crossingAt">For a degree, the time that the slowest wave may take to cross an element.</param>
    public PreparedModel? Prepare(SharedSetup setup, IReadOnlyList<Spectrum> spectra, Func<int, double?> crossingAt)
    {
        if (
            Materials is not [_, ..]
            || double.IsNaN(degree + parts)
            || (IsAntiplane && Source.Dimension == 3)
            || !Target.Form.Dimensions.Contains(Source.Dimension ?? 2)
        )
        {
            return null;
        }

        // Surface waves are slower than shear waves and more dispersed, so solids get smaller elements; and plates lock in
        // shear. A triangle spans a diagonal.
        var crossing = Source.SizesItself
            ? crossingAt(Resolution.Degree)
                / Resolution.Cells
                * (Has(Phase.Solid) && !IsAntiplane && Source.Dimension > 1 ? 0.75 : 1)
                * (HasPlates ? 0.6 : 1)
                / (Target.Form.HasTriangles ? Math.Sqrt(Source.Dimension ?? 1) : 1)
            : null;

        // Only losses, layers and plates are fitted to the wavelets, so other models are shared whatever drives them.
        var bands =
            Boundaries.HasLayers || HasAttenuation || HasPlates
                ? spectra.Select(spectrum => (spectrum.Lowest, spectrum.Typical, spectrum.Highest)).Distinct()
                : [];
        var key =
            $"{root.Describe("mesh", "materials", "boundaries", "precision", "motion", "pml", "attenuation")} {crossing} {string.Join(' ', bands)}";
        var highest = spectra.Select(spectrum => spectrum.Highest).DefaultIfEmpty().Max();
        MaterialEntry Tuned(MaterialEntry entry) => SheetReader.Tuned(entry, highest);
        return setup.Model(
            ResolvedCase.Digest($"{key} {Target.Title} {Target.Settings} {root.Diagnostics.ErrorCount > 0}"),
            () =>
                Build(
                    Materials.ConvertAll(Tuned),
                    [.. Entries.Where(entry => !IsSheet || Sheets.Contains(entry)).Select(Tuned)],
                    spectra,
                    crossing
                )
                    is { } model
                    ? immersion is null
                        ? model
                        : immersion.Apply(model, highest)
                    : null,
            model => Target.Bytes(model, withFields: true)
        );
    }

    /// <param name="sizing">The materials that the mesh must follow and resolve: its own, and the sheets in it.</param>
    private WaveModel? Build(
        List<MaterialEntry> materials,
        List<MaterialEntry> sizing,
        IReadOnlyList<Spectrum> spectra,
        double? crossing
    )
    {
        var children = Math.Pow(parts, Source.Dimension ?? 0);
        var demand = new MeshDemand(sizing, crossing, elements => Memory.Fits(children * elements), Target.Form)
        {
            HasRoom = elements => Memory.HasRoom(children * elements),
            FitsBox = census => Fits(census, materials, spectra),
        };
        if (
            Source.Build(demand) is not { } labelled
            || Target.Shape(labelled.Mesh, demand.Fits) is not { } shaped
            || !IsSound(shaped)
        )
        {
            return null;
        }

        if (labelled.Mesh.CurvedNodes is not null && shaped.CurvedNodes is null)
        {
            root.Child("mesh").Report(Severity.Note, "", $"method = {Target.Name} takes curved sides as straight");
        }

        labelled = labelled with { Mesh = shaped };
        var filled = shaped.Network is null ? RegionFill.Apply(labelled, materials, root.Child("materials")) : shaped;
        var bounded = Boundaries.Apply(filled ?? shaped, labelled.Boundaries, filled is null ? null : materials, isFitted);
        if (bounded is not var (mesh, conditions) || filled is null)
        {
            return null;
        }

        var model = new WaveModel(
            Target.Form.HasTriangles ? Triangulation.Refine(mesh, (int)parts) : MeshRefiner.Refine(mesh, (int)parts),
            [.. materials.Select(entry => entry.Material)],
            Array.ConvertAll(conditions, condition => SheetReader.Fit(condition, materials[0].Material.Typical)),
            (int)degree,
            precision
        )
        {
            ResolvesLike = Resolution,
            HasFittedFaces = labelled.IsFitted,
            Surrounding =
                IsSheet
                && Entries.Except(Sheets).ToList()
                    is [{ Region: null, Material: { Variation: null, Typical: Fluid { Quality: null } fluid } }]
                    ? fluid
                    : null,
        };
        CheckTractions(model);
        if (!Target.Accepts(model, root.Child("mesh")))
        {
            return null;
        }

        return spectra.Count == 0 || layerElements is double.NaN
            ? model
            : WithLayers(model with { Relaxation = FitLosses(spectra) }, spectra);
    }

    /// <summary>Whether there is room for a large box with its refinement and the thinnest absorbing layers that it can get.</summary>
    private bool Fits(BoxCensus census, List<MaterialEntry> materials, IReadOnlyList<Spectrum> spectra)
    {
        var across = layerElements ?? LayerDesign.FewestElements((int)degree);
        var sides = Axes.SideNames(census.Counts.Length);
        double[] counts =
        [
            .. census.Counts.Select(
                (count, axis) => parts * (count + across * sides[(2 * axis)..(2 * axis + 2)].Count(Boundaries.IsAllLayer))
            ),
        ];
        var sample = new WaveModel(
            BoxMesher.FromLines([.. counts.Select(_ => new[] { 0.0, 1 })]),
            materials.ConvertAll(entry => entry.Material),
            [],
            (int)degree,
            precision
        )
        {
            Relaxation = spectra.Count == 0 ? null : FitLosses(spectra),
        };
        return double.IsNaN(across) || Memory.Fits(census, counts, sample);
    }

    private bool IsSound(Mesh mesh)
    {
        var faults =
            mesh.FileIds is null && mesh.CurvedNodes is null
                ? []
                : MeshInspector.Tangled(mesh, (int)degree).Distinct().Take(Limits.ListedCells).ToList();
        faults = faults.Count > 0 || mesh.FileIds is null ? faults : [.. MeshInspector.Unjoined(mesh).Take(Limits.ListedCells)];
        faults.ForEach(fault => root.Child("mesh").Error(mesh.FileIds is null ? "" : "file", fault));
        return faults.Count == 0;
    }

    private void CheckTractions(WaveModel model)
    {
        foreach (
            var face in model
                .Mesh.BoundaryFaces.Where(face =>
                    model.Boundaries[face.Boundary] is TractionBoundary && model.MaterialOf(face.Element).Phase == Phase.Fluid
                )
                .Take(1)
        )
        {
            root.Child("boundaries")
                .Error(model.Mesh.BoundaryNames[face.Boundary], "a traction needs a solid; on a fluid, use pressure or velocity");
        }
    }

    private Relaxation? FitLosses(IReadOnlyList<Spectrum> spectra)
    {
        var lossy = Materials!.FindAll(entry => entry.Material.Typical.Quality is not null);
        if (lossy.Count == 0 || Target is not TransientMethod || band?[1] <= band?[0])
        {
            return null;
        }

        // A wavelet with no lower edge, such as a step, is fitted over the fifty-fold band under its upper one.
        var highest = band?[1] ?? spectra.Max(spectrum => spectrum.Highest);
        var lowest = band?[0] ?? Math.Min(highest / 2, spectra.Min(spectrum => Math.Max(spectrum.Lowest, spectrum.Highest / 50)));
        double[] qs =
        [
            .. lossy.Select(entry => entry.Material.Typical.Quality!).SelectMany(quality => new[] { quality.Qp, quality.Qs }),
        ];
        var relaxation = Relaxation.Over(lowest, highest, qs.Min());
        var error = qs.Max(q => relaxation.Fit(q, 1).Error);
        root.Child("materials")
            .Report(
                double.IsFinite(error)
                    ? error > 0.05
                        ? Severity.Warning
                        : Severity.Note
                    : Severity.Error,
                "",
                double.IsFinite(error)
                    ? $"Q is constant within {100 * error:F1}% from {lowest:G3} to {highest:G3} Hz, with {relaxation.Rates.Length} standard linear solids"
                    : $"a Q of {qs.Min():G3} cannot be held constant from {lowest:G3} to {highest:G3} Hz; narrow attenuation.band"
            );
        return double.IsFinite(error) ? relaxation : null;
    }

    private WaveModel? WithLayers(WaveModel model, IReadOnlyList<Spectrum> spectra)
    {
        var damping =
            asksForStableLayers ? "the case asks for it"
            : Target.Form.HasTriangles ? $"method = {Target.Name} has no matched layer"
            : null;
        var design = new LayerDesign(model, spectra, (int?)layerElements, damping, (int)parts);
        var misplaced = design.Misplaced.DistinctBy(face => face.Boundary).ToList();
        misplaced.ForEach(face =>
            root.Child("boundaries")
                .Error(
                    model.Mesh.BoundaryNames[face.Boundary],
                    $"pml needs a flat side of the mesh's bounding box, and the face at {model.Mesh.Face(face.Element, face.Side).Centre.Describe(model.Dimension)} "
                        + "is not on one; give that boundary another condition, such as absorbing or free"
                )
        );
        if (misplaced.Count > 0 || !Memory.Fits(design.ElementCount))
        {
            return null;
        }

        model = design.Apply();
        model = Target.Form.HasTriangles && model.Layers is not null ? model with { Mesh = Triangulation.Of(model.Mesh) } : model;
        foreach (var sides in model.Layers?.Sides.Where(side => side.Caveat is not null).GroupBy(side => side.Caveat) ?? [])
        {
            root.Child("boundaries")
                .Report(
                    Severity.Note,
                    "",
                    $"a stable damping layer replaces the pml on {string.Join(", ", sides.Select(side => Axes.SideNames(model.Dimension)[side.Side]))}, "
                        + $"since {sides.Key}. It is thicker, and echoes more"
                );
        }

        return Memory.Fits(model) ? model : null;
    }
}
