using StreamSim.Cases.Meshes;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Reading;

/// <summary>
/// A boundary patch takes whole faces. These are the areas by which it differs from the patch as written; in 2D they are lengths.
/// </summary>
/// <param name="Taken">The area of the faces that the patch takes.</param>
/// <param name="Written">The area of the boundary that is inside the patch's outline, and in no later patch.</param>
/// <param name="Astray">The area that is in one of those two and not in the other.</param>
internal readonly record struct PatchAreas(double Taken, double Written, double Astray)
{
    /// <summary>The samples over a face that an outline may cross. They give its share to a few parts in a thousand.</summary>
    private const int Samples = 1024;

    /// <param name="faces">The faces of the boundary that the patch is on, each with whether the patch takes it.</param>
    /// <param name="isWritten">Whether a point of a face, given by its index, belongs to the patch as written.</param>
    public static PatchAreas Of(
        PatchOutline outline,
        IEnumerable<(int Index, Patch Shape, bool IsTaken)> faces,
        Func<int, Vec, bool> isWritten
    )
    {
        var sum = default(PatchAreas);
        foreach (var (index, shape, isTaken) in faces)
        {
            Vec[] rim = [.. shape.Outline().SelectMany(chord => new[] { chord.From, chord.To })];
            var bounds = rim.Aggregate(Box.Empty, (box, point) => box.Including(point));
            if (!isTaken && !outline.MayOverlap(bounds))
            {
                continue;
            }

            var isWhole = isTaken && Array.TrueForAll(rim, point => isWritten(index, point));
            var (area, inside) = Measure(shape, isWhole ? 4 : Samples, point => isWritten(index, point));
            sum = new PatchAreas(
                sum.Taken + (isTaken ? area : 0),
                sum.Written + inside,
                sum.Astray + (isTaken ? area - inside : inside)
            );
        }

        return sum;
    }

    /// <summary>The area of a face, and of the part of it that meets a condition, by the midpoint rule.</summary>
    public static (double Area, double Inside) Measure(Patch face, int samples, Func<Vec, bool> isInside)
    {
        var isCurve = face.Shape.Dimension == 1;
        var perAxis = isCurve ? samples : (int)Math.Sqrt(samples);
        var weight = (isCurve ? 2.0 : 4.0) / samples;
        var area = 0.0;
        var inside = 0.0;
        for (var sample = 0; sample < samples; sample++)
        {
            var xi = (2 * (sample % perAxis) + 1.0) / perAxis - 1;
            var eta = isCurve ? 0 : (2 * (sample / perAxis) + 1.0) / perAxis - 1;
            var point = face.At(new Vec(xi, eta));
            area += weight * point.Area.Length;
            inside += isInside(point.Position) ? weight * point.Area.Length : 0;
        }

        return (area, inside);
    }
}
