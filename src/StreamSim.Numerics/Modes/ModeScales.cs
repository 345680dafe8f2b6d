using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Elements;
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

    /// <summary>The highest frequency in Hz that a model's spectral elements resolve.</summary>
    public static double Resolved(WaveModel model, int degree) =>
        Math.Min(
            Resolved(model, shape => 2 * Math.PI * Dispersion.WavelengthsPerElement(degree) / shape.Size.Longest, 0.4),
            model.Immersed is { } sheet ? Resolved(sheet.Model, sheet.Model.Degree) : double.MaxValue
        );

    /// <summary>The highest frequency in Hz that a model resolves, given the highest wavenumber that each element does.</summary>
    /// <param name="bendingShare">
    /// The share of a bending wave's frequency at that wavenumber to trust. It is below one for elements whose slopes jump.
    /// </param>
    internal static double Resolved(WaveModel model, Func<ElementShape, double> wavenumberOf, double bendingShare)
    {
        var thickness = BendingThickness(model);
        double HertzOf(int element)
        {
            var shape = model.Mesh.ShapeOf(element);
            var wavenumber = wavenumberOf(shape);

            // A bending wave has about 0.45 k t times the shear speed.
            var slowing = Math.Min(1, bendingShare * 0.45 * wavenumber * thickness);
            return slowing * Hertz(model.MaterialOf(element).At(shape.Centre), wavenumber);
        }

        return Enumerable.Range(0, model.Mesh.ElementCount).Min(HertzOf);
    }

    /// <summary>The frequency of a medium's slowest wave at a wavenumber.</summary>
    internal static double Hertz(Medium medium, double wavenumber) => wavenumber * medium.SpeedAt(wavenumber) / (2 * Math.PI);

    /// <summary>
    /// The least size of a solid's box along an axis whose two sides are free, so that it can bend; otherwise infinity.
    /// </summary>
    private static double BendingThickness(WaveModel model)
    {
        var mesh = model.Mesh;
        if (model.Dimension == 1 || model.IsAntiplane || model.Phases is not [Phase.Solid])
        {
            return double.PositiveInfinity;
        }

        var held = mesh
            .BoundaryFaces.Where(face => model.Boundaries[face.Boundary] != BoundaryCondition.Free)
            .Select(face => mesh.Face(face.Element, face.Side).Normal)
            .ToList();
        var size = mesh.Bounds().Size;
        return Enumerable
            .Range(0, model.Dimension)
            .Min(axis => held.Exists(normal => Math.Abs(normal[axis]) > 0.9) ? double.PositiveInfinity : size[axis]);
    }
}
