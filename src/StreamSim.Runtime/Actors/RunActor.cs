using Akka.Actor;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime.Actors;

/// <summary>
/// The parent of a run's partitions. It takes no part in a step: it tells them how far to go, gathers them at one step for a
/// checkpoint, follows their progress, and ends the attempt when they arrive or one of them fails.
/// </summary>
/// <param name="checkpointSteps">If it is positive, there is also a checkpoint after every so many steps.</param>
/// <param name="outcome">Receives the step at which all stopped, or the cause of failure.</param>
internal sealed class RunActor(
    Attempt attempt,
    IReadOnlyList<Props> partitionProps,
    TimeSpan stallAfter,
    long checkpointSteps,
    TaskCompletionSource<long> outcome
) : UntypedActor, IWithTimers
{
    private readonly ProgressTracker progress = new(attempt, partitionProps.Count);
    private readonly StallWatch watch = new(partitionProps.Count, stallAfter / StallWatch.TicksToStall, attempt.Observer);
    private readonly List<long> answers = [];
    private IActorRef[] partitions = [];
    private ICheckpointDraft? draft;
    private Gathering gathering;
    private bool isInterrupted;

    private enum Gathering
    {
        None,
        Holding,
        Saving,
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private long LastStep => attempt.Solver.LastStep;

    protected override void PreStart()
    {
        partitions = [.. partitionProps.Select((props, index) => Context.ActorOf(props, $"partition-{index}"))];
        TellAll(new Introduce(partitions));
        AdvanceFrom(attempt.FirstStep);
        Timers.StartPeriodicTimer(nameof(WatchdogTick), new WatchdogTick(), stallAfter / StallWatch.TicksToStall);
        ScheduleCheckpoint();
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Progressed report:
                watch.Reset();
                progress.Add(report);
                break;
            case CheckpointDue or Interrupt:
                isInterrupted |= message is Interrupt;
                Gather();
                break;
            case Held held when AllHaveAnswered(held.Step, out var furthest):
                SaveAt(furthest);
                break;
            case Reached reached when gathering != Gathering.Holding && AllHaveAnswered(reached.Step, out var step):
                Continue(step);
                break;
            case CheckpointCommitted:
                ScheduleCheckpoint();
                break;
            case WatchdogTick when !attempt.Solver.HasLongSteps && watch.Tick():
                TellAll(new ExplainWait());
                break;
            case Waiting waiting:
                watch.Add(waiting);
                break;
            case BlowUpException blowUp:
                Fail(blowUp);
                break;
        }
    }

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(cause =>
        {
            if (cause is BlowUpException blowUp)
            {
                // A failure overtakes the reports that wait in the mailbox, and those tell how the growth began.
                Self.Tell(blowUp);
            }
            else
            {
                Fail(cause);
            }

            return Directive.Stop;
        });

    protected override void PreRestart(Exception reason, object message) => outcome.TrySetException(reason);

    /// <summary>An attempt is never restarted in place, since its partitions' state would be stale.</summary>
    protected override void PostRestart(Exception reason) => Context.Stop(Self);

    protected override void PostStop()
    {
        outcome.TrySetException(new InvalidOperationException("the run's actor was stopped"));
        draft?.Dispose();
    }

    /// <summary>The interval counts from the last commit, so checkpoints cannot pile up on a slow disk.</summary>
    private void ScheduleCheckpoint() =>
        Timers.StartSingleTimer(nameof(CheckpointDue), new CheckpointDue(), attempt.CheckpointEvery);

    private void Gather()
    {
        if (gathering == Gathering.None)
        {
            gathering = Gathering.Holding;
            answers.Clear();
            TellAll(new Hold());
        }
    }

    /// <summary>No partition can go back, so the step that all can reach is the furthest that any has begun.</summary>
    private void SaveAt(long step)
    {
        var isAllButDone = step >= attempt.Solver.Time.Steps;
        draft = isAllButDone || step == 0 ? null : attempt.Sink.BeginCheckpoint(step);
        gathering = Gathering.Saving;
        TellAll(new AdvanceTo(isAllButDone ? LastStep : step, draft));
    }

    private void AdvanceFrom(long step) =>
        TellAll(new AdvanceTo(checkpointSteps > 0 ? Math.Min(step + checkpointSteps, LastStep) : LastStep));

    private void Continue(long step)
    {
        if (gathering == Gathering.None && step < LastStep)
        {
            SaveAt(step);
            return;
        }

        if (draft is null)
        {
            ScheduleCheckpoint();
        }

        // The draft is now the stream's.
        (draft, gathering) = (null, Gathering.None);
        if (isInterrupted || step == LastStep)
        {
            gathering = Gathering.Saving;
            outcome.TrySetResult(step);
        }
        else
        {
            AdvanceFrom(step);
        }
    }

    private bool AllHaveAnswered(long step, out long furthest)
    {
        answers.Add(step);
        furthest = answers.Max();
        return answers.Count == partitions.Length && answers.RemoveAll(_ => true) > 0;
    }

    private void TellAll(object message) => Array.ForEach(partitions, partition => partition.Tell(message));

    private void Fail(Exception cause)
    {
        outcome.TrySetException(cause is ActorInitializationException { InnerException: { } inner } ? inner : cause);
        Context.Stop(Self);
    }
}
