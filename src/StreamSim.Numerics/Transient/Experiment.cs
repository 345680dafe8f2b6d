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

    /// <summary>The wavelets of the sources, the driven boundaries and the plane waves.</summary>
    internal IReadOnlyList<DrivingWavelet> DrivesIn(WaveModel model) =>
        [
            .. Sources.Select(source => new DrivingWavelet(source.Wavelet)).Distinct(),
            .. model.Boundaries.OfType<DrivenBoundary>().Select(driven => new DrivingWavelet(driven.Wavelet)),
            .. PlaneWaves.Select(wave => new DrivingWavelet(wave.Wavelet, model.Mesh.Vertices.Max(wave.DelayAt))),
        ];

    /// <summary>The time after which nothing that drives a model changes.</summary>
    internal double SettlesIn(WaveModel model) => DrivingWavelet.SettlingTime(DrivesIn(model));

    public IReadOnlyList<Channel> ChannelsIn(WaveModel model) => Channel.In(model, Receivers);
}
