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

    /// <summary>The time at which it jumps from zero; null if it is smooth.</summary>
    public virtual double? Front => null;

    public abstract double At(double time);

    /// <summary>Between two times that are close beside its periods, by the two-point Gauss rule.</summary>
    public virtual double Mean(double from, double to) =>
        (At(double.Lerp(from, to, 0.21132486540518713)) + At(double.Lerp(from, to, 0.7886751345948129))) / 2;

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

    /// <summary>
    /// The integral from time zero, by Simpson's rule on intervals far shorter than its periods, up to some end.
    /// </summary>
    public virtual Wavelet Integral(double end)
    {
        var (interval, last) = (1 / (64 * Spectrum.Highest), Math.Clamp(Settles + 1 / Spectrum.Typical, 0, end));
        double Piece(double from, double to) => (to - from) * (At(from) + 4 * At((from + to) / 2) + At(to)) / 6;
        var sums = new double[(int)(last / interval) + 2];
        for (var i = 1; i < sums.Length; i++)
        {
            sums[i] = sums[i - 1] + Piece((i - 1) * interval, i * interval);
        }

        return new Derived(
            this,
            time =>
            {
                var index = (int)Math.Clamp(time / interval, 0, sums.Length - 1);
                return sums[index] + Piece(index * interval, time);
            },
            Peak / (2 * Math.PI * Spectrum.Typical),
            0
        );
    }

    private protected sealed class Derived(Wavelet origin, Func<double, double> history, double peak, double delay) : Wavelet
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
