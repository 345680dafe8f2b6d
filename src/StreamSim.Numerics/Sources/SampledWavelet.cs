using MathNet.Numerics.Interpolation;

namespace StreamSim.Numerics.Sources;

/// <summary>A cubic spline through samples at increasing times, and zero outside them.</summary>
public sealed class SampledWavelet(double[] times, double[] values) : Wavelet
{
    private readonly CubicSpline spline = CubicSpline.InterpolateNaturalSorted(times, values);

    public override double Peak { get; } = values.Max(Math.Abs);

    public override double Settles => times[^1];

    public override Spectrum Spectrum => field ??= Transform();

    public override double At(double time)
    {
        var rounding = 1e-12 * (times[^1] - times[0]);
        return time < times[0] - rounding || time > times[^1] + rounding ? 0 : spline.Interpolate(time);
    }

    private Spectrum Transform()
    {
        var interval = (times[^1] - times[0]) / (times.Length - 1);
        var isStep = Math.Abs(values[^1]) > 0.1 * Peak;
        Func<double, double> signal = isStep ? spline.Differentiate : spline.Interpolate;
        return Spectrum.Of([.. Enumerable.Range(0, times.Length).Select(i => signal(times[0] + i * interval))], interval);
    }
}
