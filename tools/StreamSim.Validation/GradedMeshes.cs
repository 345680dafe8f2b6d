using System.Text;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Validation;

/// <summary>Meshes with a few small cells, and the Gmsh files that give them to a case.</summary>
public static class GradedMeshes
{
    /// <summary>Draws the cells within a radius towards a place, where they shrink by a factor.</summary>
    public static Mesh Spot(Mesh mesh, Vec centre, double radius, double factor) =>
        mesh with
        {
            Vertices = Array.ConvertAll(mesh.Vertices, vertex =>
                (vertex - centre).Length / radius is < 1 and var share
                    ? centre + (1 / factor + (1 - 1 / factor) * share * share * (3 - 2 * share)) * (vertex - centre)
                    : vertex
            ),
        };

    /// <summary>A box with one sheet of thin cells across each axis, so that they reach every side.</summary>
    /// <param name="at">Where the sheets begin, which must be on the faces of the cells.</param>
    public static Mesh Sheets(Vec size, int[] cells, Vec at, double factor) =>
        BoxMesher.FromLines([
            .. cells.Select(
                (count, axis) =>
                    BoxMesher.Divide(0, size[axis], count).Append(at[axis] + size[axis] / count / factor).Order().ToArray()
            ),
        ]);

    /// <param name="asSimplices">Whether to cut each cell into triangles or tetrahedra.</param>
    public static (string Name, byte[] Contents) File(Mesh mesh, bool asSimplices = false)
    {
        int[] round = [0, 1, 3, 2, 4, 5, 7, 6];
        var cells = asSimplices
            ? SampleMeshes.Simplices(mesh)
            : Enumerable
                .Range(0, mesh.ElementCount)
                .Select(cell => Array.ConvertAll(round[..(1 << mesh.Dimension)], corner => mesh.CornersOf(cell)[corner]));
        return ("cells.msh", Gmsh(mesh.Dimension, mesh.Vertices, [.. cells]));
    }

    /// <param name="cells">Their vertices, in Gmsh's order.</param>
    public static byte[] Gmsh(int dimension, Vec[] vertices, int[][] cells)
    {
        string[] lines =
        [
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat",
            $"$Nodes\n{vertices.Length}",
            .. vertices.Select((x, index) => $"{index + 1} {x.X} {x.Y} {x.Z}"),
            $"$EndNodes\n$Elements\n{cells.Length}",
            .. cells.Select(
                (cell, index) =>
                    $"{index + 1} {2 * dimension - (cell.Length == dimension + 1 ? 2 : 1)} 0 {string.Join(' ', cell.Select(node => node + 1))}"
            ),
            "$EndElements\n",
        ];
        return Encoding.UTF8.GetBytes(string.Join('\n', lines));
    }
}
