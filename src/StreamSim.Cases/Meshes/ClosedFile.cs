using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes.Cells;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Meshes;

/// <summary>A Gmsh file as the closed surface, or in 2D the closed curves, of a boundary method.</summary>
internal sealed class ClosedFile
{
    private readonly Section mesh;
    private readonly GmshFile? gmsh;
    private readonly double unit;
    private readonly ClosedSurfaceReader? faces;
    private readonly bool isUpright;

    public ClosedFile(Section mesh)
    {
        (this.mesh, unit, gmsh) = (mesh, mesh.Unit("unit", Measure.Length), GmshFile.Read(mesh));
        if (gmsh is null)
        {
            mesh.AcceptAnyKey();
            return;
        }

        var (top, size) = (gmsh.Dimension, gmsh.BodySize);
        var isFlat = Math.Min(size.Y, size.Z) <= 1e-9 * size.Length;
        (isUpright, IsVolume, Dimension) = (
            size.Z > size.Y,
            (top == 3 && !mesh.Has("physical")) || (top == 2 && isFlat),
            top < 2 ? 2 : 3
        );
        Extent = unit * (Dimension == 3 ? size : new Vec(size.X, Math.Max(size.Y, size.Z)));
        faces = IsVolume || top < 2 ? null : new ClosedSurfaceReader(mesh, takesCurves: true);
        if (top == 0 || (top == 1 && !isFlat))
        {
            mesh.Error(
                "file",
                "it has no surface, and no curves in one plane; Gmsh saves only the cells of physical groups if there are any, so add a Physical Surface"
            );
        }
    }

    public int? Dimension { get; }

    /// <summary>Of the box round it.</summary>
    public Vec Extent { get; }

    /// <summary>Whether its cells fill a region, rather than bound one.</summary>
    public bool IsVolume { get; }

    public LabelledSurface? Build()
    {
        var cells = faces?.Cells ?? gmsh!.Cells.FindAll(cell => cell.Type.Dimension == 1);
        var turned = faces is null
            ? OrientCurves(cells)
            : faces
                .Build()
                ?.Panels.Zip(cells, (panel, cell) => panel.Normal.Dot(PatchOf(cell, gmsh!).At(default).Area) < 0)
                .ToArray();
        Patch[] Patches(GmshFile file) =>
            [.. cells.Zip(turned, (cell, isTurned) => isTurned ? PatchOf(cell, file).Turned() : PatchOf(cell, file))];
        return turned is null
            ? null
            : new LabelledSurface(Patches(gmsh!), [.. cells.Select(cell => gmsh!.LabelsOf(cell.Type.Dimension, cell.Tag))])
            {
                Moved = other =>
                    other.NodeIds.SequenceEqual(gmsh!.NodeIds)
                    && other.Cells.SelectMany(cell => cell.Nodes).SequenceEqual(gmsh.Cells.SelectMany(cell => cell.Nodes))
                        ? Patches(other)
                        : null,
            };
    }

    private Patch PatchOf(Cell cell, GmshFile file) =>
        Patch.Through(cell.Type.Dimension, cell.Type.IsCurved, xi =>
        {
            var (u, v) = ((xi.X + 1) / 2, cell.Type.Dimension == 2 ? (xi.Y + 1) / 2 : 0);
            var at =
                unit
                * cell.Type.Shape(new Vec(cell.Type.CornerCount == 3 ? u * (1 - v) : u, v))
                    .Zip(cell.Nodes)
                    .Aggregate(default(Vec), (sum, term) => sum + term.First * file.Nodes[term.Second]);
            return Dimension == 3 ? at : new Vec(at.X, isUpright ? at.Z : at.Y);
        });

    /// <summary>
    /// Which segments must be turned for each loop to run anticlockwise, or clockwise if it is a hole in another.
    /// </summary>
    private bool[]? OrientCurves(List<Cell> cells)
    {
        var users = cells
            .Index()
            .SelectMany(pair => pair.Item.Nodes[..2], (pair, node) => (Node: node, Cell: pair.Index))
            .ToLookup(use => use.Node, use => use.Cell);
        if (users.FirstOrDefault(node => node.Count() != 2) is { } wrong)
        {
            mesh.Error(
                "file",
                $"the curve {(wrong.Count() == 1 ? "is open" : "branches")} at {gmsh!.Nodes[wrong.Key]}, in element {cells[wrong.First()].Id}"
            );
            return null;
        }

        if (cells.Find(cell => gmsh!.Nodes[cell.Nodes[0]] == gmsh.Nodes[cell.Nodes[1]]) is { } point)
        {
            mesh.Error("file", $"element {point.Id} has no length");
            return null;
        }

        var (turns, loops) = (new bool?[cells.Count], new List<List<int>>());
        for (var seed = 0; seed >= 0; seed = Array.IndexOf(turns, null, seed))
        {
            loops.Add([]);
            for (var (cell, node) = (seed, cells[seed].Nodes[0]); turns[cell] is null; cell = users[node].Sum() - cell)
            {
                turns[cell] = cells[cell].Nodes[0] != node;
                loops[^1].Add(cell);
                node = cells[cell].Nodes[0] + cells[cell].Nodes[1] - node;
            }
        }

        var spaces = loops.ConvertAll(loop => new BoundarySpace(
            loop.ConvertAll(cell => turns[cell]!.Value ? PatchOf(cells[cell], gmsh!).Turned() : PatchOf(cells[cell], gmsh!)),
            0
        ));
        foreach (var (loop, space) in loops.Zip(spaces))
        {
            var isHole = spaces.Count(other => other != space && Math.Abs(other.Winding(space.Nodes[0].Position)) > 0.5) % 2 == 1;
            var isClockwise = space.Nodes.Sum(node => node.Area * node.Normal.Dot(node.Position - space.Nodes[0].Position)) < 0;
            loop.ForEach(cell => turns[cell] ^= isHole != isClockwise);
        }

        return Array.ConvertAll(turns, turn => turn!.Value);
    }
}
