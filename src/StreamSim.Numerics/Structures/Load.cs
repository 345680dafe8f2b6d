using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Structures;

/// <summary>Adds the mean of a load over a time step.</summary>
public delegate void Forcing(double from, double to, Span<double> forces);

public sealed record Load(Forcing Add, DrivingWavelet Drive)
{
    /// <summary>Fixed weights on some unknowns, times a wavelet.</summary>
    public static Load Of(IEnumerable<(int Index, double Weight)> weights, double amplitude, Wavelet wavelet)
    {
        var terms = weights.ToArray();
        return new Load(
            (from, to, forces) =>
            {
                var strength = amplitude * wavelet.Mean(from, to);
                foreach (var (index, weight) in terms)
                {
                    forces[index] += strength * weight;
                }
            },
            new DrivingWavelet(wavelet)
        );
    }
}
