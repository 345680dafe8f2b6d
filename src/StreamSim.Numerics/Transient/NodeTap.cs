using System.Numerics;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

/// <summary>How a solver on spectral elements takes part in a coupled problem.</summary>
/// <param name="Lag">That of the whole problem.</param>
/// <param name="IsRate">Whether its field is a velocity rather than a displacement.</param>
/// <param name="ExpectedSize">Of its field, if only the coupling drives it.</param>
internal sealed record CoupledRole(int Lag, bool IsRate = false, double ExpectedSize = 0);

/// <summary>A solver whose nodes a coupling may move between its steps.</summary>
internal interface ITappedSolver : ISolver
{
    /// <summary>Roughly the size of the field that its own sources make.</summary>
    double FieldSize { get; }

    /// <summary>Opens the first component at some points of elements.</summary>
    NodeTap Tap(IEnumerable<(int Element, int Point)> points);
}

/// <summary>Some nodes of a solver, numbered from zero, in physical units.</summary>
/// <param name="Nodes">The node at each point that was asked for.</param>
/// <param name="Mobility">Of each node: the acceleration that a unit force gives it.</param>
/// <param name="ShareOf">The copies that a partition of the solver has.</param>
internal sealed record NodeTap(int[] Nodes, double[] Mobility, Func<IPartition, ITapShare> ShareOf)
{
    public static NodeTap Of<T>(SpectralMember<T> member, TileField<T>[] fields, IEnumerable<(int Element, int Point)> points)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var (tiled, numbers) = (member.Model.Tiled, new Dictionary<(int Tile, int Node), int>());
        var shared = new Dictionary<int, ILookup<int, (int Tile, int Node)>>();
        var (nodes, mobility, copies) = (
            new List<int>(),
            new List<double>(),
            new List<(int Number, int Tile, int Node, bool IsFirst)>()
        );
        foreach (var (element, point) in points)
        {
            var tile = tiled.Tiles[tiled.Map.TileOf[element]];
            int node = tile.Layout.NodeAt(tile.Layout.SlotOf(element), point);
            if (!shared.TryGetValue(tile.Index, out var others))
            {
                shared[tile.Index] = others = tiled
                    .Copies(tile, tile.Phase)
                    .ToLookup(copy => copy.Node, copy => (copy.Other.Index, copy.OtherNode));
            }

            var all = others[node].DefaultIfEmpty((Tile: tile.Index, Node: node)).ToList();
            if (numbers.TryAdd(all[0], mobility.Count))
            {
                copies.AddRange(all.Select((copy, index) => (mobility.Count, copy.Tile, copy.Node, index == 0)));
                var isHeld = tiled.Frames?.IsSupported(element, point) == true;
                mobility.Add(isHeld ? 0 : member.Model.Damping[tile.Index].Mobility(node).A.X / tiled.Scales.Mass(tile.Phase));
            }

            nodes.Add(numbers[all[0]]);
        }

        return new NodeTap([.. nodes], [.. mobility], partition =>
        {
            var own = ((TilePartition<T>)partition).TileIndexes.ToHashSet();
            return new Share<T>(
                [
                    .. copies
                        .Where(copy => own.Contains(copy.Tile))
                        .Select(copy =>
                            (copy.Number, fields[copy.Tile], copy.Node * tiled.Tiles[copy.Tile].Stride, copy.IsFirst)
                        ),
                ],
                member.UnitOf(tiled.Tiles[0].Phase)
            );
        });
    }

    private sealed class Share<T>((int Node, TileField<T> Field, int Entry, bool IsFirst)[] copies, double unit) : ITapShare
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        public int[] Read { get; } = [.. copies.Where(copy => copy.IsFirst).Select(copy => copy.Node)];

        public int[] Moved { get; } = [.. copies.Select(copy => copy.Node).Distinct()];

        public void AddIncrements(Span<double> sums)
        {
            foreach (var (node, field, entry, isFirst) in copies)
            {
                sums[node] += isFirst ? unit * double.CreateTruncating(field.Increments.Span[entry]) : 0;
            }
        }

        public void Move(ReadOnlySpan<double> changes)
        {
            foreach (var (node, field, entry, _) in copies)
            {
                // As in the kernels, what is this far below the field's unit is dropped.
                var change = Math.Abs(changes[node]) < 1e-15 * unit ? T.Zero : T.CreateTruncating(changes[node] / unit);
                field.Increments.Span[entry] += change;
                field.Values.Span[entry] += change;
            }
        }
    }
}

/// <summary>The part of a <see cref="NodeTap"/> in one partition. Its spans run over all nodes of the tap.</summary>
internal interface ITapShare
{
    /// <summary>The nodes that this partition reads; each node is read by one.</summary>
    int[] Read { get; }

    /// <summary>The nodes of which it has a copy.</summary>
    int[] Moved { get; }

    /// <summary>Adds uⁿ − uⁿ⁻¹ at the nodes that it reads.</summary>
    void AddIncrements(Span<double> sums);

    /// <summary>Changes uⁿ, and the increment with it.</summary>
    void Move(ReadOnlySpan<double> changes);
}
