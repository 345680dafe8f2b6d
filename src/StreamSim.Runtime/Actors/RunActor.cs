using Akka.Actor;

namespace StreamSim.Runtime.Actors;

/// <summary>
/// The parent of a run's partitions. It takes no part in a step: it tells them how far to go, follows their progress, and
/// ends the run when they arrive or one of them fails.
/// </summary>
/// <param name="outcome">Receives the step at which all stopped, or the cause of failure.</param>
internal sealed class RunActor(
    Func<int, Props> partitionProps, int count, long lastStep, ProgressTracker progress, TaskCompletionSource<long> outcome) : UntypedActor
{
    private readonly List<long> answers = [];
    private IActorRef[] partitions = [];
    private bool isInterrupted;

    protected override void PreStart()
    {
        partitions = [.. Enumerable.Range(0, count).Select(index => Context.ActorOf(partitionProps(index), $"partition-{index}"))];
        TellAll(new Introduce(partitions));
        TellAll(new AdvanceTo(lastStep));
    }

    protected override void OnReceive(object message) => Advancing(message);

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(cause =>
    {
        Fail(cause);
        return Directive.Stop;
    });

    protected override void PreRestart(Exception reason, object message) => Fail(reason);

    protected override void PostStop() => outcome.TrySetException(new InvalidOperationException("the run's actor was stopped"));

    private void Advancing(object message)
    {
        switch (message)
        {
            case Progressed report:
                progress.Add(report);
                break;
            case Reached reached when AllHaveAnswered(reached.Step, out var step):
                outcome.TrySetResult(step);
                break;
            case Interrupt when !isInterrupted:
                isInterrupted = true;
                answers.Clear();
                TellAll(new Hold());
                Become(Holding);
                break;
        }
    }

    /// <summary>No partition can go back, so the step that all can reach is the furthest that any has begun.</summary>
    private void Holding(object message)
    {
        switch (message)
        {
            case Progressed report:
                progress.Add(report);
                break;
            case Held held when AllHaveAnswered(held.Step, out var furthest):
                TellAll(new AdvanceTo(furthest));
                Become(Advancing);
                break;
        }
    }

    private bool AllHaveAnswered(long step, out long furthest)
    {
        answers.Add(step);
        furthest = answers.Max();
        return answers.Count == count && answers.RemoveAll(_ => true) > 0;
    }

    private void TellAll(object message) => Array.ForEach(partitions, partition => partition.Tell(message));

    private void Fail(Exception cause)
    {
        outcome.TrySetException(cause is ActorInitializationException { InnerException: { } inner } ? inner : cause);
        Context.Stop(Self);
    }
}
