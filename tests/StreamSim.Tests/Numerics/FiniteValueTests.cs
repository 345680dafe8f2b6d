using StreamSim.Numerics.Signals;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Tests.Support;
using StreamSim.Validation;
using StreamSim.Validation.Exact;

namespace StreamSim.Tests.Numerics;

/// <summary>No check and no comparison may pass over a value that is not finite.</summary>
public class FiniteValueTests
{
    [Fact]
    public void A_recording_refuses_a_run_that_overflows()
    {
        var loaded = Recording.Load(Samples.Tank);
        var unstable = loaded.Experiment with { Time = new TimeGrid(2 * loaded.StableStep, 1, 300) };
        var solver = (loaded.Placed with { Experiment = unstable }).Start();
        Assert.Throws<NotFiniteNumberException>(() => new Recording(solver));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity)]
    public void No_outcome_passes_on_a_value_that_is_not_finite(double bad)
    {
        double[] good = [1, 2, 3];
        double[] spoilt = [1, bad, 3];
        Outcome[] outcomes =
        [
            Outcome.Traces(good, spoilt, 1),
            Outcome.Traces(spoilt, good, 1),
            Outcome.Each(good, spoilt, 0.5),
            Outcome.Each(spoilt, good, 0.5),
            Outcome.Value(1, bad, 0.5),
            Outcome.AtMost(1, bad),
            Outcome.Order(2, bad, 0.1),
            Outcome.Order(2, 0.1, bad),
            Outcome.AtMost(1, new[] { good, spoilt }.Max(trace => Outcome.Misfit(good, trace))),
        ];
        Assert.All(outcomes, outcome => Assert.False(outcome.Passes, outcome.ToString()));
        Assert.Throws<NotFiniteNumberException>(() => spoilt.LargestMagnitude());
    }

    [Fact]
    public void Silent_or_missing_traces_prove_nothing()
    {
        Assert.Equal(double.PositiveInfinity, Outcome.Misfit([0, 0], [0, 0]));
        Assert.Equal(double.PositiveInfinity, Outcome.Misfit([], []));
        Assert.False(Outcome.Order(2, Outcome.Misfit([1, 2], [1]), 0.1).Passes);
        Assert.False(Outcome.Order(2, 0.1, 0).Passes);
    }

    [Fact]
    public void A_reference_that_is_not_finite_is_refused() =>
        Assert.Throws<NotFiniteNumberException>(() =>
            Synthesis.Histories(Synthesis.Wavelet("ricker", 1), new TimeGrid(0.05, 1, 80), _ => [1, double.NaN])
        );

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void A_misfit_holds_where_the_squares_of_the_samples_do_not_fit_a_double(double size)
    {
        var match = TraceMatch.Of([0, 3.3 * size, 4.4 * size, 0], [0, 3 * size, 4 * size, 0], 1);
        Assert.Equal(0.1, match.Misfit, 1e-12);
        Assert.Equal(1.1, match.Ratio, 1e-12);
    }
}
