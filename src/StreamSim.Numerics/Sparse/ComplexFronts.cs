using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Dense;

namespace StreamSim.Numerics.Sparse;

/// <summary>The LU factors of a sum of complex blocks. Each front pivots within itself. Any thread may solve.</summary>
internal sealed class ComplexFronts(FrontalTree tree, Func<int, ComplexMatrix> matrixOf, ParallelOptions parallel)
{
    private readonly int widest = tree.Widest;
    private readonly Factored root = tree.Reduce<(Factored Factors, ComplexMatrix Matrix)>(
        (front, halves) =>
        {
            var matrix = new ComplexMatrix(front.Unknowns.Length, front.Unknowns.Length);
            foreach (var (part, slots) in front.Slots.Index())
            {
                Add(halves.Length == 0 ? matrixOf(front.Block) : halves[part].Matrix, slots, matrix);
            }

            var lu = new ComplexLu(matrix, parallel, front.Pivots);
            return (new Factored(front, lu, Array.ConvertAll(halves, half => half.Factors)), matrix);
        },
        parallel
    ).Factors;

    public Complex[] Solve(Complex[] right) => Solve(right, isTransposed: false);

    public Complex[] Solve(Complex[] right, bool isTransposed)
    {
        var (values, local) = ((Complex[])right.Clone(), new Complex[widest]);
        root.Sweep(values, local, isForward: true, isTransposed);
        root.Sweep(values, local, isForward: false, isTransposed);
        return values;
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

    private sealed record Factored(Front Front, ComplexLu Lu, Factored[] Halves)
    {
        public void Sweep(Complex[] values, Complex[] local, bool isForward, bool isTransposed)
        {
            foreach (var half in isForward ? Halves : [])
            {
                half.Sweep(values, local, isForward, isTransposed);
            }

            var unknowns = Front.Touched;
            for (var index = 0; index < unknowns.Length; index++)
            {
                local[index] = values[unknowns[index]];
            }

            switch (isForward, isTransposed)
            {
                case (true, false):
                    Lu.Forward(local);
                    break;
                case (false, false):
                    Lu.Backward(local);
                    break;
                case (true, true):
                    Lu.ForwardTransposed(local);
                    break;
                default:
                    Lu.BackwardTransposed(local);
                    break;
            }

            for (var index = 0; index < unknowns.Length; index++)
            {
                values[unknowns[index]] = local[index];
            }

            foreach (var half in isForward ? [] : Halves)
            {
                half.Sweep(values, local, isForward, isTransposed);
            }
        }
    }
}
