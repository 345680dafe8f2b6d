using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Meshes;

/// <summary>Structured meshes, whose boundaries are named xmin … zmax.</summary>
public static class BoxMesher
{
    public static Mesh Uniform(Box box, IReadOnlyList<int> elements) =>
        FromLines([.. elements.Select((count, axis) => Divide(box.Min[axis], box.Max[axis], count))]);

    /// <summary>The ends of equal intervals, the first and last exact.</summary>
    public static double[] Divide(double from, double to, int intervals) =>
        [.. Enumerable.Range(0, intervals + 1).Select(i => i == intervals ? to : from + (to - from) * i / intervals)];

    /// <param name="lines">Per axis, the increasing coordinates of the element faces.</param>
    public static Mesh FromLines(IReadOnlyList<double[]> lines)
    {
        var dimension = lines.Count;
        var (rows, heights) = (lines.ElementAtOrDefault(1) ?? [0], lines.ElementAtOrDefault(2) ?? [0]);
        var (row, plane) = (lines[0].Length, lines[0].Length * rows.Length);
        var vertices = new Vec[plane * heights.Length];
        for (var vertex = 0; vertex < vertices.Length; vertex++)
        {
            vertices[vertex] = new Vec(lines[0][vertex % row], rows[vertex % plane / row], heights[vertex / plane]);
        }

        int[] counts = [row - 1, Math.Max(1, rows.Length - 1), Math.Max(1, heights.Length - 1)];
        var elementCount = counts[0] * counts[1] * counts[2];
        var corners = new int[elementCount << dimension];
        var faces = new List<BoundaryFace>();
        for (var element = 0; element < elementCount; element++)
        {
            ReadOnlySpan<int> cell = [element % counts[0], element / counts[0] % counts[1], element / counts[0] / counts[1]];
            for (var corner = 0; corner < 1 << dimension; corner++)
            {
                corners[(element << dimension) + corner] =
                    cell[0] + (corner & 1) + (cell[1] + (corner >> 1 & 1)) * row + (cell[2] + (corner >> 2)) * plane;
            }

            for (var side = 0; side < 2 * dimension; side++)
            {
                if (cell[side / 2] == side % 2 * (counts[side / 2] - 1))
                {
                    faces.Add(new BoundaryFace(element, side, side));
                }
            }
        }

        return new Mesh
        {
            Dimension = dimension,
            Vertices = vertices,
            Corners = corners,
            Materials = new int[elementCount],
            BoundaryFaces = [.. faces],
            BoundaryNames = Axes.SideNames(dimension),
        };
    }
}
