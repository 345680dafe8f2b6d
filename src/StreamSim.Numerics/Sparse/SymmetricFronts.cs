using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Sparse;

/// <summary>
/// L D Lᵀ of a sum of real symmetric blocks, with no pivoting. Only upper triangles are read. A front keeps its pivots' rows,
/// each from the diagonal on: D's entry, and then Lᵀ's.
/// </summary>
internal sealed class SymmetricFronts
{
    private const int PanelRows = 128;
    private const int NarrowPanel = 16;
    private const int RowsPerTask = 192;

    private readonly Factored root;
    private readonly int widest;
    private int negative;

    /// <param name="matrixOf">A block's entries, by rows.</param>
    /// <param name="keepsFactors">False if only <see cref="Negative"/> is wanted.</param>
    public SymmetricFronts(FrontalTree tree, Func<int, double[]> matrixOf, bool keepsFactors, ParallelOptions parallel)
    {
        widest = tree.Widest;
        root = tree.Reduce<(Factored Factors, double[] Matrix)>(
            (front, halves) =>
            {
                var (size, matrix) = (front.Unknowns.Length, new double[front.Unknowns.Length * front.Unknowns.Length]);
                foreach (var (part, slots) in front.Slots.Index())
                {
                    Add(halves.Length == 0 ? matrixOf(front.Block) : halves[part].Matrix, slots, matrix, size);
                }

                for (var first = 0; first < front.Pivots; first += PanelRows)
                {
                    Eliminate(matrix, size, first, Math.Min(front.Pivots, first + PanelRows), parallel);
                }

                Interlocked.Add(ref negative, Enumerable.Range(0, front.Pivots).Count(row => !(matrix[row * size + row] > 0)));
                var rows = Pack(matrix, size, keepsFactors ? front.Pivots : 0);
                return (new Factored(front, rows, Array.ConvertAll(halves, half => half.Factors)), matrix);
            },
            parallel
        ).Factors;
    }

    /// <summary>The pivots that are not positive, which are as many as such eigenvalues (Sylvester's law).</summary>
    public int Negative => negative;

    /// <summary>In place. The threads share the vectors, and each reads the factors once for all of its own.</summary>
    public void Solve(double[][] vectors, ParallelOptions parallel) =>
        Parallel.ForEach(
            vectors.Chunk(Math.Clamp((vectors.Length - 1) / parallel.MaxDegreeOfParallelism + 1, 1, 8)),
            parallel,
            own =>
            {
                var local = Array.ConvertAll(own, _ => new double[widest]);
                root.Sweep(own, local, isForward: true);
                root.Sweep(own, local, isForward: false);
            }
        );

    /// <summary>Adds a square matrix's last rows and columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(double[] source, int[] slots, double[] target, int size)
    {
        var stride = (int)Math.Round(Math.Sqrt(source.Length));
        var first = stride - slots.Length;
        for (var row = 0; row < slots.Length; row++)
        {
            var line = source.AsSpan((first + row) * stride + first, slots.Length);
            for (var column = row; column < slots.Length; column++)
            {
                target[Math.Min(slots[row], slots[column]) * size + Math.Max(slots[row], slots[column])] += line[column];
            }
        }
    }

    private static void Eliminate(double[] matrix, int size, int first, int end, ParallelOptions parallel)
    {
        FinishPanel(matrix, size, first, end);
        void Task(int task) =>
            Update(matrix, size, first, end, end + task * RowsPerTask, Math.Min(RowsPerTask, size - end - task * RowsPerTask));
        var tasks = (size - end + RowsPerTask - 1) / RowsPerTask;
        if (tasks > 1)
        {
            Parallel.For(0, tasks, parallel, Task);
        }
        else if (tasks == 1)
        {
            Task(0);
        }
    }

