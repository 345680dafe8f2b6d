using StreamSim.Cases;
using StreamSim.Numerics.Geometry;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Cases;

/// <summary>Valid cases that probably do not say what their authors meant.</summary>
public sealed class MisleadingInputTests
{
    private const string Hill = """
        mesh { box { min = [0, -400], max = [800, 0], elements = [8, 4] }, topography { through = [0, 0], dip = 5 } }
        materials.rock { type = elastic, density = 2500, vp = 3000, vs = 1700 }
        sources.s { type = force, direction = [0, 1], position = [200, -200], wavelet { type = ricker, frequency = 4 } }
        time.end = 1

        """;

    private const string Tank = Samples.Tank + "time.scheme = fourth-order\n";

    private const string Gridded = Tank + "materials.water.vp { file = vp.bin, axes = [x, depth] }\n";

    [Theory]
    [InlineData(Tank + "receivers.c.position = [100, 300]", "the pressure on a free surface is always 0")]
    [InlineData(Tank + "receivers.c.line { from = [9, 300], to = [90, 300], count = 3 }", "c-1: the pressure on a free")]
    [InlineData(Tank + "sources.shot { type = force, direction = [1, 0], position = [99, 300] }", "along a fluid's free")]
    [InlineData(Tank + "sources.shot { type = force, direction = [0, 1], position = [99, 0] }", "straight on a rigid side")]
    [InlineData(Samples.Block + "receivers.c.position = [100, 100, 0]", "a solid does not move at a rigid side")]
    [InlineData(
        Samples.Block + "sources.q { type = moment, position = [9, 9, 500], tensor.xz = 1, wavelet = ${sources.push.wavelet} }",
        "shear on the plane"
    )]
    public void A_point_that_a_boundary_silences_is_warned_of(string text, string warning) =>
        Assert.Contains(warning, Samples.Warnings(text));

    [Theory]
    [InlineData("receivers.c { position = [100, 300], record = velocity }")]
    [InlineData("receivers.c.position = [100, 0]")]
    [InlineData("sources.shot { type = force, direction = [0, 1], position = [99, 300] }")]
    [InlineData("boundaries { default = null, zmax = null, xmin = rigid, xmax = rigid, zmin = rigid }")]
    [InlineData("boundaries { default = free, xmin = rigid }")]
    public void Sound_uses_of_a_boundary_are_not_warned_of(string change) => Assert.Equal("", Samples.Warnings(Tank + change));

    [Theory]
    [InlineData("xmin = rigid, xmax = rigid", "for zmin,")]
    [InlineData("zmin = pml, xmax = pml", "for xmin,")]
    public void A_forgotten_side_of_a_liquid_is_warned_of(string given, string forgotten) =>
        Assert.Contains(forgotten, Samples.Warnings($"{Tank}boundaries = null\nboundaries {{ {given} }}"));

    [Theory]
    [InlineData("pml.elements = 5", "pml.elements: not used, since no boundary is a pml")]
    [InlineData("attenuation.band = [1, 50]", "attenuation.band: not used, since no material has a Q")]
    [InlineData("modes.count = 5", "modes: not used, since the study is transient")]
    [InlineData("harmonic.frequencies = [5]", "harmonic: not used, since the study is transient")]
    [InlineData("accuracy = 0.01\ntime.step = 0.001", "accuracy: it chooses nothing")]
    public void A_key_without_effect_gets_a_note(string change, string note) =>
        Assert.Contains(note, Assert.Single(Samples.Messages(Severity.Note, Tank + change).Split('\n')));

    [Fact]
    public void A_stiffness_that_the_plane_does_not_feel_gets_a_note() =>
        Assert.Contains(
            "motion in the plane does not use gamma",
            Samples.Messages(
                Severity.Note,
                Hill + "materials.rock { type = anisotropic, gamma = 0.1 }\nreceivers.r.position = [500, -300]"
            )
        );

    [Theory]
    [InlineData("boundaries.xmin { type = impedance, impedance = 0.3 }", "neither an absorption coefficient nor a ratio")]
    [InlineData(
        "materials.mud { type = acoustic, density = 1600, vp = 1700, region.zmax = 150 }",
        "is on a jump in the material"
    )]
    [InlineData("receivers.c.file = stations.csv", "would span the mesh if they were in km")]
    [InlineData(
        "boundaries { a { on = xmin, region.zmax = 200, type = velocity, wavelet = ${sources.shot.wavelet} }, b { on = xmin, region.zmin = 100, type = rigid } }",
        "the later b takes the faces where they overlap"
    )]
    public void An_ordinary_slip_is_warned_of(string change, string warning) =>
        Assert.Contains(warning, Samples.Warnings(Tank + change, Samples.File("stations.csv", "x,z\n0.1,100\n0.5,100")));

    [Fact]
    public void A_gas_has_no_free_top() =>
        Assert.Contains(
            "no condition is given for zmax",
            Samples.Warnings(
                Tank + "materials.water.density = 1.2\nboundaries = null\nboundaries { xmin = rigid, xmax = rigid, zmin = rigid }"
            )
        );

    [Theory]
    [InlineData("boundaries.pml.elements = 8")]
    [InlineData("boundaries.xmin { type = pml, elements = 8 }")]
    public void A_setting_of_the_layers_among_the_boundaries_is_sent_to_its_place(string change)
    {
        var error = Assert.Single(Samples.Errors(Tank + change).Split('\n'));
        Assert.Contains("pml.elements belongs at the top level", error);
    }

