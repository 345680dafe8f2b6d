namespace StreamSim.Runtime.Clustering.Transport;

/// <summary>Cuts what is written to it into frames.</summary>
internal sealed class FrameStream : Stream
{
    private readonly List<Frame> frames = [];
    private byte[] current = new byte[256];
    private int used = Frame.HeaderBytes;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public List<Frame> Finish() => [.. frames, new Frame(current[..used])];

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        var bytes = buffer;
        while (used + bytes.Length > current.Length)
        {
            if (current.Length < Frame.MostBytes)
            {
                Array.Resize(ref current, Math.Min(Frame.MostBytes, 2 * (used + bytes.Length)));
                continue;
            }

            bytes[..(current.Length - used)].CopyTo(current.AsSpan(used));
            bytes = bytes[(current.Length - used)..];
            frames.Add(new Frame(current));
            (current, used) = (
                GC.AllocateUninitializedArray<byte>(Math.Min(Frame.MostBytes, Frame.HeaderBytes + bytes.Length)),
                Frame.HeaderBytes
            );
        }

        bytes.CopyTo(current.AsSpan(used));
        used += bytes.Length;
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
