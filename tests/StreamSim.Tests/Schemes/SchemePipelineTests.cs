using StreamSim.Numerics.Discontinuous;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime;
using StreamSim.Runtime.Actors;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Schemes;

public sealed class SchemePipelineTests
{
    [Theory]
    [MemberData(nameof(SchemeSamples.Names), MemberType = typeof(SchemeSamples))]
    public async Task The_bits_depend_neither_on_the_partitions_nor_on_a_checkpoint(string name)
    {
        var loaded = Recording.Load(SchemeSamples.ByName[name]);
        Assert.Equal(
            name.Contains("local"),
            loaded.Details.Any(detail => detail.Label == "levels" && !detail.Text.Contains(" 0 elements"))
        );
        await Pipeline.AssertRepeatableAsync(loaded);
    }

    [Theory]
    [MemberData(nameof(SchemeSamples.Names), MemberType = typeof(SchemeSamples))]
    public void Steps_allocate_nothing(string name) =>
        Pipeline.AssertNoAllocation(Recording.Load(SchemeSamples.ByName[name]).Solver);

    [Fact]
    public void Large_levels_are_shared_and_small_ones_stay_together()
    {
        const string Text = Samples.Tank + "mesh { box = null, file = cells.msh }\ntime.scheme = local";
        double[] Traffic(int cells, double radius)
        {
            var partitions = Recording
                .Load(Text, GradedMeshes.File(GradedMeshes.Spot(SampleMeshes.Cube(2, cells, 600), new Vec(300, 300), radius, 8)))
                .Solver.Split(2);
            var exchanges = 0;
            SerialLoop.Step(HookedPartition.Among(partitions, 0, _ => exchanges++));
            return [exchanges, partitions.Max(partition => partition.Cost) / partitions.Average(partition => partition.Cost)];
        }

        var (small, large) = (Traffic(80, 30), Traffic(200, 280));
        Assert.Equal(1, small[0]);
        Assert.InRange(large[0], 4, 64);
        Assert.InRange(large[1], 1, 1.1);
    }

    [Fact]
    public void Triangles_give_the_same_bits_on_every_vector_width()
    {
        var loaded = Recording.Load(SchemeSamples.ByName["dg"]);
        var runs = VectorWidth.Supported.Select(bits =>
            new Recording(
                TriangleDiscretisation
                    .Of(loaded.Model, Flux.Upwind, RungeKutta.Fourth, bits)
                    .Start(loaded.Experiment, new PointLocator(loaded.Model.Mesh))
            ).Traces
        );
        Assert.All(runs, traces => Assert.Equal(new Recording(loaded.Solver).Traces, traces));
    }

    /// <summary>The norm is the largest eigenvalue only where the operator is skew; elsewhere it is a safe bound.</summary>
    [Theory]
    [InlineData("rk4", "centred", 1.02)]
    [InlineData("rk3", "centred", 1.02)]
    [InlineData("rk4", "upwind", 1.6)]
    public void The_estimated_limit_of_triangles_is_stable_and_not_far_from_the_true_one(
        string scheme,
        string flux,
        double unstable
    )
    {
        var loaded = Recording.Load(
            Samples.Tank + $"mesh {{ box.elements = [8, 4], degree = 3 }}\ntime.scheme = {scheme}\ndg.flux = {flux}"
        );
        double Growth(double share)
        {
            var energies = new Recording(
                (
                    loaded.Placed with
                    {
                        Experiment = loaded.Experiment with { Time = new TimeGrid(share * loaded.StableStep, 1, 3000) },
                    }
                ).Start()
            ).Energies;
            return energies.Last().Value / energies.Where(sample => sample.Key < 1).Max(sample => sample.Value);
        }

        Assert.InRange(Growth(0.995), 0, 1.001);

        // Past the true limit the field grows, and it may overflow before the end.
        var growth = double.PositiveInfinity;
        Assert.True(Record.Exception(() => growth = Growth(unstable)) is null or NotFiniteNumberException);
        Assert.InRange(growth, 1e6, double.PositiveInfinity);
    }

    [Fact]
    public async Task The_two_step_monitor_stops_a_run_long_before_its_energy_has_grown_much()
    {
        var loaded = Recording.Load(Samples.Tank + "mesh { box.elements = [8, 4], degree = 3 }\nmethod = dg\ndg.flux = centred");
        var solver = (
            loaded.Placed with
            {
                Experiment = loaded.Experiment with { Time = new TimeGrid(10.04 * loaded.StableStep, 10, 3000) },
            }
        ).Start();
        var fault = await Assert.ThrowsAsync<BlowUpException>(() => new Pipeline(solver).RunAsync(solver.Split(2)));
        Assert.Contains("over two steps", fault.Message);
    }

    [Fact]
    public void One_step_may_raise_the_energy_and_a_source_may_raise_it_over_two()
    {
        var guard = new EnergyGuard(steadyStep: 10, quietStep: 10);
        foreach (var (step, joules) in new[] { (1, 1.0), (3, 2), (65, 2), (66, 2.1), (68, 1.9) })
        {
            guard.Add(step, joules);
        }

        Assert.Throws<BlowUpException>(() => guard.Add(70, 1.91));
    }
}
