using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Meshes;

/// <summary>The upper side of a mesh, as its elements really have it.</summary>
public sealed class TopSurface(Mesh mesh, PointLocator locator, IEnumerable<BoundaryFace> faces)
{
    private readonly ILookup<int, int> sides = faces.ToLookup(face => face.Element, face => face.Side);

    /// <summary>The greatest height of the boundary over a horizontal position; null if the mesh is not there.</summary>
    public double? HeightAt(Vec position)
    {
        var up = mesh.Dimension - 1;
        return locator
            .Near(new Box(position.With(up, double.MinValue), position.With(up, double.MaxValue)))
            .SelectMany(element => sides[element].Select(side => Pierce(element, side, position)))
            .Max();
    }

    /// <summary>Newton's method for the place on a face and the height at which the vertical meets it.</summary>
    private double? Pierce(int element, int side, Vec position)
    {
        var (shape, up, across) = (mesh.ShapeOf(element), mesh.Dimension - 1, side / 2);
        var xi = (side % 2 * 2 - 1) * Vec.Unit(across);
        for (var iteration = 0; iteration < 30 && xi.Length < 10; iteration++)
        {
            var (jacobian, here) = (shape.Jacobian(xi), shape.Position(xi));
            Vec Column(int axis) => axis == across ? Vec.Unit(up) : jacobian[axis];
            var change = new Matrix3(Column(0), Column(1), Column(2)).Solve((position - here).With(up, 0)).With(across, 0);
            xi += change;
            if (change.Length < 1e-9)
            {
                return xi.ToArray(3).All(x => Math.Abs(x) <= 1 + 1e-7) ? shape.Position(xi)[up] : null;
            }
        }

        return null;
    }
}
