using System.Numerics;
using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.Discontinuous;

/// <summary>What a wavelet is added to.</summary>
internal enum Target
{
    /// <summary>The trace beyond a boundary.</summary>
    Ghost,

    /// <summary>A velocity's rate, or a strain's, which losses then act on.</summary>
    Rate,

    /// <summary>A stress's rate, after the losses.</summary>
    RelaxedRate,
}

/// <summary>A wavelet on some entries of one triangle.</summary>
internal sealed record TriangleTerm(Target Target, Wavelet Wavelet, int[] Entries, double[] Weights, double Delay = 0)
{
    public void Clear<T>(Span<T> values)
        where T : unmanaged
    {
        foreach (var entry in Entries)
        {
            values[entry] = default;
        }
    }

    public void Add<T>(double time, double factor, Span<T> values)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // A wavelet's far tails would only make subnormal numbers.
        var strength = Wavelet.At(time - Delay);
        for (var i = 0; i < Entries.Length && Math.Abs(strength) > 1e-20 * Wavelet.Peak; i++)
        {
            values[Entries[i]] += T.CreateTruncating(factor * strength * Weights[i]);
        }
    }
}
