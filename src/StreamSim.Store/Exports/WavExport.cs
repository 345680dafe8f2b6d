using NAudio.Wave;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Exports;

/// <summary>
/// WAV with 32-bit floating-point samples and a channel per trace, all scaled alike so that the loudest does not clip.
/// </summary>
public static class WavExport
{
    private const int MostChannels = 64;
    private const double Loudest = 0.9;

    /// <param name="file">It must be able to seek.</param>
    public static async Task WriteAsync(ITraces traces, Stream file, Action<string> tell)
    {
        var (channels, rate) = (traces.Channels, Math.Ceiling((1 - 1e-9) / traces.Interval));
        if (
            channels.Count > MostChannels
            || 4.0 * channels.Count * Math.Max(rate, traces.Samples * traces.Interval * rate) > int.MaxValue
        )
        {
            throw new StoreRequestException(
                $"WAV holds up to {MostChannels} channels, 2 GB and 2 GB a second; choose less with --receiver, --channel, --to or --rate"
            );
        }

        if (Math.Abs(rate * traces.Interval - 1) > 1e-9)
        {
            tell($"WAV needs a whole sampling rate, so {1 / traces.Interval:G9} Hz is resampled to {rate} Hz");
            traces = new Resampled(traces, 1 / rate);
        }

        var peak = await traces.ReadAsync().Select(block => block.Values.Max(Math.Abs)).MaxAsync();
        var fullScale = peak > 0 ? peak / Loudest : 1;
        await using (var writer = new WaveFileWriter(file, WaveFormat.CreateIeeeFloatWaveFormat((int)rate, channels.Count)))
        {
            await foreach (var block in traces.ReadAsync())
            {
                float[] frames =
                [
                    .. block.Values.Select(
                        (_, entry) =>
                            (float)(block.Values[entry % channels.Count * block.Count + entry / channels.Count] / fullScale)
                    ),
                ];
                writer.WriteSamples(frames, 0, frames.Length);
            }
        }

        tell(
            $"full scale is {fullScale:G9} {string.Join(" or ", channels.Select(channel => channel.Unit).Distinct())}; "
                + $"the channels are {string.Join(", ", channels.Select(channel => channel.Label))}"
        );
    }
}
