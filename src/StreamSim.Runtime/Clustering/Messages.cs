using StreamSim.Numerics;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime.Actors;
using StreamSim.Runtime.Streams;

namespace StreamSim.Runtime.Clustering;

// What travels on an attempt's links, besides the messages of Actors/Protocol.cs.

// From the submitter to a node.

/// <summary>A member's resolved case.</summary>
/// <param name="Inputs">The files that its text names. A node asks for them by hash, and keeps them in memory.</param>
internal sealed record CaseOffer(string Text, IReadOnlyList<InputOffer> Inputs, TimeGrid Grid);

internal sealed record InputOffer(string Name, string Sha256, int Bytes);

/// <summary>Set up, restore your partitions, and answer <see cref="Ready"/>.</summary>
/// <param name="Shares">Of the work, for every partition.</param>
/// <param name="Owners">The node of every partition.</param>
/// <param name="Threads">Which of the recipient's to use.</param>
/// <param name="Layouts">Of the members' states, which the recipient must arrive at too.</param>
internal sealed record Assignment(
    string Version,
    IReadOnlyList<CaseOffer> Members,
    int FusedBits,
    bool IsFused,
    IReadOnlyList<double> Shares,
    IReadOnlyList<string> Owners,
    IReadOnlyList<int> Threads,
    IReadOnlyList<string> Layouts,
    long FirstStep
);

/// <summary>Stands for <see cref="Introduce"/>, since each node knows its own actors.</summary>
internal sealed record Begin;

/// <summary>Stands for <see cref="AdvanceTo"/>, since the checkpoint stays with the submitter.</summary>
internal sealed record Advance(long Step, bool Saves);

/// <summary>A partition's last block is in the stream, so it may send the next.</summary>
internal sealed record Taken;

/// <summary>Answer <see cref="Drained"/> once every block has been taken.</summary>
internal sealed record Drain;

/// <summary>Stop stepping, and answer with a <see cref="Diagnosis"/>.</summary>
internal sealed record Diagnose;

// From a node to the submitter.

/// <summary>Answer with a <see cref="Piece"/> of an input, or with no hash, of the state to start from.</summary>
internal sealed record Fetch(string? Sha256, long Offset, int Length);

internal sealed record Ready;

internal sealed record Drained;

/// <summary>A block of samples. Its checkpoint is only a flag, since the pieces of that have gone ahead.</summary>
internal sealed record Block(PartitionOutput Output, bool HasCheckpoint);

internal enum FaultKind
{
    Partition,
    Lasting,
    BlowUp,
    Link,
}

internal sealed record Failed(FaultKind Kind, string Message, int? Member)
{
    public static Failed Of(Exception fault) =>
        new(
            fault switch
            {
                BlowUpException => FaultKind.BlowUp,
                SimulationException or ConvergenceException or OutOfMemoryException => FaultKind.Lasting,
                NodeLostException => FaultKind.Link,
                _ => FaultKind.Partition,
            },
            fault.Message,
            (fault as BlowUpException)?.Member
        );

    public Exception On(string node) =>
        Kind switch
        {
            FaultKind.BlowUp => new BlowUpException(Message, Member),
            FaultKind.Lasting => new SimulationException($"on {node}: {Message}"),
            FaultKind.Link => new NodeLostException(Message),
            _ => new InvalidOperationException($"on {node}: {Message}"),
        };
}

// In either direction.

/// <summary>Part of an input or of a state. Its bytes are valid only while it is being handled.</summary>
internal sealed record Piece(long Offset, ReadOnlyMemory<byte> Bytes);

// Between nodes.

/// <summary>
/// All that one node's partitions have for another's in one exchange. Its bytes are valid only while it is being handled.
/// </summary>
internal sealed record Fluxes(IReadOnlyList<SentFlux> Items);

/// <param name="IsStripped">Whether its forces lack their <see cref="Transport.Padding"/>.</param>
internal sealed record SentFlux(FluxComputed Flux, bool IsStripped);
