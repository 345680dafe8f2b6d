namespace StreamSim.Store.Traces;

/// <summary>Gives k·interval as the number that one would type for it: 0.3, not 0.30000000000000004.</summary>
public sealed class SampleClock
{
    private readonly double numerator;
    private readonly double denominator = 1;

    public SampleClock(double interval)
    {
        numerator = interval;
        for (var (digits, power) = (0, 1.0); digits <= 22 && interval * power < 1e9; digits++, power *= 10)
        {
            if (Math.Round(interval * power) / power == interval)
            {
                (numerator, denominator) = (Math.Round(interval * power), power);
                return;
            }
        }
    }

    public double TimeOf(long sample) => sample * numerator / denominator;
}