    /// <summary>Eliminates within some rows, by halves, so that most of the work is in products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FinishPanel(double[] matrix, int size, int first, int end)
    {
        if (end - first > NarrowPanel && (first + end) / 2 is var middle)
        {
            FinishPanel(matrix, size, first, middle);
            Update(matrix, size, first, middle, middle, end - middle);
            FinishPanel(matrix, size, middle, end);
            return;
        }

        for (var row = first + 1; row < end; row++)
        {
            for (var pivot = first; pivot < row; pivot++)
            {
                var line = matrix.AsSpan(pivot * size + row, size - row);
                DenseKernel.AddScaled(-line[0] / matrix[pivot * size + pivot], line, matrix.AsSpan(row * size + row));
            }
        }
    }

    /// <summary>Takes a panel's product from some rows, to the right of the top one's diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Update(double[] matrix, int size, int first, int end, int top, int rows)
    {
        var width = end - first;
        Span<double> factors = stackalloc double[rows * width];
        for (var pivot = first; pivot < end; pivot++)
        {
            var inverse = -1 / matrix[pivot * size + pivot];
            for (var row = 0; row < rows; row++)
            {
                factors[row * width + pivot - first] = inverse * matrix[pivot * size + top + row];
            }
        }

        DenseKernel.AddProduct(
            factors,
            matrix.AsSpan(first * size + top),
            matrix.AsSpan(top * size + top),
            width,
            size - top,
            size
        );
    }

    private static double[] Pack(double[] matrix, int size, int pivots)
    {
        var rows = new double[StartOf(pivots, size)];
        for (var row = 0; row < pivots; row++)
        {
            var line = matrix.AsSpan(row * size + row, size - row);
            DenseKernel.AddScaled(1 / line[0], line, rows.AsSpan(StartOf(row, size)));
            rows[StartOf(row, size)] = line[0];
        }

        return rows;
    }

    private static int StartOf(int row, int size) => (int)(row * (2L * size - row + 1) / 2);

    private sealed record Factored(Front Front, double[] Rows, Factored[] Halves)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Sweep(double[][] vectors, double[][] local, bool isForward)
        {
            foreach (var half in isForward ? Halves : [])
            {
                half.Sweep(vectors, local, isForward);
            }

            Exchange(vectors, local, isGathering: true);
            for (var (turn, turns) = (0, (Front.Pivots + 3) / 4); turn < turns; turn++)
            {
                Substitute(4 * (isForward ? turn : turns - 1 - turn), local, isForward);
            }

            Exchange(vectors, local, isGathering: false);
            foreach (var half in isForward ? [] : Halves)
            {
                half.Sweep(vectors, local, isForward);
            }
        }

        /// <summary>With up to four rows. If there are four, they act on the columns past their own together.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Substitute(int top, double[][] local, bool isForward)
        {
            var (size, end) = (Front.Unknowns.Length, Math.Min(top + 4, Front.Pivots));
            var split = end - top == 4 ? end : size;
            ReadOnlySpan<double> Line(int row, int from, int to) => Rows.AsSpan(StartOf(row, size) + from - row, to - from);
            var rest =
                split < size
                    ? new RowQuartet(
                        Line(top, end, size),
                        Line(top + 1, end, size),
                        Line(top + 2, end, size),
                        Line(top + 3, end, size)
                    )
                    : default;
            foreach (var values in local)
            {
                if (isForward)
                {
                    for (var row = top; row < end; row++)
                    {
                        DenseKernel.AddScaled(-values[row], Line(row, row + 1, split), values.AsSpan(row + 1));
                    }

                    if (split < size)
                    {
                        rest.SubtractFrom(values.AsSpan(end), values.AsSpan(top));
                    }
                }
                else
                {
                    var sums = rest.Times(values.AsSpan(split));
                    for (var row = end - 1; row >= top; row--)
                    {
                        var near = DenseKernel.Dot(Line(row, row + 1, split), values.AsSpan(row + 1));
                        values[row] = values[row] / Rows[StartOf(row, size)] - near - sums[row - top];
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Exchange(double[][] vectors, double[][] local, bool isGathering)
        {
            var unknowns = Front.Touched;
            for (var vector = 0; vector < vectors.Length; vector++)
            {
                var (whole, own) = (vectors[vector], local[vector]);
                for (var index = 0; index < unknowns.Length; index++)
                {
                    whole[unknowns[index]] = own[index] = isGathering ? whole[unknowns[index]] : own[index];
                }
            }
        }
    }
}
