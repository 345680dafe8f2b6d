using StreamSim.Cases;
using StreamSim.Numerics.Geometry;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Cases;

public sealed class ModelTests
{
    /// <summary>The speed is 1500 + x / 2 + depth, on a grid of 4 by 3 points.</summary>
    private const string Speeds = """
        import numpy, segyio
        vp = 1500 + numpy.linspace(0, 600, 4)[:, None] / 2 + numpy.linspace(0, 300, 3)

        """;

    [TheoryNeeding("/usr/lib/python3/dist-packages/segyio")]
    [InlineData("vp.astype('<f4').tofile('g')", "shape = [4, 3], axes = [x, depth]")]
    [InlineData(
        "(vp.T[::-1] / 1000).astype('>f4').tofile('g')",
        "shape = [3, 4], axes = [z, x], unit = km/s, format = float32-big-endian"
    )]
    [InlineData("numpy.save(open('g', 'wb'), vp)", "format = npy, axes = [x, depth]")]
    [InlineData("numpy.save(open('g', 'wb'), vp.T.astype('>i2'))", "format = npy, axes = [depth, x]")]
    [InlineData("segyio.tools.from_array2D('g', vp.astype('f4'), format=1)", "format = segy")]
    [InlineData("segyio.tools.from_array2D('g', vp.astype('f4'), format=5)", "format = segy")]
    public void A_grid_from_numpy_or_segyio_lands_where_it_should(string save, string keys)
    {
        using var box = new Sandbox();
        Assert.Equal(0, Sandbox.Finish(box.StartProgram("/usr/bin/python3", "-c", Speeds + save)).Code);
        var water = Recording
            .Load(Samples.Tank + $"materials.water.vp {{ file = g, {keys} }}", ("g", File.ReadAllBytes(box.PathOf("g"))))
            .Model.Materials[0];
        Assert.All([new Vec(0, 0), new Vec(130, 270), new Vec(590, 40)], at =>
            Assert.Equal(1500 + at.X / 2 + 300 - at.Y, water.At(at).FastestSpeed, 1e-3)
        );
    }

    [Fact]
    public void A_3d_grid_and_a_depth_table_with_a_jump_vary_inside_elements()
    {
        float[] density = [.. Enumerable.Range(0, 8).Select(n => 2000f + 100 * (n & 1) + 200 * (n >> 1 & 1) + 400 * (n >> 2))];
        var rock = Recording
            .Load(
                Samples.Block
                    + "materials.rock { vp = null, vs = null, table = t.txt, density { file = g, shape = [2, 2, 2], axes = [z, y, x] } }",
                ("g", [.. density.SelectMany(BitConverter.GetBytes)]),
                Samples.File("t.txt", "depth vs vp\n0 1000 2000\n200 1200 2400\n200 2000 4000\n")
            )
            .Model.Materials[0];
        Assert.Equal(2000 + 100 * 0.5 + 200 * 0.25 + 400 * 0.9, rock.At(new Vec(350, 150, 450)).Density, 1e-9);
        Assert.Equal([1050, 1199, 2000], new[] { 450, 301, 299 }.Select(z => Math.Round(rock.At(new Vec(0, 0, z)).SlowestSpeed)));
    }

    [Fact]
    public void An_initial_field_can_come_from_a_grid()
    {
        const string Quiet = Samples.Tank + "sources = null\ninitial.p { quantity = pressure, width = 30 }\n";
        var grid = Enumerable
            .Range(0, 301 * 151)
            .Select(n =>
                (float)Math.Exp(-Math.Pow((new Vec(2 * (n / 151), 2 * (n % 151)) - new Vec(280, 130)).Length, 2) / 1800)
            );
        var gridded = Recording.Of(
            Quiet + "initial.p.grid { file = g, shape = [301, 151], axes = [x, z] }",
            ("g", [.. grid.SelectMany(BitConverter.GetBytes)])
        );
        Assert.InRange(Outcome.Misfit(Recording.Of(Quiet + "initial.p.position = [280, 130]")["a"], gridded["a"]), 0, 0.005);
    }

