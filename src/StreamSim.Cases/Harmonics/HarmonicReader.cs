using StreamSim.Cases.Inputs;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Cases.Harmonics;

/// <summary>The part of a harmonic case that its method reads.</summary>
internal interface IHarmonicModel
{
    /// <summary>Of everything that drives it.</summary>
    IEnumerable<Wavelet> Wavelets { get; }

    /// <summary>Those that its own inputs have, for a case that names none.</summary>
    double[]? Frequencies => null;

    /// <summary>Null after an error.</summary>
    HarmonicSetup? Prepare(SharedSetup setup, Band band);
}

/// <summary>Turns a case with <c>study = harmonic</c> into a solver.</summary>
internal sealed class HarmonicReader : ICaseReader
{
    private const double MostValues = 1e8;

    private static readonly Bound Hertz = Bound.Between(0, 1e15);

    private readonly Section root;
    private readonly Section harmonic;
    private readonly SharedSetup setup;
    private readonly RunHeader header;
    private readonly string? method;
    private readonly IHarmonicModel? model;
    private readonly double[]? frequencies;
    private readonly TimeReader? time;
    private readonly bool isSeparate;

    public HarmonicReader(Section root, SharedSetup setup)
    {
        (this.root, this.setup, harmonic, header) = (root, setup, root.Child("harmonic"), RunHeader.Read(root));
        var isInverse = root.HasObject("reconstruction");
        var offered = isInverse ? [SurfaceModel.Elements] : Methods;
        method = harmonic.Has("method") ? harmonic.Choice("method", offered) : offered[0];
        if (Methods.Except([SpectralElements.Word, DiscontinuousGalerkin.Word]).Any(word => root.Says("method", word)))
        {
            root.Error("method", "a harmonic case names its method as harmonic.method");
        }

        // One case can serve both studies and several methods.
        root.Allow(["time", "output", "precision", .. Settings, .. MethodCatalogue.Settings]);
        harmonic.Allow("solver", "spreading");
        model = method switch
        {
            null => null,
            _ when isInverse => new ReconstructionModel(root),
            SurfaceModel.Elements or SurfaceModel.Sources => new SurfaceModel(root, method),
            _ => new VolumeModel(root, method),
        };
        if (model is null)
        {
            root.AcceptAnyKey();
            harmonic.AcceptAnyKey();
        }

        isSeparate = !isInverse && harmonic.Flag("separate", false);
        if (harmonic.Has("frequencies") || isInverse)
        {
            frequencies = harmonic.Has("frequencies")
                ? root.Diagnostics.Attempt(() => SeriesReader.Read(harmonic, "frequencies", Measure.Frequency, Hertz))
                : model?.Frequencies;
        }
        else if (root.Child("time").Has("end"))
        {
            root.Child("time").Allow("scheme");
            time = new TimeReader(root.Child("time"), root.Child("output"));
        }
        else
        {
            harmonic.Error("frequencies", "is missing; or for time histories, give time.end and a wavelet for each source");
        }
    }

    /// <summary>The top-level keys that only this study reads.</summary>
    public static string[] Settings => ["harmonic", "bem", "superposition", "hdg", "rays"];

    /// <summary>The default is the first.</summary>
    private static string[] Methods =>
        [
            SpectralElements.Word,
            SurfaceModel.Elements,
            SurfaceModel.Sources,
            "hdg",
            DiscontinuousGalerkin.Word,
            "ipdg",
            RayMethod.Word,
            ModalSumMethod.Word,
        ];

    public PreparedCase? Prepare(ResolvedCase resolved, int threads, TimeGrid? pinned)
    {
        if (
            model is null
            || BandOf(model) is not { } band
            || model.Prepare(setup, band) is not { } made
            || root.Diagnostics.ErrorCount > 0
        )
        {
            return null;
        }

        if (!Limits.FitsFactors(root.Child("mesh"), made.Problem.Unknowns, made.Problem.Bytes, "at each frequency"))
        {
            return null;
        }

        if (isSeparate && made.Causes.CountBy(cause => cause.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            harmonic.Error("separate", $"a source and a boundary are both called {Spelling.Quote(twice)}; rename the source");
            return null;
        }

        if (PlanOf(made, band) is not { } plan)
        {
            return null;
        }

        UnusedKeys.Report(root, method!, hasHistories: band.Responses is null);
        return new HarmonicCase(made, plan, isSeparate, threads)
        {
            Name = header.Name!,
            Resolved = resolved,

            // A checkpoint of responses is all but empty, and one of histories holds every frequency so far.
            CheckpointEvery = TimeSpan.FromSeconds(Math.Min(header.CheckpointSeconds, band.Responses is null ? 30 : 2)),
            Solved = band.Responses ?? [.. plan.Omegas.Select(omega => omega.Real / (2 * Math.PI))],
        };
    }

    private Band? BandOf(IHarmonicModel driven)
    {
        if (frequencies is [0, ..] && method != SurfaceModel.Elements)
        {
            harmonic.Error("frequencies", $"only {SurfaceModel.Elements} have a static limit; start above zero");
            return null;
        }

        if (time is not null && driven.Wavelets.Contains(WaveletReader.Steady))
        {
            harmonic.Error("frequencies", "is missing; or for time histories, give every source and driven boundary a wavelet");
            return null;
        }

        Spectrum[] spectra = time is null ? [] : [.. driven.Wavelets.Select(wavelet => wavelet.Spectrum).Distinct()];
        return frequencies is not null ? Band.Of(frequencies)
            : spectra.Length > 0 ? new Band(spectra, spectra.Max(spectrum => spectrum.Highest), null)
            : null;
    }

    private FrequencyPlan? PlanOf(HarmonicSetup made, Band band)
    {
        if (band.Responses is { } hertz)
        {
            TimingNotes.ForResponses(root, made.Causes);
            return FrequencyPlan.OfResponses(hertz, made.Causes, isSeparate);
        }

        TimingNotes.ForHistories(root, made.Causes);
        if (time!.Plan(double.PositiveInfinity, band.Highest) is not { } grid)
        {
            return null;
        }

        if (root.Child("output").Has("snapshots"))
        {
            root.Child("output").Warn("snapshots", "a harmonic run has none; a grid of receivers shows its field");
        }

        var values =
            Math.Max(grid.Samples, 9 * band.Highest * (grid.End + (made.Problem.Lasts ?? 0)))
            * made.Outputs.Count
            * (isSeparate ? made.Causes.Count : 1);
        if (values > MostValues)
        {
            root.Child("time")
                .Error(
                    "end",
                    $"these histories would hold {values:G2} values in memory, and the limit is {MostValues:G1}; use the transient study"
                );
            return null;
        }

        return FrequencyPlan.OfHistories(grid, [.. made.Causes.Select(cause => cause.Wavelet)], isSeparate, made.Problem.Lasts);
    }
}
