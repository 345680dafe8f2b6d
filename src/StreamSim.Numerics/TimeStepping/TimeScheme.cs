using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.TimeStepping;

/// <summary>An explicit two-step scheme for M u_tt + K u = F.</summary>
/// <param name="Stages">Applications of K per step; each exchanges fluxes once.</param>
/// <param name="StabilityBound">It is stable while Δt² λ is below this for every eigenvalue λ of M⁻¹K.</param>
/// <param name="ErrorConstant">The relative error in frequency is this times (ωΔt) to the power of the order.</param>
public sealed record TimeScheme(string Name, int Stages, double StabilityBound, double ErrorConstant)
{
    /// <summary>uⁿ⁺¹ − 2uⁿ + uⁿ⁻¹ = Δt² aⁿ, with a = M⁻¹(F − K u).</summary>
    public static TimeScheme Leapfrog { get; } = new("leapfrog", 1, 4, 1.0 / 24);

    /// <summary>
    /// The modified equation (Grob 2006, §1.5.2): leapfrog with K acting on uⁿ + Δt² aⁿ / 12, and F + Δt² F_tt / 12.
    /// </summary>
    public static TimeScheme FourthOrder { get; } = new("fourth-order", 2, 12, 1.0 / 720);

    public static IReadOnlyList<TimeScheme> All { get; } = [Leapfrog, FourthOrder];

    public int Order => 2 * Stages;

    public double StableStep(double largestEigenvalue) => Math.Sqrt(StabilityBound / largestEigenvalue);

    public double SpeedError(double omegaDt) => ErrorConstant * Math.Pow(omegaDt, Order);

    /// <summary>The value of a wavelet that loads a stage of the step from a time.</summary>
    internal static double Forcing(Wavelet wavelet, double time, double step, int stage)
    {
        if (stage == 0)
        {
            return wavelet.At(time);
        }

        // Simpson's rule for the mean under a hat of half-width Δt, which is s + Δt² s″ / 12. Nothing acts before time zero.
        var after = wavelet.At(time + step / 2);
        return ((time == 0 ? after : wavelet.At(time - step / 2)) + wavelet.At(time) + after) / 3;
    }
}
