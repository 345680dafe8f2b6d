using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Modes.Boundary;

/// <summary>One uniform medium inside a closed surface.</summary>
/// <param name="Walls">The condition on each patch.</param>
/// <param name="Cells">A mesh of its inside, if the case has one.</param>
public sealed record BoundedBody(BoundarySpace Space, Material Material, BoundaryCondition[] Walls, Mesh? Cells)
{
    public Medium Medium => Material.Typical;

    internal Box Bounds { get; } =
        Space.Patches.SelectMany(patch => patch.Outline()).Aggregate(Box.Empty, (box, side) => box.Including(side.From));

    internal double Diameter => Bounds.Size.Length;

    internal double Volume { get; } =
        Space.Nodes.Sum(node => node.Area * node.Normal.Dot(node.Position - Space.Bounds.Min)) / Space.Dimension;

    internal double Scale => ModeScales.Lowest([Medium], Diameter);

    internal int Components => Medium is IsotropicSolid ? Space.Dimension : 1;

    internal string Motions => Medium is IsotropicSolid ? Axes.Letters(Space.Dimension) : "";

    /// <summary>Whether the field is zero at a node, so that its flux is the unknown.</summary>
    internal bool IsHeld(int node) => Walls[Space.Nodes[node].Patch].Fixes(Medium.Phase);

    /// <summary>The cells of an even grid of about some size that have their centres inside it.</summary>
    internal (Mesh Grid, List<int> Inside) Fill(double spacing)
    {
        var grid = BoxMesher.Uniform(
            Bounds,
            [.. Bounds.Size.ToArray(Space.Dimension).Select(length => (int)Math.Max(1, Math.Round(length / spacing)))]
        );
        return (grid, [.. Enumerable.Range(0, grid.ElementCount).Where(cell => Space.Winding(grid.CentroidOf(cell)) > 0.5)]);
    }

    /// <summary>On its own cells, or else on those of an even grid.</summary>
    internal ShapeGrid Grid()
    {
        if (Cells is not null)
        {
            return ShapeGrid.On(Cells with { Materials = new int[Cells.ElementCount] }, 2, [Material], Motions);
        }

        var (grid, inside) = Fill(Math.Pow(Volume / (Space.Dimension == 2 ? 4000 : 2500), 1.0 / Space.Dimension));
        return new ShapeGrid(
            Axes.Letters(Space.Dimension),
            [.. inside.DefaultIfEmpty().Select(cell => (grid.ShapeOf(cell), 0))],
            2,
            [Material],
            Motions
        );
    }
}