    [Fact]
    public void The_mesher_sizes_each_layer_for_its_speed_and_follows_3d_topography()
    {
        var hill = string.Concat(Enumerable.Range(0, 9).Select(n => $"{n % 3 * 350} {n / 3 * 300} {(n == 4 ? 600 : 500)}\n"));
        var loaded = Recording.Load(
            Samples.Block
                + """
                accuracy = 0.3
                mesh { box.elements = null, topography.file = hill.txt }
                materials.soil { type = elastic, density = 1800, vp = 1200, vs = 600, region.zmin { through = [0, 0, 400], dip = 5, azimuth = 90 } }
                receivers = null
                receivers.r { position = [175, 150], depth = 10 }
                """,
            Samples.File("hill.txt", hill)
        );
        var mesh = loaded.Model.Mesh;
        double Height(int material) =>
            Enumerable
                .Range(0, mesh.ElementCount)
                .Where(element => mesh.Materials[element] == material)
                .Max(element => 2 * mesh.ShapeOf(element).Jacobian(default).C.Z);
        Assert.InRange(Height(0) / Height(1), 2, 3.5);
        Assert.Equal(515, loaded.Experiment.Receivers[0].Position.Z, 1.0);
        Assert.All(Enumerable.Range(0, mesh.ElementCount), element =>
            Assert.All(mesh.CornersOf(element).ToArray(), vertex =>
                Assert.True(
                    (2 * mesh.Materials[element] - 1)
                        * (mesh.Vertices[vertex].Z - 400 + mesh.Vertices[vertex].Y * double.TanPi(5 / 180.0))
                        > -1e-6
                )
            )
        );
    }

    [Theory]
    [InlineData("materials.water.vp { file = g, shape = [2, 2] }", "axes: must name the file's axes")]
    [InlineData("materials.water.vp { file = g, shape = [2, 3], axes = [x, z] }", "the file has 4 values")]
    [InlineData(
        "materials.water.vp { file = g, shape = [2, 2], axes = [x, z], format = float32-big-endian }",
        "is the format right?"
    )]
    [InlineData(
        "materials.water { type = elastic, vp = 1700, vs { file = g, shape = [2, 2], axes = [x, z] } }",
        "the bulk modulus is not positive"
    )]
    [InlineData("materials.water.qp = 50", "reference-frequency: is missing")]
    [InlineData("mesh.topography.file = t.csv", "it covers x from 0 to 500, but the mesh spans 0 to 600")]
    [InlineData(
        "materials.oil { type = acoustic, density = 900, vp = 1400, region.zmin { through = [0, 200], dip = -30 } }",
        "meets or crosses the next one"
    )]
    [InlineData(
        "boundaries.xmin { type = traction, direction = [1, 0], wavelet { type = ricker, frequency = 9 } }",
        "a traction needs a solid"
    )]
    [InlineData(
        "boundaries.p { on = xmin, centre = [0, 900], radius = 5, type = free }",
        "no face of the mesh has its centre in this patch"
    )]
    [InlineData(
        "sources.w { type = plane-wave, direction = [1, 0], wavelet { type = ricker, frequency = 9 } }",
        "enters through the absorbing and pml sides"
    )]
    [InlineData(
        "boundaries.default = pml\nsources.w { type = plane-wave, direction = [0, -1], wavelet { type = ricker, frequency = 9 } }",
        "would enter through zmax"
    )]
    [InlineData(
        "boundaries.default = pml\nreceivers.a.position = [610, 100]",
        "outside the mesh, which spans [0, 0] to [600, 300]"
    )]
    [InlineData("motion = antiplane", "a fluid carries no SH waves")]
    public void A_wrong_model_is_refused_with_its_cause(string change, string cause) =>
        Assert.Contains(
            cause,
            Samples.Errors(
                Samples.Tank + change,
                ("g", [.. new[] { 1500f, 1500, 1600, 1600 }.SelectMany(BitConverter.GetBytes)]),
                Samples.File("t.csv", "0,300\n500,310")
            )
        );

    [Theory]
    [InlineData(Samples.Sea, "Q is constant within")]
    [InlineData(
        Samples.Block + "boundaries.xmax = pml",
        "a stable damping layer replaces the pml on xmax, since a solid between two reflecting sides"
    )]
    [InlineData(
        Samples.Sea
            + "materials.rock = null\nmaterials.zinc { type = anisotropic, density = 7100, stiffness { c11 = 165 GPa, c13 = 50 GPa, c33 = 62 GPa, c55 = 39.6 GPa } }",
        "since the anisotropy"
    )]
    [InlineData(Samples.Tank + "sweep.parameters.x.values = [1]", "sweep: left aside")]
    public void What_the_tool_decides_is_said(string text, string note) =>
        Assert.Contains(note, Samples.Messages(Severity.Note, text));
}
