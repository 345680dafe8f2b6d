using MathNet.Numerics;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.TimeStepping;

/// <summary>
/// Predicts a trace's relative L2 misfit. A wave whose speed is wrong by a share ε is out of phase by ωTε after travelling
/// for a time T, and the misfit is the root mean square of that over the trace's spectrum.
/// </summary>
/// <param name="spectra">Of the traces that each source gives.</param>
/// <param name="readsGradients">
/// Whether a source or receiver acts through the field's gradient, which is an order less exact.
/// </param>
public sealed class ErrorBudget(IReadOnlyList<Spectrum> spectra, double travelTime, bool readsGradients)
{
    /// <param name="crossing">The time that the slowest wave takes to cross an element.</param>
    public double MeshMisfit(int degree, double crossing) =>
        Worst(omega =>
        {
            // Besides the drift in phase, the source and the receiver each interpolate the wave once.
            var (kh, order) = (omega * crossing, readsGradients ? degree : degree + 1);
            var interpolation = Math.Pow(kh / 4, order) * 4 / SpecialFunctions.Factorial(order);
            return omega * travelTime * Dispersion.SpeedError(degree, kh) + interpolation;
        });

    public double StepMisfit(TimeScheme scheme, double step) =>
        Worst(omega => omega * travelTime * scheme.SpeedError(omega * step));

    /// <summary>The longest crossing time of an element that keeps the mesh's misfit within a limit.</summary>
    public double LongestCrossing(int degree, double misfit)
    {
        var longest = Dispersion.WavelengthsPerElement(degree) / spectra.Max(spectrum => spectrum.Highest);
        var (low, high) = Halving.Narrow(0, longest, crossing => !(MeshMisfit(degree, crossing) <= misfit), 24);
        return low > 0 ? low : high;
    }

    public double LongestStep(TimeScheme scheme, double misfit) => Math.Pow(misfit / StepMisfit(scheme, 1), 1.0 / scheme.Order);

    private double Worst(Func<double, double> errorAt) =>
        spectra.Select(spectrum => spectrum.Rms(frequency => errorAt(2 * Math.PI * frequency))).DefaultIfEmpty().Max();
}
