using StreamSim.Numerics.Elements;

namespace StreamSim.Numerics.Meshes;

/// <summary>Finds what makes a mesh unusable, and says where it is.</summary>
public static class MeshInspector
{
    /// <summary>Elements whose Jacobian is not positive at every one of their points.</summary>
    public static IEnumerable<string> Tangled(Mesh mesh, int degree)
    {
        var (corners, points) = (
            new ReferenceElement(mesh.Dimension, 1).Points,
            new ReferenceElement(mesh.Dimension, degree).Points
        );
        for (var element = 0; element < mesh.ElementCount; element++)
        {
            var shape = mesh.ShapeOf(element);
            var centre = shape.Jacobian(default);
            var size = centre.A.Length * centre.B.Length * centre.C.Length;

            // A straight-edged element that is far from flat at its corners is sound in between.
            var isSound =
                shape.Kind != ShapeKind.Curved && Array.TrueForAll(corners, xi => shape.Jacobian(xi).Determinant > 0.3 * size);
            if (
                !isSound
                && !Array.TrueForAll(shape.IsTriangle ? [default] : points, xi => shape.Jacobian(xi).Determinant > 1e-9 * size)
            )
            {
                yield return $"{mesh.Describe(element)} is tangled: it is flat, not convex or folded over itself";
            }
        }
    }

    /// <summary>Boundary faces that have another element just outside them, so that waves would meet a crack.</summary>
    public static IEnumerable<string> Unjoined(Mesh mesh)
    {
        var (locator, reported) = (new PointLocator(mesh), new HashSet<(int, int)>());
        foreach (var (element, side, _) in mesh.BoundaryFaces)
        {
            var (centre, normal) = mesh.Face(element, side);
            var outside = centre + 1e-4 * mesh.ShapeOf(element).Size.Thinnest * normal;
            foreach (var (other, _) in locator.Locate(outside).Where(point => point.Element != element).Take(1))
            {
                if (reported.Add((Math.Min(element, other), Math.Max(element, other))))
                {
                    yield return $"{mesh.Describe(element)} and {mesh.Describe(other)} meet at {centre.Describe(mesh.Dimension)} but share no nodes there; "
                        + "join them (in Gmsh, with Coherence or BooleanFragments)";
                }
            }
        }
    }
}
