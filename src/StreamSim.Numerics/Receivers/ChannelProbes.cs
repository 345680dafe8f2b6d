using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Receivers;

/// <summary>A channel as a time derivative of a weighted sum of one component of the field in one element.</summary>
/// <param name="Derivatives">From 2 down to −2; negative counts are integrals.</param>
internal sealed record ChannelProbe(int Element, int Component, double[] Weights, int Derivatives);

internal static class ChannelProbes
{
    /// <summary>How many steps after its time a sample of all these is known.</summary>
    public static int LagOf(IEnumerable<ChannelProbe> probes) =>
        probes.Any(probe => probe.Derivatives != 0) ? ChannelRecorder.Lag : 0;

    public static ChannelProbe For(Channel channel, WaveModel model, ReferenceElement reference, PointLocator locator)
    {
        var (element, xi) = channel.PointIn(model, locator);
        var medium = model.MaterialOf(element).Inside(model.Mesh.ShapeOf(element), xi);
        if (medium.Phase == Phase.Solid || channel.Quantity == Quantity.Pressure)
        {
            return new ChannelProbe(element, channel.Component, reference.Basis(xi), channel.Quantity.Derivatives);
        }

        // A fluid's acceleration is −∇p / ρ.
        var gradients = reference.Gradients(model.Mesh.ShapeOf(element), xi);
        return new ChannelProbe(
            element,
            0,
            [.. gradients.Select(gradient => -gradient[channel.Component] / medium.Density)],
            channel.Quantity.Derivatives - 2
        );
    }
}
