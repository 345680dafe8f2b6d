using System.Text.Json;
using StreamSim.Numerics.Signals;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Campaigns;

public sealed class AnalysisTests : IDisposable
{
    private const string Pond =
        Samples.Tank + "receivers.b = null\nboundaries { default = pml, zmax = pml }\nprecision = double\n";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void Compare_finds_a_delay_a_gain_and_the_settings_that_made_them()
    {
        var reference = box.Simulate(Pond + "sources.shot.wavelet.delay = 0.075\ntime.step = 0.001");
        var run = box.Simulate(
            Pond + "sources.shot { amplitude = 2, wavelet.delay = 0.0783 }\ntime.step = 1 ms\noutput.interval = 0.001"
        );
        var result = box.Run("compare", run, reference, "--json").Json;
        var trace = result.GetProperty("traces")[0];
        Assert.Equal(0.0033, trace.GetProperty("time_shift").GetDouble(), 1e-7);
        Assert.Equal(2, trace.GetProperty("amplitude_ratio").GetDouble(), 1e-4);
        Assert.Equal(1, trace.GetProperty("correlation").GetDouble(), 1e-6);
        Assert.Equal(
            ["output.interval", "sources.shot.amplitude", "sources.shot.wavelet.delay"],
            result.GetProperty("settings").EnumerateArray().Select(setting => setting.GetProperty("key").GetString()).Order()
        );
        Assert.Contains("misfit 0%", box.Run("compare", run, run).Output);
    }

    [Fact]
    public void Compare_takes_observed_data_at_other_times_and_in_other_units()
    {
        var run = box.Simulate(Pond + "receivers.\"st_1 (top)\".position = [200, 250]");
        var rows = box.Csv(run, "--interval", "0.0007", "--from", "0.05")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Skip(1)
            .Select(line => line.Split(',').Select(double.Parse).ToArray());
        box.Write(
            "seen.csv",
            "time (ms);st_1 (top).p [mPa];wind\n"
                + string.Concat(rows.Select(row => $"{1000 * row[0]};{800 * row[2]};3\n".Replace('.', ',')))
        );
        var result = box.Run("compare", run, "seen.csv", "--json").Json;
        Assert.Equal(0.25, result.GetProperty("misfit").GetDouble(), 1e-3);
        Assert.Equal("a.p", result.GetProperty("unmatched")[0].GetString());
        box.Write("seen.csv", "time,b.p\n0,1\n1,2\n");
        box.Refuses("names time and any of a.p", "compare", run, "seen.csv");
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4.5)]
    public void Extrapolation_recovers_a_known_error(double order)
    {
        var found = Extrapolation.Of(
            [
                .. Enumerable
                    .Range(1, 4)
                    .Select(parts => new[] { 3 + 0.06 * Math.Pow(parts, -order), 4 - 0.08 * Math.Pow(parts, -order) }),
            ],
            2,
            1e-12
        );
        Assert.Equal(order, found.Order, 1e-6);
        Assert.Equal(0.02, found.Errors[0], 1e-8);
    }

    /// <summary>The yardstick is the same case at degree 8 and fourth order, whose error is far smaller.</summary>
    [Fact]
    public async Task Converge_estimates_the_true_error_and_the_order_of_the_scheme()
    {
        var exact = box.Simulate(Pond + "mesh.degree = 8\ntime { scheme = fourth-order, step = 0.00025 }");
        box.Write("case.conf", Pond);
        var result = box.Run("converge", "case.conf", "--json").Json;
        var store = new RunStore(box.PathOf("results"), Assert.Fail);
        async Task<double[]> TraceAsync(string id) => (await TraceReader.Of(store.Open(id)).ReadWholeAsync())[0];
        JsonElement Level(int index, string field) => result.GetProperty("levels")[index].GetProperty(field);

        var receiver = result.GetProperty("receivers")[0];
        Assert.InRange(
            receiver.GetProperty("error").GetDouble()
                / Outcome.Misfit(await TraceAsync(exact), await TraceAsync(Level(0, "run").GetString()!)),
            0.95,
            1.05
        );
        Assert.InRange(receiver.GetProperty("order").GetDouble(), 1.8, 2.2);
        Assert.Equal(9 * Level(0, "elements").GetInt32(), Level(2, "elements").GetInt32());
    }

    [Fact]
    public void A_slow_rise_has_its_arrival_within_a_hundredth_of_the_level()
    {
        var tracker = new PeakTracker([new ChannelInfo("ramp", "p", "", "", []), new ChannelInfo("silent", "p", "", "", [])], 1);
        for (var first = 0; first < 100_000; first += 1000)
        {
            tracker.Add(
                new SampleBlock(
                    first,
                    1000,
                    [.. Enumerable.Range(first + 1, 1000).Select(value => -1.0 * value), .. new double[1000]]
                )
            );
        }

        var (ramp, silent) = (tracker.Peaks.First(), tracker.Peaks.Last());
        Assert.Equal((100_000, 99_999), (ramp.Peak, ramp.PeakTime));
        Assert.InRange(ramp.ArrivalTime, 4999, 5050);
        Assert.Equal(100_000 / Math.Sqrt(3), ramp.Rms, 1.0);
        Assert.Equal((0, double.NaN), (silent.Peak, silent.ArrivalTime));
    }
}
