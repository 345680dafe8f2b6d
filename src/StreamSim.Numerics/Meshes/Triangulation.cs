using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Meshes;

/// <summary>
/// Meshes of straight-sided triangles. A triangle a, b, c runs anticlockwise, and is held as the quadrilateral a, b, c, c.
/// </summary>
public static class Triangulation
{
    /// <summary>The element's side along each edge: from a to b, from b to c, and from c to a.</summary>
    public static ReadOnlySpan<int> SideOfEdge => [2, 1, 0];

    /// <summary>Cuts each quadrilateral along its shorter diagonal. Triangles stay as they are, and all stay in order.</summary>
    public static Mesh Of(Mesh mesh)
    {
        double Distance(int a, int b) => (mesh.Vertices[a] - mesh.Vertices[b]).Length;
        return mesh.Dimension != 2 ? mesh : Replace(mesh, mesh.Vertices, element => mesh.CornersOf(element).ToArray() switch
                {
                    [var a, var b, var c, var d] when c == d =>
                    [
                        [a, b, c],
                    ],
                    [var a, var b, var c, var d] when Distance(a, d) < (1 + 1e-9) * Distance(b, c) =>
                    [
                        [a, b, d],
                        [a, d, c],
                    ],
                    var corners => [corners[..3], [corners[1], corners[3], corners[2]]],
                });
    }

    /// <summary>Cuts every triangle into similar ones, with so many along each edge.</summary>
    public static Mesh Refine(Mesh mesh, int parts)
    {
        if (mesh.Dimension != 2 || parts == 1)
        {
            return MeshRefiner.Refine(mesh, parts);
        }

        var (vertices, known) = (mesh.Vertices.ToList(), new Dictionary<(int, int, int), int>());
        IEnumerable<int[]> Children(int element)
        {
            var (corners, inner) = (mesh.CornersOf(element).ToArray(), -1 - element);
            int At(int i, int j)
            {
                var ends = corners.Zip([parts - i - j, i, j]).Where(end => end.Second > 0).Order().ToList();
                var key = ends.Count == 3 ? (inner, i, j) : (ends[0].First, ends[^1].First, ends[0].Second);
                if (ends.Count > 1 && known.TryAdd(key, vertices.Count))
                {
                    vertices.Add(
                        ends.Select(end => (double)end.Second / parts * mesh.Vertices[end.First]).Aggregate((a, b) => a + b)
                    );
                }

                return ends.Count > 1 ? known[key] : ends[0].First;
            }

            for (var j = 0; j < parts; j++)
            {
                for (var i = 0; i + j < parts; i++)
                {
                    yield return [At(i, j), At(i + 1, j), At(i, j + 1)];
                    if (i + j + 1 < parts)
                    {
                        yield return [At(i + 1, j + 1), At(i, j + 1), At(i + 1, j)];
                    }
                }
            }
        }

        return Replace(mesh, vertices, Children);
    }

    /// <summary>A child's edge takes over the boundary of the side that both its ends lie on.</summary>
    private static Mesh Replace(Mesh mesh, IReadOnlyList<Vec> vertices, Func<int, IEnumerable<int[]>> childrenOf)
    {
        var (corners, parents, faces) = (new List<int>(), new List<int>(), new List<BoundaryFace>());
        var outer = mesh.BoundaryFaces.ToLookup(face => face.Element);
        for (var element = 0; element < mesh.ElementCount; element++)
        {
            foreach (var child in childrenOf(element))
            {
                foreach (var face in outer[element])
                {
                    var ends = Array.ConvertAll(mesh.VerticesOf(element, face.Side), vertex => vertices[vertex]);
                    var along = ends[1] - ends[0];
                    bool IsOn(int corner) =>
                        (vertices[child[corner % 3]] - ends[0]).Cross(along).Length <= 1e-7 * along.Dot(along);
                    faces.AddRange(
                        Enumerable
                            .Range(0, 3)
                            .Where(edge => IsOn(edge) && IsOn(edge + 1))
                            .Select(edge => new BoundaryFace(parents.Count, SideOfEdge[edge], face.Boundary))
                    );
                }

                corners.AddRange([.. child, child[2]]);
                parents.Add(element);
            }
        }

        return mesh with
        {
            Vertices = [.. vertices],
            Corners = [.. corners],
            Materials = [.. parents.Select(parent => mesh.Materials[parent])],
            FileIds = mesh.FileIds is { } ids
                ? [.. parents.Where(parent => parent < ids.Length).Select(parent => ids[parent])]
                : null,
            BoundaryFaces = [.. faces],
            CurvedNodes = null,
        };
    }
}
