using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases;

/// <summary>A valid case. Its operator and its fields are made when they are first asked for.</summary>
public sealed record TransientCase
{
    private readonly PreparedModel prepared;
    private readonly int threads;

    internal TransientCase(PreparedModel prepared, int threads) => (this.prepared, this.threads) = (prepared, threads);

    public required string Name { get; init; }

    public required ResolvedCase Resolved { get; init; }

    public required Experiment Experiment { get; init; }

    /// <summary>In wall time.</summary>
    public required TimeSpan CheckpointEvery { get; init; }

    /// <summary>The top of the wavelets' band, in Hz.</summary>
    public required double HighestFrequency { get; init; }

    /// <summary>The predicted misfit from the mesh and from the step, for a wave that travels for the whole run.</summary>
    public required (double Mesh, double Step) PredictedMisfit { get; init; }

    public WaveModel Model => prepared.Model;

    public ModelSurvey Survey => prepared.Survey;

    public Discretisation Discretisation => prepared.Discretise(threads);

    public PlacedExperiment Placed => new(Discretisation, Experiment, prepared.Locator);

    /// <summary>Of this case by itself, for whoever steps it without a run.</summary>
    public ITransientSolver Solver => field ??= Placed.Start();

    /// <summary>The estimated stability limit of the scheme on this model, in seconds.</summary>
    public double StableStep => Model.Constrain(Experiment.Scheme).StableStep(prepared.LargestEigenvalue(threads));

    /// <summary>Equal for cases that share their set-up.</summary>
    public string ModelKey => prepared.Key;

    /// <summary>Equal for cases that can be stepped together.</summary>
    public string FusionKey => Fusion.KeyOf(prepared.Shape, Model, Experiment, prepared.Locator);
}
