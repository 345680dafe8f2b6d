using System.Runtime.CompilerServices;

namespace StreamSim.Store.Traces;

/// <summary>Measures of one trace.</summary>
/// <param name="Peak">The largest absolute value.</param>
/// <param name="PeakTime">When it first has that value.</param>
/// <param name="ArrivalTime">When it first reaches a twentieth of that; NaN if it is zero throughout.</param>
public readonly record struct TracePeak(
    string Receiver,
    string Channel,
    double Peak,
    double PeakTime,
    double ArrivalTime,
    double Rms
)
{
    public static IReadOnlyList<string> Measures { get; } = ["peak", "peak_time", "arrival_time", "rms"];

    public double this[int measure] =>
        measure switch
        {
            0 => Peak,
            1 => PeakTime,
            2 => ArrivalTime,
            _ => Rms,
        };
}

/// <summary>Measures traces as their samples pass, in memory that does not grow with their length.</summary>
public sealed class PeakTracker(IReadOnlyList<Runs.ChannelInfo> channels, double interval)
{
    private const double ArrivalShare = 0.05;

    /// <summary>A new height is noted only if it is this much above the last, so a slow rise notes 300 at most.</summary>
    private const double Rise = 1.01;

    private readonly Trace[] traces = [.. channels.Select(_ => new Trace())];

    public long Samples { get; private set; }

    public IEnumerable<TracePeak> Peaks
    {
        get
        {
            var clock = new SampleClock(interval);
            return channels.Zip(traces, (channel, trace) =>
                new TracePeak(
                    channel.Receiver,
                    channel.Channel,
                    trace.Peak,
                    clock.TimeOf(trace.PeakSample),
                    trace.Heights.TryPeek(out var first) ? clock.TimeOf(first.Sample) : double.NaN,
                    Math.Sqrt(trace.Squares / Math.Max(1, Samples))
                )
            );
        }
    }

    /// <param name="block">Of every channel, from the sample after the last one added.</param>
    public void Add(SampleBlock block)
    {
        for (var channel = 0; channel < traces.Length; channel++)
        {
            traces[channel].Add(block.Channel(channel), block.FirstSample);
        }

        Samples += block.Count;
    }

    private sealed class Trace
    {
        private double nextHeight;

        public double Peak { get; private set; }

        public long PeakSample { get; private set; }

        public double Squares { get; private set; }

        /// <summary>Where the trace rose to new heights. The arrival is among them whatever the peak comes to be.</summary>
        public Queue<(long Sample, double Height)> Heights { get; } = [];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<double> values, long first)
        {
            var (squares, peak) = (Squares, Peak);
            for (var i = 0; i < values.Length; i++)
            {
                squares += values[i] * values[i];
                if (Math.Abs(values[i]) > peak)
                {
                    Climb(first + i, peak = Math.Abs(values[i]));
                }
            }

            Squares = squares;
        }

        private void Climb(long sample, double height)
        {
            (Peak, PeakSample) = (height, sample);
            if (height >= nextHeight)
            {
                Heights.Enqueue((sample, height));
                nextHeight = Rise * height;
            }

            while (Heights.Peek().Height < ArrivalShare * height)
            {
                Heights.Dequeue();
            }
        }
    }
}
