namespace StreamSim.Store.Traces;

/// <summary>A step of processing, with a measure of the share of each trace's energy that the step removes.</summary>
public sealed class SignalLoss
{
    /// <summary>Resampling is meant to keep the signal. A loss of 1% of the energy is already a misfit of 10%.</summary>
    private const double ResamplingAllowance = 0.01;

    /// <summary>A filter is meant to remove a part of the signal, so only the loss of most of it is doubtful.</summary>
    private const double FilterAllowance = 0.5;

    /// <summary>
    /// A trace with less than this share of the energy of the strongest in its unit is left out. Such a trace is mostly rounding
    /// noise, as in a component that symmetry makes zero.
    /// </summary>
    private const double NoiseFloor = 1e-9;

    private readonly EnergyMeter input;
    private readonly EnergyMeter output;
    private readonly double allowance;
    private readonly string step;
    private readonly string advice;

    private SignalLoss(EnergyMeter input, ITraces output, double allowance, string step, string advice)
    {
        this.input = input;
        this.output = new EnergyMeter(output);
        this.allowance = allowance;
        this.step = step;
        this.advice = advice;
    }

    /// <summary>The processed traces.</summary>
    public ITraces Output => output;

    public static SignalLoss OfBandPass(TraceReader traces, double low, double high) =>
        new(
            new EnergyMeter(traces),
            new BandPass(traces, low, high),
            FilterAllowance,
            $"the filter from {low:G6} to {high:G6} Hz",
            "\"plot --kind spectrum\" shows where the signal lies"
        );

    public static SignalLoss OfResampling(ITraces traces, double interval)
    {
        var input = new EnergyMeter(traces);

        // Interpolation to a finer interval removes nothing, although its sum of squares can differ on a few samples.
        return new SignalLoss(
            input,
            new Resampled(input, interval),
            interval > traces.Interval ? ResamplingAllowance : double.PositiveInfinity,
            $"resampling to {interval:G6} s",
            $"it keeps only frequencies below about {Resampled.CutOff / (2 * interval):G3} Hz, so choose a finer interval"
        );
    }

    /// <summary>Warns if the step removes much of any trace. It is cheapest once <see cref="Output"/> has been read.</summary>
    public async Task ReportAsync(Action<string> warn)
    {
        var after = await output.EnergiesAsync(input.Start, input.End);
        var before = await input.EnergiesAsync(input.Start, input.End);
        var channels = input.Channels;
        var strongest = channels
            .Index()
            .GroupBy(channel => channel.Item.Unit, channel => before[channel.Index])
            .ToDictionary(unit => unit.Key, unit => unit.Max());
        var losses = channels
            .Index()
            .Where(channel => before[channel.Index] > NoiseFloor * strongest[channel.Item.Unit])
            .Select(channel => (channel.Item.Label, Share: 1 - after[channel.Index] / before[channel.Index]))
            .Where(loss => loss.Share > allowance)
            .ToList();
        if (losses.Count == 0)
        {
            return;
        }

        var worst = losses.MaxBy(loss => loss.Share);
        var others =
            losses.Count == 1 ? "" : $", and over {100 * allowance:G2}% in {losses.Count} of the {channels.Count} traces";
        var share = worst.Share > 0.999 ? "over 99.9" : $"{100 * worst.Share:F1}";
        warn($"{step} removes {share}% of the signal's energy in {worst.Label}{others}; {advice}");
    }
}
