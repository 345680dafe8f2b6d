using System.Text.RegularExpressions;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Commands;

/// <summary>An export that filters or resamples says how much of the signal it removes, if that is much.</summary>
public sealed partial class SignalLossTests : IDisposable
{
    /// <summary>In a long duct, the pressure from a driven end is the wavelet itself.</summary>
    private const string Duct = """
        mesh.box { min = [0, 0], max = [600, 20], elements = [30, 1] }
        materials.water { type = acoustic, density = 1000, vp = 1500 }
        boundaries { default = rigid, xmax = absorbing }
        boundaries.xmin { type = pressure, wavelet { type = ricker, frequency = 20, delay = 1 } }
        receivers.r { position = [300, 7], record = [pressure, velocity] }
        time.end = 2.4
        output.interval = 0.001
        checkpoint.every = 5 ms

        """;

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void The_share_that_is_reported_is_that_of_the_wavelets_spectrum()
    {
        var id = box.Simulate(Duct);
        string Said(params string[] options) => box.Run(["export", id, .. options]).Errors;

        var filtered = Said("--bandpass", "0", "15");
        Assert.Equal(Removed(f => 1 / (1 + Math.Pow(f / 15, 8))), Reported(filtered), 0.2);

        // The vertical velocity is rounding noise, and is not counted.
        Assert.Contains("over 50% in 2 of the 3 traces", filtered);

        // The resampler passes all below 0.75 of the new Nyquist frequency, and nothing above that frequency itself.
        var thinned = Said("--rate", "50", "--channel", "p", "--output", "thin.wav");
        Assert.InRange(Reported(thinned), Removed(f => f < 25 ? 1 : 0), Removed(f => f < 18.75 ? 1 : 0));
        Assert.Contains("in r.p; it keeps only frequencies below about 21.5 Hz", thinned);
        Assert.Contains("removes over 99.9%", Said("--interval", "0.2"));

        // Each step answers for its own share: this filter leaves nothing that the resampling could remove.
        Assert.DoesNotContain("resampling", Said("--bandpass", "0", "3", "--rate", "100"));
        Assert.Equal("", Said("--bandpass", "5", "60", "--interval", "5ms"));
        Assert.Equal("", Said("--rate", "7kHz", "--from", "1.2", "--to", "1.203"));
    }

    [Fact]
    public void A_lasting_offset_survives_resampling_without_a_warning()
    {
        var id = box.Simulate(Duct + "boundaries.xmin.wavelet { type = step, frequency = 2, delay = 0.75 }");
        Assert.Equal("", box.Run("export", id, "--interval", "70ms", "--channel", "p").Errors);
    }

    /// <summary>The percentage of the energy of a 20 Hz Ricker wavelet that a filter with this gain in power removes.</summary>
    private static double Removed(Func<double, double> gain)
    {
        static double Power(double f) => Math.Pow(f, 4) * Math.Exp(-2 * f * f / 400);
        double[] frequencies = [.. Enumerable.Range(0, 10_000).Select(index => 0.01 * index)];
        return 100 * (1 - frequencies.Sum(f => gain(f) * Power(f)) / frequencies.Sum(Power));
    }

    private static double Reported(string errors) => double.Parse(Assert.Single(Share().Matches(errors)).Groups[1].Value);

    [GeneratedRegex(@"warning: .* removes ([\d.]+)% of the signal's energy")]
    private static partial Regex Share();
}
