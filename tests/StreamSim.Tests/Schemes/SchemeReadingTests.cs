using StreamSim.Cases;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Schemes;

public sealed class SchemeReadingTests
{
    private const string Line = """
        mesh.box { min = [0], max = [1], elements = [100] }
        materials.m { type = acoustic, density = 1, vp = 1 }
        sources.s { type = monopole, position = [0.3], wavelet { type = ricker, frequency = 2 } }
        receivers.r.position = [0.7]
        time.end = 2

        """;

    private const string TwoRates = Line + "method = dual-primal\ndual-primal.fine.xmin = 0.5\n";

    [Theory]
    [InlineData("", "spectral-elements", "leapfrog")]
    [InlineData("time.scheme = local", "spectral-elements", "local")]
    [InlineData("method = dg", "dg", "rk4")]
    [InlineData("method = dg, time.scheme = local", "dg", "local")]
    [InlineData("time.scheme = rk3", "dg", "rk3")]
    [InlineData("method = linear-elements", "linear-elements", "crank-nicolson")]
    [InlineData("time.scheme = dual-primal, dual-primal.fine.xmin = 500, dg.flux = centred", "dual-primal", "dual-primal")]
    public void A_method_and_a_scheme_follow_from_each_other(string settings, string method, string scheme)
    {
        var loaded = Recording.Load(Samples.Tank + settings);
        Assert.Equal((method, scheme), (loaded.Outline.Method, loaded.Outline.Scheme));
    }

    [Theory]
    [InlineData(Samples.Tank + "method = dg, time.scheme = leapfrog", "dg has no scheme \"leapfrog\"; it has rk4, rk3")]
    [InlineData(Samples.Tank + "method = gd", "\"dg\"")]
    [InlineData(Samples.Tank + "method = dg, dg.flux = downwind", "dg.flux")]
    [InlineData(Samples.Tank + "method = dg, dg.fluxx = upwind", "unknown key")]
    [InlineData(Samples.Tank + "method = dg, time.step = 0.002", "is unstable")]
    [InlineData(Samples.Tank + "time { scheme = local, step = 40, end = 80 }, output = null", "more than 12 levels")]
    [InlineData(
        Samples.Tank + "method = dg, time { scheme = local, step = 40, end = 80 }, output = null",
        "more than 1000 substeps"
    )]
    [InlineData(Samples.Tank + "method = dg, dg.flux = centred, time.scheme = local", "blow up with dg.flux = centred")]
    [InlineData(Samples.Tank + "method = dual-primal", "needs the flat limits")]
    [InlineData(Samples.Tank + "method = dual-primal, dual-primal.fine.xmin = 700", "no cell of the box")]
    [InlineData(Samples.Tank + "time.scheme = domain-splitting, splitting.overlap = 0", "splitting.overlap")]
    [InlineData(
        Samples.Tank + "time { scheme = domain-splitting, step = 0.04 }, splitting.overlap = 2, output = null",
        "longer than splitting.overlap allows"
    )]
    [InlineData(Samples.Block + "method = dg", "works in 2D, and this mesh is in 3D")]
    [InlineData(Samples.Sea + "method = linear-elements", "takes no fluids together with solids")]
    [InlineData(Samples.Sea + "method = linear-elements", "takes no attenuation")]
    [InlineData(Samples.Sea + "method = dual-primal, dual-primal.fine.xmin = 0", "takes no pml")]
    [InlineData(Line + "time.scheme = local", "works in 2D and 3D, and this mesh is in 1D")]
    [InlineData(TwoRates + "time.step = 0.01", "Courant number of one")]
    [InlineData(TwoRates + "output.snapshots.interval = 0.5", "a 1D model has none")]
    [InlineData(TwoRates + "mesh.topography { through = [0], dip = 3 }", "a 1D model has no surfaces")]
    [InlineData(TwoRates + "receivers.r.depth = 0", "unknown key")]
    [InlineData(TwoRates + "receivers.r.position = [0.7, 0]", "needs a list of 1")]
    public void What_a_method_cannot_do_is_named(string text, string message) => Assert.Contains(message, Samples.Errors(text));

