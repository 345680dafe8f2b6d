namespace StreamSim.Runtime.Actors;

/// <summary>
/// Notices that no partition reports progress, and says who waits for whom. It counts its own ticks rather than time, so a
/// process that was suspended does not look stalled.
/// </summary>
internal sealed class StallWatch(int partitions, TimeSpan tick, IRunObserver observer)
{
    public const int TicksToStall = 4;

    /// <summary>
    /// A slow disk may come back, so a stall is only reported at first. After this many reports it fails the run.
    /// </summary>
    private const int MostReports = 30;

    private readonly Dictionary<int, Waiting> answers = [];
    private int ticks;

    public void Reset() => ticks = 0;

    public void Add(Waiting waiting) => answers[waiting.Partition] = waiting;

    /// <summary>Returns whether to ask the partitions now, in time for a report at the next tick.</summary>
    public bool Tick()
    {
        if (++ticks % TicksToStall == 0)
        {
            var report =
                $"no step has finished for {(ticks * tick).TotalSeconds:G3} s: "
                + string.Join(
                    "; ",
                    Enumerable
                        .Range(0, partitions)
                        .Select(index =>
                            answers.TryGetValue(index, out var waiting)
                                ? $"partition {index} waits at step {waiting.Step} for {waiting.For}"
                                : $"partition {index} does not answer"
                        )
                );
            observer.Warn(ticks < MostReports * TicksToStall ? report : throw new SimulationException(report));
        }

        var shouldAsk = ticks % TicksToStall == TicksToStall - 1;
        if (shouldAsk)
        {
            answers.Clear();
        }

        return shouldAsk;
    }
}
