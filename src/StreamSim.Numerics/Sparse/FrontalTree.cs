using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Sparse;

/// <param name="Block">Its only one, if it has no halves.</param>
/// <param name="Unknowns">Those that it eliminates come first.</param>
/// <param name="Slots">Where its block's unknowns, or those that each half leaves, are among its own.</param>
internal sealed record Front(int Block, Front[] Halves, int[] Unknowns, int Pivots, int[][] Slots)
{
    /// <summary>The unknowns that a solve reads and writes here.</summary>
    public ReadOnlySpan<int> Touched => Unknowns.AsSpan(0, Pivots > 0 ? Unknowns.Length : 0);
}

/// <summary>
/// Nested dissection of a sum of small dense blocks (George 1973; Duff and Reid 1983). The blocks are halved by place again and
/// again, and each half's front eliminates the unknowns that no block outside it has. The tree depends only on the mesh.
/// </summary>
internal sealed class FrontalTree
{
    private readonly Front root;

    /// <param name="blocks">The unknowns of each, none twice.</param>
    public FrontalTree(int size, IReadOnlyList<int[]> blocks, IReadOnlyList<Vec> places)
    {
        var uses = new int[size];
        foreach (var unknown in blocks.SelectMany(block => block))
        {
            uses[unknown]++;
        }

        var (counts, slots) = (new int[size], new int[size]);
        (Front Front, int[] Counts) Build(ArraySegment<int> members)
        {
            var halves = members.Count == 1 ? [] : Halve(members, places).Select(Build).ToArray();
            var (parts, all) = (
                halves.Length == 0
                    ? [blocks[members[0]]]
                    : Array.ConvertAll(halves, half => half.Front.Unknowns[half.Front.Pivots..]),
                new List<int>()
            );
            foreach (var (part, unknowns) in parts.Index())
            {
                for (var index = 0; index < unknowns.Length; index++)
                {
                    if (counts[unknowns[index]] == 0)
                    {
                        all.Add(unknowns[index]);
                    }

                    counts[unknowns[index]] += halves.Length == 0 ? 1 : halves[part].Counts[index];
                }
            }

            var (complete, open) = (
                all.FindAll(unknown => counts[unknown] == uses[unknown]),
                all.FindAll(unknown => counts[unknown] < uses[unknown])
            );
            int[] ordered = [.. complete, .. open],
                pending = [.. open.Select(unknown => counts[unknown])];
            for (var index = 0; index < ordered.Length; index++)
            {
                (slots[ordered[index]], counts[ordered[index]]) = (index, 0);
            }

            (Stored, Widest) = (
                Stored + (double)complete.Count * (ordered.Length + open.Count),
                Math.Max(Widest, ordered.Length)
            );
            return (
                new Front(
                    members[0],
                    Array.ConvertAll(halves, half => half.Front),
                    ordered,
                    complete.Count,
                    Array.ConvertAll(parts, part => Array.ConvertAll(part, unknown => slots[unknown]))
                ),
                pending
            );
        }

        root = Build(Enumerable.Range(0, blocks.Count).ToArray()).Front;
    }

    /// <summary>The entries of its factors.</summary>
    public double Stored { get; private set; }

    /// <summary>The rows of its largest front.</summary>
    public int Widest { get; private set; }

    /// <summary>Makes something of each front from what its halves gave, the upper halves side by side.</summary>
    public T Reduce<T>(Func<Front, T[], T> make, ParallelOptions parallel)
    {
        T Visit(Front front, int depth)
        {
            var (halves, threads) = (new T[front.Halves.Length], depth < 6 ? parallel.MaxDegreeOfParallelism >> depth : 1);
            if (threads > 1)
            {
                Parallel.For(0, halves.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, half =>
                    halves[half] = Visit(front.Halves[half], depth + 1)
                );
            }

            return make(front, threads > 1 ? halves : Array.ConvertAll(front.Halves, half => Visit(half, depth + 1)));
        }

        return Visit(root, 0);
    }

    /// <summary>Across the longest axis, and between two layers if any lie near the middle.</summary>
    private static ArraySegment<int>[] Halve(ArraySegment<int> members, IReadOnlyList<Vec> places)
    {
        var size = members.Aggregate(Box.Empty, (box, member) => box.Including(places[member])).Size;
        var axis = Enumerable.Range(0, 3).MaxBy(along => size[along]);
        members.AsSpan().Sort((a, b) => (places[a][axis], a).CompareTo((places[b][axis], b)));
        var middle = members.Count / 2;
        var split = Enumerable
            .Range(0, middle / 2 + 2)
            .Select(turn => middle + (turn % 2 == 0 ? -turn / 2 : (turn + 1) / 2))
            .FirstOrDefault(
                at =>
                    at > 0 && at < members.Count && places[members[at]][axis] - places[members[at - 1]][axis] > 1e-9 * size[axis],
                middle
            );
        return [members[..split], members[split..]];
    }
}
