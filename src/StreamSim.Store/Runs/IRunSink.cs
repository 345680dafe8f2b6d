using StreamSim.Store.Traces;

namespace StreamSim.Store.Runs;

/// <summary>A wavefield at one step: runs of points in order, with every field at each point.</summary>
public sealed record SnapshotValues(long Step, IReadOnlyList<float[]> Pieces);

/// <summary>What a run commits in one go. A checkpoint comes with the samples up to its step.</summary>
public sealed record RunOutput(SampleBlock? Samples, SnapshotValues? Snapshot = null, ICheckpointDraft? Checkpoint = null)
{
    /// <summary>The samples that wait for their part to fill. They are only shown to watchers, and will come again.</summary>
    public SampleBlock? Tail { get; init; }
}

/// <summary>A checkpoint that partitions are writing their shares of. Disposing of it unfinished removes it.</summary>
public interface ICheckpointDraft : IDisposable
{
    long Step { get; }

    void Write(long offset, Span<byte> bytes);
}

/// <summary>Where a run's stream ends.</summary>
public interface IRunSink
{
    ICheckpointDraft BeginCheckpoint(long completedSteps);

    /// <summary>Called for one output at a time, in order.</summary>
    Task CommitAsync(RunOutput output);
}
