using StreamSim.Cases.Methods;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases;

/// <summary>A valid case. Its operator and its fields are made when they are first asked for.</summary>
public sealed record TransientCase
{
    private readonly PreparedModel prepared;
    private readonly TransientMethod method;
    private readonly int threads;

    internal TransientCase(PreparedModel prepared, TransientMethod method, int threads) =>
        (this.prepared, this.method, this.threads) = (prepared, method, threads);

    public required string Name { get; init; }

    public required ResolvedCase Resolved { get; init; }

    public required Experiment Experiment { get; init; }

    /// <summary>In wall time.</summary>
    public required TimeSpan CheckpointEvery { get; init; }

    /// <summary>The top of the wavelets' band, in Hz.</summary>
    public required double HighestFrequency { get; init; }

    /// <summary>The predicted misfit from the mesh and from the step, for a wave that travels for the whole run.</summary>
    public required (double Mesh, double Step) PredictedMisfit { get; init; }

    public string Method => method.Name;

    public WaveModel Model => prepared.Model;

    public ModelSurvey Survey => prepared.Survey;

    public Discretisation Discretisation => field ??= method.Discretise(prepared, Experiment.Time.Step, threads);

    public PlacedExperiment Placed => new(Discretisation, Experiment, prepared.Locator);

    /// <summary>Of this case by itself, for whoever steps it without a run.</summary>
    public ITransientSolver Solver => field ??= Placed.Start();

    /// <summary>The estimated stability limit of the scheme on this model, in seconds; infinite if it has none.</summary>
    public double StableStep => method.StableStep(prepared, threads);

    /// <summary>What is particular to its method.</summary>
    public IEnumerable<(string Label, string Text)> Details => method.Describe(prepared, Experiment.Time, threads);

    /// <summary>Roughly the memory that it needs, and the part of that which every process of a cluster holds.</summary>
    public (double Whole, double SetUp) Bytes => (prepared.Bytes, method.Bytes(Model, withFields: false));

    /// <summary>Equal for cases that share their set-up.</summary>
    public string ModelKey => prepared.Key;

    /// <summary>Equal for cases that can be stepped together; null if its method steps each alone.</summary>
    public string? FusionKey => method.Fuses ? Fusion.KeyOf(prepared.Shape, Model, Experiment, prepared.Locator) : null;
}
