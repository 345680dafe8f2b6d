using System.Runtime.ExceptionServices;
using Akka.Actor;
using StreamSim.Runtime.Actors;
using StreamSim.Runtime.Streams;

namespace StreamSim.Runtime.Clustering.Submitting;

/// <summary>
/// Stands for a partition on a node, so that the run's actor cannot tell it from a local one. It fails when that does.
/// </summary>
internal sealed class RemotePartition(RemoteAttempt remote, int index, string node, SampleOutlet outlet) : UntypedActor
{
    protected override void PreStart()
    {
        remote.Proxies[index] = Self;
        remote.Failure.PipeTo(Self);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Introduce:
                remote.Send(node, index, new Begin());
                break;
            case AdvanceTo order:
                if (order.Checkpoint is { } draft)
                {
                    remote.Expect(index, draft);
                }

                remote.Send(node, index, new Advance(order.Step, order.Checkpoint is not null));
                break;
            case Hold or ExplainWait or Taken:
                remote.Send(node, index, message);
                break;
            case PartitionOutput block:
                outlet.AddAsync(block).PipeTo(Self, success: () => new Taken());
                break;
            case Progressed report:
                Context.Parent.Tell(report with { Load = report.Load with { Node = node } });
                break;
            case Held or Reached or Waiting:
                Context.Parent.Tell(message);
                break;
            case Exception fault:
                ExceptionDispatchInfo.Throw(fault);
                break;
        }
    }
}
