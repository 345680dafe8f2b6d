using StreamSim.Cases;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Transient;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Cases;

public sealed class GmshTests : IDisposable
{
    internal const string TwoSquares = """
        $MeshFormat
        2.2 0 8
        $EndMeshFormat
        $PhysicalNames
        2
        1 7 "Sea surface"
        2 1 "water"
        $EndPhysicalNames
        $Nodes
        8
        1 0 0 0
        2 300 0 0
        3 600 0 0
        4 0 300 0
        5 300 300 0
        6 600 300 0
        17 300 0 0
        18 300 300 0
        $EndNodes
        $Elements
        3
        1 1 2 7 1 4 5
        11 3 2 1 1 1 2 5 4
        12 3 2 1 1 2 3 6 5
        $EndElements

        """;

    internal const string FromFile = Samples.Tank + "mesh { box = null, file = m.msh }\nboundaries.zmax = null\n";

    /// <summary>A quarter of a ring, of radii 1 and 2, in two halves.</summary>
    private const string Ring = """
        Point(1) = {0, 0, 0};
        For i In {0:2}
          Point(10 + i) = {Cos(i * Pi / 4), Sin(i * Pi / 4), 0, 0.3}; Point(20 + i) = {2 * Cos(i * Pi / 4), 2 * Sin(i * Pi / 4), 0, 0.3};
          Line(1 + i) = {10 + i, 20 + i};
        EndFor
        For i In {0:1}
          Circle(10 + i) = {10 + i, 1, 11 + i}; Circle(20 + i) = {20 + i, 1, 21 + i};
          Curve Loop(1 + i) = {1 + i, 20 + i, -2 - i, -10 - i}; Plane Surface(1 + i) = {1 + i};
        EndFor
        Reverse Surface{2};

        """;

    private const string Flat =
        "Physical Surface(\"one\") = {1}; Physical Surface(5) = {2}; Physical Surface(\"all\", 9) = {1, 2}; Physical Curve(\"outer\") = {20, 21};\n";
    private const string Named =
        "Physical Volume(\"one\") = {a[1]}; Physical Volume(5) = {b[1]}; Physical Surface(\"outer\") = {a[3], b[3]};\n";
    private const string Solid = "a[] = Extrude {0, 0, 1} { Surface{1}; }; b[] = Extrude {0, 0, 1} { Surface{2}; };\n" + Named;
    private const string Swept =
        "a[] = Extrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; }; b[] = Extrude {0, 0, 1} { Surface{2}; Layers{2}; Recombine; };\n"
        + Named;
    private const string Quads = "Transfinite Curve{:} = 5; Transfinite Surface{1, 2}; Recombine Surface{1, 2};\n";
    private const string Incomplete = "Mesh.SecondOrderIncomplete = 1;\n";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void A_file_saved_with_all_its_cells_has_lost_its_groups()
    {
        const string Cause = "names physical groups (Sea surface, water), but no cell is in any, which is what MSH 2.2";
        var file = Samples.File("m.msh", TwoSquares.Replace(" 1 2 7 1 ", " 1 2 0 1 ").Replace(" 3 2 1 1 ", " 3 2 0 1 "));
        var errors = Samples.Errors(FromFile + "materials.oil { type = acoustic, density = 900, vp = 1300 }", file);
        Assert.Contains(Cause, Assert.Single(errors.Split('\n')));
        Assert.Contains(Cause, Samples.Warnings(FromFile, file));
    }

    [Fact]
    public void Sections_without_effect_get_a_note() =>
        Assert.Contains(
            "these sections of the file are not used: $Periodic",
            Samples.Messages(Severity.Note, FromFile, Samples.File("m.msh", TwoSquares + "$Periodic\n0\n$EndPeriodic\n"))
        );

