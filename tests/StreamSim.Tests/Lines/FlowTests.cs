using StreamSim.Numerics.Transient;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Lines;

public sealed class FlowTests
{
    private static readonly string Nozzle =
        Examples.Text("papers/adaptive-streamline-diffusion-fem") + "\nmesh.box.elements = [120]\nflow.viscosity = 0.005\n";

    [Theory]
    [InlineData("flow.equation = stokes", "\"stokes\" is not known")]
    [InlineData("flow.viscosity = 0", "flow.viscosity")]
    [InlineData("flow.left.pressure = -1", "flow.left.pressure")]
    [InlineData("flow.area = null", "needs either a file")]
    [InlineData("mesh.box.min = [0, 0]", "needs a list of 1")]
    [InlineData("mesh.box.max = [0]", "must be above min")]
    [InlineData("time.end = 1", "time: unknown key")]
    [InlineData("method = dg", "\"dg\" is not known")]
    public void What_is_wrong_is_named(string change, string message) =>
        Assert.Contains(message, Samples.Errors(Nozzle + change));

    [Fact]
    public void A_table_of_areas_gives_the_same_flow_and_must_cover_the_mesh()
    {
        const string FromTable = "flow.area { mach = null, file = areas.csv }";
        static (string, byte[]) Areas(int rows) =>
            Samples.File(
                "areas.csv",
                "x,area\n"
                    + string.Concat(
                        Enumerable
                            .Range(0, rows)
                            .Select(row =>
                                $"{row / 200.0},{Math.Pow(1 + 0.2 * Math.Pow(0.8 + row / 200.0, 2), 3) / (0.8 + row / 200.0)}\n"
                            )
                    )
            );
        Assert.InRange(Outcome.Misfit(Recording.Of(Nozzle)[""], Recording.Of(Nozzle + FromTable, Areas(201))[""]), 0, 2e-3);
        Assert.Contains("from 0 to 0.495 m, and the mesh runs from 0 to 1 m", Samples.Errors(Nozzle + FromTable, Areas(100)));
    }

    /// <summary>Lengths of 2 cm, speeds of 300 m/s and a density of 1.2 kg/m³ leave the Mach numbers as they were.</summary>
    [Fact]
    public void Units_do_not_matter()
    {
        static string End(double density, double velocity, double pressure) =>
            $"{{ density = {1.2 * density}, velocity = {300 * velocity}, pressure = {108_000 * pressure} }}";
        var scaled = Recording.Of(
            Nozzle
                + $"mesh.box.max = [2 cm]\nflow {{ viscosity = 0.03, left {End(0.7399925, 0.8912498, 0.6560218)}, right {End(0.8803624, 0.5405094, 0.8436197)} }}"
        );
        Assert.InRange(Outcome.Misfit(Recording.Of(Nozzle)["profile.mach"], scaled["profile.mach"]), 0, 1e-6);
    }

    [Fact]
    public async Task A_checkpoint_between_two_viscosities_changes_no_bit()
    {
        var (solver, expected) = (Recording.LoadAny(Nozzle).Solver, Recording.Of(Nozzle).Traces);
        var (partitions, state) = (solver.Split(4), new SavedState(3, new byte[solver.Members[0].StateBytes]));
        Enumerable.Range(0, 3).ToList().ForEach(_ => SerialLoop.Step(partitions));
        partitions[0].Save(state.Write);
        var resumed = Recording.LoadAny(Nozzle).Solver;
        var pipeline = new Pipeline(resumed);
        await pipeline.RunAsync(resumed.Split(1, state.Step, state.Read));
        Assert.Equal(expected, pipeline.Traces);
    }
}
