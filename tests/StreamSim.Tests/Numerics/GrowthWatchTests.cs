using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Transient;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Numerics;

public sealed class GrowthWatchTests
{
    private const int Steps = 20_000;

    private static readonly DrivingWavelet Pulse = new(Wavelet.Ricker(0.01, 150));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(6)]
    public void A_power_of_time_is_honest_growth(int power)
    {
        Assert.Empty(Watch(Pulse, step => Math.Pow(step, power)));
        var lateJump = new DrivingWavelet(new Shock(7000, double.PositiveInfinity));
        Assert.Empty(Watch(lateJump, step => Math.Pow(Math.Max(0, step - 7000), power)));
    }

    [Fact]
    public void Slow_exponential_growth_is_reported_once_and_fast_growth_stops_the_run()
    {
        Assert.False(Assert.Single(Watch(Pulse, step => Math.Exp(5.0 * step / Steps))).IsRunaway);
        Assert.Contains(Watch(Pulse, step => Math.Exp(20.0 * step / Steps)), growth => growth.IsRunaway);
    }

    [Fact]
    public void A_resumed_run_is_judged_from_its_first_step() =>
        Assert.Contains(Watch(Pulse, step => Math.Exp(200.0 * step / Steps), firstStep: 17_920), growth => growth.IsRunaway);

    /// <summary>Each of these multiplies the energy by many powers of ten, in a tank that loses none.</summary>
    [Theory]
    [InlineData("sources.shot.wavelet { type = gaussian, frequency = 0.5, delay = 9 }")]
    [InlineData(
        "sources.late { type = monopole, position = [100, 90], amplitude = 1e9 }\n"
            + "sources.late.wavelet { type = ricker, frequency = 0.7, delay = 7 }"
    )]
    [InlineData("sources.shot.wavelet { type = file, file = ramp.csv, frequency = null }")]
    [InlineData("sources.shot.wavelet { type = file, file = sweep.csv, frequency = null }")]
    [InlineData("sources.shot { type = force, direction = [1, 1], wavelet { type = file, file = sweep.csv, frequency = null } }")]
    [InlineData("sources.shot.wavelet { type = step, frequency = 2, delay = 3 }\nboundaries.zmax = rigid\nmethod = dg")]
    public void Growth_that_the_sources_explain_raises_no_alarm(string settings)
    {
        static string Table(Func<double, double> history) =>
            string.Concat(Enumerable.Range(0, 2200).Select(n => $"{0.005 * n},{history(0.005 * n)}\n"));
        var solver = Recording
            .Load(
                $"{Samples.Tank}mesh.box.elements = [4, 2]\ntime.end = 10\n{settings}",
                Samples.File("ramp.csv", Table(time => Math.Exp(3 * time) * Math.Sin(30 * time))),
                Samples.File("sweep.csv", Table(time => Math.Sin(0.05 * (Math.Exp(0.7 * time) - 1))))
            )
            .Solver;
        var watch = new GrowthWatch(solver.Members[0].Drives, solver.Time.Step);
        var energies = new Recording(solver).Energies.Where(sample => sample.Key > 0).ToList();
        Assert.True(energies.Max(sample => sample.Value) > 1e4 * energies.First(sample => sample.Value > 0).Value);
        Assert.All(energies, sample => Assert.Null(watch.Add((long)Math.Round(sample.Key / solver.Time.Step), sample.Value)));
    }

    /// <summary>What a watch reports of an energy that is measured every 64 steps of one second.</summary>
    private static List<Growth> Watch(DrivingWavelet drive, Func<long, double> energy, long firstStep = 0)
    {
        var watch = new GrowthWatch([drive], 1, firstStep);
        var steps = Enumerable.Range(1, Steps / 64).Select(index => 64L * index).Where(step => step > firstStep);
        return [.. steps.Select(step => watch.Add(step, energy(step))).OfType<Growth>()];
    }
}
