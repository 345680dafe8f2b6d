using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Discontinuous;

/// <summary>
/// The traces that a tile takes from the other level. It follows their history, and stands in for them in the stages that the
/// other level does not share. A slope comes from the other level's second stage, so only traces ever travel.
/// </summary>
/// <param name="entries">Where those traces arrive in the tile's values.</param>
internal sealed class LevelInterface<T>(int[] entries, StagePlan plan, bool isFine)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Taylor[] expansions = new Taylor[entries.Length];
    private readonly double[] ends = new double[entries.Length];

    /// <summary>For each entry, its <see cref="Slope"/> at the start of the last step and of this one.</summary>
    public double[] History { get; } = new double[4 * entries.Length];

    /// <summary>Reads what has arrived for a stage, and writes what the tile is to see instead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(long step, int stage, Span<T> values)
    {
        var slopes = MemoryMarshal.Cast<double, Slope>(History.AsSpan());
        var (method, length, lead) = (
            plan.Method,
            plan.LengthOf(step, isFine),
            plan.Method.Nodes[1] * plan.LengthOf(step, !isFine)
        );
        var turn = plan.IsUniform(step) || stage == 0 ? null : plan.TurnOf(step, stage, isFine);
        var ghost = method.Ghost(turn?.Stage ?? 0, length);
        for (var i = 0; i < (stage <= 1 || turn is not null ? entries.Length : 0); i++)
        {
            ref Slope before = ref slopes[2 * i],
                now = ref slopes[2 * i + 1];
            var arrived = double.CreateTruncating(values[entries[i]]);
            if (stage == 0)
            {
                (before, now) = (now, new Slope(arrived, 0));
            }
            else if (stage == 1)
            {
                now = now with { Rate = (arrived - now.Value) / lead };
                expansions[i] = method.Extrapolate(before, now, plan.Step);
            }

            if (turn is var (substep, own))
            {
                ends[i] = stage == method.Stages ? arrived : ends[i];
                if (isFine && (own == 0 || stage == method.Stages))
                {
                    expansions[i] = method.Interpolate(before, now, ends[i], plan.Step, substep * length);
                }

                values[entries[i]] = T.CreateTruncating(expansions[i].Dot(ghost));
            }
        }
    }
}
