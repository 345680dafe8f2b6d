using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Harmonics.Boundary;

/// <summary>
/// A surface's vibration from pressures near it (DeLillo and Hrycak 2006, §4). The pressure is a single layer S φ, fitted to the
/// microphones by <see cref="StoppedGradients"/>; its slope out of the fluid is φ / 2 + ∫ φ ∂g/∂nₓ. A channel of motion is the
/// one along the normal, into the fluid, at the nearest point of the surface.
/// </summary>
/// <param name="microphonesAt">By angular frequency.</param>
public sealed class Reconstruction(
    BoundaryModel model,
    Func<double, IReadOnlyList<(Vec Position, Complex Pressure)>> microphonesAt,
    int mostIterations
)
{
    /// <summary>Its outputs are the channels, and then the iteration at which it stopped.</summary>
    public FrequencyProblem For(int mostMicrophones) =>
        new(model.Space.Nodes.Length, 16.0 * model.Space.Nodes.Length * (mostMicrophones + mostIterations), Solve);

    private Response Solve(Complex omega, Complex[][] mixes, ParallelOptions parallel)
    {
        var (space, microphones) = (model.Space, microphonesAt(omega.Real));
        var green = (
            model with
            {
                Channels =
                [
                    .. model.Channels,
                    .. microphones.SelectMany(own => Channel.Of(new Receiver("", own.Position, [Quantity.Pressure]), "")),
                ],
            }
        ).GreenAt(omega);

        // With these the norm of the unknowns is that of φ over the surface.
        var (scales, matrix) = (
            Array.ConvertAll(space.Nodes, node => 1 / Math.Sqrt(node.Area)),
            new ComplexMatrix(microphones.Count, space.Nodes.Length)
        );
        Parallel.For(0, microphones.Count, parallel, row =>
        {
            var layers = new LayerPotentials(space, green);
            layers.Add(microphones[row].Position, 1);
            layers.Single.Zip(scales, (value, scale) => value * scale).ToArray().CopyTo(matrix[row]);
        });
        var (solution, iteration, isLast) = StoppedGradients.Solve(
            matrix,
            [.. microphones.Select(own => own.Pressure)],
            mostIterations
        );
        Complex[] density = [.. solution.Zip(scales, (value, scale) => value * scale)],
            values = new Complex[model.Channels.Count];
        Parallel.For(0, values.Length, parallel, index =>
        {
            var (channel, layers) = (model.Channels[index], new LayerPotentials(space, green));
            if (channel.Quantity == Quantity.Pressure)
            {
                layers.Add(channel.Receiver.Position, 1);
                values[index] = ComplexKernel.Dot(layers.Single, density);
                return;
            }

            // The slope is found at the patch's nodes, since φ jumps at its edges.
            var (patch, xi, _) = space.Nearest(channel.Receiver.Position);
            var slope = Complex.Zero;
            foreach (var (own, weight) in space.Values(xi).Index().Where(pair => Math.Abs(pair.Item) > 1e-9))
            {
                var node = patch * space.PerPatch + own;
                layers.Add(space.Nodes[node].Position, weight, space.FinestAtNodes, model.Sign * space.Nodes[node].Normal);
                slope += weight * density[node] / 2;
            }

            values[index] =
                (slope + ComplexKernel.Dot(layers.Double, density))
                / model.Fluid.Density
                * Complex.Pow(Complex.ImaginaryOne * omega, channel.Quantity.Derivatives - 2);
        });
        return new Response(
            [
                [.. values, iteration],
            ],
            isLast ? $"the best iterate was the last of {mostIterations}; raise reconstruction.iterations" : null
        );
    }
}