    [Theory]
    [InlineData(Samples.Tank + "method = dg, dg.flux = centred", "give it a width of 5.9 m")]
    [InlineData(Line + "time { scheme = domain-splitting, step = 0.04 }", "above 0.02 s domain splitting lets the energy grow")]
    public void What_would_mislead_is_warned_of(string text, string message) => Assert.Contains(message, Samples.Warnings(text));

    [Fact]
    public void Local_steps_on_an_even_mesh_get_a_note() =>
        Assert.Contains("gain little or nothing", Samples.Messages(Severity.Note, Samples.Tank + "time.scheme = local"));

    [Fact]
    public void Splitting_steps_at_a_quarter_of_its_overlap()
    {
        var loaded = Recording.Load(
            Line
                + "sources.s.wavelet.frequency = 0.05\ntime { scheme = domain-splitting, end = 40 }\noutput.interval = 1\nsplitting.overlap = 10"
        );
        Assert.Equal(10 * 0.01 / 4, loaded.Experiment.Time.Step, 12);
    }

    [Fact]
    public void A_gmsh_file_keeps_its_triangles_whichever_way_they_turn()
    {
        // Half of these run clockwise.
        var file = GradedMeshes.File(BoxMesher.Uniform(new Box(default, new Vec(600, 300)), [24, 12]), asSimplices: true);
        var (whole, fromBox) = (
            Recording.Load(Samples.Tank + "method = dg\nmesh { box = null, file = cells.msh }", file),
            Recording.Of(Samples.Tank + "method = dg")
        );
        Assert.Equal(2 * 24 * 12, whole.Model.Mesh.ElementCount);
        Assert.InRange(Outcome.Misfit(fromBox["a"], new Recording(whole.Solver)["a"]), 0, 1e-5);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void Refined_triangles_fill_the_same_area_and_keep_their_boundaries(int parts)
    {
        var coarse = Triangulation.Of(SampleMeshes.Warped(2, 4, 3, curved: false));
        var fine = Triangulation.Refine(coarse, parts);
        Assert.Equal((32 * parts * parts, (4 * parts + 1) * (4 * parts + 1)), (fine.ElementCount, fine.Vertices.Length));
        Assert.Equal(9, Enumerable.Range(0, fine.ElementCount).Sum(element => fine.ShapeOf(element).Edges.Determinant / 2), 10);
        Assert.Equal(16 * parts, fine.BoundaryFaces.Length);
        Assert.All(fine.BoundaryFaces, face =>
            Assert.Equal(face.Boundary % 2 * 2 - 1, fine.Face(face.Element, face.Side).Normal[face.Boundary / 2], 9)
        );
    }

    /// <summary>Water on a solid of far lower impedance is beyond what the levels are designed for.</summary>
    [Fact]
    public void Levels_that_would_be_unstable_are_found_before_the_run()
    {
        const string Text =
            Samples.Tank
            + """
                mesh { box = null, file = cells.msh, degree = 3 }
                materials.foam { type = elastic, density = 30, vp = 1600, vs = 800, region.zmax = 100 }
                receivers.b = null
                time.scheme = local

                """;
        var file = GradedMeshes.File(GradedMeshes.Sheets(new Vec(600, 300), [12, 6], new Vec(300, 100), 10));
        Assert.Contains("is unstable on this model", Samples.Messages(Severity.Error, Text + "time.step = 0.002", file));
        var trace = Recording.Of(Text + "time.end = 6", file)["a"];
        Assert.InRange(trace[(trace.Length / 2)..].Max(Math.Abs), 0, 3 * trace[..(trace.Length / 2)].Max(Math.Abs));
    }
}
