using System.Buffers.Binary;
using System.Buffers.Text;
using System.Text;
using StreamSim.Cases.Inputs;

namespace StreamSim.Cases.Meshes;

/// <summary>A position in a Gmsh file, whose numbers are text or binary while its section names are always text.</summary>
internal sealed class GmshScanner
{
    private readonly string file;
    private readonly byte[] bytes;
    private int position;

    public GmshScanner(InputFile input)
    {
        var isPlain = input.Bytes is not ([0xEF or 0xFF or 0xFE or 0, ..] or [_, 0, ..]);
        (file, bytes) = (input.Path, isPlain ? input.Bytes : Encoding.UTF8.GetBytes(input.ReadText()));
    }

    public bool IsBinary { get; set; }

    public bool IsBigEndian { get; set; }

    /// <summary>The bytes of a binary size.</summary>
    public int SizeBytes { get; set; } = 8;

    private static ReadOnlySpan<byte> Spaces => " \t\r\n\u001A"u8;

    public InputException Fault(string cause) =>
        IsBinary
            ? new InputException(new Origin(file), $"{cause}, at byte {position}")
            : new InputException(new Origin(file, 1 + bytes.AsSpan(0, position).Count((byte)'\n')), cause);

    /// <summary>The next line that is not blank; empty at the end of the file.</summary>
    public string Line()
    {
        SkipSpace();
        var rest = bytes.AsSpan(position);
        var length = rest.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var end ? end : rest.Length;
        position += length + (rest[length..].StartsWith("\r\n"u8) ? 2 : Math.Min(1, rest.Length - length));
        var line = rest[..Math.Min(length, 1000)].ToArray();
        return line.Contains((byte)0) ? "?" : TextDecoder.Decode(line, file, out _).Trim();
    }

    public void SkipTo(string line) =>
        position += bytes.AsSpan(position).IndexOf(Encoding.UTF8.GetBytes(line)) is >= 0 and var offset
            ? offset
            : throw Fault($"the file ends before {Spelling.Quote(line)}");

    public int Int() =>
        IsBinary ? (int)Binary(4)
        : Whole() is >= int.MinValue and <= int.MaxValue and var value ? (int)value
        : throw Fault("this number is too large");

    public long Size() => IsBinary ? Binary(SizeBytes) : Whole();

    /// <summary>
    /// Refuses a count of more things than the rest of the file could hold, before anything is allocated for them.
    /// </summary>
    public int Count(long count, string things) =>
        count >= 0 && count <= (bytes.Length - position) / 2
            ? (int)count
            : throw Fault($"the file claims {count:N0} {things}, but is far too short for that");

    public double Real()
    {
        var word = IsBinary ? default : Word();
        var value =
            IsBinary ? BitConverter.Int64BitsToDouble(Binary(8))
            : Utf8Parser.TryParse(word, out double parsed, out var used) && used == word.Length ? parsed
            : Numbers.TryParse(Encoding.Latin1.GetString(word), out parsed) ? parsed
            : throw Unexpected(word, "a number");
        return double.IsFinite(value) ? value : throw Fault("a number is not finite");
    }

    private long Whole()
    {
        var word = Word();
        return Utf8Parser.TryParse(word, out long value, out var used) && used == word.Length
            ? value
            : throw Unexpected(word, "a whole number");
    }

    private InputException Unexpected(ReadOnlySpan<byte> word, string expected) =>
        Fault(
            word.IsEmpty
                ? "the file is cut short"
                : $"expected {expected}, not {Spelling.Quote(Encoding.Latin1.GetString(word[..Math.Min(80, word.Length)]))}"
        );

    private long Binary(int length)
    {
        var field = bytes.Length - position >= length ? bytes.AsSpan(position, length) : throw Fault("the file is cut short");
        position += length;
        return (length, IsBigEndian) switch
        {
            (4, false) => BinaryPrimitives.ReadInt32LittleEndian(field),
            (4, true) => BinaryPrimitives.ReadInt32BigEndian(field),
            (_, false) => BinaryPrimitives.ReadInt64LittleEndian(field),
            _ => BinaryPrimitives.ReadInt64BigEndian(field),
        };
    }

    private ReadOnlySpan<byte> Word()
    {
        SkipSpace();
        var rest = bytes.AsSpan(position);
        var word = rest.IndexOfAny(Spaces) is >= 0 and var end ? rest[..end] : rest;
        position += word.Length;
        return word;
    }

    private void SkipSpace() =>
        position = bytes.AsSpan(position).IndexOfAnyExcept(Spaces) is >= 0 and var offset ? position + offset : bytes.Length;
}
