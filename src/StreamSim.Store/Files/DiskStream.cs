namespace StreamSim.Store.Files;

/// <summary>Lets an encoder that needs a stream write a file of an <see cref="IDisk"/>, from its start to its end.</summary>
internal sealed class DiskStream(IDiskFile file) : Stream
{
    private const int BufferBytes = 16 << 10;

    private readonly byte[] waiting = new byte[BufferBytes];
    private int waitingBytes;
    private long writtenBytes;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => writtenBytes + waitingBytes;

    public override long Position
    {
        get => Length;
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (waitingBytes + buffer.Length > BufferBytes)
        {
            Complete();
        }

        if (buffer.Length > BufferBytes)
        {
            file.Write(writtenBytes, buffer);
            writtenBytes += buffer.Length;
        }
        else
        {
            buffer.CopyTo(waiting.AsSpan(waitingBytes));
            waitingBytes += buffer.Length;
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        Write(buffer.Span);
        return ValueTask.CompletedTask;
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    /// <summary>Writes the bytes that wait in the buffer.</summary>
    public void Complete()
    {
        if (waitingBytes > 0)
        {
            file.Write(writtenBytes, waiting.AsSpan(0, waitingBytes));
            writtenBytes += waitingBytes;
            waitingBytes = 0;
        }
    }

    /// <summary>Nobody reads the file until it is complete, so an encoder's flushes need not reach it.</summary>
    public override void Flush() { }

    public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
