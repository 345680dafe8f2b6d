using StreamSim.Numerics.Transient;
using StreamSim.Store.Traces;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Runtime;

public sealed class PipelineTests
{
    [Theory]
    [InlineData(Samples.Tank)]
    [InlineData(Samples.Tank + "time.scheme = fourth-order\nprecision = double")]
    [InlineData(Samples.Block)]
    public async Task Actors_give_the_bare_loops_bits_on_any_partitions_and_threads(string text)
    {
        var expected = Recording.Of(text).Traces;
        Assert.Contains(expected[0], value => value != 0);
        foreach (var (partitions, threads) in new[] { (1, 1), (2, 2), (3, 1), (5, 2), (1000, 4) })
        {
            var (solver, parts) = (Recording.Load(text).Solver, new List<SampleBlock>());
            var split = solver.Split(partitions);
            Assert.InRange(split.Count, Math.Min(partitions, 6), partitions);
            await Pipeline.RunAsync(split, solver.LastStep, threads, Pipeline.Into(parts));
            Assert.Equal(expected, Pipeline.Traces(parts));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task A_slow_writer_holds_the_solver_back(int count)
    {
        var solver = Recording.Load(Samples.Tank + "time.end = 2").Solver;
        var (partitions, furthestAhead, written) = (solver.Split(count), 0L, 0L);
        await Pipeline.RunAsync(partitions, solver.LastStep, 2, async part =>
        {
            await Task.Delay(part.FirstSample < 24 ? 200 : 0);
            furthestAhead = Math.Max(furthestAhead, partitions.Max(partition => partition.CompletedSteps) / solver.Time.StepsPerSample - part.FirstSample);
            written += part.Count;
        });

        // Without back-pressure the solver would finish all 1001 samples during the first few writes.
        Assert.InRange(furthestAhead, 12, 40);
        Assert.Equal(1001, written);
    }

    [Fact]
    public async Task A_partition_runs_ahead_of_a_distant_one_with_no_barrier()
    {
        var solver = Recording.Load(Samples.Tank + "mesh.box { elements = [256, 2] }\ntime.end = 0.004").Solver;
        var partitions = solver.Split(4);
        var lead = 0L;
        IPartition[] hooked = [new HookedPartition(partitions[0], step =>
        {
            if (step == 5)
            {
                Sandbox.WaitUntil(() => (lead = partitions[3].CompletedSteps - step) >= 2);
            }
        }), .. partitions.Skip(1)];
        await Pipeline.RunAsync(hooked, solver.LastStep, 4, _ => Task.CompletedTask);
        Assert.Equal(2, lead);
    }

    [Fact]
    public async Task A_partition_that_throws_fails_the_run_with_its_cause()
    {
        var solver = Recording.Load(Samples.Tank).Solver;
        IPartition[] partitions = [.. solver.Split(3).Select((partition, index) =>
            new HookedPartition(partition, step => ArgumentOutOfRangeException.ThrowIfEqual(step, index == 1 ? 50 : -1)))];
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => Pipeline.RunAsync(partitions, solver.LastStep, 2, _ => Task.CompletedTask));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(200)]
    public async Task A_writer_that_throws_fails_the_run_with_its_cause(long sample)
    {
        var solver = Recording.Load(Samples.Tank).Solver;
        var fault = await Assert.ThrowsAsync<IOException>(() => Pipeline.RunAsync(
            solver.Split(2), solver.LastStep, 2, part => part.FirstSample >= sample ? throw new IOException("the disk is gone") : Task.CompletedTask));
        Assert.Equal("the disk is gone", fault.Message);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task An_interruption_stops_all_at_one_step_with_their_samples_written(int count)
    {
        using var interrupt = new CancellationTokenSource();
        var (solver, parts) = (Recording.Load(Samples.Tank + "time.end = 1000").Solver, new List<SampleBlock>());
        var partitions = solver.Split(count);
        var reached = await Pipeline.RunAsync(partitions, solver.LastStep, 2, async part =>
        {
            parts.Add(part);
            await (part.FirstSample > 50 ? interrupt.CancelAsync() : Task.CompletedTask);
        }, interrupt.Token);

        Assert.InRange(reached, 50, solver.LastStep - 1);
        Assert.All(partitions, partition => Assert.Equal(reached, partition.CompletedSteps));
        var samples = (reached - 2) / solver.Time.StepsPerSample + 1;
        Assert.Equal(Recording.Of(Samples.Tank + $"time.end = {(samples - 1) * 0.002}").Traces, Pipeline.Traces(parts));
    }
}
