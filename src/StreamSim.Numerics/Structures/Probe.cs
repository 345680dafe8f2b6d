using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Structures;

/// <summary>What a structure's solver can show.</summary>
public enum Part
{
    Position,
    Rate,
    OuterPressure,
    InnerPressure,
}

/// <summary>A channel as a weighted sum of unknowns, their rates, and pressures on panels. An acceleration reads rates.</summary>
/// <param name="Known">What is added in closed form, by time.</param>
public sealed record Probe(Channel Channel, (Part Part, int Index, double Weight)[] Terms, Func<double, double>? Known = null)
{
    /// <summary>Of a motion, from the weights that give its displacement.</summary>
    public static Probe OfMotion(Channel channel, IEnumerable<(int Index, double Weight)> weights) =>
        new(
            channel,
            [
                .. weights.Select(term =>
                    (channel.Quantity == Quantity.Displacement ? Part.Position : Part.Rate, term.Index, term.Weight)
                ),
            ]
        );
}

/// <summary>Follows probes from step to step.</summary>
/// <param name="valueOf">Gives a part's entry at a time.</param>
internal sealed class ProbeRecorder(IReadOnlyList<Probe> probes, TimeGrid time, Func<Part, int, double, double> valueOf)
{
    private readonly ChannelRecorder[] recorders =
    [
        .. probes.Select(
            (probe, index) =>
                new ChannelRecorder(0, index, [0], [1], probe.Channel.Quantity == Quantity.Acceleration ? 1 : 0, 1, time)
        ),
    ];

    public IEnumerable<double[]> States => recorders.Select(recorder => recorder.State);

    /// <param name="sample">Empty if none is due.</param>
    public void Record(long step, Span<double> sample)
    {
        for (var channel = 0; channel < recorders.Length; channel++)
        {
            var (probe, now) = (probes[channel], step * time.Step);
            if (step % time.StepsPerSample == 0 || probe.Channel.Quantity.Derivatives == 2)
            {
                var sum = probe.Known?.Invoke(now) ?? 0;
                foreach (var (part, index, weight) in probe.Terms)
                {
                    sum += weight * valueOf(part, index, now);
                }

                recorders[channel].Observe<double>(step, [sum]);
            }

            if (!sample.IsEmpty)
            {
                sample[channel] = recorders[channel].ValueAt(step - ChannelRecorder.Lag);
            }
        }
    }
}
