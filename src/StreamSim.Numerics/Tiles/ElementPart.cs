using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Tiles;

/// <summary>A corner, edge, face or the interior of the reference element, with the points strictly inside it.</summary>
/// <param name="Corners">Its corners, its own first axis running fastest.</param>
/// <param name="Points">Its points, in the same sense.</param>
internal sealed record ElementPart(int[] Corners, int[] Points)
{
    public static ElementPart[] AllOf(ReferenceElement reference)
    {
        var corners = new ReferenceElement(reference.Dimension, 1);
        return
        [
            .. Enumerable
                .Range(0, Axes.Power(3, reference.Dimension))
                .Select(code => new ElementPart(
                    Matching(corners, code, wholeAxis: true),
                    Matching(reference, code, wholeAxis: false)
                ))
                .Where(part => part.Points.Length > 0),
        ];
    }

    /// <summary>
    /// Where a point comes in an order that every element agrees on: from the corner with the lowest vertex number, first
    /// towards the lower of its two neighbours.
    /// </summary>
    /// <param name="vertices">The mesh's vertex at each of <see cref="Corners"/>.</param>
    /// <param name="ranks">Receives the place of each of <see cref="Points"/>.</param>
    public void Rank(ReadOnlySpan<int> vertices, int perAxis, Span<int> ranks)
    {
        if (vertices.Length != 4)
        {
            var reversed = vertices.Length == 2 && vertices[0] > vertices[1];
            for (var i = 0; i < Points.Length; i++)
            {
                ranks[i] = reversed ? perAxis - 1 - i : i;
            }

            return;
        }

        var origin = vertices.IndexOf(Math.Min(Math.Min(vertices[0], vertices[1]), Math.Min(vertices[2], vertices[3])));
        var (strideI, strideJ) = vertices[origin ^ 1] < vertices[origin ^ 2] ? (1, perAxis) : (perAxis, 1);
        for (var j = 0; j < perAxis; j++)
        {
            for (var i = 0; i < perAxis; i++)
            {
                ranks[j * perAxis + i] =
                    ((origin & 1) == 0 ? i : perAxis - 1 - i) * strideI + ((origin & 2) == 0 ? j : perAxis - 1 - j) * strideJ;
            }
        }
    }

    /// <param name="code">A digit in base 3 per axis: 0 for its low end, 1 for between, 2 for its high end.</param>
    private static int[] Matching(ReferenceElement element, int code, bool wholeAxis) =>
        [
            .. Enumerable
                .Range(0, element.PointCount)
                .Where(point =>
                    Enumerable
                        .Range(0, element.Dimension)
                        .All(axis =>
                        {
                            var (digit, index) = (
                                code
                                    / (
                                        axis == 0 ? 1
                                        : axis == 1 ? 3
                                        : 9
                                    )
                                    % 3,
                                element.IndexAlong(axis, point)
                            );
                            return digit == 1
                                ? wholeAxis || (index > 0 && index < element.Degree)
                                : index == digit / 2 * element.Degree;
                        })
                ),
        ];
}
