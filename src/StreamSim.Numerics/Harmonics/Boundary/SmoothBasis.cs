using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Harmonics.Boundary;

/// <summary>Fields in the fluid that vary little along the surface within some length ℓ.</summary>
internal interface ISmoothBasis
{
    int Count { get; }

    /// <summary>What a probe reads of each field.</summary>
    Complex[] Row(LayerProbe probe);

    /// <summary>What a probe reads of a weighted sum of the fields.</summary>
    Func<LayerProbe, Complex> Sum(Complex[] weights);
}

/// <summary>Single layers whose densities are Poisson's kernels (r² + ℓ²)^(−d/2), in d dimensions, about ℓ / 2 apart.</summary>
internal sealed class SmoothDensities : ISmoothBasis
{
    private readonly DenseMatrix kernels;

    public SmoothDensities(BoundarySpace space, double length, ParallelOptions parallel)
    {
        var centres = space.SpreadNodes(_ => length / 2);
        kernels = DenseMatrix.ByRows(space.Nodes.Length, centres.Count, parallel, (node, row) =>
        {
            for (var column = 0; column < row.Length; column++)
            {
                var offset = (space.Nodes[node].Position - space.Nodes[centres[column]].Position) / length;
                row[column] = Math.Pow(1 + offset.Dot(offset), -space.Dimension / 2.0);
            }

            // Rows of unit length give the density the same variance everywhere.
            var norm = Math.Sqrt(DenseKernel.Dot(row, row));
            for (var column = 0; column < row.Length; column++)
            {
                row[column] /= norm;
            }
        });
    }

    public int Count => kernels.Columns;

    public Complex[] Row(LayerProbe probe) => kernels.Times(probe.Backed, isTransposed: true);

    public Func<LayerProbe, Complex> Sum(Complex[] weights)
    {
        var density = kernels.Times(weights);
        return probe => ComplexKernel.Dot(probe.Backed, density);
    }
}

/// <summary>
/// Point sources ℓ beyond the surface, on the side that has no fluid. Their fields stay smooth at the surface's edges and
/// corners, where that of a smooth density does not. Each is a monopole with a dipole, so that they have no resonances.
/// </summary>
internal sealed class EquivalentSources : ISmoothBasis
{
    private readonly Green green;
    private readonly Complex dipole;
    private readonly List<(Vec Position, Vec Normal)> sources = [];

    /// <param name="room">For each node, how far the side without fluid reaches behind it.</param>
    public EquivalentSources(BoundaryModel model, Green green, double length, double[] room)
    {
        this.green = green;
        dipole = new Complex(0, -1 / Math.Max(green.Wavenumber.Magnitude, 2 / length));
        var kept = model.Space.SpreadNodes(node => room[node] >= length ? length / 2 : double.PositiveInfinity);
        foreach (var node in kept.Select(index => model.Space.Nodes[index]))
        {
            var intoFluid = -model.Sign * node.Normal;
            sources.Add((node.Position - length * intoFluid, intoFluid));
        }
    }

    public int Count => sources.Count;

    public Complex[] Row(LayerProbe probe) =>
        [
            .. sources.Select(source =>
                BoundaryModel.Multipole(green, probe.Position - source.Position, 1, source.Normal, probe.Direction, dipole)
            ),
        ];

    public Func<LayerProbe, Complex> Sum(Complex[] weights) => probe => ComplexKernel.Dot(Row(probe), weights);
}
