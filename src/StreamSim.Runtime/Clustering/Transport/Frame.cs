using System.Runtime.InteropServices;

namespace StreamSim.Runtime.Clustering.Transport;

internal enum FrameKind : long
{
    /// <summary>Part of a message, of which more follows.</summary>
    Part,
    LastPart,

    /// <summary>Only its header, which says that the sender is there and how far it has come.</summary>
    Pulse,
    Goodbye,
}

/// <param name="Attempt">That it belongs to. A frame of any but a current one is dropped.</param>
/// <param name="Sequence">How many parts its sender had sent before it, by which a lost one is noticed.</param>
/// <param name="Received">How many parts its sender has handled of those coming the other way.</param>
internal readonly record struct FrameHeader(long Attempt, FrameKind Kind, long Sequence, long Received);

/// <summary>One Akka message of a link. It is its own serialised form, so it need not be copied again.</summary>
internal sealed record Frame(byte[] Bytes)
{
    public const int HeaderBytes = 32;

    /// <summary>
    /// Under Akka's limit of 128,000, and under the 85,000 from which .NET frees an array only in a full collection.
    /// </summary>
    public const int MostBytes = 80_000;

    public FrameHeader Header
    {
        get => MemoryMarshal.Read<FrameHeader>(Bytes);
        set => MemoryMarshal.Write(Bytes, in value);
    }

    public ReadOnlySpan<byte> Payload => Bytes.AsSpan(HeaderBytes);
}
