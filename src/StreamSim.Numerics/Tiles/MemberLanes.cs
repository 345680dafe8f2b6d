using System.Numerics;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Tiles;

/// <summary>
/// Sets the coefficients that members have by themselves side by side, a member to a lane. Idle lanes are zero, and so
/// stay at rest. With one lane there is nothing to do.
/// </summary>
internal static class MemberLanes
{
    /// <param name="members">One or more values per node, set after set. Null stands for all zero.</param>
    /// <param name="factors">One per member, to multiply by.</param>
    public static AlignedArray<T>? ByNode<T>(
        Tile<T> tile,
        IReadOnlyList<AlignedArray<T>?> members,
        IReadOnlyList<double>? factors = null
    )
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var any = members.FirstOrDefault(values => values is not null);
        if (tile.Sequence is not { Places: var places } || any is null)
        {
            return any;
        }

        var lanes = tile.Members;
        var fused = new AlignedArray<T>(any.Length * lanes);
        foreach (var (member, values) in members.Index().Where(pair => pair.Item is not null))
        {
            var factor = T.CreateTruncating(factors?[member] ?? 1);
            Span<T> source = values!.Span,
                target = fused.Span;
            for (var first = 0; first < source.Length; first += places.Length)
            {
                for (var node = 0; node < places.Length; node++)
                {
                    target[(first + places[node]) * lanes + member] = factor * source[first + node];
                }
            }
        }

        return fused;
    }

    /// <param name="members">Each packed with an element to a lane, as the layout says.</param>
    public static AlignedArray<T> ByElement<T>(Tile<T> tile, IReadOnlyList<AlignedArray<T>> members)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var (layout, lanes) = (tile.Layout, tile.Members);
        if (tile.Sequence is not { Turns: var turns })
        {
            return members[0];
        }

        var length = members[0].Length / (layout.Batches * layout.Lanes);
        var fused = new AlignedArray<T>(layout.Elements.Length * length * lanes);
        for (var slot = 0; slot < layout.Elements.Length; slot++)
        {
            for (var member = 0; member < members.Count && length > 0; member++)
            {
                var source = members[member].Span[(slot / layout.Lanes * length * layout.Lanes + slot % layout.Lanes)..];
                var target = fused.Span[(turns[slot] * length * lanes + member)..];
                for (var entry = 0; entry < length; entry++)
                {
                    target[entry * lanes] = source[entry * layout.Lanes];
                }
            }
        }

        return fused;
    }
}
