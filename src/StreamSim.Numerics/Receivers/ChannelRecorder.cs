using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Receivers;

/// <summary>
/// Follows one channel from step to step. The solver holds uⁿ and the increment uⁿ − uⁿ⁻¹, so derivatives and integrals at
/// step n come from centred fourth-order formulas, and are known <see cref="Lag"/> steps later.
/// </summary>
/// <param name="entries">Where the element's points are in its tile's arrays.</param>
/// <param name="scale">The physical value of one unit of the field.</param>
internal sealed class ChannelRecorder(
    int member,
    int channel,
    int[] entries,
    double[] weights,
    int derivatives,
    double scale,
    TimeGrid time
)
{
    public const int Lag = 2;

    private const int Speed = 4;
    private const int Distance = 5;

    public int Member => member;

    /// <summary>Counted over all members.</summary>
    public int Channel => channel;

    /// <summary>The last four readings by step modulo 4, then the first and second running sums for integrals.</summary>
    public double[] State { get; } = new double[6];

    /// <summary>Takes the readings that the samples will need from the state at a step.</summary>
    public void Observe<T>(long step, ReadOnlySpan<T> field, ReadOnlySpan<T> increment)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (derivatives < 0)
        {
            var accelerationBefore = (step == Lag ? 0.5 : 1) * Reading(step - Lag);
            State[Distance] += State[Speed];
            State[Speed] += accelerationBefore;
        }

        var needed =
            derivatives < 0 || (derivatives == 0 ? step % time.StepsPerSample == 0 : (step + 1) % time.StepsPerSample < 4);
        if (needed)
        {
            State[step & 3] = Sum(derivatives > 0 ? increment : field);
        }
    }

    /// <summary>As the other overload, for a solver that holds no increments. The initial rate is extrapolated.</summary>
    public void Observe<T>(long step, ReadOnlySpan<T> field)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (derivatives <= 0)
        {
            Observe(step, field, field);
            return;
        }

        var now = Sum(field);
        (State[step & 3], State[Distance]) = (now - State[Distance], now);
        State[0] = step == Lag ? (3 * State[1] - State[2]) / 2 : State[0];
    }

    /// <summary>
    /// The channel's value at a step, once the step <see cref="Lag"/> later has been observed; at once for the field itself.
    /// </summary>
    public double ValueAt(long step)
    {
        var dt = time.Step;
        if (derivatives <= 0)
        {
            var now = Reading(step);
            return scale
                * derivatives switch
                {
                    0 => now,
                    -1 => step == 0 ? 0 : dt * (State[Speed] - now / 2 - (Reading(step + 1) - Reading(step - 1)) / 24),
                    _ => step == 0 ? 0 : dt * dt * (State[Distance] + now / 12),
                };
        }

        // Reading n is the increment from step n − 1 to n. Reading 0 is the initial rate, about which earlier ones are mirrored.
        double Increment(long n) => n > 0 ? Reading(n) : 2 * Reading(0) - Reading(1 - n);
        double early = Increment(step - 1),
            before = Increment(step),
            after = Increment(step + 1),
            late = Increment(step + 2);
        return scale
            * (
                derivatives == 1
                    ? (7 * (before + after) - (early + late)) / (12 * dt)
                    : (15 * (after - before) - (late - early)) / (12 * dt * dt)
            );
    }

    private double Reading(long step) => State[step & 3];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sum<T>(ReadOnlySpan<T> values)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var sum = 0.0;
        for (var point = 0; point < entries.Length; point++)
        {
            sum += weights[point] * double.CreateTruncating(values[entries[point]]);
        }

        return sum;
    }
}
