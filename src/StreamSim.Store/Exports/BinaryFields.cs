using System.Buffers.Binary;
using System.Text;

namespace StreamSim.Store.Exports;

/// <summary>A header of fixed layout, big-endian as SEED and SEG-Y are.</summary>
internal sealed class BinaryFields(int length)
{
    public byte[] Bytes { get; } = new byte[length];

    public BinaryFields Byte(int offset, int value)
    {
        Bytes[offset] = (byte)value;
        return this;
    }

    public BinaryFields Short(int offset, long value) => Byte(offset, (int)(value >> 8)).Byte(offset + 1, (int)value);

    public BinaryFields Int(int offset, long value) => Short(offset, value >> 16).Short(offset + 2, value);

    public BinaryFields Float(int offset, double value) => Int(offset, BitConverter.SingleToInt32Bits((float)value));

    public BinaryFields Text(int offset, int width, string text)
    {
        Encoding.ASCII.GetBytes(text.PadRight(width), Bytes.AsSpan(offset, width));
        return this;
    }

    /// <summary>Samples as big-endian 32-bit floats.</summary>
    public static byte[] Floats(ReadOnlySpan<double> values)
    {
        var bytes = new byte[4 * values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            BinaryPrimitives.WriteSingleBigEndian(bytes.AsSpan(4 * i), (float)values[i]);
        }

        return bytes;
    }

    /// <summary>Refuses traces that 32-bit floats would turn into infinities or zeros.</summary>
    public static void CheckRange(double peak, string format)
    {
        if (peak > float.MaxValue || peak is > 0 and < 1e-31)
        {
            throw new StoreRequestException(
                $"{format} holds 32-bit values, and these traces peak at {peak:G3}; use csv or mseed"
            );
        }
    }
}
