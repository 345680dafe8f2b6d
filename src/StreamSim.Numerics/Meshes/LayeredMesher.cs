using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Meshes;

/// <summary>
/// A structured mesh between surfaces, with element faces on each of them. Elements are curved where a surface is.
/// </summary>
public static class LayeredMesher
{
    /// <param name="horizontal">The coordinates of the element faces along each axis but the last.</param>
    /// <param name="surfaces">Heights over the horizontal position, from the bottom up.</param>
    /// <param name="rows">The elements across each layer.</param>
    public static Mesh Build(
        IReadOnlyList<double[]> horizontal,
        IReadOnlyList<Func<Vec, double>> surfaces,
        IReadOnlyList<int> rows
    )
    {
        // The vertical coordinate of the flat mesh counts layers.
        var up = horizontal.Count;
        var flat = BoxMesher.FromLines([
            .. horizontal,
            [.. rows.SelectMany((count, layer) => BoxMesher.Divide(layer, layer + 1, count)).Distinct()],
        ]);
        var mesh = flat with { Vertices = Array.ConvertAll(flat.Vertices, Lift) };
        var (points, curved) = (ReferenceElement.Quadratic(up + 1).Points, new Vec[]?[flat.ElementCount]);
        for (var element = 0; element < curved.Length; element++)
        {
            var shape = flat.ShapeOf(element);
            curved[element] = mesh.IfCurved(element, Array.ConvertAll(points, xi => Lift(shape.Position(xi))));
        }

        return mesh with
        {
            CurvedNodes = Array.Exists(curved, nodes => nodes is not null) ? curved : null,
        };

        Vec Lift(Vec point)
        {
            var layer = Math.Min((int)point[up], rows.Count - 1);
            return point.With(up, double.Lerp(surfaces[layer](point), surfaces[layer + 1](point), point[up] - layer));
        }
    }
}
