using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Modes.Boundary;

/// <summary>Integrals of a singular kernel over a mesh's cells, as integrals over their sides, which are not singular.</summary>
internal sealed class CellIntegrals(Mesh mesh)
{
    public const string Remedy = "use smaller cells";

    private readonly Lazy<BoundarySpace> sides = new(() =>
        new BoundarySpace(
            [
                .. Enumerable
                    .Range(0, 2 * mesh.Dimension * mesh.ElementCount)
                    .Select(side => Patch.OfSide(mesh, side / (2 * mesh.Dimension), side % (2 * mesh.Dimension))),
            ],
            0
        )
    );

    public int Count => mesh.ElementCount;

    public Vec[] Centres { get; } = [.. Enumerable.Range(0, mesh.ElementCount).Select(cell => mesh.ShapeOf(cell).Centre)];

    /// <summary>
    /// The highest frequency in Hz that the cells carry. A constant inertia errs by (kh)² / 48, which is 4% there.
    /// </summary>
    public double Resolves(Medium medium) =>
        ModeScales.Hertz(medium, 1.4 / Enumerable.Range(0, Count).Max(cell => mesh.ShapeOf(cell).Size.Longest));

    public ShapeGrid Grid(Material material, string motions) =>
        new(Axes.Letters(mesh.Dimension), [.. Centres.Select((_, cell) => (mesh.ShapeOf(cell), 0))], 2, [material], motions);

    /// <param name="visit">Takes a cell, the ray from the target to a point of its sides, and the outward area there.</param>
    public void Visit(Vec target, Action<int, Vec, Vec> visit)
    {
        var (space, scratch) = (sides.Value, new List<Sample>());
        for (var side = 0; side < space.Patches.Count; side++)
        {
            foreach (ref readonly var sample in space.Cover(side, target, 0.02, scratch))
            {
                visit(side / (2 * mesh.Dimension), sample.Position - target, sample.Area);
            }
        }
    }
}
