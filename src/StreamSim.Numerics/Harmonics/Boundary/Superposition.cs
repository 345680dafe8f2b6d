using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Harmonics.Boundary;

public enum InnerSources
{
    Hybrid,
    Monopole,
    Dipole,
}

/// <summary>
/// The field outside a body as that of a point source behind each node (Jeans and Mathews 1992). Monopoles fail at the Dirichlet
/// eigenvalues of the surface that they lie on, and dipoles at its Neumann ones; g − (i / k) ∂g/∂n fails at none.
/// </summary>
/// <param name="depth">Of the sources; null for half the body's thickness at each.</param>
public sealed class Superposition(BoundaryModel model, InnerSources kind, double? depth, bool hasPower, bool hasMisfit)
{
    /// <summary>The share of the boundary's data that may be missed between the nodes.</summary>
    private const double PoorFit = 0.05;

    private readonly BoundarySpace space = model.Space;
    private readonly Lazy<Vec[]> origins = new(() =>
        [.. model.Space.Nodes.Zip(model.Space.Depths(), (node, most) => node.Position - (depth ?? most / 2) * node.Normal)]
    );

    /// <summary>Its outputs are the channels, then as asked the power and the misfit between the nodes.</summary>
    public FrequencyProblem Problem => new(space.Nodes.Length, 16 * Math.Pow(space.Nodes.Length, 2), Solve);

    private Response Solve(Complex omega, Complex[][] mixes, ParallelOptions parallel)
    {
        var (green, nodes, places) = (model.GreenAt(omega), space.Nodes, origins.Value);
        var length = 1 / Math.Max(green.Wavenumber.Magnitude, 4 / space.Bounds.Size.Length);
        Complex Source(int source, Vec at, Vec? direction) =>
            BoundaryModel.Multipole(
                green,
                at - places[source],
                kind == InnerSources.Dipole ? 0 : 1,
                nodes[source].Normal,
                direction,
                kind == InnerSources.Monopole ? 0 : new Complex(0, -length)
            );

        // A pressure is brought to the size of a slope.
        Complex Condition(int patch, Vec normal, Func<Vec?, Complex> field) =>
            model.LawOf(patch, omega) is var (fixesPressure, robin) && fixesPressure
                ? field(null) / length
                : field(-1 * normal) + (robin == 0 ? 0 : robin * field(null));
        Complex Wanted(int patch, Vec at, Vec normal, Complex[] mix) =>
            model.GivenOn(patch, mix, omega) / (model.LawOf(patch, omega).FixesPressure ? length : 1)
            - Condition(patch, normal, direction => model.Incident(green, mix, at, direction));
        var matrix = new ComplexMatrix(nodes.Length, nodes.Length);
        Parallel.For(0, nodes.Length, parallel, row =>
        {
            for (var column = 0; column < nodes.Length; column++)
            {
                matrix[row][column] = Condition(nodes[row].Patch, nodes[row].Normal, direction =>
                    Source(column, nodes[row].Position, direction)
                );
            }
        });
        var factors = new ComplexLu(matrix, parallel);
        var values = Array.ConvertAll(mixes, mix =>
        {
            var strengths = factors.Solve(
                Array.ConvertAll(nodes, node => Wanted(node.Patch, node.Position, node.Normal, mix))
            );
            Complex Field(Vec at, Vec? direction)
            {
                var sum = Complex.Zero;
                for (var source = 0; source < strengths.Length; source++)
                {
                    sum += strengths[source] * Source(source, at, direction);
                }

                return sum;
            }

            var squares = new Vec[space.Patches.Count];
            Parallel.For(0, squares.Length, parallel, patch =>
            {
                foreach (var sample in space.Plain(patch).ToArray())
                {
                    var wanted = Wanted(patch, sample.Position, sample.Area / sample.Size, mix);
                    var miss =
                        Condition(patch, sample.Area / sample.Size, direction => Field(sample.Position, direction))
                        - wanted;
                    squares[patch] += sample.Size * new Vec(Math.Pow(miss.Magnitude, 2), Math.Pow(wanted.Magnitude, 2));
                }
            });
            Complex[] OnNodes(Func<Vec, Vec?> direction) =>
                Array.ConvertAll(nodes, node =>
                    Field(node.Position, direction(node.Normal))
                    + model.Incident(green, mix, node.Position, direction(node.Normal))
                );
            return (Complex[])
                [
                    .. model.Channels.Select(channel =>
                        model.Read(channel, green, mix, omega, direction => Field(channel.Receiver.Position, direction))
                    ),
                    .. hasPower
                        ? [model.Power(OnNodes(_ => null), OnNodes(normal => -1 * normal), omega)]
                        : Array.Empty<Complex>(),
                    Math.Sqrt(squares.Sum(square => square.X) / Math.Max(double.Epsilon, squares.Sum(square => square.Y))),
                ];
        });
        var misfit = values.Max(own => own[^1].Real);
        return new Response(
            hasMisfit ? values : Array.ConvertAll(values, own => own[..^1]),
            misfit > PoorFit
                ? $"the sources miss the boundary's data by {100 * misfit:F0}% between the nodes; use more nodes, another depth or hybrid sources, or for a body with edges, boundary elements"
                : null
        );
    }
}
