namespace StreamSim.Numerics.Sources;

/// <summary>A jump to one at some time, which then decays exponentially, or stays if its decay time is infinite.</summary>
public sealed class Shock(double delay, double decay) : Wavelet
{
    /// <summary>A jump has every frequency. These are the ones of its decay.</summary>
    public override Spectrum Spectrum => field ??= Gaussian(Math.Max(1e-12, 0.5 / decay), 0).Spectrum;

    public override double Settles => delay + (double.IsFinite(decay) ? 30 * decay : 0);

    public override double? Front => delay;

    public override double At(double time) => time < delay ? 0 : Math.Exp((delay - time) / decay);

    public override double Mean(double from, double to) =>
        to - from > 1e-9 * Math.Abs(to - delay) ? Area(from, to) / (to - from) : At(to);

    public override Wavelet Integral(double end) => new Derived(this, time => Area(0, time), Math.Min(decay, end), 0);

    private double Area(double from, double to)
    {
        var length = Math.Max(0, to - Math.Max(from, delay));
        return At(Math.Max(from, delay))
            * (length < 1e-6 * decay ? length * (1 - length / decay / 2) : decay * (1 - Math.Exp(-length / decay)));
    }
}
