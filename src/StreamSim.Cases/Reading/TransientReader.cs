using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Reading;

/// <summary>Turns a transient case into a solver. Each stage runs if what it needs is valid, so one pass finds every error.</summary>
internal sealed class TransientReader
{
    private readonly Section root;
    private readonly string? name;
    private readonly BoxReader box;
    private readonly double degree;
    private readonly Precision precision;
    private readonly List<MaterialEntry>? materials;
    private readonly BoundaryCondition[]? boundaries;
    private readonly List<SourceEntry> sources;
    private readonly List<ReceiverEntry> receivers;
    private readonly TimeReader time;
    private readonly double? accuracy;

    public TransientReader(Section root)
    {
        this.root = root;
        name = root.Text("name");
        precision = root.Choice("precision", "single", "double") == "double" ? Precision.Double : Precision.Single;
        box = new BoxReader(root.Child("mesh").Child("box"));
        degree = root.Child("mesh").Number("degree", Measure.Ratio, Bound.Whole(1, ReferenceElement.MaxDegree));
        accuracy = root.OptionalNumber("accuracy", Measure.Ratio, Bound.Between(1e-8, 0.5)) ?? (box.SizesItself ? Defaults.Number("accuracy") : null);
        materials = root.Diagnostics.Attempt(() => MaterialReader.Read(root.Child("materials"), box.Dimension));
        boundaries = BoundaryReader.Read(root.Child("boundaries"), box.Dimension is { } known ? Axes.SideNames(known) : null);
        sources = SourceReader.Read(root.Child("sources"), box.Dimension);
        receivers = ReceiverReader.Read(root.Child("receivers"), box.Dimension);
        time = new TimeReader(root.Child("time"), root.Child("output"));
        foreach (var section in new[] { root.Child("sources"), root.Child("receivers") }.Where(section => !section.Keys.Any()))
        {
            section.Error("", "needs at least one entry");
        }

        root.ReportUnknownKeys();
    }

    /// <param name="provenance">The resolved case and its inputs.</param>
    public TransientCase? Prepare(int threads, Func<(string Text, IReadOnlyList<InputFile> Inputs)> provenance)
    {
        var budget = Budget();
        if (BuildModel(budget) is not { } model)
        {
            ReportPlacesOutsideBox();
            return null;
        }

        var locator = new PointLocator(model.Mesh);
        var placement = new Placement(model, locator);
        Source[] placedSources = [.. sources.Select(placement.Settle).OfType<Source>()];
        Receiver[] placedReceivers = [.. receivers.Select(placement.Settle).OfType<Receiver>()];
        var survey = new ModelSurvey(model);
        var highest = placedSources.Select(source => source.Wavelet.Spectrum.Highest).DefaultIfEmpty().Max();
        ResolutionAdvice.OnMesh(root.Child("mesh"), model, survey, highest);
        if (time.Scheme is not { } scheme || (root.Diagnostics.ErrorCount > 0 && root.Child("time").Says("step", "auto")))
        {
            return null;
        }

        var discretisation = Discretisation.Of(model, survey, threads);
        var stableStep = scheme.StableStep(discretisation.LargestEigenvalue);
        time.CheckStability(stableStep);
        if (root.Diagnostics.ErrorCount > 0
            || time.Plan(stableStep, accuracy is { } goal ? budget!.LongestStep(scheme, goal / 2) : double.MaxValue, highest) is not { } grid)
        {
            return null;
        }

        ResolutionAdvice.OnStep(root.Child("time"), budget!, scheme, grid, stableStep, accuracy);
        var experiment = new Experiment(placedSources, placedReceivers, scheme, grid);
        var (text, inputs) = provenance();
        return new TransientCase
        {
            Name = name!,
            ResolvedText = text,
            Inputs = inputs,
            Model = model,
            Survey = survey,
            Discretisation = discretisation,
            Experiment = experiment,
            Solver = discretisation.Start(experiment, locator),
            StableStep = stableStep,
            HighestFrequency = highest,
            PredictedMisfit = (budget!.MeshMisfit(model.Degree, survey.Slowest.Seconds), budget.StepMisfit(scheme, grid.Step)),
            MemoryBytes = MemoryFor(model.Mesh.ElementCount),
        };
    }

    private ErrorBudget? Budget()
    {
        var valid = sources.Select(entry => entry.Source).OfType<Source>().ToList();
        if (valid.Count == 0 || double.IsNaN(time.End) || accuracy is double.NaN)
        {
            return null;
        }

        var derivatives = receivers.SelectMany(entry => entry.Quantities).Select(quantity => quantity.Derivatives).DefaultIfEmpty().Max();
        var spectra = valid.Select(source => (source.Wavelet, Derivatives: derivatives + (source.Mechanism is Moment ? 1 : 0))).Distinct()
            .Select(pair => pair.Wavelet.Spectrum.Differentiated(pair.Derivatives));
        var hasFluid = materials?.Exists(entry => entry.Material.Phase == Phase.Fluid) ?? false;
        var readsGradients = valid.Exists(source => source.Mechanism is Moment || (hasFluid && source.Mechanism is Force))
            || (hasFluid && receivers.Exists(entry => entry.Quantities.Any(quantity => quantity != Quantity.Pressure)));
        return new ErrorBudget([.. spectra], time.End, readsGradients);
    }

    private WaveModel? BuildModel(ErrorBudget? budget)
    {
        if (materials is null || boundaries is null || double.IsNaN(degree))
        {
            return null;
        }

        // Surface waves are slower than shear waves and more dispersed, so solids get smaller elements.
        var crossing = box.SizesItself ? budget?.LongestCrossing((int)degree, accuracy!.Value / 2) * (HasSolid ? 0.75 : 1) : null;
        return box.Build(materials, crossing, Fits) is { } mesh && RegionFill.Apply(mesh, materials, root.Child("materials")) is { } filled
            ? new WaveModel(filled, [.. materials.Select(entry => entry.Material)], boundaries, (int)degree, precision)
            : null;
    }

    private bool HasSolid => materials!.Exists(entry => entry.Material.Phase == Phase.Solid);

    private double MemoryFor(double elements) =>
        elements * MemoryEstimate.PerElement(box.Dimension!.Value, (int)degree, HasSolid, precision, 1 + (time.Scheme?.Stages ?? 1));

    private bool Fits(double elements)
    {
        if (elements <= Limits.Elements && MemoryFor(elements) <= Limits.Memory)
        {
            return true;
        }

        root.Child("mesh").Error("", $"{elements:N0} elements would need about {MemoryFor(elements) / 1e9:N1} GB of memory; "
            + $"this machine has {Limits.Memory / 1e9:N1} GB, and the limit is {Limits.Elements:N0} elements");
        return false;
    }

    private void ReportPlacesOutsideBox()
    {
        foreach (var place in sources.Select(entry => entry.Place).Concat(receivers.Select(entry => entry.Place)))
        {
            if (box.Bounds is { } bounds && !bounds.Grown(1e-9 * bounds.Size.Length).Contains(place.Position))
            {
                Placement.ReportOutside(place, bounds, box.Dimension!.Value);
            }
        }
    }
}
