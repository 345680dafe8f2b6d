using System.Runtime.InteropServices;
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
    private readonly List<SentFlux>[] gathered =
    [
        [],
        [],
    ];
    private readonly FluxBuffers stripped = new();

    /// <summary>Hands arriving fluxes to their partitions.</summary>
    public static Action<int, object> DeliveringTo(IReadOnlyList<IActorRef> partitions)
    {
        var buffers = new FluxBuffers();
        return (_, message) =>
        {
            foreach (var (flux, isStripped) in ((Fluxes)message).Items)
            {
                var buffer = buffers.For(flux, isStripped ? flux.Forces.Length / 3 * 4 : flux.Forces.Length);
                if (isStripped)
                {
                    Padding.Restore(flux.Forces.Span, buffer);
                }
                else
                {
                    flux.Forces.CopyTo(buffer);
                }

                partitions[flux.To].Tell(flux with { Forces = buffer });
            }
        };
    }

    protected override void OnReceive(object message)
    {
        if (message is FluxComputed flux && gathered[flux.Exchange & 1] is var batch)
        {
            var bare = stripped.For(flux, flux.Forces.Length / 4 * 3);
            batch.Add(
                Padding.TryStrip(flux.Forces.Span, bare)
                    ? new SentFlux(flux with { Forces = bare }, true)
                    : new SentFlux(flux, false)
            );
            if (batch.Count == count)
            {
                link.Send(0, new Fluxes(batch));
                batch.Clear();
            }
        }
    }

    /// <summary>Two for each pair of partitions, which alternate as a local neighbour's do.</summary>
    private sealed class FluxBuffers
    {
        private readonly Dictionary<(int From, int To, long Parity), byte[]> buffers = [];

        /// <summary>The stages of a step can have fluxes of different lengths.</summary>
        public ArraySegment<byte> For(FluxComputed flux, int length)
        {
            ref var buffer = ref CollectionsMarshal.GetValueRefOrAddDefault(
                buffers,
                (flux.From, flux.To, flux.Exchange & 1),
                out _
            );
            return new ArraySegment<byte>(buffer = buffer?.Length >= length ? buffer : new byte[length], 0, length);
        }
    }
}
