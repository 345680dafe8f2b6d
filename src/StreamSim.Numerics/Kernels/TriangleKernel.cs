using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Elements;

namespace StreamSim.Numerics.Kernels;

/// <summary>
/// The rows that a batch of discontinuous triangles has in each of its arrays. A row is a cache line with one triangle per lane,
/// whatever the processor's vector width.
/// </summary>
internal sealed record TriangleLayout(int Degree, int Velocities, int Stresses, int Pairs, int Mechanisms)
{
    public int Modes { get; } = (Degree + 1) * (Degree + 2) / 2;

    /// <summary>Of each mode: the velocities, the stresses, and each mechanism's memory of the stresses' rates.</summary>
    public int Variables { get; } = Velocities + Stresses * (1 + Mechanisms);

    public int StateRows => Modes * Variables;

    /// <summary>Of each pair, the modes of its velocity and then of its traction.</summary>
    public int EdgeRows { get; } = 2 * Pairs * (Degree + 1);

    /// <summary>
    /// Of each pair, its velocity's and its traction's weights on the variables, and the flux's α, β and γ; then the edge's
    /// length.
    /// </summary>
    public int EdgeCoefficients { get; } = Pairs * (Velocities + Stresses + 3) + 1;

    /// <summary>The edges', the rate of damping, and each mechanism's rate and matrix.</summary>
    public int CoefficientRows => 3 * EdgeCoefficients + 1 + Mechanisms * (1 + Stresses * Stresses);

    public int ScratchRows => 2 * Pairs * (Modes + Degree + 1);
}

/// <summary>Where a batch's rows start in its block's values.</summary>
internal readonly record struct TriangleBatch(int Coefficients, int State, int Traces, int Across, int Rates, int Scratch);

/// <summary>The discontinuous Galerkin operator on straight triangles, for any medium that is given as pairs on faces.</summary>
internal abstract class TriangleKernel<T>
    where T : unmanaged
{
    public static int Lanes => 64 / Unsafe.SizeOf<T>();

    public static TriangleKernel<T> Create(TriangleBasis basis, TriangleLayout layout, int vectorBits) =>
        (TriangleKernel<T>)
            Activator.CreateInstance(
                typeof(TriangleKernel<,,,>).MakeGenericType(
                    typeof(T),
                    VectorWidth.LanesType<T>(vectorBits),
                    Constant.Of(layout.Velocities),
                    Constant.Of(layout.Stresses)
                ),
                basis,
                layout
            )!;

    public abstract void WriteTraces(AlignedArray<T> coefficients, AlignedArray<T> values, in TriangleBatch batch);

    /// <summary>The rates of the velocities and of the unrelaxed stresses, from the state and the traces on both sides.</summary>
    public abstract void WriteRates(AlignedArray<T> coefficients, AlignedArray<T> values, in TriangleBatch batch);

    /// <summary>Gives the memory variables their rates, and takes them off the stresses' rates.</summary>
    public abstract void Relax(AlignedArray<T> coefficients, AlignedArray<T> values, in TriangleBatch batch);

    /// <summary>target = start + factor · rates, over a batch's state.</summary>
    public abstract void Combine(AlignedArray<T> values, int target, int start, T factor, int rates);
}

