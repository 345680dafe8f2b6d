using System.Numerics;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Snapshots;

namespace StreamSim.Numerics.Modes;

/// <summary>
/// Where mode shapes are stored: on a lattice in each of some cells. A point has the pressure if there is any fluid, and then the
/// displacement along some axes.
/// </summary>
/// <param name="Axes">A letter for each coordinate.</param>
/// <param name="Motions">A letter for each component of a solid's displacement.</param>
public sealed record ShapeGrid(
    string Axes,
    IReadOnlyList<(ElementShape Shape, int Material)> Cells,
    int PointsPerEdge,
    IReadOnlyList<Material> Materials,
    string Motions
)
{
    /// <summary>Whether its shapes have imaginary parts, which are then stored too.</summary>
    public bool IsComplex { get; init; }

    /// <summary>The reference positions of a cell's points.</summary>
    internal Vec[] Lattice { get; } = new SnapshotPlan(1, PointsPerEdge).PointsIn(Cells[0].Shape.Dimension);

    internal int Fields => Pressures + Motions.Length;

    internal long StoredValues => (long)Cells.Count * Lattice.Length * Fields * (IsComplex ? 2 : 1);

    private int Pressures { get; } = Cells.Any(cell => Materials[cell.Material].Phase == Phase.Fluid) ? 1 : 0;

    /// <summary>On a mesh's elements. A coarse mesh gets more points, so that its pictures are smooth.</summary>
    internal static ShapeGrid On(Mesh mesh, int leastPerEdge, IReadOnlyList<Material> materials, string motions)
    {
        var along = Math.Pow(mesh.ElementCount, 1.0 / mesh.Dimension);
        return new ShapeGrid(
            Geometry.Axes.Letters(mesh.Dimension),
            [.. mesh.Materials.Select((material, element) => (mesh.ShapeOf(element), material))],
            Math.Clamp(
                1
                    + (int)
                        Math.Ceiling(
                            (
                                mesh.Dimension == 3 ? 14
                                : mesh.Dimension == 2 ? 48
                                : 200
                            ) / along
                        ),
                leastPerEdge,
                17
            ),
            materials,
            motions
        );
    }

    internal SnapshotGrid AsSnapshots()
    {
        string[] real = [.. Enumerable.Repeat("p", Pressures), .. Motions.Select(letter => $"u{letter}")];
        return new SnapshotGrid(
            new SnapshotPlan(1, PointsPerEdge),
            Cells.SelectMany(cell => Lattice.Select(xi => cell.Shape.Position(xi))),
            Cells.Select(cell => cell.Material),
            [.. real.Where(_ => IsComplex).Select(name => $"{name}_im"), .. real],
            Materials,
            Axes,
            Cells[0].Shape.Dimension
        );
    }

    /// <param name="valueAt">By cell, point of the lattice, and component of that cell's own field.</param>
    internal Complex[] Sample(Func<int, int, int, Complex> valueAt)
    {
        var values = new Complex[Cells.Count * Lattice.Length * Fields];
        for (var cell = 0; cell < Cells.Count; cell++)
        {
            var (first, count) = Materials[Cells[cell].Material].Phase == Phase.Fluid ? (0, 1) : (Pressures, Motions.Length);
            for (var entry = 0; entry < Lattice.Length * count; entry++)
            {
                var (point, component) = Math.DivRem(entry, count);
                values[(cell * Lattice.Length + point) * Fields + first + component] = valueAt(cell, point, component);
            }
        }

        return values;
    }

    internal Vec PositionOf(int cell, int point) => Cells[cell].Shape.Position(Lattice[point]);

    /// <summary>
    /// A shape as it is stored. It is scaled so that the peak is +1 of the pressure or of the displacement, whichever holds more energy
    /// there.
    /// </summary>
    internal float[] Stored(Complex[] shape, double omega)
    {
        var impedance = Materials
            .Where(material => material.Phase == Phase.Fluid)
            .Select(fluid => fluid.Typical.Density * fluid.Typical.SlowestSpeed)
            .DefaultIfEmpty(1)
            .Max();
        double Size(int entry) =>
            Complex.Abs(shape[entry]) * (entry % Fields < Pressures ? 1 : Math.Max(omega, 1e-30) * impedance);
        var (largest, peak, stored) = (0.0, Complex.One, new float[StoredValues]);
        for (var entry = 0; entry < shape.Length; entry++)
        {
            // Of peaks that are equal but for rounding, the first is taken.
            (largest, peak) = Size(entry) is var size && size > (1 + 1e-6) * largest ? (size, shape[entry]) : (largest, peak);
        }

        for (var entry = 0; entry < shape.Length; entry++)
        {
            var (value, place) = (shape[entry] / peak, IsComplex ? entry + entry / Fields * Fields : entry);
            stored[place] = (float)value.Imaginary;
            stored[place + (IsComplex ? Fields : 0)] = (float)value.Real;
        }

        return stored;
    }
}
