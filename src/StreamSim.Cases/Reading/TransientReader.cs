using StreamSim.Cases.Methods;
using StreamSim.Cases.Sheets;
using StreamSim.Cases.Specfem;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Reading;

/// <summary>
/// Turns a transient case into a solver. Each stage runs if what it needs is valid, so one pass finds every error.
/// </summary>
internal sealed class TransientReader : ICaseReader
{
    private readonly Section root;
    private readonly SharedSetup setup;
    private readonly RunHeader header;
    private readonly ModelReader body;
    private readonly SourceReader sources;
    private readonly List<InitialEntry> initial;
    private readonly List<ReceiverEntry> receivers;
    private readonly TimeReader time;
    private readonly double? accuracy;

    public TransientReader(Section root, SharedSetup setup)
    {
        (this.root, this.setup) = (root, setup);
        header = RunHeader.Read(root);
        time = new TimeReader(root.Child("time"), root.Child("output"));
        body = new ModelReader(root, holdsFields: !setup.IsForCluster, mesh => MethodCatalogue.Read(root, mesh));
        accuracy = Accuracy.Read(root) ?? (body.Source.SizesItself ? Accuracy.Default : null);
        var frame = new SpecfemFrame(root.Child("specfem"), body.Source);
        sources = new SourceReader(root.Child("sources"), frame, body.IsAntiplane, body.IsSheet);
        initial =
        [
            .. root.Child("initial")
                .Named()
                .Select(pair => InitialEntry.Read(pair.Section, body.Source, body.IsAntiplane))
                .OfType<InitialEntry>(),
        ];
        receivers = ReceiverReader.Read(root.Child("receivers"), frame, hasHeights: body.IsSheet);
        TransientNotes.Report(root, body);
        if (
            !root.Child("sources").Keys.Any()
            && !root.Child("initial").Keys.Any()
            && body.Boundaries.IsValid
            && !body.Boundaries.Wavelets.Any()
        )
        {
            root.Child("sources").Error("", "needs at least one entry, unless a boundary or an initial field drives the model");
        }
    }

    public PreparedCase? Prepare(ResolvedCase resolved, int threads, TimeGrid? pinned)
    {
        if (body.Method is { } chosen && !MethodLimits.Check(root, chosen, body, sources.PlaneWaves.Count > 0))
        {
            return null;
        }

        var causes = Causes();
        Spectrum[] spectra = [.. causes.Select(cause => cause.Wavelet.Spectrum).Distinct()];
        var budget = causes.Count == 0 || double.IsNaN(time.End) || accuracy is double.NaN ? null : Budget(causes);
        if (
            body.Prepare(setup, spectra, degree => budget?.LongestCrossing(degree, accuracy!.Value / 2))
            is not { Model: var model } prepared
        )
        {
            ReportPlacesOutside();
            return null;
        }

        var placement = new Placement(model, prepared.Locator);
        var points = new List<Source>();
        foreach (var entry in sources.Points)
        {
            if (placement.Settle(entry) is { } source)
            {
                body.Method?.Advise(prepared, source, entry.Place);
                points.Add(source);
            }
        }

        PlaneWave[] waves = [.. sources.PlaneWaves.SelectMany(entry => entry.Settle(model))];
        Receiver[] listeners = [.. receivers.Select(placement.Settle).OfType<Receiver>()];
        initial
            .FindAll(entry => !Acts(entry.Field, Phase.Fluid) && !Acts(entry.Field, Phase.Solid))
            .ForEach(entry => entry.Section.Error("quantity", "pressure needs a fluid, and displacement or velocity a solid"));
        var (survey, highest) = (prepared.Survey, spectra.Select(spectrum => spectrum.Highest).DefaultIfEmpty().Max());
        ResolutionAdvice.OnMesh(root.Child("mesh"), model, survey, highest, accuracy: accuracy);
        if (model.Immersed is { } sheet)
        {
            ResolutionAdvice.OnMesh(body.Sheets[0].Section, sheet.Model, sheet.Survey, highest);
        }

        if (
            body.Method is not TransientMethod { Scheme: var scheme } method
            || (root.Diagnostics.ErrorCount > 0 && root.Child("time").Says("step", "auto"))
        )
        {
            return null;
        }

        if ((pinned ?? PlanTime(prepared, method, budget, highest, threads)) is not { } grid || root.Diagnostics.ErrorCount > 0)
        {
            return null;
        }

        NearFieldAdvice.Report(root.Child("receivers"), prepared, points, listeners);
        LockingAdvice.Report(root.Child("mesh"), model);
        ResolutionAdvice.OnSilence(root.Child("time"), causes.Select(cause => cause.Wavelet), grid.End);
        var experiment = new Experiment(points, listeners, scheme, grid)
        {
            PlaneWaves = waves,
            InitialFields = [.. initial.Select(entry => entry.Field)],
            Snapshots = time.Snapshots(grid, model),
            TypicalFrequency = spectra.Max(spectrum => spectrum.Typical),
        };
        return root.Diagnostics.ErrorCount > 0
            ? null
            : new WaveCase(prepared, method, threads)
            {
                Name = header.Name!,
                Resolved = resolved,
                Experiment = experiment,
                CheckpointEvery = header.CheckpointEvery,
                HighestFrequency = highest,
                PredictedMisfit = new(() => MisfitPrediction.Of(prepared, experiment, initial, budget!)),
            };
    }

