using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Reading;

/// <summary>A point source's mechanism, strength and timing in words, for the readback.</summary>
internal static class SourceSummary
{
    public static string Of(Source source, double phaseDegrees, int dimension, bool isAntiplane)
    {
        var mechanism = source.Mechanism switch
        {
            Force force when !isAntiplane => $"force along {Numbers(force.Direction, dimension)}",
            Force => "force across the plane",
            Moment { Tensor: var tensor } when isAntiplane => $"moment with [xy, yz] = {Numbers(tensor.A, dimension)}",
            Moment { Tensor: var tensor } =>
                $"moment [{string.Join(", ", Enumerable.Range(0, dimension).Select(row => Numbers(tensor[row], dimension)))}]",
            _ => "monopole",
        };
        var text = $"{mechanism}, amplitude {Wording.Number(source.Amplitude)}";
        if (source.Width > 0)
        {
            text += $", {Wording.Number(source.Width)} m wide";
        }

        if (phaseDegrees != 0)
        {
            text += $", phase {Wording.Number(phaseDegrees)} degrees";
        }

        if (source.Wavelet != WaveletReader.Steady)
        {
            var spectrum = source.Wavelet.Spectrum;
            text += $"; its wavelet spans {Wording.Number(spectrum.Lowest, 2)} to {Wording.Number(spectrum.Highest, 3)} Hz";
        }

        return text;
    }

    private static string Numbers(Vec vector, int dimension) =>
        $"[{string.Join(", ", vector.ToArray(dimension).Select(value => Wording.Number(value, 4)))}]";
}
