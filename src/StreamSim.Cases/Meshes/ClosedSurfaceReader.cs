using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes.Cells;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Meshes;

/// <summary>
/// The <c>mesh</c> of a method that needs only a closed surface: a sphere, a box's sides, or a Gmsh file's faces.
/// </summary>
internal sealed class ClosedSurfaceReader
{
    private readonly Section section;
    private readonly bool takesCurves;
    private readonly Func<SurfaceMesh?>? build;

    /// <param name="takesCurves">Whether the method follows a file's curved faces.</param>
    public ClosedSurfaceReader(Section mesh, bool takesCurves = false)
    {
        (section, this.takesCurves) = (mesh, takesCurves);
        string[] forms = ["sphere", "file", "box"];
        var given = Array.FindAll(forms, mesh.Has);
        if (given.Length != 1)
        {
            mesh.Error("", $"needs exactly one of {string.Join(", ", forms)}");
            return;
        }

        build = given[0] switch
        {
            "sphere" => ReadSphere(mesh.Child("sphere")),
            "box" => ReadBox(mesh.Child("box")),
            _ => ReadFile(),
        };
    }

    /// <summary>Null unless the case gives one.</summary>
    public (Vec Centre, double Radius)? Sphere { get; private set; }

    /// <summary>The panels that it will have.</summary>
    public double Count { get; private set; }

    /// <summary>The number that a mesh file gives each vertex; null for another mesh.</summary>
    public IReadOnlyList<long>? NodeIds { get; private set; }

    /// <summary>Those of a file that its panels are; null for another mesh.</summary>
    public List<Cell>? Cells { get; private set; }

    /// <summary>Call only if the case has no errors.</summary>
    public SurfaceMesh? Build() => build!();

    private Func<SurfaceMesh?> ReadSphere(Section sphere)
    {
        var (centre, radius) = (
            sphere.OptionalVector("centre", Measure.Length, 3),
            sphere.Number("radius", Measure.Length, Bound.Between(1e-9, 1e9))
        );
        var perEdge =
            sphere.OptionalNumber("elements", Measure.Ratio, Bound.Whole(1, 10_000)) ?? Defaults.Number("sphere-elements");
        (Sphere, Count) = ((centre, radius), 6 * perEdge * perEdge);
        return () => SurfaceMesh.OfSphere(centre, radius, (int)perEdge);
    }

    private Func<SurfaceMesh?> ReadBox(Section box)
    {
        var (min, max) = (
            box.Numbers("min", Measure.Length, Bound.Between(-1e12, 1e12), 3),
            box.Numbers("max", Measure.Length, Bound.Between(-1e12, 1e12), 3)
        );
        var counts = box.Numbers("elements", Measure.Ratio, Bound.Whole(1, 100_000), 3) ?? [1, 1, 1];
        if (min is not null && max?.Zip(min).Any(ends => ends.First - ends.Second <= 1e-10) == true)
        {
            box.Error("max", "must be above min along every axis");
        }

        Count = 2 * (counts[0] * counts[1] + counts[1] * counts[2] + counts[2] * counts[0]);
        return () => SurfaceMesh.OfBox(new Box(Vec.From(min!), Vec.From(max!)), Array.ConvertAll(counts, count => (int)count));
    }

    private Func<SurfaceMesh?>? ReadFile()
    {
        var (unit, groups) = (section.Unit("unit", Measure.Length), section.Has("physical") ? section.Texts("physical") : null);
        if (GmshFile.Read(section) is not { } gmsh)
        {
            return null;
        }

        var all = gmsh.Cells.FindAll(cell => cell.Type.Dimension == 2);
        var known = all.Select(cell => cell.Tag).Distinct().SelectMany(tag => gmsh.LabelsOf(2, tag)).ToList();
        var faces = all.FindAll(cell =>
            groups?.Intersect(gmsh.LabelsOf(2, cell.Tag), StringComparer.OrdinalIgnoreCase).Any() != false
        );
        foreach (var group in groups?.Except(known, StringComparer.OrdinalIgnoreCase) ?? [])
        {
            section.Error(
                "physical",
                $"the mesh has no surface called {Spelling.Quote(group)}; {Spelling.Suggest(group, known)}"
            );
        }

        if (all.Count == 0 || groups is [])
        {
            section.Error(
                "file",
                "it has no triangles or quadrilaterals; Gmsh saves only the cells of physical groups if there are any, so add a Physical Surface"
            );
        }

        (Count, NodeIds, Cells) = (faces.Count, gmsh.NodeIds, faces);
        return () =>
        {
            var mender = new SurfaceMender(
                [.. gmsh.Nodes.Select(node => unit * node)],
                faces.Select(cell => cell.Nodes[..cell.Type.CornerCount]),
                faces.ConvertAll(cell => cell.Id)
            );
            mender.Faults.Take(Limits.ListedCells).ToList().ForEach(fault => section.Error("file", fault));
            (bool Holds, string Text)[] notes =
            [
                (mender.Joined > 0, $"{mender.Joined:N0} nodes lay on others, and were joined to them"),
                (mender.Turned > 0, $"{mender.Turned:N0} of its {faces.Count:N0} faces pointed inwards, and were turned"),
                (
                    !takesCurves && faces.Exists(cell => cell.Type.IsCurved),
                    "curved faces are taken as flat, between their corners"
                ),
            ];
            foreach (var (_, text) in notes.Where(note => note.Holds && mender.Mesh is not null))
            {
                section.Report(Severity.Note, "file", text);
            }

            return mender.Mesh;
        };
    }
}
