using System.Diagnostics;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime.Telemetry;

/// <summary>Passes a run's output on, with a span for each flush and each checkpoint.</summary>
internal sealed class WatchedSink(IRunSink inner, RunMonitor monitor) : IRunSink, IDisposable
{
    private DateTime checkpointBegan;

    /// <summary>The span of the attempt's loop, which ends with this.</summary>
    public Activity? Loop { get; set; }

    public void Dispose() => Loop?.Dispose();

    public ICheckpointDraft BeginCheckpoint(long completedSteps)
    {
        checkpointBegan = DateTime.UtcNow;
        return inner.BeginCheckpoint(completedSteps);
    }

    public async Task CommitAsync(RunOutput output)
    {
        if ((output.Samples ?? output.Tail) is { } samples)
        {
            monitor.NoteSamples(samples);
        }

        using var checkpoint = output.Checkpoint is { } draft
            ? Spans.Start("checkpoint", Loop, checkpointBegan)?.SetTag("streamsim.step", draft.Step)
            : null;
        using var flush = output is { Samples: null, Snapshot: null }
            ? null
            : Spans.Start("flush", checkpoint ?? Loop)?.SetTag("streamsim.samples", output.Samples?.Count ?? 0);
        await inner.CommitAsync(output);
        if (output.Checkpoint is not null)
        {
            monitor.NoteCheckpoint();
        }
    }
}