    [Fact]
    public void A_station_a_little_above_the_ground_goes_onto_it()
    {
        var ground = -500 * double.TanPi(5.0 / 180);
        var text = $"{Hill}receivers.r.position = [500, {ground + 6}]";
        Assert.Contains("is 6 m outside the meshed surface", Samples.Messages(Severity.Note, text));
        Assert.InRange((Recording.Load(text).Channels[0].Receiver.Position - new Vec(500, ground)).Length, 0, 1e-6);
        Assert.Contains("is outside the mesh", Samples.Errors($"{Hill}receivers.r.position = [500, {ground + 40}]"));
    }

    [Fact]
    public void A_moved_member_of_a_line_does_not_hide_one_that_is_outside() =>
        Assert.Contains(
            "r-2: [700, 0] is outside",
            Samples.Errors(Hill + "receivers.r.line { from = [50, 0], to = [700, 0], count = 2 }")
        );

    [Fact]
    public void A_notch_that_the_elements_smooth_away_is_warned_of() =>
        Assert.Contains(
            "elements 100 m wide smooth this surface, and miss it by 40 m",
            Samples.Warnings(
                Hill + "mesh.topography = null\nmesh.topography.file = top.csv\nreceivers.r.position = [100, 0]",
                Samples.File("top.csv", "x,z\n0,0\n310,0\n315,-40\n335,-40\n340,0\n800,0")
            )
        );

    [Theory]
    [InlineData("mesh.box.elements = [60, 60, 40]\nmaterials.rock { qp = 90, qs = 60, reference-frequency = 1 }")]
    [InlineData("mesh { box.elements = [14, 12, 10], refine = 2 }\nboundaries.default = pml\npml.elements = 40")]
    [InlineData("mesh { box.elements = [9000, 9000, 2], topography { through = [0, 0, 500], dip = 1 } }")]
    [InlineData("mesh.box.elements = [11, 11, 11]\nstudy = harmonic\nharmonic.frequencies = [1]")]
    public void Check_refuses_a_model_that_is_too_large(string change)
    {
        // The process may use 400 MB, which is enough for the plain elements of each model but the third.
        using var sandbox = new Sandbox();
        sandbox.Environment["DOTNET_GCHeapHardLimit"] = "18000000";
        sandbox.Write("case.conf", Samples.Block + change);
        sandbox.Refuses("GB of memory", "check", "case.conf");
    }

    [Fact]
    public void A_table_that_misses_the_mesh_suggests_kilometres() =>
        Assert.Contains(
            "if km is meant",
            Samples.Warnings(
                Tank + "materials.water { vp = null, table = sea.csv }",
                Samples.File("sea.csv", "depth,vp\n0,1500\n0.1,1510\n0.3,1540")
            )
        );

    [Fact]
    public void A_grid_whose_shape_is_the_wrong_way_round_is_warned_of()
    {
        var file = Grid(41, 21, (x, depth) => 1500 + 20 * depth + x);
        Assert.Equal("", Samples.Warnings(Gridded + "materials.water.vp.shape = [41, 21]", file));
        Assert.Contains("the wrong way round", Samples.Warnings(Gridded + "materials.water.vp.shape = [21, 41]", file));
    }

    [Fact]
    public void A_grid_that_is_stretched_over_the_mesh_is_warned_of()
    {
        const string Square = Gridded + "materials.water.vp.shape = [30, 30]\n";
        var file = Grid(30, 30, (x, depth) => 1500 + 5 * depth + 5 * x);
        Assert.Contains("stretched over the mesh's box", Samples.Warnings(Square, file));
        Assert.Equal("", Samples.Warnings(Square + "materials.water.vp { min = [0, -300], max = [600, 300] }", file));
    }

    [Fact]
    public void Zeros_in_a_grid_matter_only_inside_its_material()
    {
        const string Shelf = Samples.Sea + "materials.rock.vs { file = vp.bin, axes = [x, depth], shape = [25, 17] }\n";
        var model = Recording.Load(Shelf, Grid(25, 17, (_, depth) => depth <= 6 ? 0 : 1700)).Model;
        Assert.Equal(1700, model.Materials[0].At(new Vec(300, 249)).SlowestSpeed, 1e-9);
        Assert.Contains("inside the material", Samples.Errors(Shelf, Grid(25, 17, (_, depth) => depth <= 10 ? 0 : 1700)));
    }

    [Fact]
    public void Check_shows_what_it_understood()
    {
        using var sandbox = new Sandbox();
        sandbox.Write("sea.csv", "depth,vp\n0,1490\n200,1530");
        sandbox.Write(
            "case.conf",
            Samples.Sea + "materials.water { vp = null, table = sea.csv }\nreceivers.c { position = [70], depth = 35 }"
        );
        var output = sandbox.Run("check", "case.conf").Output;
        Assert.Matches(@"water +acoustic, vp 1490 to 1530 m/s", output);
        Assert.Contains("sea.csv covers depth 0 to 200 m", output);
        Assert.Matches(@"xmin +pml by default", output);
        Assert.Matches(@"zmax +free \(p = 0\)", output);
        Assert.Matches(
            @"shot +monopole, amplitude 1; its wavelet spans [0-9.]+ to 19.8 Hz\s+at \[210, 300\], in water, 100 m below the top",
            output
        );
        Assert.Matches(@"b +at \[120, 250\], between rock and water", output);
        Assert.Matches(@"c +at \[70, 365\], in water, 35 m below the top; records p", output);
    }

    private static (string, byte[]) Grid(int columns, int rows, Func<int, int, float> value) =>
        (
            "vp.bin",
            [.. Enumerable.Range(0, columns * rows).SelectMany(index => BitConverter.GetBytes(value(index / rows, index % rows)))]
        );
}