    [TheoryNeeding("/usr/bin/gmsh")]
    [InlineData(2, Flat, "msh22 msh40 msh41 msh22-bin msh41-bin")]
    [InlineData(2, Quads + Flat, "msh41-save_parametric")]
    [InlineData(2, Quads + Flat + Incomplete, "msh22")]
    [InlineData(2, "Recombine Surface{1};\n" + Flat, "msh41")]
    [InlineData(3, Solid, "msh22-bin msh41")]
    [InlineData(3, Quads + Swept, "msh40 msh41-bin")]
    [InlineData(3, Quads + Swept + Incomplete, "msh41")]
    [InlineData(3, "Recombine Surface{1};\n" + Swept, "msh41")]
    [InlineData(3, Swept + Incomplete, "msh22")]
    public void Gmshs_own_files_give_the_right_volumes_and_boundaries(int dimension, string geometry, string formats)
    {
        box.Write("ring.geo", Ring + geometry);
        foreach (var (format, order) in formats.Split(' ').SelectMany(format => new[] { (format, 1), (format, 2) }))
        {
            var made = Sandbox.Finish(
                box.StartProgram(
                    "gmsh",
                    [
                        "ring.geo",
                        $"-{dimension}",
                        "-order",
                        $"{order}",
                        "-o",
                        "m.msh",
                        "-format",
                        .. format.Replace("-", " -").Split(' '),
                    ]
                )
            );
            Assert.True(made.Code == 0, made.Errors);
            var at = dimension == 2 ? "[1, 1]" : "[1, 1, 0.5]";
            var mesh = Recording
                .Load(
                    $$"""
                    mesh { file = m.msh, degree = 2 }
                    materials { ONE { type = acoustic, density = 1000, vp = 1500 }, two { type = acoustic, density = 900, vp = 1400, physical = 5 } }
                    boundaries { default = rigid, outer = absorbing, xmin = free }
                    sources.s { type = monopole, position = {{at}}, wavelet { type = ricker, frequency = 500 } }
                    receivers.r.position = {{at}}
                    time.end = 0.01
                    """,
                    ("m.msh", File.ReadAllBytes(box.PathOf("m.msh")))
                )
                .Model.Mesh;

            var (rule, tolerance) = (new ReferenceElement(dimension, 4), order == 1 ? 0.01 : 2e-5);
            double Volume(int material) =>
                Enumerable
                    .Range(0, mesh.ElementCount)
                    .Where(element => mesh.Materials[element] == material)
                    .Select(mesh.ShapeOf)
                    .Sum(shape => rule.Points.Zip(rule.Weights, (xi, weight) => weight * shape.Jacobian(xi).Determinant).Sum());
            double Area(string name) =>
                mesh
                    .BoundaryFaces.Where(face => mesh.BoundaryNames[face.Boundary] == name)
                    .Sum(face => rule.Surface(mesh.ShapeOf(face.Element), face.Side).Sum(node => node.Area.Length));
            double[] expected = [3 * Math.PI / 8, 3 * Math.PI / 8, Math.PI, 1, 1 + Math.PI / 2 + (dimension - 2) * 1.5 * Math.PI];
            Assert.Equal(expected, [Volume(0), Volume(1), Area("outer"), Area("xmin"), Area("default")], (a, b) =>
                Math.Abs(b / a - 1) < tolerance
            );
        }
    }

    /// <summary>Gmsh no longer writes this version in binary.</summary>
    [FactNeeding("/usr/lib/python3/dist-packages/meshio")]
    public void Binary_version_4_0_reads_like_text()
    {
        box.Write("text.msh", TwoSquares);
        var made = Sandbox.Finish(
            box.StartProgram(
                "/usr/bin/python3",
                "-c",
                """
                import meshio
                m = meshio.read("text.msh", "gmsh")
                meshio.gmsh.write("m.msh", meshio.Mesh(m.points, [("quad", m.cells_dict["quad"].astype("int32"))]), "4.0", binary=True)
                """
            )
        );
        Assert.True(made.Code == 0, made.Errors);
        Assert.Equal(
            Recording.Of(FromFile, Samples.File("m.msh", TwoSquares)).Traces,
            Recording.Of(FromFile, ("m.msh", File.ReadAllBytes(box.PathOf("m.msh")))).Traces
        );
    }

