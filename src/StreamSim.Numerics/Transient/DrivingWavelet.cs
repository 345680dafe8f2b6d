using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.Transient;

/// <summary>A wavelet that drives a model, through a source, a boundary or an incident wave.</summary>
/// <param name="Lag">How long after its own time the wavelet still acts, as an incident wave does while it crosses.</param>
public sealed record DrivingWavelet(Wavelet Wavelet, double Lag = 0)
{
    /// <summary>The time after which none of the drives changes.</summary>
    public static double SettlingTime(IEnumerable<DrivingWavelet> drives) =>
        drives.Select(drive => drive.Wavelet.Settles + drive.Lag).DefaultIfEmpty().Max();
}
