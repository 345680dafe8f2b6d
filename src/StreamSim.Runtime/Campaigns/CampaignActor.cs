using Akka.Actor;
using StreamSim.Runtime.Actors;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime.Campaigns;

internal sealed record BatchAdvanced(Batch Batch, long Step);

/// <param name="Ended">The members that there is no more to do for, with their runs' statuses.</param>
/// <param name="Again">The others, regrouped after a failure.</param>
internal sealed record BatchEnded(RunBatch Order, IReadOnlyList<RunStatus> Ended, IReadOnlyList<Batch> Again);

/// <summary>Feeds a pool of workers with a campaign's batches, and adds up their progress.</summary>
/// <param name="done">Completes when no worker is busy and none will be.</param>
internal sealed class CampaignActor(CampaignRun campaign, Schedule schedule, CampaignProgress progress, TaskCompletionSource done)
    : UntypedActor,
        IWithTimers
{
    private readonly Stack<IActorRef> idle = [];

    /// <summary>The work that each running batch has done, and of that, what it had done when first heard from.</summary>
    private readonly Dictionary<Batch, (double Work, double Inherited)> running = new(ReferenceEqualityComparer.Instance);

    public ITimerScheduler Timers { get; set; } = null!;

    /// <summary>Nodes can join at any time, and an interruption can come while there are none.</summary>
    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(nameof(WatchdogTick), new WatchdogTick(), TimeSpan.FromSeconds(0.5));
        Proceed();
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case BatchAdvanced advanced when running.TryGetValue(advanced.Batch, out var before):
                var work =
                    advanced.Batch.Work * Math.Min(1, (double)advanced.Step / advanced.Batch.Members[0].Demand!.Grid.Steps);
                var isResumed = before.Work == 0 && advanced.Batch.Members[0].Demand!.Checkpoints.Count > 0;
                running[advanced.Batch] = (work, isResumed ? work : before.Inherited);
                break;
            case BatchEnded ended:
                running.Remove(ended.Order.Batch, out var last);
                schedule.Release(ended.Order, ended.Again);
                idle.Push(Sender);
                progress = progress with
                {
                    Completed = progress.Completed + ended.Ended.Count(status => status == RunStatus.Completed),
                    Failed = progress.Failed + ended.Ended.Count(status => status == RunStatus.Failed),
                    WorkDone = progress.WorkDone + (ended.Again.Count > 0 ? 0 : ended.Order.Batch.Work - last.Inherited),
                    Work = progress.Work - (ended.Again.Count > 0 ? 0 : last.Inherited),
                };
                break;
        }

        Proceed();
    }

    protected override void PreRestart(Exception reason, object message) => done.TrySetException(reason);

    protected override void PostRestart(Exception reason) => Context.Stop(Self);

    private void Proceed()
    {
        while (!campaign.Interrupt.IsCancellationRequested && schedule.Take(campaign.Sites) is { } order)
        {
            running[order.Batch] = default;
            (idle.TryPop(out var worker) ? worker : Context.ActorOf(Props.Create<BatchWorker>(campaign))).Tell(order);
        }

        campaign.Advance(
            progress with
            {
                Running = running.Keys.Sum(batch => batch.Members.Count),
                WorkDone = progress.WorkDone + running.Values.Sum(batch => batch.Work - batch.Inherited),
                Work = progress.Work - running.Values.Sum(batch => batch.Inherited),
            }
        );
        if (
            schedule.IsIdle
            && (schedule.IsEmpty || campaign.Interrupt.IsCancellationRequested || campaign.Cluster?.IsDeserted == true)
        )
        {
            done.TrySetResult();
            Context.Stop(Self);
        }
    }
}
