namespace StreamSim.Numerics;

internal static class Halving
{
    /// <summary>Narrows an interval to the place where a condition starts to hold, as far as rounding lets it.</summary>
    public static (double Before, double After) Narrow(double low, double high, Func<double, bool> isPast, int halvings = 100)
    {
        for (var halving = 0; halving < halvings && (low + high) / 2 is var middle && middle > low && middle < high; halving++)
        {
            (low, high) = isPast(middle) ? (low, middle) : (middle, high);
        }

        return (low, high);
    }
}
