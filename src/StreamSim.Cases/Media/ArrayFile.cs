using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using StreamSim.Cases.Inputs;

namespace StreamSim.Cases.Media;

/// <summary>An array of numbers in a binary file, read in place.</summary>
/// <param name="Shape">The slowest axis first; null if the file does not say.</param>
/// <param name="ValueAt">By the index in that order.</param>
internal sealed partial record ArrayFile(long Count, long[]? Shape, Func<long, double> ValueAt)
{
    public static ArrayFile Raw(InputFile file, bool isBigEndian) =>
        file.Bytes.Length % 4 == 0
            ? new ArrayFile(file.Bytes.Length / 4, null, index => Decode(file.Bytes, 4 * index, 'f', 4, isBigEndian))
            : throw new InputException(file.Origin, $"its {file.Bytes.Length:N0} bytes are not a whole number of 4-byte values");

    /// <summary>NumPy's format, versions 1 to 3.</summary>
    public static ArrayFile Npy(InputFile file)
    {
        var bytes = file.Bytes;
        var prefix = bytes is [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', >= 1 and <= 3, _, _, _, _, _, ..]
            ? bytes[6] == 1
                ? 10
                : 12
            : throw new InputException(file.Origin, "this is not a NumPy .npy file");
        var start = prefix + (long)Decode(bytes, 8, 'u', prefix - 8, isBigEndian: false);
        var header = Encoding.Latin1.GetString(bytes, prefix, (int)Math.Min(Math.Min(start, bytes.Length) - prefix, 10_000));
        if (NpyType().Match(header) is not { Success: true } type || NpyShape().Match(header) is not { Success: true } sizes)
        {
            throw new InputException(
                file.Origin,
                $"it needs to hold an array of one to three axes of real or whole numbers, not {Spelling.Quote(header.Trim())}"
            );
        }

        long[] shape = [.. sizes.Groups[1].Captures.Select(size => long.Parse(size.Value))];
        var (isBigEndian, kind, width) = (type.Groups[1].Value == ">", type.Groups[2].Value[0], type.Groups[2].Value[1] - '0');
        var count = shape.Aggregate(1.0, (product, size) => product * size);
        if (start + count * width != bytes.Length)
        {
            throw new InputException(
                file.Origin,
                $"its header claims {count:N0} values, which is not what its {bytes.Length:N0} bytes hold"
            );
        }

        long InFortranOrder(long index) =>
            shape
                .Reverse()
                .Aggregate((Place: 0L, Left: index), (at, size) => (at.Place * size + at.Left % size, at.Left / size))
                .Place;
        var isFortran = header.Replace(" ", "").Contains("'fortran_order':True", StringComparison.Ordinal);
        return new ArrayFile((long)count, shape, index =>
            Decode(bytes, start + width * (isFortran ? InFortranOrder(index) : index), kind, width, isBigEndian)
        );
    }

    /// <summary>SEG-Y with traces of one length, as traces by samples. The traces' headers are not read.</summary>
    public static ArrayFile SegY(InputFile file)
    {
        var bytes = file.Bytes.Length >= 3600 ? file.Bytes : throw new InputException(file.Origin, "it is too short to be SEG-Y");
        var isBigEndian = bytes[3224] == 0;
        long Field(int offset, char kind = 'u') => (long)Decode(bytes, offset, kind, 2, isBigEndian);
        var (kind, width) = Field(3224) switch
        {
            1 => ('x', 4),
            2 => ('i', 4),
            3 => ('i', 2),
            5 => ('f', 4),
            6 => ('f', 8),
            var code => throw new InputException(
                file.Origin,
                $"its sample format, {code}, is not one of SEG-Y's 1, 2, 3, 5 and 6"
            ),
        };
        var (samples, start) = (Field(3220), 3600 + 3200 * (Field(3500) == 0 ? 0 : Math.Max(0, Field(3504, 'i'))));
        var (traces, spare) = Math.DivRem(bytes.Length - start, 240 + samples * width);
        return samples > 0 && traces > 0 && spare == 0
            ? new ArrayFile(traces * samples, [traces, samples], index =>
                Decode(bytes, start + 240 * (index / samples + 1) + width * index, kind, width, isBigEndian)
            )
            : throw new InputException(
                file.Origin,
                $"its {bytes.Length:N0} bytes are not a whole number of traces of {samples} samples"
            );
    }

    /// <param name="kind">f for IEEE, x for IBM's hexadecimal floating point, i for signed and u for unsigned.</param>
    private static double Decode(byte[] bytes, long offset, char kind, int width, bool isBigEndian)
    {
        Span<byte> little = stackalloc byte[8];
        bytes.AsSpan((int)offset, width).CopyTo(little);
        little[..(isBigEndian ? width : 0)].Reverse();
        var bits = BinaryPrimitives.ReadInt64LittleEndian(little);
        return kind switch
        {
            'f' => width == 4 ? BitConverter.Int32BitsToSingle((int)bits) : BitConverter.Int64BitsToDouble(bits),
            'x' => (1 - 2 * (bits >> 31)) * Math.ScaleB(bits & 0xFFFFFF, 4 * (int)((bits >> 24 & 0x7F) - 64) - 24),
            'i' => bits << 64 - 8 * width >> 64 - 8 * width,
            _ => (ulong)bits,
        };
    }

    [GeneratedRegex(@"'descr':\s*'([<>|=])(f[48]|[iu][1248])'")]
    private static partial Regex NpyType();

    [GeneratedRegex(@"'shape':\s*\((?:\s*([0-9]{1,12})L?\s*(?:,|(?=\)))){1,3}\s*\)")]
    private static partial Regex NpyShape();
}
