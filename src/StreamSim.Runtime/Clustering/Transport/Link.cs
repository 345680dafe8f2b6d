using Akka.Actor;

namespace StreamSim.Runtime.Clustering.Transport;

/// <summary>
/// One attempt's messages between two processes: of any size, in order, and all of them or else it breaks. Only so many frames
/// are under way at a time, which holds a quick sender back and keeps the connection clear for heartbeats.
/// </summary>
/// <param name="send">Passes a frame to the other side.</param>
/// <param name="patience">The ticks for which the other side may be silent, once it has spoken or been spoken to.</param>
internal sealed class Link(long attempt, Address peer, Action<Frame> send, int patience) : IDisposable
{
    private const int Window = 64;
    private const int ConfirmEvery = 16;

    private readonly Lock gate = new();
    private readonly Queue<(Frame Frame, TaskCompletionSource? Sent)> waiting = [];
    private readonly MemoryStream arriving = new();
    private readonly TaskCompletionSource<NodeLostException> broken = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long sent;
    private long confirmed;
    private long received;
    private long reported;
    private int? silentTicks;

    public long Attempt => attempt;

    public Address Peer => peer;

    /// <summary>As users know the other side.</summary>
    public string Name => peer.Name();

    /// <summary>Is given each message with its partition, one at a time, on a thread that all links share.</summary>
    public Action<int, object> Receive { get; set; } = (_, _) => { };

    /// <summary>Completes, with the cause, when either side has closed it or it has failed.</summary>
    public Task<NodeLostException> Broken => broken.Task;

    /// <summary>The task completes when the message has left, or never will. What it refers to may be changed at once.</summary>
    public Task Send(int partition, object message)
    {
        using var stream = new FrameStream();
        Wire.Write(stream, partition, message);
        var (frames, left) = (stream.Finish(), new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
        lock (gate)
        {
            frames.ForEach(frame => waiting.Enqueue((frame, ReferenceEquals(frame, frames[^1]) ? left : null)));
            silentTicks ??= 0;
            SendWaiting();
        }

        return left.Task;
    }

    /// <summary>Returns a task's result, or throws if the link breaks first.</summary>
    public async Task<T> UnlessBroken<T>(Task<T> task) =>
        await Task.WhenAny(task, Broken) == task ? await task : throw await Broken;

    public void Accept(Frame frame)
    {
        var header = frame.Header;
        if (header.Kind == FrameKind.Goodbye || header.Sequence != received)
        {
            Break(header.Kind == FrameKind.Goodbye ? $"{Name} has given the run up" : $"a message from {Name} was lost");
        }

        var isPart = header.Kind is FrameKind.Part or FrameKind.LastPart && !Broken.IsCompleted;
        if (isPart)
        {
            Take(frame);
        }

        lock (gate)
        {
            (confirmed, silentTicks, received) = (Math.Max(confirmed, header.Received), 0, received + (isPart ? 1 : 0));
            SendWaiting();
            if (received - reported >= ConfirmEvery)
            {
                SendNow(new Frame(new byte[Frame.HeaderBytes]), FrameKind.Pulse);
            }
        }
    }

    /// <summary>
    /// A pulse now and then shows the loss of a last frame, after which both sides would otherwise wait for ever.
    /// </summary>
    public void Tick()
    {
        lock (gate)
        {
            SendNow(new Frame(new byte[Frame.HeaderBytes]), FrameKind.Pulse);
            if (++silentTicks > patience)
            {
                Break($"{Name} is silent");
            }
        }
    }

    public void Break(string cause)
    {
        lock (gate)
        {
            SendNow(new Frame(new byte[Frame.HeaderBytes]), FrameKind.Goodbye);
            broken.TrySetResult(new NodeLostException(cause));
            SendWaiting();
        }
    }

    public void Dispose() => Break("the attempt is over");

    private void Take(Frame frame)
    {
        try
        {
            arriving.Write(frame.Payload);
            if (frame.Header.Kind == FrameKind.LastPart)
            {
                var (partition, message) = Wire.Read(arriving.GetBuffer().AsMemory(0, (int)arriving.Length));
                Receive(partition, message);
                arriving.Position = 0;
                arriving.SetLength(0);
            }
        }
        catch (Exception fault)
        {
            Break($"a message from {Name} could not be handled: {fault.Message}");
        }
    }

    private void SendWaiting()
    {
        while ((sent - confirmed < Window || Broken.IsCompleted) && waiting.TryDequeue(out var next))
        {
            SendNow(next.Frame, next.Sent is null ? FrameKind.Part : FrameKind.LastPart);
            sent++;
            next.Sent?.SetResult();
        }
    }

    private void SendNow(Frame frame, FrameKind kind)
    {
        if (!Broken.IsCompleted)
        {
            frame.Header = new FrameHeader(attempt, kind, sent, reported = received);
            send(frame);
        }
    }
}
