using Akka.Actor;
using StreamSim.Runtime.Actors;
using StreamSim.Runtime.Clustering.Transport;

namespace StreamSim.Runtime.Clustering.Nodes;

/// <summary>
/// Stands for all partitions of another node, and sends that node one message per exchange. No partition gets more than one
/// exchange ahead of a neighbour, so at most two are being gathered.
/// </summary>
/// <param name="count">The fluxes that go to that node in one exchange.</param>
internal sealed class FluxCourier(Link link, int count) : UntypedActor
{
    private readonly List<FluxComputed>[] gathered = [[], []];

    /// <summary>Hands arriving fluxes to their partitions, in buffers that alternate as a local neighbour's do.</summary>
    public static Action<int, object> DeliveringTo(IReadOnlyList<IActorRef> partitions)
    {
        var buffers = new Dictionary<(int From, int To, long Parity), byte[]>();
        return (_, message) =>
        {
            foreach (var flux in ((Fluxes)message).Items)
            {
                var key = (flux.From, flux.To, flux.Exchange & 1);
                var buffer = buffers.GetValueOrDefault(key) ?? (buffers[key] = new byte[flux.Forces.Length]);
                flux.Forces.CopyTo(buffer);
                partitions[flux.To].Tell(flux with { Forces = buffer });
            }
        };
    }

    protected override void OnReceive(object message)
    {
        if (message is FluxComputed flux && gathered[flux.Exchange & 1] is var batch)
        {
            batch.Add(flux);
            if (batch.Count == count)
            {
                link.Send(0, new Fluxes(batch));
                batch.Clear();
            }
        }
    }
}
