using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Akka.Actor;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime.Clustering.Transport;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime.Clustering.Submitting;

/// <summary>
/// The submitter's end of one attempt: a link to each node, under a number that no other attempt has. Disposing of it makes
/// the nodes free their work.
/// </summary>
internal sealed class RemoteAttempt : IDisposable
{
    private const int MostPieceBytes = 16 << 20;

    private readonly TaskCompletionSource<Exception> failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<(string Node, Type Answer), TaskCompletionSource<object>> answers = [];

    // A block waits its turn and pieces do not, so those of the next checkpoint can overtake the block that ends the last.
    private readonly ConcurrentDictionary<int, ICheckpointDraft> writing = [];
    private readonly ConcurrentDictionary<int, ConcurrentQueue<ICheckpointDraft>> unclaimed = [];
    private readonly Dictionary<string, Link> links;
    private readonly Dictionary<string, byte[]> inputs;
    private readonly Attempt attempt;

    public RemoteAttempt(Membership membership, Attempt attempt, IReadOnlyList<RunMember> members, IEnumerable<string> nodes)
    {
        var number = Random.Shared.NextInt64();
        (this.attempt, links) = (
            attempt,
            nodes.ToDictionary(name => name, name => membership.Open(number, membership.AddressOf(name)))
        );
        inputs = members
            .SelectMany(member => member.Problem.Resolved.DataFiles)
            .Select(input => input.Contents)
            .DistinctBy(file => file.Sha256)
            .ToDictionary(file => file.Sha256, file => file.Bytes);
        foreach (var link in links.Values)
        {
            link.Receive = (partition, message) => Receive(link, partition, message);
            _ = link.Broken.ContinueWith(broken => failure.TrySetResult(broken.Result), TaskScheduler.Default);
        }
    }

    /// <summary>Completes with the first thing to go wrong on any node or link.</summary>
    public Task<Exception> Failure => failure.Task;

    /// <summary>The actor that stands for each partition.</summary>
    public ConcurrentDictionary<int, IActorRef> Proxies { get; } = [];

    /// <summary>Call it before a partition is told to write a checkpoint.</summary>
    public void Expect(int partition, ICheckpointDraft draft)
    {
        writing[partition] = draft;
        unclaimed.GetOrAdd(partition, _ => new()).Enqueue(draft);
    }

    public void Send(string node, int partition, object message) => links[node].Send(partition, message);

    public Task AssignAsync(Func<string, Assignment> orderFor) => AskAllAsync<Ready>(orderFor, Failure);

    public Task DrainAsync() => AskAllAsync<Drained>(_ => new Drain(), Failure);

    /// <summary>That of the node where it is worst; a plain one if any cannot say.</summary>
    public async Task<Diagnosis> DiagnoseAsync()
    {
        try
        {
            var broken = Task.WhenAny(links.Values.Select(async link => (Exception)await link.Broken)).Unwrap();
            return (await AskAllAsync<Diagnosis>(_ => new Diagnose(), broken)).MaxBy(found => found.Severity)!;
        }
        catch (NodeLostException fault)
        {
            return new Diagnosis(0, $"Its place is not known: {fault.Message}");
        }
    }

    public void Dispose()
    {
        links.Values.ToList().ForEach(link => link.Dispose());
        writing.Values.Union(unclaimed.Values.SelectMany(drafts => drafts)).ToList().ForEach(draft => draft.Dispose());
    }

    private TaskCompletionSource<object> Answer(string node, Type type) =>
        answers.GetOrAdd((node, type), _ => new(TaskCreationOptions.RunContinuationsAsynchronously));

    private async Task<IEnumerable<T>> AskAllAsync<T>(Func<string, object> questionFor, Task<Exception> fault)
    {
        links.Keys.ToList().ForEach(node => Send(node, 0, questionFor(node)));
        var all = Task.WhenAll(links.Keys.Select(node => Answer(node, typeof(T)).Task));
        return await Task.WhenAny(all, fault) == all ? (await all).Cast<T>() : throw await fault;
    }

    /// <summary>A checkpoint's pieces are written before the next frame is taken, so a slow disk holds the nodes back.</summary>
    private void Receive(Link link, int partition, object message)
    {
        try
        {
            switch (message)
            {
                case Ready or Drained or Diagnosis:
                    Answer(link.Name, message.GetType()).TrySetResult(message);
                    break;
                case Failed failed:
                    failure.TrySetResult(failed.On(link.Name));
                    break;
                case Fetch { Length: <= MostPieceBytes } wanted:
                    link.Send(
                        0,
                        new Piece(
                            wanted.Offset,
                            wanted.Sha256 is null
                                ? State(wanted)
                                : inputs[wanted.Sha256].AsMemory((int)wanted.Offset, wanted.Length)
                        )
                    );
                    break;
                case Piece or Block when Failure.IsCompleted:
                    break;
                case Piece piece:
                    writing[partition].Write(piece.Offset, MemoryMarshal.AsMemory(piece.Bytes).Span);
                    break;
                case Block block:
                    var draft = block.HasCheckpoint && unclaimed[partition].TryDequeue(out var oldest) ? oldest : null;
                    Proxies[partition].Tell(block.Output with { Checkpoint = draft });
                    break;
                default:
                    Proxies[partition].Tell(message);
                    break;
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            failure.TrySetResult(fault);
        }
    }

    private byte[] State(Fetch wanted)
    {
        var bytes = new byte[wanted.Length];
        attempt.Read!(wanted.Offset, bytes);
        return bytes;
    }
}
