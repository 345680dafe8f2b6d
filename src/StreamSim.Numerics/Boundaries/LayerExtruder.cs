using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Numerics.Boundaries;

/// <summary>
/// Extends one flat side of a mesh outwards by rows of elements. The flanks of the extension continue the boundaries that
/// they meet, so extending the next side fills the corners.
/// </summary>
public sealed class LayerExtruder(Mesh mesh, LayerSide layer, Box interior)
{
    private readonly List<Vec> vertices = [.. mesh.Vertices];
    private readonly List<int> corners = [.. mesh.Corners];
    private readonly List<int> materials = [.. mesh.Materials];
    private readonly List<Vec[]?>? curved = mesh.CurvedNodes?.ToList();
    private readonly Dictionary<int, int> firstCopy = [];

    private int Axis => layer.Side / 2;

    /// <summary>The side of a box on which a face lies, facing out; −1 if there is none.</summary>
    public static int SideOf(Mesh mesh, BoundaryFace face, Box box)
    {
        var (centre, normal) = mesh.Face(face.Element, face.Side);
        var axis = Enumerable.Range(0, mesh.Dimension).MaxBy(candidate => Math.Abs(normal[candidate]));
        var plane = normal[axis] > 0 ? box.Max[axis] : box.Min[axis];
        var isFlat = mesh.VerticesOf(face.Element, face.Side)
            .Select(vertex => mesh.Vertices[vertex])
            .Append(centre)
            .All(point => Math.Abs(point[axis] - plane) <= 1e-7 * box.Size.Length);
        return isFlat ? 2 * axis + (normal[axis] > 0 ? 1 : 0) : -1;
    }

    public Mesh Extrude(Func<int, bool> isLayer)
    {
        var isCovered = mesh.BoundaryFaces.ToLookup(face => isLayer(face.Boundary) && SideOf(mesh, face, interior) == layer.Side);
        var (faces, beside) = (isCovered[false].ToList(), new Dictionary<(int, int), int>());
        foreach (var face in faces)
        {
            Flanks(face).ForEach(flank => beside[flank.Edge] = face.Boundary);
        }

        foreach (var face in isCovered[true])
        {
            var flanks = Flanks(face).FindAll(flank => beside.ContainsKey(flank.Edge));
            for (var row = 0; row < layer.Elements; row++)
            {
                faces.AddRange(flanks.Select(flank => new BoundaryFace(materials.Count, flank.Side, beside[flank.Edge])));
                AddElement(face, row);
            }

            faces.Add(face with { Element = materials.Count - 1 });
        }

        return mesh with
        {
            Vertices = [.. vertices],
            Corners = [.. corners],
            Materials = [.. materials],
            CurvedNodes = curved?.ToArray(),
            BoundaryFaces = [.. faces],
        };
    }

    /// <summary>The sides of a face's element that meet the face, and the ends of the edge at which each does.</summary>
    private List<(int Side, (int, int) Edge)> Flanks(BoundaryFace face)
    {
        var own = mesh.VerticesOf(face.Element, face.Side);
        return
        [
            .. Enumerable
                .Range(0, 2 * mesh.Dimension)
                .Where(side => side / 2 != face.Side / 2)
                .Select(side => (side, mesh.VerticesOf(face.Element, side).Intersect(own).ToList()))
                .Select(flank => (flank.side, (flank.Item2.Min(), flank.Item2.Max()))),
        ];
    }

    /// <summary>The new element keeps its parent's reference axes.</summary>
    private void AddElement(BoundaryFace face, int row)
    {
        var (across, end) = (face.Side / 2, face.Side % 2);
        for (var corner = 0; corner < 1 << mesh.Dimension; corner++)
        {
            var vertex = mesh.CornersOf(face.Element)[corner & ~(1 << across) | end << across];
            corners.Add(Copy(vertex, row + ((corner >> across & 1) == end ? 1 : 0)));
        }

        materials.Add(mesh.Materials[face.Element]);
        if (mesh.Dimension == 2 || mesh.CurvedNodes?[face.Element] is null)
        {
            curved?.Add(null);
            return;
        }

        var (parent, outward) = (mesh.ShapeOf(face.Element), 2 * end - 1);
        curved!.Add([
            .. ReferenceElement
                .Quadratic(3)
                .Points.Select(xi => Moved(parent.Position(xi.With(across, outward)), row + (1 + outward * xi[across]) / 2)),
        ]);
    }

    private int Copy(int vertex, int row)
    {
        if (firstCopy.TryAdd(vertex, vertices.Count))
        {
            vertices.AddRange(Enumerable.Range(1, layer.Elements).Select(rows => Moved(mesh.Vertices[vertex], rows)));
        }

        return row == 0 ? vertex : firstCopy[vertex] + row - 1;
    }

    private Vec Moved(Vec point, double rows) =>
        point.With(
            Axis,
            layer.Side % 2 == 0
                ? interior.Min[Axis] - rows * layer.Thickness / layer.Elements
                : interior.Max[Axis] + rows * layer.Thickness / layer.Elements
        );
}
