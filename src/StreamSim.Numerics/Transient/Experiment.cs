using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Transient;

/// <summary>What drives a model, besides its boundaries; what is recorded; and for how long.</summary>
public sealed record Experiment(
    IReadOnlyList<Source> Sources,
    IReadOnlyList<Receiver> Receivers,
    TimeScheme Scheme,
    TimeGrid Time
)
{
    public IReadOnlyList<PlaneWave> PlaneWaves { get; init; } = [];

    public IReadOnlyList<InitialField> InitialFields { get; init; } = [];

    public SnapshotPlan? Snapshots { get; init; }

    /// <summary>In Hz. It turns what a fluid conserves into joules.</summary>
    public double TypicalFrequency { get; init; } = 1;

    /// <summary>The time after which nothing that drives a model changes.</summary>
    internal double SettlesIn(WaveModel model) =>
        Sources
            .Select(source => source.Wavelet.Settles)
            .Concat(model.Boundaries.OfType<DrivenBoundary>().Select(driven => driven.Wavelet.Settles))
            .Concat(PlaneWaves.Select(wave => wave.Wavelet.Settles + model.Mesh.Vertices.Max(wave.DelayAt)))
            .DefaultIfEmpty()
            .Max();

    public IReadOnlyList<Channel> ChannelsIn(WaveModel model) => Channel.In(model, Receivers);
}