/// <summary>
/// The gradients of a triangle's coordinates are normal to its edges, so the derivatives inside act on the same pairs as the
/// fluxes do. For each edge: project the modes onto its pairs, differentiate and lift the jumps, and project back.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class TriangleKernel<T, TLanes, TVelocities, TStresses> : TriangleKernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : unmanaged, ILanes<TLanes, T>
    where TVelocities : IConstant
    where TStresses : IConstant
{
    private readonly TriangleLayout layout;
    private readonly SparseMatrix[] traces;

    /// <summary>By edge, from the modes and then the jumps' edge modes to the rates.</summary>
    private readonly SparseMatrix[] derivatives;

    private readonly T negligible = T.ScaleB(T.One, NodeKernel<T>.NegligibleExponent);

    public TriangleKernel(TriangleBasis basis, TriangleLayout layout)
    {
        (this.layout, traces) = (layout, Array.ConvertAll(basis.Traces, rows => new SparseMatrix(rows)));
        derivatives =
        [
            .. basis.Traces.Select(
                (trace, edge) =>
                    new SparseMatrix([
                        .. Enumerable
                            .Range(0, basis.Modes)
                            .Select(mode =>
                                basis
                                    .Slopes[edge == 0 ? 1 : 0][mode]
                                    .Select(slope => edge == 1 ? 0 : -slope)
                                    .Concat(trace.Select(row => row[mode]))
                                    .ToArray()
                            ),
                    ])
            ),
        ];
    }

    /// <summary>The vectors in a row.</summary>
    private static int Row
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => 64 / sizeof(TLanes);
    }

    private static int Pairs
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TStresses.Value == 3 ? 2 : 1;
    }

    private static int PairLength
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TVelocities.Value + TStresses.Value + 3;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteTraces(AlignedArray<T> coefficients, AlignedArray<T> values, in TriangleBatch batch)
    {
        var edgeModes = layout.Degree + 1;
        var scratch = At(values, batch.Scratch);
        for (var part = 0; part < Row; part++)
        {
            for (var edge = 0; edge < 3; edge++)
            {
                Project(
                    At(coefficients, batch.Coefficients) + part + edge * layout.EdgeCoefficients * Row,
                    At(values, batch.State) + part,
                    scratch
                );
                var target = At(values, batch.Traces) + part + edge * layout.EdgeRows * Row;
                for (var mode = 0; mode < edgeModes; mode++, target += Row)
                {
                    var sums = traces[edge].Multiply(mode, scratch);
                    target[0] = sums.Velocity;
                    target[edgeModes * Row] = sums.Traction;
                    if (Pairs == 2)
                    {
                        target[2 * edgeModes * Row] = sums.Slip;
                        target[3 * edgeModes * Row] = sums.Shear;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteRates(AlignedArray<T> coefficients, AlignedArray<T> values, in TriangleBatch batch)
    {
        var (modes, variables) = (layout.Modes, layout.Variables);
        var scratch = At(values, batch.Scratch);
        for (var part = 0; part < Row; part++)
        {
            TLanes* state = At(values, batch.State) + part,
                rates = At(values, batch.Rates) + part,
                edge = At(coefficients, batch.Coefficients) + part;
            var damping = edge[3 * layout.EdgeCoefficients * Row];
            for (var row = 0; row < modes * variables * Row; row += Row)
            {
                rates[row] = damping * state[row];
            }

            for (var index = 0; index < 3; index++, edge += layout.EdgeCoefficients * Row)
            {
                var onEdge = part + index * layout.EdgeRows * Row;
                if (index != 1)
                {
                    Project(edge, state, scratch);
                }

                WriteJumps(
                    edge,
                    At(values, batch.Traces) + onEdge,
                    At(values, batch.Across) + onEdge,
                    scratch + 2 * Pairs * modes
                );
                var length = edge[Pairs * PairLength * Row];
                for (var mode = 0; mode < modes; mode++)
                {
                    var sums = derivatives[index].Multiply(mode, scratch);
                    AddBack(edge, length * sums.Velocity, length * sums.Traction, rates + mode * variables * Row);
                    if (Pairs == 2)
                    {
                        AddBack(edge + PairLength * Row, length * sums.Slip, length * sums.Shear, rates + mode * variables * Row);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Relax(AlignedArray<T> coefficients, AlignedArray<T> values, in TriangleBatch batch)
    {
        var stresses = TStresses.Value * Row;
        for (var index = 0; index < layout.Modes * Row; index++)
        {
            var first = index % Row + (index / Row * layout.Variables + TVelocities.Value) * Row;
            TLanes* state = At(values, batch.State) + first,
                rates = At(values, batch.Rates) + first;
            var matrix = At(coefficients, batch.Coefficients) + index % Row + (3 * layout.EdgeCoefficients + 1) * Row;
            for (var memory = stresses; memory <= layout.Mechanisms * stresses; memory += stresses)
            {
                var rate = *matrix;
                matrix += Row;
                for (var row = memory; row < memory + stresses; row += Row, matrix += stresses)
                {
                    rates[row] = rate * (Dot<TStresses>(matrix, rates) - state[row]);
                }
            }

            for (var row = 0; row < layout.Mechanisms * stresses; row += Row)
            {
                rates[row % stresses] -= state[stresses + row];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Combine(AlignedArray<T> values, int target, int start, T factor, int rates)
    {
        TLanes* to = At(values, target),
            from = At(values, start),
            slope = At(values, rates);
        TLanes factors = TLanes.Broadcast(factor),
            limit = TLanes.Broadcast(negligible);
        for (int i = 0, end = layout.StateRows * Row; i < end; i++)
        {
            var sum = TLanes.MultiplyAdd(factors, slope[i], from[i]);
            to[i] = TLanes.ZeroWhereBelow(sum, sum, limit);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes* At(AlignedArray<T> array, int offset) => (TLanes*)(array.Pointer + offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Dot<TCount>(TLanes* a, TLanes* b)
        where TCount : IConstant
    {
        var sum = a[0] * b[0];
        sum = TCount.Value > 1 ? TLanes.MultiplyAdd(a[Row], b[Row], sum) : sum;
        return TCount.Value > 2 ? TLanes.MultiplyAdd(a[2 * Row], b[2 * Row], sum) : sum;
    }

    /// <summary>A pair's traction drives the velocities, and its velocity the stresses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddBack(TLanes* pair, TLanes velocity, TLanes traction, TLanes* rates)
    {
        AddScaled<TVelocities>(pair, traction, rates);
        AddScaled<TStresses>(pair + TVelocities.Value * Row, velocity, rates + TVelocities.Value * Row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled<TCount>(TLanes* weights, TLanes factor, TLanes* sums)
        where TCount : IConstant
    {
        sums[0] = TLanes.MultiplyAdd(weights[0], factor, sums[0]);
        if (TCount.Value > 1)
        {
            sums[Row] = TLanes.MultiplyAdd(weights[Row], factor, sums[Row]);
        }

        if (TCount.Value > 2)
        {
            sums[2 * Row] = TLanes.MultiplyAdd(weights[2 * Row], factor, sums[2 * Row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project(TLanes* edge, TLanes* state, TLanes* pairs)
    {
        for (int mode = layout.Modes, stride = layout.Variables * Row; mode > 0; mode--, state += stride, pairs += 2 * Pairs)
        {
            pairs[0] = Dot<TVelocities>(edge, state);
            pairs[1] = Dot<TStresses>(edge + TVelocities.Value * Row, state + TVelocities.Value * Row);
            if (Pairs == 2)
            {
                pairs[2] = Dot<TVelocities>(edge + PairLength * Row, state);
                pairs[3] = Dot<TStresses>(edge + (PairLength + TVelocities.Value) * Row, state + TVelocities.Value * Row);
            }
        }
    }

    /// <summary>
    /// v* − v = α [v] + β [t] and t* − t = (1 − α) [t] + γ [v]. The neighbour runs along the edge the other way, with the
    /// opposite normal, which turns its odd modes and either its velocity or its traction.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteJumps(TLanes* edge, TLanes* own, TLanes* across, TLanes* jumps)
    {
        var traction = (layout.Degree + 1) * Row;
        for (var pair = 0; pair < Pairs; pair++, own += 2 * traction, across += 2 * traction)
        {
            var flux = edge + ((pair + 1) * PairLength - 3) * Row;
            var sign = TLanes.Broadcast(TVelocities.Value == 1 ? T.One : -T.One);
            var target = jumps + 2 * pair;
            for (var row = 0; row < traction; row += Row, target += 2 * Pairs, sign = default(TLanes) - sign)
            {
                TLanes v = sign * across[row] - own[row],
                    t = default(TLanes) - TLanes.MultiplyAdd(sign, across[traction + row], own[traction + row]);
                target[0] = TLanes.MultiplyAdd(flux[0], v, flux[Row] * t);
                target[1] = TLanes.MultiplyAdd(flux[2 * Row], v, t - flux[0] * t);
            }
        }
    }

    private struct PairValues
    {
        public TLanes Velocity;
        public TLanes Traction;
        public TLanes Slip;
        public TLanes Shear;
    }

    private sealed class SparseMatrix(double[][] rows)
    {
        private readonly (nint Offset, T Weight)[][] terms = Array.ConvertAll(rows, row =>
            row.Index()
                .Where(entry => entry.Item != 0)
                .Select(entry => ((nint)entry.Index * 2 * Pairs, T.CreateTruncating(entry.Item)))
                .ToArray()
        );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public PairValues Multiply(int row, TLanes* pairs)
        {
            PairValues sums = default;
            foreach (ref readonly var term in terms[row].AsSpan())
            {
                var weight = TLanes.Broadcast(term.Weight);
                var values = pairs + term.Offset;
                sums.Velocity = TLanes.MultiplyAdd(weight, values[0], sums.Velocity);
                sums.Traction = TLanes.MultiplyAdd(weight, values[1], sums.Traction);
                if (Pairs == 2)
                {
                    sums.Slip = TLanes.MultiplyAdd(weight, values[2], sums.Slip);
                    sums.Shear = TLanes.MultiplyAdd(weight, values[3], sums.Shear);
                }
            }

            return sums;
        }
    }
}
