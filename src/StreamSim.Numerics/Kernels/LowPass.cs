using System.Runtime.CompilerServices;

namespace StreamSim.Numerics.Kernels;

/// <summary>
/// The trapezoidal rule for ζ_t = ω (e − ζ), with one stored value. It passes nothing at the highest frequency that a step can
/// carry, so neither attenuation nor a matched layer, which are both built from it, lowers leapfrog's stable step.
/// </summary>
internal static unsafe class LowPass
{
    public static double Gain(double rate, double step) => rate * step / (2 + rate * step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Step<TLanes>(TLanes* state, TLanes gain, TLanes input)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        var stored = *state;
        var output = TLanes.MultiplyAdd(gain, input, stored);
        *state = TLanes.MultiplyAdd(gain + gain, input - output, stored);
        return output;
    }
}
