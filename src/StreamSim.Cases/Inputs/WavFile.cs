using NAudio.Wave;

namespace StreamSim.Cases.Inputs;

internal static class WavFile
{
    public static bool IsWav(InputFile file) =>
        file.Bytes.AsSpan().StartsWith("RIFF"u8) || file.Path.EndsWith(".wav", StringComparison.OrdinalIgnoreCase);

    /// <summary>One channel's samples, with full scale as one.</summary>
    /// <param name="channel">From one; null if the file is to have only one.</param>
    public static (double[] Times, double[] Values) Read(InputFile file, int? channel)
    {
        try
        {
            CheckChunks(file.Bytes);
            using var reader = new WaveFileReader(new MemoryStream(file.Bytes));
            var format = reader.WaveFormat is { Encoding: WaveFormatEncoding.Extensible }
                ? Plain(reader.WaveFormat, file.Bytes)
                : reader.WaveFormat;
            if (channel > format.Channels || (channel is null && format.Channels > 1) || format.SampleRate <= 0)
            {
                throw new InputException(
                    file.Origin,
                    $"it has {format.Channels} channels at {format.SampleRate} Hz; choose one with the key \"channel\""
                );
            }

            var samples = new float[reader.Length / (format.BitsPerSample / 8)];
            var count = new RawSourceWaveStream(reader, format).ToSampleProvider().Read(samples);
            double[] values =
            [
                .. Enumerable
                    .Range(0, count / format.Channels)
                    .Select(frame => (double)samples[frame * format.Channels + (channel ?? 1) - 1]),
            ];
            return Array.TrueForAll(values, double.IsFinite)
                ? ([.. values.Select((_, frame) => (double)frame / format.SampleRate)], values)
                : throw new InputException(file.Origin, "some of its samples are not finite");
        }
        catch (Exception fault) when (fault is not InputException)
        {
            throw new InputException(
                file.Origin,
                $"it is not a whole WAV file of PCM or floating-point samples: {fault.Message}"
            );
        }
    }

    /// <summary>
    /// The library would read a file that was cut short as a shorter sound, and allocate whatever a chunk claims.
    /// </summary>
    private static void CheckChunks(byte[] bytes)
    {
        for (var at = 12L; at + 8 <= bytes.Length; at += at % 2)
        {
            at += 8 + BitConverter.ToUInt32(bytes, (int)at + 4);
            if (at > bytes.Length)
            {
                throw new InvalidDataException("it is cut short");
            }
        }
    }

    /// <summary>The extensible header holds the real encoding 24 bytes into the format chunk.</summary>
    private static WaveFormat Plain(WaveFormat format, byte[] bytes) =>
        WaveFormat.CreateCustomFormat(
            (WaveFormatEncoding)BitConverter.ToUInt16(bytes, bytes.AsSpan().IndexOf("fmt "u8) + 32),
            format.SampleRate,
            format.Channels,
            format.AverageBytesPerSecond,
            format.BlockAlign,
            format.BitsPerSample
        );
}
