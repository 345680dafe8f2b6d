using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.TimeStepping;

/// <summary>A way of stepping in time.</summary>
/// <param name="Stages">Applications of the operator per step.</param>
/// <param name="StabilityBound">It is stable while (ωΔt)² is below this for every frequency ω of the mesh.</param>
/// <param name="ErrorConstant">The relative error in frequency is this times (ωΔt) to the power of the order.</param>
public sealed record TimeScheme(string Name, int Order, int Stages, double StabilityBound, double ErrorConstant)
{
    /// <summary>uⁿ⁺¹ − 2uⁿ + uⁿ⁻¹ = Δt² aⁿ, with a = M⁻¹(F − K u).</summary>
    public static TimeScheme Leapfrog { get; } = new("leapfrog", 2, 1, 4, 1.0 / 24);

    /// <summary>
    /// The modified equation (Grob 2006, §1.5.2): leapfrog with K acting on uⁿ + Δt² aⁿ / 12, and F + Δt² F_tt / 12.
    /// </summary>
    public static TimeScheme FourthOrder { get; } = new("fourth-order", 4, 2, 12, 1.0 / 720);

    /// <summary>Leapfrog with substeps on the small elements.</summary>
    public static TimeScheme Local { get; } = Leapfrog with { Name = "local" };

    public double StableStep(double largestEigenvalue) => Math.Sqrt(StabilityBound / largestEigenvalue);

    /// <summary>
    /// A bound on the largest eigenvalue of a solid coupled to a fluid. With γ² the largest |c|² / (m_solid m_fluid), Rayleigh's
    /// quotient is at most the larger eigenvalue of [λs, γ√λs; γ√λs, γ² + λf].
    /// </summary>
    internal static double CoupledEigenvalue(double solid, double fluid, double gammaSquared) =>
        (solid + gammaSquared + fluid) / 2 + Math.Sqrt(Math.Pow((solid - gammaSquared - fluid) / 2, 2) + gammaSquared * solid);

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
