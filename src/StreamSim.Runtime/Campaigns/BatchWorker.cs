using System.Diagnostics;
using Akka.Actor;
using StreamSim.Runtime.Clustering.Submitting;
using StreamSim.Store;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime.Campaigns;

/// <summary>Runs one batch at a time. Whatever goes wrong with it, the campaign hears that it has ended.</summary>
internal sealed class BatchWorker(CampaignRun campaign) : UntypedActor
{
    /// <summary>A batch that loses this many nodes is probably what kills them.</summary>
    private const int MostLosses = 10;

    protected override void OnReceive(object message)
    {
        if (message is RunBatch order)
        {
            var observer = new Relay(Context.Parent, order.Batch, campaign.Observer);
            Task.Run(() => RunAsync(order, observer))
                .PipeTo(Context.Parent, Self, failure: fault => Abandon(order, fault.GetBaseException()));
        }
    }

    private async Task<BatchEnded> RunAsync(RunBatch order, IRunObserver observer)
    {
        var (batch, clock, members) = (order.Batch, Stopwatch.StartNew(), new List<RunMember>());
        try
        {
            members.AddRange(batch.Members.Select(member => campaign.Open(member, order.Threads.Length)));
            var run = new RunDriver(campaign.VenueFor(order), members, clock) { Parent = campaign.Span, BatchSize = batch.Size };
            var summaries = await run.ExecuteAsync(observer, campaign.Interrupt);
            if (run.Fault is SiteLostException lost)
            {
                if (batch.Losses + 1 >= MostLosses)
                {
                    return Abandon(
                        order,
                        new SiteLostException($"{MostLosses} nodes were lost while they ran it ({lost.Message})")
                    );
                }

                campaign.Observer.Warn($"the cluster lost a node ({lost.Message}); its members go on from their checkpoints");
                return new BatchEnded(order, [], [batch with { Losses = batch.Losses + 1 }]);
            }

            if (run.Fault is { } fault && members.Count > 1)
            {
                return Abandon(order, fault);
            }

            foreach (var (summary, member) in summaries.Zip(batch.Members).Where(pair => pair.First.Status == RunStatus.Failed))
            {
                campaign.Fail(member, summary.Error!);
            }

            return new BatchEnded(order, [.. summaries.Select(summary => summary.Status)], []);
        }
        finally
        {
            members.ForEach(member => member.Writer.Dispose());
        }
    }

    /// <summary>
    /// A fused batch fails as a whole, so its members go on apart, from their checkpoints. If the one at fault is known, the
    /// others stay together.
    /// </summary>
    private BatchEnded Abandon(RunBatch order, Exception fault)
    {
        var members = order.Batch.Members;
        if (members is [var only])
        {
            campaign.Fail(only, fault.Message);
            return new BatchEnded(order, [RunStatus.Failed], []);
        }

        if (fault is IOException or UnauthorizedAccessException or StoreRequestException)
        {
            // The store is at fault, so the members keep their lanes and their bits. Halving finds any that cannot be stored.
            var halves = members.Chunk((members.Count + 1) / 2).Select(half => order.Batch with { Members = half });
            return new BatchEnded(order, [], [.. halves]);
        }

        PlannedMember[] suspects = fault is BlowUpException { Member: { } culprit } ? [members[culprit]] : [.. members];
        var again = Batch.Form(suspects, fuses: false, 0, order.Site.VectorBits);
        if (suspects.Length < members.Count)
        {
            again.Add(order.Batch with { Members = [.. members.Except(suspects)] });
        }

        return new BatchEnded(order, [], again);
    }

    private sealed class Relay(IActorRef campaign, Batch batch, ICampaignObserver observer) : IRunObserver
    {
        public void Advance(RunProgress progress) => campaign.Tell(new BatchAdvanced(batch, progress.Step));

        public void Warn(string message) => observer.Warn($"run {batch.Members[0].Member.Run}: {message}");
    }
}
