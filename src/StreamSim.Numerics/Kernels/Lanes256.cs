using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace StreamSim.Numerics.Kernels;

/// <summary>256-bit lanes: AVX2.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct Lanes256<T>(Vector256<T> value) : ILanes<Lanes256<T>, T>
    where T : unmanaged
{
    private readonly Vector256<T> value = value;

    public static int Count => Vector256<T>.Count;

    private Vector256<float> Floats => value.AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator +(Lanes256<T> a, Lanes256<T> b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator -(Lanes256<T> a, Lanes256<T> b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator *(Lanes256<T> a, Lanes256<T> b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> operator /(Lanes256<T> a, Lanes256<T> b) => new(a.value / b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> MultiplyAdd(Lanes256<T> a, Lanes256<T> b, Lanes256<T> c) =>
        new(
            typeof(T) == typeof(float)
                ? Vector256.MultiplyAddEstimate(a.value.AsSingle(), b.value.AsSingle(), c.value.AsSingle()).As<float, T>()
                : Vector256.MultiplyAddEstimate(a.value.AsDouble(), b.value.AsDouble(), c.value.AsDouble()).As<double, T>()
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Broadcast(T value) => new(Vector256.Create(value));

    public static T Sum(Lanes256<T> lanes) => Vector256.Sum(lanes.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> ZeroWhereBelow(Lanes256<T> value, Lanes256<T> test, Lanes256<T> limit) =>
        new(Vector256.AndNot(value.value, Vector256.LessThan(Vector256.Abs(test.value), limit.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> Permute(Lanes256<T> lanes, Lanes256<T> words) =>
        new(Vector256.ShuffleNative(lanes.Floats, words.value.AsInt32()).As<float, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> ZipLow(Lanes256<T> a, Lanes256<T> b) => new(Avx.UnpackLow(a.Floats, b.Floats).As<float, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> ZipHigh(Lanes256<T> a, Lanes256<T> b) => new(Avx.UnpackHigh(a.Floats, b.Floats).As<float, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256<T> GatherBlocks(Vector128<float>* field, ushort* nodes) =>
        new(Vector256.Create(field[nodes[0]], field[nodes[4]]).As<float, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddBlocks(Lanes256<T> lanes, Vector128<float>* field, ushort* nodes)
    {
        field[nodes[0]] += lanes.Floats.GetLower();
        field[nodes[4]] += lanes.Floats.GetUpper();
    }
}
