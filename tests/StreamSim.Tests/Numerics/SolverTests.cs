using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Numerics;

public sealed class SolverTests
{
    [Theory]
    [InlineData(Samples.Tank, "leapfrog")]
    [InlineData(Samples.Tank, "fourth-order")]
    [InlineData(Samples.Block, "leapfrog")]
    public void The_estimated_limit_is_where_the_scheme_turns_unstable(string text, string scheme)
    {
        var loaded = Recording.Load(text + $"time.scheme = {scheme}");
        double Growth(double share)
        {
            var experiment = loaded.Experiment with { Time = new TimeGrid(share * loaded.StableStep, 1, 2000) };
            var trace = new Recording(loaded.Discretisation.Start(experiment, new PointLocator(loaded.Model.Mesh))).Traces[0];
            return trace[1000..].Max(Math.Abs) / trace[..150].Max(Math.Abs);
        }

        Assert.InRange(Growth(0.998), 0, 100);

        // Just past the limit, the field grows until it overflows.
        Assert.Throws<NotFiniteNumberException>(() => Growth(1.002));
    }

    [Theory]
    [InlineData(1.2, 340, 7800, 5900)]
    [InlineData(1000, 1500, 7800, 5900)]
    [InlineData(1000, 1500, 30, 1600)]
    public void Fluid_on_a_solid_is_stable_at_the_longest_step(double fluid, double sound, double solid, double vp)
    {
        var text =
            Samples.Tank
            + $$"""
                materials.water { density = {{fluid}}, vp = {{sound}} }
                materials.floor { type = elastic, density = {{solid}}, vp = {{vp}}, vs = {{vp / 2}}, region.zmax = 125 }
                receivers.b = null
                output = null

                """;
        var step = double.Parse($"{0.99 * Recording.Load(text).StableStep:G4}");
        var trace = Recording.Of(text + $"time {{ step = {step}, end = {40_000 * step} }}")["a"];
        Assert.InRange(trace[(trace.Length / 2)..].Max(Math.Abs), 0, 3 * trace[..(trace.Length / 2)].Max(Math.Abs));
    }

    [Theory]
    [InlineData(Samples.Tank)]
    [InlineData(Samples.Block)]
    [InlineData(Samples.Sea)]
    public void The_orientation_of_elements_does_not_matter(string text)
    {
        var loaded = Recording.Load(text + "precision = double");
        var scrambled = Recording.Of(
            loaded.Model with
            {
                Mesh = SampleMeshes.Scrambled(loaded.Model.Mesh, seed: 7),
            },
            loaded.Experiment
        );
        Assert.InRange(Outcome.Misfit(new Recording(loaded.Solver)[""], scrambled[""]), 0, 1e-9);
    }

    /// <summary>Lengths and times scaled together give the same waves; in 3D, u scales as force / length.</summary>
    [Theory]
    [InlineData(1e-8, 1e-30)]
    [InlineData(1e4, 1e40)]
    public void Single_precision_holds_at_any_scale_and_amplitude(double length, double amplitude)
    {
        static string Case(double s, double a) =>
            $$"""
                mesh { box { min = [0, 0, 0], max = {{new Vec(5 * s, 4 * s, 3 * s)}}, elements = [5, 4, 3] } }
                materials.steel { type = elastic, density = 7800, vp = 5900, vs = 3200 }
                sources.s { type = force, position = {{new Vec(2 * s, 2 * s, 3 * s)}}, direction = [0, 0, 1], amplitude = {{a}} }
                sources.s.wavelet { type = ricker, frequency = {{1000 / s}} }
                receivers.r.position = {{new Vec(4.2 * s, 1.1 * s, 0.3 * s)}}
                time { end = {{0.004 * s}}, step = {{1e-5 * s}} }
                output.interval = {{4e-5 * s}}

                """;
        var reference = Recording.Of(Case(1, 1) + "precision = double")[""];
        Assert.InRange(
            Outcome.Misfit(reference, [.. Recording.Of(Case(length, amplitude))[""].Select(u => u * length / amplitude)]),
            0,
            2e-5
        );
    }

    [Fact]
    public void Tiny_steps_do_not_drown_in_single_precision()
    {
        const string Fine = Samples.Tank + "mesh.box.elements = [12, 6]\ntime { step = 2e-6, end = 0.24 }\n";
        Assert.InRange(Outcome.Misfit(Recording.Of(Fine + "precision = double")["a"], Recording.Of(Fine)["a"]), 0, 1e-4);
    }

    [Fact]
    public void Sources_add_up()
    {
        const string Second =
            "sources.two { type = monopole, position = [75, 75], amplitude = -3, wavelet { type = gaussian, frequency = 20 } }\n";
        var (first, second) = (Recording.Of(Samples.Tank)["a"], Recording.Of(Samples.Tank + Second + "sources.shot = null")["a"]);
        Assert.InRange(
            Outcome.Misfit([.. first.Zip(second, (a, b) => a + b)], Recording.Of(Samples.Tank + Second)["a"]),
            0,
            1e-5
        );
    }

    [Theory]
    [InlineData(0.3, 0.1, 4)]
    [InlineData(0.35, 0.1, 4)]
    [InlineData(1.1984, 0.0016, 750)]
    public void Samples_run_to_the_end_inclusive(double end, double interval, long samples) =>
        Assert.Equal(new TimeGrid(interval, 4, samples), TimeGrid.Fit(end, interval, interval / 4));
}
