using MathNet.Numerics;

namespace StreamSim.Numerics.Sources;

/// <summary>A source's history s(t).</summary>
public abstract class Wavelet
{
    /// <summary>The spectrum of s, or of its rate if s does not return to zero.</summary>
    public abstract Spectrum Spectrum { get; }

    /// <summary>The time after which s no longer changes.</summary>
    public abstract double Settles { get; }

    /// <summary>The largest magnitude of s.</summary>
    public virtual double Peak => 1;

    public abstract double At(double time);

    /// <summary>(1 − 2a²) exp(−a²), with a = π f (t − delay).</summary>
    public static Wavelet Ricker(double frequency, double delay) =>
        new Analytic(frequency, delay, 2, a => (1 - 2 * a * a) * Math.Exp(-a * a));

    /// <summary>exp(−a²).</summary>
    public static Wavelet Gaussian(double frequency, double delay) => new Analytic(frequency, delay, 0, a => Math.Exp(-a * a));

    /// <summary>(1 + erf a) / 2.</summary>
    public static Wavelet SmoothStep(double frequency, double delay) =>
        new Analytic(frequency, delay, 0, a => SpecialFunctions.Erfc(-a) / 2);

    public Wavelet Delayed(double delay) => new Derived(this, time => At(time - delay), Peak, delay);

    /// <summary>The time derivative, by a difference over a fraction of a time step.</summary>
    public Wavelet Rate(double step) =>
        new Derived(
            this,
            time => 8 * (At(time + step / 16) - At(time - step / 16)) / step,
            2 * Math.PI * Spectrum.Typical * Peak,
            0
        );

    private sealed class Derived(Wavelet origin, Func<double, double> history, double peak, double delay) : Wavelet
    {
        public override Spectrum Spectrum => origin.Spectrum;

        public override double Settles => origin.Settles + delay;

        public override double Peak => peak;

        public override double At(double time) => history(time);
    }

    /// <param name="derivatives">How often a Gaussian is differentiated to give the spectrum.</param>
    private sealed class Analytic(double frequency, double delay, int derivatives, Func<double, double> shape) : Wavelet
    {
        public override Spectrum Spectrum =>
            field ??= new Spectrum(
                frequency / 50,
                [.. Enumerable.Range(0, 300).Select(i => Math.Pow(i / 50.0, derivatives) * Math.Exp(-i * i / 2500.0))]
            );

        public override double Settles => delay + 1.5 / frequency;

        public override double At(double time) => shape(Math.PI * frequency * (time - delay));
    }
}
