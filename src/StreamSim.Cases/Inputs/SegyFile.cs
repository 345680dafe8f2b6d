using System.Text;

namespace StreamSim.Cases.Inputs;

/// <summary>A SEG-Y file whose traces all have one length. Offsets here count from 0, and the standard's from 1.</summary>
internal sealed class SegyFile
{
    private const int FileHeaderBytes = 3600;
    private const int TextHeaderBytes = 3200;
    private const int TraceHeaderBytes = 240;

    private readonly byte[] bytes;
    private readonly bool isBigEndian;
    private readonly BinaryNumber sample;
    private readonly long firstTrace;

    public SegyFile(InputFile file)
    {
        bytes = file.Bytes;
        if (bytes.Length < FileHeaderBytes)
        {
            throw new InputException(file.Origin, "it is too short to be SEG-Y");
        }

        // Every format code is below 256, so the code shows the byte order.
        isBigEndian = bytes[3224] == 0;
        var code = Field(3224);
        var (kind, width) = code switch
        {
            1 => (NumberKind.IbmFloat, 4),
            2 => (NumberKind.Signed, 4),
            3 => (NumberKind.Signed, 2),
            5 => (NumberKind.Float, 4),
            6 => (NumberKind.Float, 8),
            7 => (NumberKind.Signed, 3),
            8 => (NumberKind.Signed, 1),
            9 => (NumberKind.Signed, 8),
            10 => (NumberKind.Unsigned, 4),
            11 => (NumberKind.Unsigned, 2),
            12 => (NumberKind.Unsigned, 8),
            15 => (NumberKind.Unsigned, 3),
            16 => (NumberKind.Unsigned, 1),
            _ => throw new InputException(
                file.Origin,
                $"its sample format, {code}, is not one of SEG-Y's 1 to 3, 5 to 12, 15 and 16"
            ),
        };
        sample = new BinaryNumber(kind, width, isBigEndian);
        Samples = Field(3220);
        var extended = CountExtendedHeaders();
        firstTrace = FileHeaderBytes + TextHeaderBytes * extended;
        if (!HoldsWholeTraces(extended))
        {
            throw new InputException(
                file.Origin,
                $"its {bytes.Length:N0} bytes are not a whole number of traces of {Samples} samples"
                    + (extended > 0 ? $" after {Wording.Count(extended, "extended text header")}" : "")
            );
        }

        Traces = (bytes.Length - firstTrace) / TraceBytes;
    }

    public long Traces { get; }

    public long Samples { get; }

    /// <summary>Whether the last trace has a source, group or ensemble coordinate.</summary>
    public bool HasCoordinates
    {
        get
        {
            var header = bytes.AsSpan((int)(bytes.Length - TraceBytes), TraceHeaderBytes);
            return header[72..88].ContainsAnyExcept((byte)0) || header[180..188].ContainsAnyExcept((byte)0);
        }
    }

    private long TraceBytes => TraceHeaderBytes + Samples * sample.Width;

    /// <param name="index">Counts the samples of all traces, end to end.</param>
    public double ValueAt(long index) =>
        sample.Read(bytes, firstTrace + TraceHeaderBytes * (index / Samples + 1) + sample.Width * index);

    private long Field(int offset, NumberKind kind = NumberKind.Unsigned) =>
        (long)new BinaryNumber(kind, 2, isBigEndian).Read(bytes, offset);

    private bool HoldsWholeTraces(long extendedHeaders)
    {
        var rest = bytes.Length - FileHeaderBytes - TextHeaderBytes * extendedHeaders;
        return Samples > 0 && rest > 0 && rest % TraceBytes == 0;
    }

    /// <summary>
    /// Revision 0 has no extended headers and may hold anything in their count's place. Yet segyio writes them and leaves the
    /// revision 0. So for that revision the count is believed only if the file bears it out.
    /// </summary>
    private long CountExtendedHeaders()
    {
        var stated = Field(3504, NumberKind.Signed);
        if (stated == -1)
        {
            return CountUpToEndText();
        }

        if (stated <= 0)
        {
            return 0;
        }

        var isRevised = Field(3500) != 0;
        var isBorneOut = HoldsWholeTraces(stated) && (IsText(0) || !HoldsWholeTraces(0));
        return isRevised || isBorneOut ? stated : 0;
    }

    /// <summary>With a count of −1, the last extended header holds the stanza ((SEG: EndText)), in ASCII or EBCDIC.</summary>
    private long CountUpToEndText()
    {
        Encoding[] encodings = [Encoding.Latin1, CodePagesEncodingProvider.Instance.GetEncoding(37)!];
        var count = 0;
        while (IsText(count))
        {
            var start = FileHeaderBytes + TextHeaderBytes * count++;
            var texts = encodings.Select(encoding => encoding.GetString(bytes, start, TextHeaderBytes).Replace(" ", ""));
            if (texts.Any(text => text.Contains("EndText))", StringComparison.OrdinalIgnoreCase)))
            {
                break;
            }
        }

        return count;
    }

    /// <summary>
    /// Whether a block after the binary header is text, or was left blank. A trace starts with its number in four bytes, of which
    /// some are zero.
    /// </summary>
    private bool IsText(int block)
    {
        var start = FileHeaderBytes + (long)TextHeaderBytes * block;
        if (start + TextHeaderBytes > bytes.Length)
        {
            return false;
        }

        var text = bytes.AsSpan((int)start, TextHeaderBytes);
        return !text[..4].Contains((byte)0) || !text.ContainsAnyExcept((byte)0);
    }
}
