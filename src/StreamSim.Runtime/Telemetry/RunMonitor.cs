using System.Diagnostics;
using StreamSim.Store.Live;
using StreamSim.Store.Traces;

namespace StreamSim.Runtime.Telemetry;

/// <summary>
/// Keeps the latest word on the runs of one batch. The run only notes things here, and the terminal, the live files and the
/// metrics each read them at their own pace.
/// </summary>
internal sealed class RunMonitor(IReadOnlyList<RunMember> members, IRunObserver next) : IRunObserver
{
    private const int MostEnergies = 400;

    /// <summary>The rate is that of about the last so many reports.</summary>
    private const int RateWindow = 200;

    private readonly Lock gate = new();
    private readonly Queue<(long Step, long Timestamp)> recent = [];
    private readonly List<EnergySample>[] energies =
    [
        .. members.Select(member => LiveFiles.ReadStatus(member.Writer.Folder)?.Energy.ToList() ?? []),
    ];
    private readonly double[][] peaks = [.. members.Select(member => new double[member.Writer.Channels.Count])];
    private RunProgress latest = new(members[0].Writer.Manifest.Checkpoints is [.., var last] ? last.Step : 0, [], []);
    private long checkpointAt = Stopwatch.GetTimestamp();
    private double stepsPerSecond;
    private string? warning;

    public IReadOnlyList<RunMember> Members => members;

    public bool HasEnded { get; set; }

    public void Advance(RunProgress progress)
    {
        lock (gate)
        {
            if (progress.Step < latest.Step)
            {
                recent.Clear();
            }

            latest = progress;
            if (recent.Count > 0 || progress.Partitions.All(load => load.ComputeSeconds > 0))
            {
                recent.Enqueue((progress.Step, Stopwatch.GetTimestamp()));
                var (step, timestamp) = recent.Count > RateWindow ? recent.Dequeue() : recent.Peek();
                var own = progress.Partitions[0];
                stepsPerSecond =
                    progress.Step > step
                        ? (progress.Step - step) / Stopwatch.GetElapsedTime(timestamp).TotalSeconds
                        : progress.StepsTaken / (own.ComputeSeconds + own.WaitSeconds);
            }

            foreach (var (step, joules) in progress.Energies)
            {
                for (var member = 0; member < joules.Length; member++)
                {
                    Note(energies[member], new EnergySample(step * members[member].Problem.Time.Step, joules[member]));
                }
            }
        }

        next.Advance(progress);
    }

    public void Warn(string message) => next.Warn(warning = message);

    public void NoteCheckpoint() => checkpointAt = Stopwatch.GetTimestamp();

    /// <param name="samples">Of all members' channels.</param>
    public void NoteSamples(SampleBlock samples)
    {
        var channel = 0;
        foreach (var own in peaks)
        {
            for (var index = 0; index < own.Length; index++)
            {
                own[index] = Math.Max(own[index], samples.Peak(channel++));
            }
        }
    }

    public LiveStatus StatusOf(int member)
    {
        var (writer, time) = (members[member].Writer, members[member].Problem.Time);
        List<QuantityPeak> byQuantity =
        [
            .. writer
                .Channels.Zip(peaks[member])
                .GroupBy(
                    pair => (pair.First.Quantity, pair.First.Unit),
                    (key, alike) => new QuantityPeak(key.Quantity, key.Unit, alike.Max(pair => pair.Second))
                ),
        ];
        lock (gate)
        {
            var step = Math.Min(latest.Step, time.Steps);
            return new LiveStatus(
                DateTime.UtcNow,
                step,
                time.Steps,
                step * time.Step,
                stepsPerSecond * writer.Manifest.Run.Elements,
                stepsPerSecond > 0 ? (time.Steps - step) / stepsPerSecond : null,
                [.. energies[member]],
                byQuantity,
                latest.Partitions,
                writer.Manifest.StoredBytes,
                Stopwatch.GetElapsedTime(checkpointAt).TotalSeconds,
                warning
            )
            {
                HasNoClock = time.Lead > 0,
            };
        }
    }

    /// <summary>Writes the live files now and then while a task runs, and once more at its end.</summary>
    public async Task<T> PublishDuringAsync<T>(Task<T> running, TimeSpan period)
    {
        for (var isOver = false; !isOver;)
        {
            isOver = await Task.WhenAny(running, Task.Delay(period * (1 + members.Count / 8))) == running;
            foreach (var (index, member) in members.Index())
            {
                LiveFiles.WriteStatus(member.Writer.Folder, StatusOf(index));
            }
        }

        return await running;
    }

    /// <summary>The last entry is always the newest, and is replaced until it is far enough from the one before.</summary>
    private static void Note(List<EnergySample> history, EnergySample sample)
    {
        // After a return to a checkpoint, what came later is measured again.
        while (history is [.., var last] && last.Time >= sample.Time)
        {
            history.RemoveAt(history.Count - 1);
        }

        if (history is [.., var before, var newest] && newest.Time - before.Time < 2 * sample.Time / MostEnergies)
        {
            history.RemoveAt(history.Count - 1);
        }

        if (history.Count >= MostEnergies)
        {
            var thinned = history.DistinctBy(kept => (int)(kept.Time / sample.Time * MostEnergies / 2)).ToList();
            history.Clear();
            history.AddRange(thinned);
        }

        history.Add(sample);
    }
}
