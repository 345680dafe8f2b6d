using System.Numerics;
using StreamSim.Cases.Harmonics;
using StreamSim.Numerics;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Transient;
using StreamSim.Tests.Properties;
using StreamSim.Tests.Support;
using StreamSim.Validation;
using StreamSim.Validation.Exact;

namespace StreamSim.Tests.Harmonics;

public sealed class HarmonicSolvingTests
{
    private const string FromOutline =
        HarmonicSamples.Room
        + "harmonic { method = boundary-elements, frequencies = 50 }\nmesh { box = null, file = outline.msh, side = inside, refine = 6 }\n";

    [Theory]
    [MemberData(nameof(HarmonicSamples.Names), MemberType = typeof(HarmonicSamples))]
    public async Task The_bits_do_not_depend_on_the_partitions(string name)
    {
        var solver = Recording.LoadAny(HarmonicSamples.ByName[name]).Solver;
        var expected = new Recording(solver).Traces;
        Assert.Contains(expected[0], value => value != 0);
        foreach (var partitions in (int[])[2, 3])
        {
            var pipeline = new Pipeline(solver);
            await pipeline.RunAsync(solver.Split(partitions));
            Assert.Equal(expected, pipeline.Traces);
        }
    }

    [Fact]
    public void Separate_sources_are_those_of_their_own_runs_and_add_up_to_the_whole()
    {
        const string Piston = "boundaries.xmin { type = velocity, amplitude = 1 mm/s }\n";
        var apart = new Sounding(HarmonicSamples.Room + Piston + "harmonic.separate = true");
        Assert.InRange(
            Sounding.Misfit(new Sounding(HarmonicSamples.Room).Values("r", "p"), apart.Values("r", "p@shot")),
            0,
            1e-12
        );
        Assert.InRange(
            Sounding.Misfit(
                new Sounding(HarmonicSamples.Room + Piston).Values("r", "p"),
                apart.Values("r", "p@shot").Zip(apart.Values("r", "p@xmin"), Complex.Add)
            ),
            0,
            1e-12
        );
    }

