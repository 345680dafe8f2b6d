using StreamSim.Numerics.Transient;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime.Streams;

/// <summary>
/// Hands each fused member's share of the output to its own run, which is stored as if it had been computed alone.
/// </summary>
internal sealed class MemberSinks(IReadOnlyList<SolverMember> members, IReadOnlyList<IRunSink> sinks) : IRunSink
{
    /// <summary>The member that a place in the whole state belongs to, and the place in that member's own.</summary>
    public static (int Member, long Offset) Locate(IReadOnlyList<SolverMember> members, long offset)
    {
        var member = 0;
        for (; member < members.Count - 1 && offset >= members[member].StateBytes; member++)
        {
            offset -= members[member].StateBytes;
        }

        return (member, offset);
    }

    public ICheckpointDraft BeginCheckpoint(long completedSteps) =>
        new Drafts(members, [.. sinks.Select(sink => sink.BeginCheckpoint(completedSteps))]);

    public async Task CommitAsync(RunOutput output)
    {
        for (int member = 0, first = 0; member < members.Count; first += members[member++].Channels.Count)
        {
            var (channels, pieces) = (members[member].Channels.Count, (output.Snapshot?.Pieces.Count ?? 0) / members.Count);
            await sinks[member]
                .CommitAsync(
                    new RunOutput(
                        output.Samples?.Channels(first, channels),
                        output.Snapshot is { } snapshot
                            ? snapshot with
                            {
                                Pieces = [.. snapshot.Pieces.Skip(member * pieces).Take(pieces)],
                            }
                            : null,
                        (output.Checkpoint as Drafts)?.Each[member]
                    )
                    {
                        Tail = output.Tail?.Channels(first, channels),
                    }
                );
        }
    }

    private sealed record Drafts(IReadOnlyList<SolverMember> Members, ICheckpointDraft[] Each) : ICheckpointDraft
    {
        public long Step => Each[0].Step;

        public void Write(long offset, Span<byte> bytes)
        {
            var (member, own) = Locate(Members, offset);
            Each[member].Write(own, bytes);
        }

        public void Dispose() => Array.ForEach(Each, draft => draft.Dispose());
    }
}
