using System.Security.Cryptography;
using Akka.Actor;
using StreamSim.Cases;
using StreamSim.Cases.Inputs;
using StreamSim.Runtime.Clustering.Transport;

namespace StreamSim.Runtime.Clustering.Nodes;

/// <summary>A node's part in one attempt. It lasts as long as its link to the submitter.</summary>
internal sealed class NodeJob
{
    private const int PieceBytes = 1 << 20;

    private readonly TaskCompletionSource<Assignment> assigned = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<Link> peers = [];
    private readonly SimulationHost host;
    private readonly Membership membership;
    private readonly Link submitter;
    private readonly NodeCache cache;
    private readonly string version;
    private TaskCompletionSource<byte[]> fetched = new();
    private IActorRef keeper = ActorRefs.Nobody;

    public NodeJob(SimulationHost host, Membership membership, Link submitter, NodeCache cache, string version)
    {
        (this.host, this.membership, this.submitter, this.cache, this.version) = (host, membership, submitter, cache, version);
        submitter.Receive = (partition, message) =>
        {
            var isOwn = message switch
            {
                Assignment order => assigned.TrySetResult(order),
                Piece piece => fetched.TrySetResult(piece.Bytes.ToArray()),
                _ => false,
            };
            (isOwn ? ActorRefs.Nobody : keeper).Tell(new Addressed(partition, message));
        };
    }

    /// <summary>Returns a remark if it failed.</summary>
    public async Task<string> RunAsync(Action<string> say)
    {
        var remark = "";
        try
        {
            var order = await submitter.UnlessBroken(assigned.Task);
            var own = order
                .Owners.Index()
                .Where(owner => owner.Item == membership.Self.Name())
                .Select(owner => owner.Index)
                .ToList();
            say($"Took {own.Count} of {order.Owners.Count} partitions from {submitter.Name}, from step {order.FirstStep:N0}.");
            keeper = host.System.ActorOf(Props.Create<PartitionKeeper>(Prepare(order, own)));

            // Once every node is ready fluxes may come, so the keeper must be listening by then.
            await submitter.UnlessBroken(keeper.Ask<ActorIdentity>(new Identify(0)));
            await submitter.Send(0, new Ready());
        }
        catch (Exception fault)
        {
            remark = $" ({fault.GetBaseException().Message})";
            await submitter.Send(0, Failed.Of(fault.GetBaseException()));
        }

        await submitter.Broken;
        peers.ForEach(link => link.Dispose());
        await (keeper.IsNobody() ? Task.CompletedTask : Task.WhenAny(keeper.GracefulStop(TimeSpan.FromMinutes(10))));
        return remark;
    }

    /// <summary>Sets the whole model up, and gives fields to its own partitions alone.</summary>
    private Workshare Prepare(Assignment order, List<int> own)
    {
        var cases =
            order.Version == version
                ? order.Members.Select(offer => Read(offer, order.Threads.Count)).ToList()
                : throw new SimulationException($"it runs StreamSim {version}, not {order.Version}");
        var solver = PreparedCase.Start(cases, order.FusedBits, order.IsFused);
        var partitions = solver.Members.Select(member => member.StateLayout).SequenceEqual(order.Layouts)
            ? solver.Divide(order.Shares)
            : throw new SimulationException("it lays the model out otherwise than the submitter does");
        own.ForEach(index =>
            partitions[index]
                .Restore(order.FirstStep, order.FirstStep == 0 ? null : (offset, bytes) => Fetch(null, offset, bytes))
        );

        // Only members are ever talked to, whatever an assignment says.
        var others = own.SelectMany(index => partitions[index].Neighbours)
            .Except(own)
            .Select(index => order.Owners[index])
            .Distinct();
        peers.AddRange(others.Select(name => membership.Open(submitter.Attempt, Member(name))));
        return new Workshare(host, solver, partitions, own, order, submitter, peers);
    }

    /// <summary>Word of a node that has just joined can reach the submitter first.</summary>
    private Address Member(string name) =>
        SpinWait.SpinUntil(
            () => membership.Nodes.Any(node => node.Address.Name() == name) || submitter.Broken.Wait(20),
            membership.FailureTimeout
        ) && !submitter.Broken.IsCompleted
            ? membership.AddressOf(name)
            : throw new NodeLostException($"{membership.Self.Name()} cannot reach {name}");

    private PreparedCase Read(CaseOffer offer, int threads)
    {
        var diagnostics = new Diagnostics();
        var resolved = new ResolvedCase(
            offer.Text,
            [
                .. offer.Inputs.Select(input => new InputFile(
                    input.Name,
                    input.Name,
                    cache.Inputs.GetOrAdd(input.Sha256, _ => Download(input))
                )),
            ]
        );
        return CaseLoader.Read(resolved, cache.Setup, diagnostics)?.Prepare(threads, offer.Grid)
            ?? throw new SimulationException(string.Join("; ", diagnostics.Items.Where(item => item.Severity == Severity.Error)));
    }

    private FileContents Download(InputOffer input)
    {
        var contents = new FileContents(new byte[input.Bytes]);
        Fetch(input.Sha256, 0, contents.Bytes);
        return contents.Sha256 == input.Sha256
            ? contents
            : throw new CryptographicException($"{input.Name} did not arrive whole");
    }

    /// <summary>Asks for one piece at a time, so that the submitter sends no more than can be taken.</summary>
    private void Fetch(string? sha256, long offset, Span<byte> bytes)
    {
        for (var done = 0; done < bytes.Length; done += PieceBytes)
        {
            fetched = new TaskCompletionSource<byte[]>(TaskCreationOptions.RunContinuationsAsynchronously);
            _ = submitter.Send(0, new Fetch(sha256, offset + done, Math.Min(PieceBytes, bytes.Length - done)));
            submitter.UnlessBroken(fetched.Task).GetAwaiter().GetResult().CopyTo(bytes[done..]);
        }
    }
}