    [Fact]
    public void Both_boundary_methods_give_the_same_histories()
    {
        const string Pulse =
            HarmonicSamples.Scatterer
            + "harmonic.frequencies = null\nmesh.circle.elements = 24\ntime.end = 0.05\nsources.wave.wavelet { type = ricker, frequency = 60 }\n";
        Assert.InRange(
            Outcome.Misfit(Recording.Of(Pulse)[""], Recording.Of(Pulse + "harmonic.method = superposition\nbem.degree = 1")[""]),
            0,
            0.002
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("Duration", "Long")]
    public void Both_boundary_methods_give_the_same_histories_round_a_polygon(bool isBlock)
    {
        var draw = new HarmonicDraw(1, 2);
        var body = new HarmonicBody(draw, isBlock, divisions: 6, thinnest: 0.8);
        var text = $$"""
            study = harmonic
            mesh.file = body.msh
            bem.degree = 1
            {{draw.Fluid}}
            boundaries.default = rigid
            sources.wave { type = plane-wave, direction = [1, 0], wavelet { type = ricker, frequency = {{draw.Hertz(1.2)}} } }
            {{draw.Receivers([new(3, 0), new(-2, 2)])}}
            time.end = {{25 * draw.Size / draw.Speed}}

            """;
        var elements = Recording.Of(text + "harmonic.method = boundary-elements", body.File)[""];
        Assert.InRange(Outcome.Misfit(elements, Recording.Of(text + "harmonic.method = superposition", body.File)[""]), 0, 0.01);
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void A_narrow_band_of_rays_has_a_series_whose_bits_do_not_depend_on_the_partitions()
    {
        var text = HarmonicSamples.ByName["rays"] + "harmonic.frequencies { from = 40, to = 40.05, count = 6 }\nrays.order = 2\n";
        var solver = Recording.LoadAny(text + "rays.band = 1").Solver;
        var banded = new Recording(solver);
        Assert.InRange(Outcome.Misfit(Recording.Of(text)["point"], banded["point"]), 1e-12, 0.002);
        Assert.Equal(banded.Traces, new Recording(Recording.LoadAny(text + "rays.band = 1").Solver, partitionCount: 3).Traces);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_result_that_is_not_finite_fails_the_run(bool isHistory)
    {
        var loaded = (HarmonicCase)Recording.LoadAny(HarmonicSamples.ByName[isHistory ? "histories" : "room"]);
        Cause[] causes = [new("shot", Wavelet.Ricker(40, 0.04))];
        var plan = isHistory
            ? FrequencyPlan.OfHistories(loaded.Time with { Lead = 0 }, [causes[0].Wavelet], isSeparate: false, lasts: null)
            : FrequencyPlan.OfResponses([50], causes, isSeparate: false);

        // The responses of the history are finite, and overflow only in its transform.
        Complex[][] values =
        [
            [isHistory ? double.MaxValue : double.NaN],
        ];
        var problem = new FrequencyProblem(1, 1, (_, _, _) => new Response(values));
        var solver = new HarmonicSolver(problem, plan, loaded.Channels, 1, 1);
        var fault = Assert.Throws<ConvergenceException>(() => new Recording(solver));
        Assert.Contains(isHistory ? "the history of r is not finite" : "at 50 Hz, a response is not finite", fault.Message);
    }

    [Fact]
    public void Both_sparse_solvers_give_the_same_responses()
    {
        static Complex[] By(string solver) =>
            new Sounding($"{HarmonicSamples.ByName["hdg"]}mesh.box.elements = [8, 7]\nharmonic.solver = {solver}").Values(
                "map",
                "ux"
            );
        Assert.InRange(Sounding.Misfit(By("csparse"), By("frontal")), 0, 1e-10);
    }

    [Theory]
    [InlineData("hdg")]
    [InlineData("dg")]
    [InlineData("ipdg")]
    [Trait("Duration", "Long")]
    public void Sources_walls_and_losses_act_on_triangles_as_on_spectral_elements(string method)
    {
        const string Text = """
            study = harmonic
            harmonic { frequencies = 2, separate = true }
            mesh.box { min = [0, 0], max = [2000, 2000], elements = [10, 10] }
            materials.rock { type = elastic, density = 2000, vp = 3000, vs = 1700, qp = 40, qs = 20, reference-frequency = 1 }
            boundaries { zmin = rigid, xmin.type = pressure, xmax { type = impedance, impedance = 2e6 } }
            sources.force { type = force, position = [730, 810], direction = [1, 2] }
            sources.moment { type = moment, position = [730, 810], tensor { xx = 100, xz = 50 } }
            sources.wide { type = force, position = [730, 810], direction = [1, 0], width = 120 }
            receivers.r.position = [1510, 1450]

            """;
        var (spectral, own) = (new Sounding(Text), new Sounding($"{Text}harmonic.method = {method}"));
        Assert.All(["ux@force", "ux@moment", "ux@wide", "ux@xmin"], channel =>
            Assert.InRange(Sounding.Misfit(spectral.Values("r", channel), own.Values("r", channel)), 0, 0.01)
        );
    }

    [Fact]
    public void A_file_s_curves_are_oriented_and_keep_their_names() =>
        Assert.InRange(
            Sounding.Misfit(
                new Sounding(HarmonicSamples.Room + "harmonic.frequencies = 50\nmesh.degree = 8").Values("r", "p"),
                new Sounding(FromOutline, HarmonicSamples.Outline()).Values("r", "p")
            ),
            0,
            1e-4
        );

    [Fact]
    public void A_file_s_faces_scatter_as_the_sphere_does_that_they_approach()
    {
        var hull = SprungSphere.Files(8).Single(file => file.Name == "hull.msh");
        var radius = ((HarmonicCase)Recording.LoadAny(Hull(1), hull)).Wireframe.Max(side => side.From.Length);
        static string Hull(double radius) =>
            $"{Examples.Text("wave-superposition")}harmonic {{ method = boundary-elements, frequencies = {100 / radius} }}\nmesh {{ sphere = null, file = hull.msh }}\nbem.degree = 0\nreceivers.ring.arc.count = 8";
        Assert.InRange(
            new Sounding(Hull(radius), hull).Misfit("ring", "p", (at, _) =>
                Radiators.RigidSphere(1, at.Length / radius, at.X / at.Length)
            ),
            0,
            0.03
        );
    }

    [Fact]
    public void A_moved_file_gives_the_sensitivity_of_the_stretch_that_moved_it()
    {
        var run = new Sounding(
            FromOutline + "sensitivities { a.stretch = [1, 1], b { file = moved.msh, step = 0.01 } }",
            HarmonicSamples.Outline(),
            ("moved.msh", HarmonicSamples.Outline(1.01).Contents)
        );
        Complex[] At(double scale) => new Sounding(FromOutline, HarmonicSamples.Outline(scale)).Values("r", "p");
        var differences = At(1.00001).Zip(At(0.99999), (after, before) => (after - before) / 2e-5).ToList();
        Assert.All(["dp/da", "dp/db"], channel =>
            Assert.InRange(Sounding.Misfit(differences, run.Values("r", channel)), 0, 1e-4)
        );
    }

    [Fact]
    public void A_duct_network_has_the_standing_wave_of_a_tube() =>
        Assert.InRange(
            new Sounding(
                "study = harmonic\nharmonic.frequencies = [60, 130]\nmaterials.air { type = acoustic, density = 1.2, vp = 343 }\nmesh.network.edges { a { from = in, to = mid, length = 1.2, section = 0.01 }, b { from = mid, to = out, length = 0.8, section = 0.01 } }\nboundaries { in.type = velocity, out = closed }\nreceivers.r.node = out"
            ).Worst("r", "p", (_, hertz) => new Complex(0, -1.2 * 343 / Math.Sin(4 * Math.PI * hertz / 343))),
            0,
            0.005
        );

    [Theory]
    [InlineData("room", "boundaries.xmax = rigid\nharmonic.frequencies = 42.8751", "resonance")]
    [InlineData("room", "boundaries.xmax = rigid\nharmonic { frequencies = 42.8751, method = boundary-elements }", "resonance")]
    [InlineData("superposition", "superposition.depth = 0.01", "the sources miss the boundary's data")]
    public async Task A_doubtful_frequency_is_named(string sample, string setting, string cause)
    {
        var solver = Recording.LoadAny(HarmonicSamples.ByName[sample] + setting).Solver;
        var pipeline = new Pipeline(solver);
        await pipeline.RunAsync(solver.Split(2));
        Assert.Contains(pipeline.Warnings, warning => warning.Contains(cause) && warning.Contains(" Hz"));
    }
}
