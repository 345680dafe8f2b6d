using System.Text;

namespace StreamSim.Cases.Inputs;

/// <summary>
/// A WAV file of PCM or floating-point samples: RIFF, its big-endian form RIFX, or RF64. NAudio reads neither RIFX nor a file
/// that was written to a pipe, and takes a file that was cut short for a shorter sound.
/// </summary>
internal sealed class WavFile
{
    private const int Pcm = 1;
    private const int IeeeFloat = 3;
    private const int Extensible = 0xFFFE;

    /// <summary>A program that cannot go back to fill in the length writes zero, or some length from this one up.</summary>
    private const long UnknownLength = 0x7FFF0000;

    private readonly InputFile file;
    private readonly byte[] bytes;
    private readonly bool isBigEndian;
    private readonly long dataStart;
    private readonly long frames;
    private BinaryNumber sample;

    public WavFile(InputFile file)
    {
        this.file = file;
        bytes = file.Bytes;
        var start = StartOf(bytes);
        if (NameAt(start) is not ("RIFF" or "RIFX" or "RF64") || NameAt(start + 8) != "WAVE")
        {
            throw Fault("it does not start with RIFF and WAVE");
        }

        isBigEndian = NameAt(start) == "RIFX";
        long? dataLength = null;
        var at = start + 12;
        while (dataLength is null || Channels == 0)
        {
            if (at + 8 > bytes.Length)
            {
                throw Fault(dataLength is null ? "it is cut short before its samples" : "it has no format chunk");
            }

            var length = Field(at + 4, 4);
            if (NameAt(at) == "data")
            {
                dataStart = at + 8;
                var isUnknown =
                    length == 0 ? !IsChunkAt(dataStart) : length >= UnknownLength && dataStart + length > bytes.Length;
                length = isUnknown ? EndOfPipedSamples() - dataStart : length;
                dataLength = length;
                IsPiped = isUnknown;
            }

            if (at + 8 + length > bytes.Length)
            {
                throw Fault("it is cut short");
            }

            if (NameAt(at) == "fmt ")
            {
                ReadFormat(at + 8, length);
            }

            // A chunk of odd length is padded with a zero, which some programs leave out.
            at += 8 + length;
            at += length % 2 == 1 && !IsChunkAt(at) ? 1 : 0;
        }

        frames = dataLength.Value / (Channels * sample.Width);

        // The padding of a piped file of single bytes would read as a last sample at full scale.
        if (IsPiped && Channels * sample.Width == 1 && frames > 0 && frames % 2 == 0 && bytes[dataStart + frames - 1] == 0)
        {
            frames--;
        }
    }

    public int Channels { get; private set; }

    /// <summary>In Hz.</summary>
    public double Rate { get; private set; }

    /// <summary>Whether its header gives no length, so that its samples run to the end of the file.</summary>
    public bool IsPiped { get; }

    public static bool IsWav(InputFile file)
    {
        var start = file.Bytes.AsSpan((int)StartOf(file.Bytes));
        return start.StartsWith("RIFF"u8)
            || start.StartsWith("RIFX"u8)
            || start.StartsWith("RF64"u8)
            || file.Path.EndsWith(".wav", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>One channel's samples, with full scale as one.</summary>
    /// <param name="channel">Counts from one.</param>
    public double[] Samples(int channel)
    {
        var fullScale = sample.Kind == NumberKind.Float ? 1 : Math.ScaleB(1, 8 * sample.Width - 1);
        var silence = sample.Kind == NumberKind.Unsigned ? fullScale : 0;
        var values = new double[frames];
        for (var frame = 0L; frame < frames; frame++)
        {
            var offset = dataStart + (frame * Channels + channel - 1) * sample.Width;
            values[frame] = (sample.Read(bytes, offset) - silence) / fullScale;
        }

        return Array.TrueForAll(values, double.IsFinite)
            ? values
            : throw new InputException(file.Origin, "some of its samples are not finite");
    }

    /// <summary>Skips an ID3v2 tag in front of the file. The tag's length is in four bytes of seven bits.</summary>
    private static long StartOf(byte[] bytes) =>
        bytes.Length > 10 && bytes.AsSpan().StartsWith("ID3"u8)
            ? Math.Min(bytes.Length, 10 + bytes[6..10].Aggregate(0L, (length, part) => 128 * length + part))
            : 0;

    private void ReadFormat(long at, long length)
    {
        if (length < 16)
        {
            throw Fault("its format chunk is too short");
        }

        var encoding = Field(at, 2);
        if (encoding == Extensible && length >= 28)
        {
            // The real encoding starts the subformat's GUID. In RIFX, writers differ on whether that field has 2 bytes or 4.
            encoding = Math.Max(Field(at + 24, 2), Field(at + 26, 2));
        }

        Channels = (int)Field(at + 2, 2);
        Rate = Field(at + 4, 4);
        var bits = Field(at + 14, 2);
        if (Channels == 0 || Rate == 0)
        {
            throw Fault($"it has {Channels} channels at {Rate} Hz");
        }

        // A sample may be padded, as 24 bits in 4 bytes are.
        var frameBytes = Field(at + 12, 2);
        var width = (int)Math.Max((bits + 7) / 8, frameBytes % Channels == 0 ? frameBytes / Channels : 0);
        var kind = (encoding, width) switch
        {
            (Pcm, 1) => NumberKind.Unsigned,
            (Pcm, >= 2 and <= 8) => NumberKind.Signed,
            (IeeeFloat, 4 or 8) => NumberKind.Float,
            _ => throw Fault($"its samples have encoding {encoding} and {bits} bits"),
        };
        sample = new BinaryNumber(kind, width, isBigEndian);
    }

    /// <summary>Tags may follow the samples. They are known by their names, and by ending where the file ends.</summary>
    private long EndOfPipedSamples()
    {
        long end = bytes.Length;
        if (end - 128 >= dataStart && bytes.AsSpan((int)end - 128).StartsWith("TAG"u8))
        {
            end -= 128;
        }

        for (var at = end - 8; at >= dataStart; at--)
        {
            var isTag = bytes[at] is (byte)'L' or (byte)'i' or (byte)'I' && NameAt(at) is "LIST" or "id3 " or "ID3 ";
            if (isTag && end - (at + 8 + Field(at + 4, 4)) is 0 or 1)
            {
                end = at;
            }
        }

        return end;
    }

    private bool IsChunkAt(long at) =>
        at + 8 <= bytes.Length
        && NameAt(at).All(letter => letter is >= ' ' and <= '~')
        && (NameAt(at) == "data" || at + 8 + Field(at + 4, 4) <= bytes.Length);

    private string NameAt(long at) => at + 4 <= bytes.Length ? Encoding.Latin1.GetString(bytes, (int)at, 4) : "";

    private long Field(long at, int width) => (long)new BinaryNumber(NumberKind.Unsigned, width, isBigEndian).Read(bytes, at);

    private InputException Fault(string cause) =>
        new(file.Origin, $"it is not a whole WAV file of PCM or floating-point samples: {cause}");
}