    [Theory]
    [InlineData("2 3 6 5", "2 3 6 5")]
    [InlineData("2 3 6 5", "5 6 3 2")]
    public void Mere_orientation_is_mended(string old, string changed)
    {
        var box = Recording.Of(
            Samples.Tank
                + "mesh.box.elements = [2, 1]\nboundaries { zmax = null, s { on = zmax, region.xmax = 300, type = free } }"
        );
        var file = Recording.Of(
            FromFile + "boundaries.\"sea surface\" = free",
            Samples.File("m.msh", TwoSquares.Replace(old, changed))
        );
        Assert.InRange(Outcome.Misfit(box["a"], file["a"]), 0, 1e-4);
    }

    [Theory]
    [InlineData("2 3 6 5", "2 6 3 5", "", "element 12 at [450, 150] is tangled")]
    [InlineData("6 600 300 0", "6 350 50 0", "", "element 12 at [387.5, 87.5] is tangled")]
    [InlineData(
        "3 600 0 0\n4 0 300 0\n5 300 300 0\n6 600",
        "3 100 0 0\n4 0 300 0\n5 300 300 0\n6 100",
        "",
        "it overlaps element 11"
    )]
    [InlineData(
        "2 3 6 5",
        "17 3 6 18",
        "",
        "element 11 at [150, 150] and element 12 at [450, 150] meet at [300, 150] but share no nodes"
    )]
    [InlineData("2 3 6 5", "2 3 6 99", "", "m.msh:24: mesh.file: element 12 uses node 99, which is not defined")]
    [InlineData("12 3 2 1 1 2 3 6 5", "12 7 2 2 1 2 3 6 5 1", "", "pyramid")]
    [InlineData("\n3\n1 1", "\n2\n1 1", "", "expected $EndElements")]
    [InlineData("2.2 0 8", "3.0 0 8", "", "is not MSH 2.2, 4.0 or 4.1")]
    [InlineData("8\n", "8\n", "boundaries.\"sea surfase\" = free", "did you mean \"Sea surface\"?")]
    [InlineData(
        "8\n",
        "8\n",
        "materials.oil { type = acoustic, density = 900, vp = 1400, physical = 1 }",
        "claims the same cells"
    )]
    [InlineData("5 300 300 0", "5 300 330 0", "boundaries.default = pml", "pml needs a flat side")]
    public void A_bad_mesh_is_refused_with_ids_and_positions(string old, string changed, string more, string cause) =>
        Assert.Contains(cause, Samples.Errors(FromFile + more, Samples.File("m.msh", TwoSquares.Replace(old, changed))));

    [Fact]
    public void Of_two_names_for_a_face_the_later_wins()
    {
        var mesh = Samples.File("m.msh", TwoSquares);
        var named = Recording.Of(FromFile + "boundaries.7 = free", mesh).Traces;
        Assert.Equal(
            named,
            Recording
                .Of(
                    FromFile
                        + "boundaries { zmax = absorbing, \"Sea surface\" = free }\nboundaries.half { on = zmax, region.xmin = 300, type = rigid }",
                    mesh
                )
                .Traces
        );
        Assert.Contains(
            "boundaries.Sea surface: this has no effect",
            Samples.Warnings(FromFile + "boundaries { \"Sea surface\" = absorbing, 7 = free }", mesh)
        );
    }

    [Fact]
    public void A_group_without_a_material_is_named() =>
        Assert.Contains(
            "no material covers the element 12 at [450, 150], in the physical group \"2\"",
            Samples.Errors(FromFile, Samples.File("m.msh", TwoSquares.Replace("12 3 2 1", "12 3 2 2")))
        );

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void An_unstructured_mesh_of_mixed_costs_is_balanced_within_five_percent(int partitions)
    {
        var loaded = Recording.Load(
            File.ReadAllText(Path.Combine(Sandbox.Repository, "configs", "steel.conf"))
                + """
                materials.water { type = acoustic, density = 1000, vp = 1500, region.zmax = 5 mm }
                materials.steel { qp = 200, qs = 100, reference-frequency = 2 MHz }
                boundaries.ends = pml
                """,
            ("steel-block.msh", File.ReadAllBytes(Path.Combine(Sandbox.Repository, "configs", "steel-block.msh")))
        );
        var costs = loaded.Solver.Split(partitions).Select(partition => partition.Cost).ToList();
        Assert.InRange(costs.Max() / costs.Average(), 1, 1.05);
    }
}
