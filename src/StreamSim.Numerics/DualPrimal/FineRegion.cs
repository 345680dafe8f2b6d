using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Numerics.DualPrimal;

/// <summary>The cells of a box mesh that are cut finer and take half steps: those whose centres lie within some limits.</summary>
/// <param name="Parts">Along each axis of such a cell.</param>
public sealed record FineRegion(Box Limits, int Parts)
{
    /// <summary>The coarse cells and then the fine ones, which share no vertices with them.</summary>
    public Mesh Cut(Mesh mesh)
    {
        int[] cut = [.. Cells(mesh)];
        var (coarse, fine) = (
            Part(mesh, [.. Enumerable.Range(0, mesh.ElementCount).Except(cut)]),
            MeshRefiner.Refine(Part(mesh, cut), Parts)
        );
        return mesh with
        {
            Vertices = [.. coarse.Vertices, .. fine.Vertices],
            Corners = [.. coarse.Corners, .. fine.Corners.Select(vertex => coarse.Vertices.Length + vertex)],
            Materials = [.. coarse.Materials, .. fine.Materials],
            FineElements = fine.ElementCount,
            BoundaryFaces =
            [
                .. coarse.BoundaryFaces,
                .. fine.BoundaryFaces.Select(face => face with { Element = coarse.ElementCount + face.Element }),
            ],
        };
    }

    public IEnumerable<int> Cells(Mesh mesh) =>
        Enumerable.Range(0, mesh.ElementCount).Where(element => Limits.Contains(mesh.CentroidOf(element)));

    private static Mesh Part(Mesh mesh, int[] elements)
    {
        var place = elements.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        return mesh with
        {
            Corners = [.. elements.SelectMany(element => mesh.CornersOf(element).ToArray())],
            Materials = Array.ConvertAll(elements, element => mesh.Materials[element]),
            BoundaryFaces =
            [
                .. mesh
                    .BoundaryFaces.Where(face => place.ContainsKey(face.Element))
                    .Select(face => face with { Element = place[face.Element] }),
            ],
        };
    }
}
