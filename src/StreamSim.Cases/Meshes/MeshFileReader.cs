using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes.Cells;

namespace StreamSim.Cases.Meshes;

/// <summary>The <c>mesh.file</c> of a case.</summary>
internal sealed class MeshFileReader : IMeshSource
{
    private readonly Section section;
    private readonly double unit;
    private readonly Contents? contents;

    public MeshFileReader(Section section)
    {
        this.section = section;
        unit = section.Unit("unit", Measure.Length);
        contents = section.File("file", Limits.DataBytes, file => file.Contents.Once($"mesh in {unit}", () => Read(file, unit)));
    }

    public int? Dimension => contents?.Dimension;

    public Box? Bounds => contents?.Bounds;

    public bool SizesItself => false;

    public double TopAt(Vec position) => contents?.Bounds.Max[contents.Dimension - 1] ?? 0;

    public LabelledMesh? Build(MeshDemand demand)
    {
        if (contents is not var (file, gmsh, dimension, nodes, _))
        {
            return null;
        }

        var before = section.Diagnostics.ErrorCount;
        gmsh.ReportLosses(section, needsGroups: demand.Materials.Count(entry => entry.Region is null) > 1);
        if (section.Diagnostics.ErrorCount > before)
        {
            return null;
        }

        var cells = gmsh.Cells.FindAll(cell => cell.Type.Dimension == dimension);
        if (
            !demand.Fits(
                demand.Form.HasTriangles || cells.TrueForAll(cell => cell.Type.IsTensor)
                    ? cells.Count
                    : cells.Sum(cell => (double)cell.Type.CornerCount)
            )
        )
        {
            return null;
        }

        var converter = file.Contents.Once($"cells in {unit} {demand.Form.HasTriangles}", () =>
            new CellConverter(
                dimension,
                nodes,
                cells,
                gmsh.Cells.Where(cell => cell.Type.Dimension == dimension - 1),
                demand.Form.HasTriangles
            )
        );
        foreach (var fault in converter.Faults.Take(Limits.ListedCells))
        {
            section.Diagnostics.Error(file.Origin, "mesh.file", fault);
        }

        string[][] Labels(int of) => [.. Enumerable.Range(0, gmsh.TagCount).Select(tag => gmsh.LabelsOf(of, tag))];
        return converter.Faults.Count > 0 ? null : new LabelledMesh(converter.Mesh, Labels(dimension), Labels(dimension - 1));
    }

    private static Contents Read(InputFile file, double unit)
    {
        var gmsh = new GmshFile(file);
        var (dimension, size) = (gmsh.Dimension, gmsh.BodySize);

        // A plane mesh is normally drawn in x and y, and its y becomes z; one drawn in x and z is taken as it is.
        var up =
            dimension == 3 || size.Z <= 1e-9 * size.Length ? 1
            : size.Y <= 1e-9 * size.Length ? 2
            : -1;
        if (dimension < 2 || up < 0)
        {
            throw new InputException(
                file.Origin,
                $"it has no {(dimension < 2 ? "surface or volume cells" : "volume cells, and its surface cells are not in one plane")}; "
                    + "Gmsh saves only the cells of physical groups if there are any, so add a Physical Surface or Volume"
            );
        }

        Vec[] nodes = [.. gmsh.Nodes.Select(node => unit * (dimension == 3 ? node : new Vec(node.X, node[up])))];
        var bounds = gmsh.BodyNodes.Aggregate(Box.Empty, (box, node) => box.Including(nodes[node]));
        return bounds.Size.Length is > 1e-10 and < 1e13
            ? new Contents(file, gmsh, dimension, nodes, bounds)
            : throw new InputException(file.Origin, $"it is {bounds.Size.Length:G3} m across, which cannot be right");
    }

    private sealed record Contents(InputFile File, GmshFile Gmsh, int Dimension, Vec[] Nodes, Box Bounds);
}
