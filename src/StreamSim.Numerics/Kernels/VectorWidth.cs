using System.Runtime.Intrinsics.X86;

namespace StreamSim.Numerics.Kernels;

/// <summary>The width of the SIMD registers that the kernels use, in bits.</summary>
public static class VectorWidth
{
    /// <summary>The widths that this processor has, widest first.</summary>
    public static IReadOnlyList<int> Supported { get; } =
        Avx512F.IsSupported ? [512, 256, 128]
        : Avx2.IsSupported ? [256, 128]
        : [128];

    public static int Widest => Supported[0];

    internal static Type LanesType<T>(int bits) =>
        (
            bits switch
            {
                512 => typeof(Lanes512<>),
                256 => typeof(Lanes256<>),
                _ => typeof(Lanes128<>),
            }
        ).MakeGenericType(typeof(T));
}
