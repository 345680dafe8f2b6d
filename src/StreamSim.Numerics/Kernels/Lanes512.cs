using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace StreamSim.Numerics.Kernels;

/// <summary>512-bit lanes: AVX-512.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct Lanes512<T>(Vector512<T> value) : ILanes<Lanes512<T>, T>
    where T : unmanaged
{
    private readonly Vector512<T> value = value;

    public static int Count => Vector512<T>.Count;

    private Vector512<float> Floats => value.AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator +(Lanes512<T> a, Lanes512<T> b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator -(Lanes512<T> a, Lanes512<T> b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator *(Lanes512<T> a, Lanes512<T> b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> operator /(Lanes512<T> a, Lanes512<T> b) => new(a.value / b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> MultiplyAdd(Lanes512<T> a, Lanes512<T> b, Lanes512<T> c) =>
        new(
            typeof(T) == typeof(float)
                ? Vector512.MultiplyAddEstimate(a.value.AsSingle(), b.value.AsSingle(), c.value.AsSingle()).As<float, T>()
                : Vector512.MultiplyAddEstimate(a.value.AsDouble(), b.value.AsDouble(), c.value.AsDouble()).As<double, T>()
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Broadcast(T value) => new(Vector512.Create(value));

    public static T Sum(Lanes512<T> lanes) => Vector512.Sum(lanes.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> ZeroWhereBelow(Lanes512<T> value, Lanes512<T> test, Lanes512<T> limit) =>
        new(Vector512.AndNot(value.value, Vector512.LessThan(Vector512.Abs(test.value), limit.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> Permute(Lanes512<T> lanes, Lanes512<T> words) =>
        new(Vector512.ShuffleNative(lanes.Floats, words.value.AsInt32()).As<float, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> ZipLow(Lanes512<T> a, Lanes512<T> b) => new(Avx512F.UnpackLow(a.Floats, b.Floats).As<float, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> ZipHigh(Lanes512<T> a, Lanes512<T> b) => new(Avx512F.UnpackHigh(a.Floats, b.Floats).As<float, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512<T> GatherBlocks(Vector128<float>* field, ushort* nodes)
    {
        var blocks = field[nodes[0]].ToVector256Unsafe().ToVector512Unsafe();
        blocks = Avx512F.InsertVector128(blocks, field[nodes[4]], 1);
        blocks = Avx512F.InsertVector128(blocks, field[nodes[8]], 2);
        return new(Avx512F.InsertVector128(blocks, field[nodes[12]], 3).As<float, T>());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddBlocks(Lanes512<T> lanes, Vector128<float>* field, ushort* nodes)
    {
        field[nodes[0]] += lanes.Floats.GetLower().GetLower();
        field[nodes[4]] += Avx512F.ExtractVector128(lanes.Floats, 1);
        field[nodes[8]] += Avx512F.ExtractVector128(lanes.Floats, 2);
        field[nodes[12]] += Avx512F.ExtractVector128(lanes.Floats, 3);
    }
}
