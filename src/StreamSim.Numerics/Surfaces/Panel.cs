using System.Runtime.CompilerServices;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Surfaces;

/// <summary>
/// A flat triangle or quadrilateral, anticlockwise about its normal. A warped one is projected onto its mean plane (Hess and
/// Smith).
/// </summary>
public sealed class Panel
{
    private static readonly TriangleRule Regular = new(3),
        Singular = new(8);

    public Panel(Vec[] points)
    {
        var mean = points.Aggregate((a, b) => a + b) / points.Length;
        var area = 0.5 * (points[2] - points[0]).Cross(points[^1] - points[1]);
        (Area, Normal) = (area.Length, area / area.Length);
        Corners = Array.ConvertAll(points, point => point - Normal.Dot(point - mean) * Normal);
        Centroid =
            Fan(mean)
                .Aggregate(default(Vec), (sum, piece) =>
                    sum + Normal.Dot((piece.B - mean).Cross(piece.C - mean)) / (6 * Area) * (piece.B + piece.C - 2 * mean)
                ) + mean;
    }

    public Vec[] Corners { get; }

    public Vec Normal { get; }

    public double Area { get; }

    public Vec Centroid { get; }

    /// <summary>The triangles from a point to each edge.</summary>
    public IEnumerable<Matrix3> Fan(Vec apex) =>
        Corners.Select((corner, index) => new Matrix3(apex, corner, Corners[(index + 1) % Corners.Length]));

    /// <summary>
    /// ∫ dS / R, and the solid angle ∫ (y − x)·n dS / R³, in closed form (van Oosterom and Strackee 1983). For a point on the
    /// panel the angle is undefined.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Single, double Angle) Potentials(Vec point)
    {
        var (logarithms, angle, first) = (0.0, 0.0, Corners[0] - point);
        var (a, start, firstLength) = (first, first.Length, first.Length);
        for (var corner = 1; corner <= Corners.Length; corner++)
        {
            var b = Corners[corner % Corners.Length] - point;
            var (end, length, across) = (b.Length, (b - a).Length, a.Cross(b));
            logarithms +=
                start + end > (1 + 1e-14) * length
                    ? Normal.Dot(across) / length * Math.Log((start + end + length) / (start + end - length))
                    : 0;
            if (corner > 1 && corner < Corners.Length)
            {
                angle +=
                    2
                    * Math.Atan2(
                        first.Dot(across),
                        firstLength * (start * end + a.Dot(b)) + first.Dot(a) * end + first.Dot(b) * start
                    );
            }

            (a, start) = (b, end);
        }

        return (logarithms - Math.Abs(Normal.Dot(first) * angle), angle);
    }

    /// <summary>
    /// Visits points and their areas, for a kernel that is like 1 / R at a target: its centroid, or a point off it.
    /// </summary>
    public void Integrate(Vec target, Action<Vec, double> visit)
    {
        for (var corner = 0; target == Centroid && corner < Corners.Length; corner++)
        {
            Singular.Visit(new Matrix3(target, Corners[corner], Corners[(corner + 1) % Corners.Length]), visit);
        }

        for (var corner = 2; target != Centroid && corner < Corners.Length; corner++)
        {
            Regular.Cover(new Matrix3(Corners[0], Corners[corner - 1], Corners[corner]), target, visit);
        }
    }

    /// <summary>The distance to its nearest point, and the weights of its corners there.</summary>
    public (double Distance, double[] Weights) Nearest(Vec point)
    {
        var (count, mean) = (Corners.Length, Corners.Aggregate((a, b) => a + b) / Corners.Length);
        return Fan(mean)
            .Select(
                (piece, index) =>
                {
                    // A point beyond this triangle goes to its outer edge; the best of all triangles is then the nearest point.
                    var (b, c, _) = new Matrix3(piece.B - mean, piece.C - mean, Normal).Solve(point - mean);
                    var along = Math.Clamp(
                        (point - piece.B).Dot(piece.C - piece.B) / Math.Pow((piece.C - piece.B).Length, 2),
                        0,
                        1
                    );
                    (b, c) = Math.Min(b, c) >= -1e-9 && b + c <= 1 ? (b, c) : (1 - along, along);
                    var weights = Enumerable.Repeat((1 - b - c) / count, count).ToArray();
                    (weights[index], weights[(index + 1) % count]) = (weights[index] + b, weights[(index + 1) % count] + c);
                    return (Distance: (piece * new Vec(1 - b - c, b, c) - point).Length, weights);
                }
            )
            .MinBy(candidate => candidate.Distance);
    }
}
