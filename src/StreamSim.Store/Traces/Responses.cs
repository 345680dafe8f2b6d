using System.Numerics;
using System.Text;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Traces;

/// <summary>One channel's complex response.</summary>
public sealed record ResponseCurve(ChannelInfo Channel, Complex[] Values)
{
    /// <summary>That of a pressure is the level of its root mean square over 20 µPa.</summary>
    public string LevelUnit => Channel.Unit == "Pa" ? "dB re 20 µPa" : $"dB re 1 {Channel.Unit}".Replace(" 1 1", " 1");

    public double Level(int sample) =>
        Channel.Unit == "Pa" ? 20 * Math.Log10(Values[sample].Magnitude / Math.Sqrt(2) / 20e-6)
        : Channel.Unit[0] == 'W' ? 10 * Math.Log10(Math.Abs(Values[sample].Real))
        : 20 * Math.Log10(Values[sample].Magnitude);
}

/// <summary>Some of a harmonic run's responses, in memory.</summary>
public sealed record Responses(RunSummary Run, double[] Frequencies, IReadOnlyList<ResponseCurve> Curves)
{
    /// <summary>Either part of a channel stands for both.</summary>
    public static async Task<Responses> ReadAsync(TraceReader traces)
    {
        var (run, pairs) = (traces.Run, traces.ChannelIndexes.Select(index => index / 2 * 2).Distinct().ToList());
        var frequencies =
            run.Acquisition.Frequencies
            ?? throw new StoreRequestException(
                $"run {run.Summary.Id} has no frequency responses; they come from study = harmonic, with harmonic.frequencies"
            );
        var parts = await (
            traces with
            {
                ChannelIndexes = [.. pairs.SelectMany(index => new[] { index, index + 1 })],
            }
        ).ReadWholeAsync();
        return new Responses(
            run.Summary,
            [.. frequencies.Skip((int)traces.FirstSample).Take((int)traces.Samples)],
            [
                .. pairs
                    .Select(index => run.Acquisition.Channels[index])
                    .Select(
                        (channel, place) =>
                            new ResponseCurve(
                                channel with
                                {
                                    Channel = channel.Channel[..^3],
                                },
                                [.. parts[2 * place].Zip(parts[2 * place + 1], (re, im) => new Complex(re, im))]
                            )
                    ),
            ]
        );
    }

    /// <summary>Its pressures, as a reconstruction reads them.</summary>
    public byte[] AsMicrophones()
    {
        var rows = Curves
            .Where(curve => curve.Channel.Channel == "p")
            .SelectMany(curve =>
                Frequencies.Zip(curve.Values, (hertz, value) =>
                    string.Join(',', [hertz, .. curve.Channel.Position, value.Real, value.Imaginary])
                )
            )
            .ToList();
        return rows.Count > 0 && Run.Status == RunStatus.Completed
            ? Encoding.UTF8.GetBytes(
                string.Join('\n', rows.Prepend(Run.Dimension == 2 ? "frequency,x,z,re,im" : "frequency,x,y,z,re,im").Append(""))
            )
            : throw new StoreRequestException(
                $"run {Run.Id} {(rows.Count > 0 ? "is not complete" : "has no channel p")}, so it cannot stand for microphones"
            );
    }
}
