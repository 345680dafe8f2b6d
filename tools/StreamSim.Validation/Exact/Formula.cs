using StreamSim.Numerics.Sources;

namespace StreamSim.Validation.Exact;

/// <summary>A history that no case can name, of about one hertz, which never settles.</summary>
internal sealed class Formula(Func<double, double> history) : Wavelet
{
    public override Spectrum Spectrum { get; } = Ricker(1, 0).Spectrum;

    public override double Settles => double.PositiveInfinity;

    public override double At(double time) => history(time);
}