    private TimeGrid? PlanTime(PreparedModel prepared, TransientMethod method, ErrorBudget? budget, double highest, int threads)
    {
        var stableStep = setup.StableSteps.GetOrAdd(prepared.Key, _ => method.StableStep(prepared, threads));
        time.CheckStability(method.FixedStepShare * stableStep, method.Instability, prepared.Model.HasFittedFaces);
        if (root.Diagnostics.ErrorCount > 0)
        {
            return null;
        }

        // An implicit step that the case sets no accuracy for may err as much as the mesh does, within reason.
        var misfit =
            accuracy / 2
            ?? (
                method.IsImplicit
                    ? Math.Clamp(
                        budget!.MeshMisfit(prepared.Model.ResolvesLike.Degree, prepared.Survey.Slowest.Seconds),
                        0.005,
                        0.05
                    )
                    : double.PositiveInfinity
            );
        var longest = time.Plan(Math.Min(method.StepShare * stableStep, budget!.LongestStep(method.Scheme, misfit)), highest);
        var grid = longest is null ? null : method.Settle(prepared, longest, root.Child("time"), threads);
        if (grid is not null)
        {
            ResolutionAdvice.OnStep(root.Child("time"), budget, method, grid, stableStep, accuracy);
        }

        return grid;
    }

    private bool Acts(InitialField field, Phase phase) =>
        body.Has(phase)
        && (field.Phase == phase || (field.IsRate && body.Method?.Form.Features.HasFlag(Features.FluidVelocity) == true));

    /// <summary>Every wavelet that drives the model, and whether it acts through a gradient.</summary>
    private List<(Wavelet Wavelet, bool IsGradient)> Causes() =>
        [
            .. sources
                .Points.Select(entry => entry.Source)
                .OfType<Source>()
                .Select(source =>
                    (source.Wavelet, source.Mechanism is Moment || (source.Mechanism is Force && !body.Has(Phase.Solid)))
                )
                .Distinct(),
            .. sources
                .PlaneWaves.Select(entry => entry.Wavelet)
                .Concat(body.Boundaries.Wavelets)
                .Select(wavelet => (wavelet, false)),
            .. initial.SelectMany(entry =>
                body.Materials?.Where(material => Acts(entry.Field, material.Material.Phase))
                    .Select(material => (entry.Equivalent(material.Material.Typical), false))
                ?? []
            ),
        ];

    private ErrorBudget Budget(List<(Wavelet Wavelet, bool IsGradient)> causes)
    {
        var quantities = receivers.SelectMany(entry => entry.Quantities).Distinct().ToList();
        var derivatives = quantities.Select(quantity => quantity.Derivatives).DefaultIfEmpty().Max();
        return new ErrorBudget(
            [.. causes.Select(cause => cause.Wavelet.Spectrum.Differentiated(derivatives + (cause.IsGradient ? 1 : 0)))],
            time.End,
            causes.Exists(cause => cause.IsGradient)
                || (body.Has(Phase.Fluid) && quantities.Exists(quantity => quantity != Quantity.Pressure))
        );
    }

    /// <summary>
    /// Without a mesh, a place can still be known to be outside its box; only topography could save one that is too high.
    /// </summary>
    private void ReportPlacesOutside()
    {
        foreach (
            var place in sources
                .Points.Select(entry => entry.Place)
                .Concat(receivers.Where(entry => entry.Height == 0).Select(entry => entry.Place))
                .Where(place => !place.IsDepth)
        )
        {
            if (
                body.Source is { Bounds: { } bounds, Dimension: { } dimension }
                && bounds.Including(bounds.Max.With(dimension - 1, body.Source.TopAt(place.Position))) is var box
                && !box.Grown(1e-9 * box.Size.Length).Contains(place.Position)
            )
            {
                Placement.ReportOutside(place, bounds, dimension);
            }
        }
    }
}
