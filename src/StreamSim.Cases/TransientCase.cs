using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases;

/// <summary>A valid case, set up and ready to step.</summary>
public sealed record TransientCase
{
    public required string Name { get; init; }

    /// <summary>The case with its defaults, includes, substitutions and overrides applied. It names the inputs' copies.</summary>
    public required string ResolvedText { get; init; }

    /// <summary>The files that were read, the case itself first.</summary>
    public required IReadOnlyList<InputFile> Inputs { get; init; }

    public required WaveModel Model { get; init; }

    public required ModelSurvey Survey { get; init; }

    public required Discretisation Discretisation { get; init; }

    public required Experiment Experiment { get; init; }

    public required ITransientSolver Solver { get; init; }

    /// <summary>In wall time.</summary>
    public required TimeSpan CheckpointEvery { get; init; }

    /// <summary>The estimated stability limit of the scheme on this model, in seconds.</summary>
    public required double StableStep { get; init; }

    /// <summary>The top of the wavelets' band, in Hz.</summary>
    public required double HighestFrequency { get; init; }

    /// <summary>The predicted misfit from the mesh and from the step, for a wave that travels for the whole run.</summary>
    public required (double Mesh, double Step) PredictedMisfit { get; init; }
}
