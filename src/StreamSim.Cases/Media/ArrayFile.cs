using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using StreamSim.Cases.Inputs;

namespace StreamSim.Cases.Media;

/// <summary>An array of numbers in a binary file, read in place.</summary>
/// <param name="Shape">The slowest axis first; null if the file does not say.</param>
/// <param name="ValueAt">By the index in that order.</param>
internal sealed partial record ArrayFile(long Count, long[]? Shape, Func<long, double> ValueAt)
{
    private static readonly SearchValues<byte> NumberText = SearchValues.Create("0123456789+-.,;eE \t\r\n"u8);

    /// <summary>A note on what else the file holds; null if there is nothing to say.</summary>
    public string? Unused { get; private init; }

    public static ArrayFile Raw(InputFile file, bool isBigEndian)
    {
        if (IsTextOfNumbers(file.Bytes))
        {
            throw new InputException(
                file.Origin,
                "this is text, but a grid is raw 32-bit floats, .npy or SEG-Y; numpy.save writes one"
            );
        }

        var format = new BinaryNumber(NumberKind.Float, 4, isBigEndian);
        return file.Bytes.Length % 4 == 0
            ? new ArrayFile(file.Bytes.Length / 4, null, index => format.Read(file.Bytes, 4 * index))
            : throw new InputException(file.Origin, $"its {file.Bytes.Length:N0} bytes are not a whole number of 4-byte values");
    }

    /// <summary>NumPy's format, versions 1 to 3.</summary>
    public static ArrayFile Npy(InputFile file)
    {
        var bytes = file.Bytes;
        var prefix = bytes is [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', >= 1 and <= 3, _, _, _, _, _, ..]
            ? bytes[6] == 1
                ? 10
                : 12
            : throw new InputException(file.Origin, "this is not a NumPy .npy file");
        var start = prefix + (long)new BinaryNumber(NumberKind.Unsigned, prefix - 8, IsBigEndian: false).Read(bytes, 8);
        var header = Encoding.Latin1.GetString(bytes, prefix, (int)Math.Min(Math.Min(start, bytes.Length) - prefix, 10_000));
        if (NpyType().Match(header) is not { Success: true } type || NpyShape().Match(header) is not { Success: true } sizes)
        {
            throw new InputException(
                file.Origin,
                $"it needs to hold an array of one to three axes of real or whole numbers, not {Spelling.Quote(header.Trim())}"
            );
        }

        long[] shape = [.. sizes.Groups[1].Captures.Select(size => long.Parse(size.Value))];
        var kind = type.Groups[2].Value[0] switch
        {
            'f' => NumberKind.Float,
            'i' => NumberKind.Signed,
            _ => NumberKind.Unsigned,
        };
        var width = type.Groups[2].Value[1] - '0';
        var format = new BinaryNumber(kind, width, IsBigEndian: type.Groups[1].Value == ">");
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
            format.Read(bytes, start + width * (isFortran ? InFortranOrder(index) : index))
        );
    }

    /// <summary>SEG-Y with traces of one length, as traces by samples.</summary>
    public static ArrayFile SegY(InputFile file)
    {
        var segy = new SegyFile(file);
        return new ArrayFile(segy.Traces * segy.Samples, [segy.Traces, segy.Samples], segy.ValueAt)
        {
            Unused = segy.HasCoordinates ? "the coordinates in its trace headers are not used; min and max place the grid" : null,
        };
    }

    /// <summary>Text read as floats would be tiny numbers. No real values are made of only these bytes.</summary>
    private static bool IsTextOfNumbers(byte[] bytes) =>
        bytes.Length >= 16 && !bytes.AsSpan(Math.Max(0, bytes.Length - 200)).ContainsAnyExcept(NumberText);

    [GeneratedRegex(@"'descr':\s*'([<>|=])(f[248]|[iu][1248])'")]
    private static partial Regex NpyType();

    [GeneratedRegex(@"'shape':\s*\((?:\s*([0-9]{1,12})L?\s*(?:,|(?=\)))){1,3}\s*\)")]
    private static partial Regex NpyShape();
}
