using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace StreamSim.Numerics.Kernels;

/// <summary>128-bit lanes: SSE, Arm's NEON, or scalar code where the runtime offers neither.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct Lanes128<T>(Vector128<T> value) : ILanes<Lanes128<T>, T>
    where T : unmanaged
{
    private readonly Vector128<T> value = value;

    public static int Count => Vector128<T>.Count;

    private Vector128<float> Floats => value.AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator +(Lanes128<T> a, Lanes128<T> b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator -(Lanes128<T> a, Lanes128<T> b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator *(Lanes128<T> a, Lanes128<T> b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> operator /(Lanes128<T> a, Lanes128<T> b) => new(a.value / b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> MultiplyAdd(Lanes128<T> a, Lanes128<T> b, Lanes128<T> c) =>
        new(
            typeof(T) == typeof(float)
                ? Vector128.MultiplyAddEstimate(a.value.AsSingle(), b.value.AsSingle(), c.value.AsSingle()).As<float, T>()
                : Vector128.MultiplyAddEstimate(a.value.AsDouble(), b.value.AsDouble(), c.value.AsDouble()).As<double, T>()
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> Broadcast(T value) => new(Vector128.Create(value));

    public static T Sum(Lanes128<T> lanes) => Vector128.Sum(lanes.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> ZeroWhereBelow(Lanes128<T> value, Lanes128<T> test, Lanes128<T> limit) =>
        new(Vector128.AndNot(value.value, Vector128.LessThan(Vector128.Abs(test.value), limit.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> Permute(Lanes128<T> lanes, Lanes128<T> words) =>
        new(Vector128.ShuffleNative(lanes.Floats, words.value.AsInt32()).As<float, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> ZipLow(Lanes128<T> a, Lanes128<T> b) =>
        new(
            (
                AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(a.Floats, b.Floats)
                : Sse.IsSupported ? Sse.UnpackLow(a.Floats, b.Floats)
                : Vector128.Create(a.Floats[0], b.Floats[0], a.Floats[1], b.Floats[1])
            ).As<float, T>()
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> ZipHigh(Lanes128<T> a, Lanes128<T> b) =>
        new(
            (
                AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(a.Floats, b.Floats)
                : Sse.IsSupported ? Sse.UnpackHigh(a.Floats, b.Floats)
                : Vector128.Create(a.Floats[2], b.Floats[2], a.Floats[3], b.Floats[3])
            ).As<float, T>()
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes128<T> GatherBlocks(Vector128<float>* field, ushort* nodes) => new(field[nodes[0]].As<float, T>());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddBlocks(Lanes128<T> lanes, Vector128<float>* field, ushort* nodes) => field[nodes[0]] += lanes.Floats;
}
