using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Modes;

/// <summary>Rough sizes of a body's modes, known before they are solved for.</summary>
public static class ModeScales
{
    /// <summary>An angular frequency near the lowest above zero: that of half a wave across a body.</summary>
    public static double Lowest(IEnumerable<Medium> media, double diameter) =>
        media.Min(medium => Math.PI / diameter * medium.SpeedAt(Math.PI / diameter));

    public static double Lowest(WaveModel model) =>
        Math.Min(
            Lowest(
                model.Mesh.Materials.Distinct().Select(index => model.Materials[index].Typical),
                model.Mesh.Bounds().Size.Length
            ),
            model.Immersed is { } sheet ? Lowest(sheet.Model) : double.MaxValue
        );

    /// <summary>A little over the wavenumber of some mode in a rigid box, which leaves room for walls that are held.</summary>
    public static double Wavenumber(Vec size, int count)
    {
        var (queue, seen) = (new PriorityQueue<Vec, double>([(default, 0)]), new HashSet<Vec>());
        for (var passed = 0; passed < count; passed++)
        {
            var halfWaves = queue.Dequeue();
            foreach (
                var next in Enumerable
                    .Range(0, 3)
                    .Where(axis => size[axis] > 0)
                    .Select(axis => halfWaves + Vec.Unit(axis))
                    .Where(seen.Add)
            )
            {
                queue.Enqueue(
                    next,
                    Enumerable.Range(0, 3).Sum(axis => next[axis] > 0 ? Math.Pow(next[axis] / size[axis], 2) : 0)
                );
            }
        }

        queue.TryPeek(out _, out var square);
        return Math.PI * (Math.Sqrt(square) + 1.5 / size.ToArray(3).Max());
    }

    /// <summary>The highest frequency in Hz that a model's elements resolve.</summary>
    public static double Resolved(WaveModel model, int degree) =>
        Enumerable
            .Range(0, model.Mesh.ElementCount)
            .Select(element => (Shape: model.Mesh.ShapeOf(element), Material: model.MaterialOf(element)))
            .Select(cell =>
                (
                    Waves: Dispersion.WavelengthsPerElement(degree) / cell.Shape.Size.Longest,
                    Medium: cell.Material.At(cell.Shape.Centre)
                )
            )
            .Select(cell => cell.Waves * cell.Medium.SpeedAt(2 * Math.PI * cell.Waves))
            .Append(model.Immersed is { } sheet ? Resolved(sheet.Model, sheet.Model.Degree) : double.MaxValue)
            .Min();
}
