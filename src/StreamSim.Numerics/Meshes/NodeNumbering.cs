using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Meshes;

internal static class NodeNumbering
{
    /// <summary>The node at each point of each element, numbered over the whole mesh.</summary>
    public static int[] Of(Mesh mesh, ReferenceElement reference)
    {
        var (parts, firsts, count) = (ElementPart.AllOf(reference), new Dictionary<UInt128, int>(VertexKey.Comparer), 0);
        var (numbers, ranks) = (new int[mesh.ElementCount * reference.PointCount], new int[reference.PointCount]);
        for (var element = 0; element < mesh.ElementCount; element++)
        {
            foreach (var part in parts)
            {
                var vertices = Array.ConvertAll(part.Corners, corner => mesh.CornersOf(element)[corner]);
                part.Rank(vertices, reference.Degree - 1, ranks);
                var first =
                    vertices.Length == 1 << mesh.Dimension || firsts.TryAdd(VertexKey.Of(vertices), count)
                        ? count
                        : firsts[VertexKey.Of(vertices)];
                count += first == count ? part.Points.Length : 0;
                foreach (var (index, point) in part.Points.Index())
                {
                    numbers[element * reference.PointCount + point] = first + ranks[index];
                }
            }
        }

        return numbers;
    }
}
