using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Harmonics.Boundary;

/// <summary>
/// A place at which a pressure is read, or with a direction its slope, and the rows that give that from a density.
/// </summary>
internal sealed record LayerProbe(Vec Position, Vec? Direction, Complex[] Plain, Complex[] Backed);

/// <summary>
/// The field ∫ g φ of a density φ on a surface, as rows that multiply φ at the nodes. Outside a body, such a layer cannot stand
/// for every field at the resonances of the inside. So each row has a second form, backed by a layer i φ up to a quarter of a
/// wavelength inside the body, which has no such frequencies.
/// </summary>
internal sealed class SingleLayer
{
    private readonly BoundaryModel model;
    private readonly BoundarySpace space;
    private readonly Green green;
    private readonly List<(int Node, Vec Position, Complex Strength)> backing = [];

    /// <param name="depths">For each node, how far the side without fluid reaches behind it.</param>
    public SingleLayer(BoundaryModel model, Green green, double[] depths)
    {
        this.model = model;
        this.green = green;
        space = model.Space;
        var wavenumber = green.Wavenumber.Magnitude;

        // A convex body's first resonance has k r ≥ π / 2, where r is the radius of the largest ball inside it.
        if (!model.IsOutside || wavenumber * depths.Max() < 1.2)
        {
            return;
        }

        foreach (var (index, node) in space.Nodes.Index())
        {
            // The backing is a point source for each node. It fades out where it is too shallow to pass for a layer.
            var depth = Math.Min(depths[index] / 2, Math.PI / 2 / wavenumber);
            var spacing = space.SizeOf(node.Patch) / (space.Degree + 1) / Math.Sqrt(space.Dimension - 1);
            var fade = Math.Clamp(2 * (depth / spacing - 0.7), 0, 1);
            if (fade > 0)
            {
                backing.Add((index, node.Position - depth * node.Normal, new Complex(0, -fade * node.Area)));
            }
        }
    }

    public LayerProbe Pressure(Vec position)
    {
        var layers = new LayerPotentials(space, green);
        layers.Add(position, 1);
        return WithBacking(layers.Single, position, null);
    }

    /// <summary>The pressure's slope out of the fluid at a point of the surface, which is φ / 2 + ∫ φ ∂g/∂nₓ.</summary>
    public LayerProbe Slope(int patch, Vec xi)
    {
        // The slope is found at the patch's nodes and interpolated, since φ jumps at the patch's edges.
        var layers = new LayerPotentials(space, green);
        foreach (var (own, weight) in space.Values(xi).Index().Where(pair => Math.Abs(pair.Item) > 1e-9))
        {
            var node = patch * space.PerPatch + own;
            layers.Add(space.Nodes[node].Position, weight, space.FinestAtNodes, model.Sign * space.Nodes[node].Normal);
            layers.Double[node] += weight / 2;
        }

        // The patch's centre stands in at the tip of a triangle, where the map has no normal.
        var point = space.Patches[patch].At(xi);
        var centreArea = space.Patches[patch].At(default).Area;
        var area = point.Area.Length > 1e-6 * centreArea.Length ? point.Area : centreArea;
        return WithBacking(layers.Double, point.Position, model.Sign / area.Length * area);
    }

    private LayerProbe WithBacking(Complex[] plain, Vec position, Vec? direction)
    {
        Complex[] backed = [.. plain];
        foreach (var (node, origin, strength) in backing)
        {
            backed[node] += BoundaryModel.Multipole(green, position - origin, strength, default, direction);
        }

        return new LayerProbe(position, direction, plain, backed);
    }
}
