using StreamSim.Store.Campaigns;

namespace StreamSim.Runtime.Campaigns;

/// <summary>
/// Decides once which members of a campaign are fused. A fused member rounds otherwise than a single run, so it must stay fused
/// however few of its batch are left, or a sweep that was stopped would not have the bits of an unbroken one.
/// </summary>
/// <param name="mostBytes">The memory that one batch may need.</param>
/// <param name="widest">The bits in the widest vector.</param>
internal sealed class Fusing(double mostBytes, int widest)
{
    /// <summary>Members that an earlier sweep began go on as they began, and the others are fused where that pays.</summary>
    public FusedBatches Choose(IReadOnlyList<PlannedMember> members)
    {
        var fresh = Batch.Form(members.Where(member => member.Demand!.Begun is null), fuses: true, mostBytes, widest);
        var begun = members
            .Where(member => member.Demand!.Begun is { BatchSize: > 1 })
            .GroupBy(member => (member.Demand!.FusionKey, member.Demand.Precision, member.Demand.Begun!.VectorBits))
            .SelectMany(alike =>
            {
                var lanes = Batch.LanesOf(alike.Key.VectorBits, alike.Key.Precision);
                return alike.Chunk(lanes).Select(chunk => new Batch(chunk, lanes, alike.Key.VectorBits));
            });
        return new FusedBatches([
            .. fresh
                .Concat(begun)
                .Where(batch => batch.IsFused)
                .Select(batch => new FusedBatch(
                    [.. batch.Members.Select(member => member.Member.Run)],
                    batch.Lanes,
                    batch.VectorBits
                )),
        ]);
    }

    /// <summary>The batches for the members that are left, with the longest first so that the cores finish together.</summary>
    public List<Batch> Arrange(IReadOnlyList<PlannedMember> members, FusedBatches chosen)
    {
        // A member that has gone on alone, as one does that blew up in its batch, stays alone.
        var fusable = members
            .Where(member => member.Demand!.Begun is not { BatchSize: 1 })
            .ToDictionary(member => member.Member.Run);
        var batches = chosen
            .Batches.SelectMany(batch => Restore(batch, [.. batch.Runs.Where(fusable.ContainsKey).Select(run => fusable[run])]))
            .ToList();
        var placed = batches.SelectMany(batch => batch.Members).Select(member => member.Member.Run).ToHashSet();
        var alone = members.Where(member => !placed.Contains(member.Member.Run));
        return [.. batches.Concat(Batch.Form(alone, fuses: false, mostBytes, widest)).OrderByDescending(batch => batch.Work)];
    }

    /// <summary>A batch that this machine cannot hold, or whose members no longer match, is formed anew.</summary>
    private IEnumerable<Batch> Restore(FusedBatch chosen, PlannedMember[] left)
    {
        if (left.Length == 0)
        {
            return [];
        }

        var batch = new Batch(left, chosen.Lanes, chosen.VectorBits) { Size = chosen.Runs.Count };
        var key = left[0].Demand!.FusionKey;
        var areAlike = key is not null && left.All(member => member.Demand!.FusionKey == key);
        return areAlike && batch.VectorBits <= widest && batch.Bytes <= mostBytes
            ? Batch.AtOneStep(left).Select(together => batch with { Members = together })
            : Batch.Form(left, fuses: true, mostBytes, widest);
    }
}
