using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Harmonics;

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

    /// <summary>Returns a solver, which gives a new array.</summary>
    public Func<Complex[], Complex[]> Factorise(Func<int, ComplexMatrix> matrixOf, ParallelOptions parallel)
    {
        (Factored Factors, ComplexMatrix Matrix) Factor(Front front, int depth)
        {
            var halves = new (Factored Factors, ComplexMatrix Matrix)[front.Halves.Length];
            if (depth < 6 && parallel.MaxDegreeOfParallelism > 1)
            {
                Parallel.For(
                    0,
                    halves.Length,
                    new ParallelOptions { MaxDegreeOfParallelism = Math.Max(1, parallel.MaxDegreeOfParallelism >> depth) },
                    half => halves[half] = Factor(front.Halves[half], depth + 1)
                );
            }
            else
            {
                halves = Array.ConvertAll(front.Halves, half => Factor(half, depth + 1));
            }

            var matrix = new ComplexMatrix(front.Unknowns.Length, front.Unknowns.Length);
            foreach (var (part, slots) in front.Slots.Index())
            {
                Add(halves.Length == 0 ? matrixOf(front.Block) : halves[part].Matrix, slots, matrix);
            }

            return (
                new Factored(
                    front,
                    new ComplexLu(matrix, parallel, front.Pivots),
                    Array.ConvertAll(halves, half => half.Factors)
                ),
                matrix
            );
        }

        var factors = Factor(root, 0).Factors;
        return right =>
        {
            var (values, local) = ((Complex[])right.Clone(), new Complex[Widest]);
            factors.Sweep(values, local, isForward: true);
            factors.Sweep(values, local, isForward: false);
            return values;
        };
    }

    /// <summary>Adds a matrix's last rows and columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(ComplexMatrix source, int[] slots, ComplexMatrix target)
    {
        var first = source.Rows - slots.Length;
        for (var row = 0; row < slots.Length; row++)
        {
            Span<Complex> from = source[first + row][first..],
                to = target[slots[row]];
            for (var column = 0; column < slots.Length; column++)
            {
                to[slots[column]] += from[column];
            }
        }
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

    /// <param name="Block">Its only one, if it has no halves.</param>
    /// <param name="Unknowns">Those that it eliminates come first.</param>
    /// <param name="Slots">Where its block's unknowns, or those that each half leaves, are among its own.</param>
    private sealed record Front(int Block, Front[] Halves, int[] Unknowns, int Pivots, int[][] Slots);

    private sealed record Factored(Front Front, ComplexLu Lu, Factored[] Halves)
    {
        public void Sweep(Complex[] values, Complex[] local, bool isForward)
        {
            foreach (var half in isForward ? Halves : [])
            {
                half.Sweep(values, local, isForward);
            }

            var unknowns = Front.Unknowns.AsSpan(0, Front.Pivots > 0 ? Front.Unknowns.Length : 0);
            for (var index = 0; index < unknowns.Length; index++)
            {
                local[index] = values[unknowns[index]];
            }

            if (isForward)
            {
                Lu.Forward(local);
            }
            else
            {
                Lu.Backward(local);
            }

            for (var index = 0; index < unknowns.Length; index++)
            {
                values[unknowns[index]] = local[index];
            }

            foreach (var half in isForward ? [] : Halves)
            {
                half.Sweep(values, local, isForward);
            }
        }
    }
}
