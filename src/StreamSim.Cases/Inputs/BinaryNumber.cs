using System.Buffers.Binary;

namespace StreamSim.Cases.Inputs;

internal enum NumberKind
{
    /// <summary>IEEE 754, of 2, 4 or 8 bytes.</summary>
    Float,

    /// <summary>IBM's hexadecimal floating point, of 4 bytes.</summary>
    IbmFloat,
    Signed,
    Unsigned,
}

/// <summary>The way in which a binary file stores a number.</summary>
/// <param name="Width">In bytes, from 1 to 8.</param>
internal readonly record struct BinaryNumber(NumberKind Kind, int Width, bool IsBigEndian)
{
    public double Read(byte[] bytes, long offset)
    {
        Span<byte> little = stackalloc byte[8];
        bytes.AsSpan((int)offset, Width).CopyTo(little);
        if (IsBigEndian)
        {
            little[..Width].Reverse();
        }

        var bits = BinaryPrimitives.ReadInt64LittleEndian(little);
        var spareBits = 64 - 8 * Width;
        return (Kind, Width) switch
        {
            (NumberKind.Float, 2) => (double)BitConverter.Int16BitsToHalf((short)bits),
            (NumberKind.Float, 4) => BitConverter.Int32BitsToSingle((int)bits),
            (NumberKind.Float, _) => BitConverter.Int64BitsToDouble(bits),
            (NumberKind.IbmFloat, _) => FromIbm(bits),
            (NumberKind.Signed, _) => bits << spareBits >> spareBits,
            _ => (ulong)bits,
        };
    }

    /// <summary>A sign bit, a power of 16 in excess of 64, and a fraction of 24 bits.</summary>
    private static double FromIbm(long bits) =>
        (1 - 2 * (bits >> 31)) * Math.ScaleB(bits & 0xFFFFFF, 4 * (int)((bits >> 24 & 0x7F) - 64) - 24);
}
