using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Receivers;

namespace StreamSim.Numerics.Harmonics.Boundary;

/// <summary>
/// A surface's vibration from pressures near it. The microphones are fitted twice: with a single layer, by
/// <see cref="StoppedGradients"/> (DeLillo and Hrycak 2006, §4), and by a <see cref="SmoothFit"/>, which also gives the
/// uncertainty. The first is kept if it agrees with the second within that uncertainty, and otherwise the second.
/// A channel of motion is the one along the normal, into the fluid, at the nearest point of the surface.
/// </summary>
/// <param name="microphonesAt">By angular frequency.</param>
public sealed class Reconstruction(
    BoundaryModel model,
    Func<double, IReadOnlyList<(Vec Position, Complex Pressure)>> microphonesAt,
    int mostIterations
)
{
    /// <summary>The most places at which the two fits are compared, or at which the uncertainty is found.</summary>
    private const int MostProbes = 64;

    /// <summary>The fits agree if they differ by no more than this many standard deviations, in the mean square.</summary>
    private const double Agreement = 1.5;

    /// <summary>A relative uncertainty above this gets a warning.</summary>
    private const double Doubtful = 0.1;

    private readonly Lazy<double[]> room = new(() => model.Space.Depths(isOutward: !model.IsOutside));

    /// <summary>Its outputs are the channels, and then the iteration that was kept, or zero for the smooth fit.</summary>
    public FrequencyProblem For(int mostMicrophones)
    {
        var nodes = model.Space.Nodes.Length;
        var rows = 4.0 * mostMicrophones + mostIterations + Math.Min(nodes, SmoothFit.MostFieldsPerDatum * mostMicrophones);
        return new FrequencyProblem(nodes, 16 * rows * nodes, Solve);
    }

    private static IEnumerable<T> Sample<T>(IReadOnlyList<T> all)
    {
        var count = Math.Min(MostProbes, all.Count);
        return Enumerable.Range(0, count).Select(index => all[(int)((long)index * all.Count / count)]);
    }

    private static double Square(Complex value) => Math.Pow(value.Magnitude, 2);

    private Response Solve(Complex omega, Complex[][] mixes, ParallelOptions parallel)
    {
        var space = model.Space;
        var microphones = microphonesAt(omega.Real);
        var green = model.GreenAt(omega, microphones.Select(microphone => microphone.Position));
        var layer = new SingleLayer(model, green, room.Value);

        // The data are brought to unit size, so that no square of them overflows or vanishes.
        var loudest = microphones.Max(microphone => microphone.Pressure.Magnitude);
        Complex[] data = [.. microphones.Select(microphone => microphone.Pressure / loudest)];

        // With these scales the norm of the plain fit's unknowns is that of the density over the surface.
        var scales = Array.ConvertAll(space.Nodes, node => 1 / Math.Sqrt(node.Area));
        var plainMatrix = new ComplexMatrix(data.Length, scales.Length);
        var heard = new LayerProbe[data.Length];
        Parallel.For(0, data.Length, parallel, index =>
        {
            heard[index] = layer.Pressure(microphones[index].Position);
            heard[index].Plain.Zip(scales, (value, scale) => value * scale).ToArray().CopyTo(plainMatrix[index]);
        });
        var (solution, iteration) = StoppedGradients.Solve(plainMatrix, data, mostIterations);
        Complex[] plainDensity = [.. solution.Zip(scales, (value, scale) => value * scale)];
        var smooth = SmoothFit.Likeliest(model, green, room.Value, heard, data, parallel);

        var deviations = Sample(space.Nodes)
            .Select(node => layer.Slope(node.Patch, node.Xi))
            .Average(probe =>
                Square(ComplexKernel.Dot(probe.Plain, plainDensity) - smooth.Value(probe)) / smooth.Variance(probe)
            );
        var keepsPlain = deviations <= Agreement * Agreement;

        var channels = model.Channels;
        var probed = channels
            .Index()
            .GroupBy(channel => channel.Item.Quantity, channel => channel.Index)
            .Select(group => Sample([.. group]).ToHashSet())
            .ToList();
        var values = new Complex[channels.Count];
        var variances = new double[channels.Count];
        Parallel.For(0, values.Length, parallel, index =>
        {
            var (probe, factor) = ProbeOf(channels[index], layer, omega);
            var smoothValue = factor * smooth.Value(probe);
            values[index] = keepsPlain ? factor * ComplexKernel.Dot(probe.Plain, plainDensity) : smoothValue;
            if (probed.Exists(group => group.Contains(index)))
            {
                variances[index] = Square(factor) * smooth.Variance(probe) + Square(values[index] - smoothValue);
            }
        });
        var uncertainty = probed
            .Select(group => Math.Sqrt(group.Sum(index => variances[index]) / group.Sum(index => Square(values[index]))))
            .Aggregate(0.0, Math.Max);
        return new Response(
            [
                [.. values.Select(value => loudest * value), keepsPlain ? iteration : 0],
            ],
            uncertainty <= Doubtful
                ? null
                : $"the {data.Length} microphones leave the result uncertain by about {100 * uncertainty:F0}%; "
                    + "use more of them, nearer the surface and all round it, or lower their noise"
        );
    }

    /// <summary>The probe that gives a channel, and the factor on it. The acceleration is −∇p / ρ.</summary>
    private (LayerProbe Probe, Complex Factor) ProbeOf(Channel channel, SingleLayer layer, Complex omega)
    {
        if (channel.Quantity == Quantity.Pressure)
        {
            return (layer.Pressure(channel.Receiver.Position), 1);
        }

        var (patch, xi, _) = model.Space.Nearest(channel.Receiver.Position);
        var factor = Complex.Pow(Complex.ImaginaryOne * omega, channel.Quantity.Derivatives - 2) / model.Fluid.Density;
        return (layer.Slope(patch, xi), factor);
    }
}
