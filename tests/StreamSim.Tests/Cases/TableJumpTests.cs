using StreamSim.Cases;
using StreamSim.Numerics.Geometry;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Cases;

/// <summary>A jump in a table against depth lies on element faces, or else is counted in the predicted misfit.</summary>
public sealed class TableJumpTests
{
    private const string Pond = """
        mesh.box { min = [0, -300], max = [400, 0] }
        boundaries { default = absorbing, zmax = free }
        sources.s { type = monopole, position = [90, -40], wavelet { type = ricker, frequency = 12 } }
        receivers { a.position = [310, -60], b.position = [250, -270] }
        time { end = 0.45, scheme = fourth-order }
        output.interval = 0.003

        """;

    private const string Tabulated = Pond + "materials.sea { type = acoustic, table = sea.csv }\n";

    /// <summary>A force F gives the velocity F / 2Z₁, which the jump multiplies by 2Z₁ / (Z₁ + Z₂).</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_column_transmits_the_exact_pulse_through_a_jump(int seed)
    {
        var random = new Random(seed);
        var depth = 30 + 40 * random.NextDouble();
        var soft = 150 + 200 * random.NextDouble();
        var run = Recording.Of(
            """
            motion = antiplane
            accuracy = 0.001
            mesh.box { min = [0], max = [100] }
            materials.ground { type = elastic, table = ground.csv }
            boundaries { xmax = absorbing, xmin = absorbing }
            sources.s { type = force, position = [10], wavelet { type = ricker, frequency = 20 } }
            receivers.r { position = [95], record = velocity }
            time { end = 0.6, scheme = fourth-order }
            """,
            Samples.File(
                "ground.csv",
                $"depth,vp,vs,density\n0,900,{soft},1800\n{depth},900,{soft},1800\n{depth},1500,700,2200\n100,1500,700,2200"
            )
        );
        var gain = 1 / (2200 * 700 + 1800 * soft);
        var arrival = (90 - depth) / 700 + (depth - 5) / soft;
        var ricker = Validation.Exact.Synthesis.Wavelet("ricker", 20);
        double[] exact = [.. run["r"].Select((_, sample) => gain * ricker(sample * run.Time.Interval - arrival))];
        Assert.InRange(Outcome.Misfit(exact, run["r"]), 0, 0.002);
    }

    [Theory]
    [InlineData(1, "accuracy = 0.002")]
    [InlineData(2, "mesh.box.elements = [16, 12]")]
    [InlineData(3, "mesh.box.elements = [16, 12]\nmesh.degree = 5")]
    public void A_table_gives_the_traces_of_the_same_layers_as_regions(int seed, string mesh)
    {
        var depth = 80 + 150 * new Random(seed).NextDouble();
        var regions = Recording.Of(
            Pond
                + $$"""
                materials.mud { type = acoustic, density = 1900, vp = 2400 }
                materials.water { type = acoustic, density = 1000, vp = 1500, region.zmin = {{-depth}} }
                mesh.refine = 2
                """
        );
        var table = Recording.Of(Tabulated + mesh, Jump(depth));
        Assert.InRange(Outcome.Misfit(regions["a"], table["a"]), 0, 0.002);
        Assert.InRange(Outcome.Misfit(regions["b"], table["b"]), 0, 0.002);
    }

    [Fact]
    public void A_jump_against_depth_follows_the_topography()
    {
        var model = Recording.Load(Tabulated + "mesh.topography { through = [0, 0], dip = 3 }", Jump(101)).Model;
        var top = -400 * double.TanPi(3.0 / 180);
        Assert.Contains(model.Mesh.Vertices, vertex => (vertex - new Vec(0, -101)).Length < 1e-6);
        Assert.Contains(model.Mesh.Vertices, vertex => (vertex - new Vec(400, top - 101)).Length < 1e-6);
    }

    [Fact]
    public void A_jump_that_crosses_another_surface_is_left_inside_elements_with_a_warning()
    {
        const string Dipping =
            "materials.ooze { type = acoustic, density = 2000, vp = 2500, region.zmax { through = [0, -40], dip = 30 } }";
        Assert.Contains("changes too sharply", Samples.Warnings(Tabulated + "receivers.b = null\n" + Dipping, Jump(101)));
    }

    [Fact]
    public void A_jump_inside_elements_is_warned_of_and_predicted()
    {
        const string Even = Tabulated + "mesh { box.elements = [10, 8], fit = false }\n";
        Assert.Contains("\"sea\" changes too sharply inside elements", Samples.Warnings(Even, Jump(101)));
        var fitted = Recording.Of(Tabulated + "mesh.refine = 2", Jump(101));
        var even = Recording.Load(Even, Jump(101));
        var run = new Recording(even.Solver);
        var measured = Math.Max(Outcome.Misfit(fitted["a"], run["a"]), Outcome.Misfit(fitted["b"], run["b"]));
        Assert.InRange(even.PredictedMisfit.Value.Total / measured, 0.2, 5);
        Assert.Equal("", Samples.Warnings(Even, Jump(112.5)));
    }

    [Fact]
    public void A_fixed_step_that_the_added_faces_make_unstable_is_cut()
    {
        var thinBed = Samples.File(
            "sea.csv",
            "depth,vp,density\n0,1500,1000\n100,1500,1000\n100,2400,1900\n104,2400,1900\n104,1500,1000\n300,1500,1000"
        );
        const string Fixed = Tabulated + "time.step = 0.001\n";
        Assert.Equal(0.001, Recording.Load(Fixed + "mesh.fit = false", thinBed).Time.Step);
        Assert.Contains("so it is cut into", Samples.Warnings(Fixed, thinBed));
        var cut = Recording.Load(Fixed, thinBed);
        Assert.InRange(cut.Time.Step, 0, cut.StableStep);
        Assert.Equal(0.003, cut.Time.Interval);
    }

    /// <summary>A run that was begun without fitted faces must be continued on the mesh that it was begun on.</summary>
    [Fact]
    public void A_stored_case_without_the_key_keeps_its_even_mesh()
    {
        var stored = Recording.Load(Tabulated, Jump(101)).Resolved;
        bool IsFitted(string text) =>
            ((WaveCase)CaseLoader.Read(new ResolvedCase(text, stored.Inputs), new SharedSetup(), new Diagnostics())!.Prepare(1)!)
                .Model
                .HasFittedFaces;
        Assert.True(IsFitted(stored.Text));
        Assert.False(IsFitted(stored.Text.Replace("fit = true", "")));
    }

    private static (string, byte[]) Jump(double depth) =>
        Samples.File("sea.csv", $"depth,vp,density\n0,1500,1000\n{depth},1500,1000\n{depth},2400,1900\n300,2400,1900");
}
