using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Equations;

/// <summary>An equation m u_tt = ∇·F(∇u) + f, given by its flux F at one point. Each SIMD lane is another element.</summary>
internal interface IWaveEquation
{
    /// <summary>Whether the field has a component per axis, or just one.</summary>
    static abstract bool IsVector { get; }

    static abstract int ModulusCount(int dimension);

    /// <summary>Values kept per point and relaxation mechanism.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static virtual int MemoryCount(int dimension) => 0;

    /// <summary>
    /// Turns the gradient into <paramref name="scale"/> times the flux. In 2D the third row and column are zero.
    /// </summary>
    static abstract void Flux<TLanes>(ref Tensor<TLanes> tensor, PointData<TLanes> point, TLanes scale, int dimension)
        where TLanes : unmanaged, ILanes<TLanes>;
}

/// <summary>One value per axis.</summary>
internal struct Row<TLanes>
{
    public TLanes X;
    public TLanes Y;
    public TLanes Z;
}

/// <summary>A row per component of the field; a scalar field has only the first.</summary>
internal struct Tensor<TLanes>
{
    public Row<TLanes> X;
    public Row<TLanes> Y;
    public Row<TLanes> Z;
}
