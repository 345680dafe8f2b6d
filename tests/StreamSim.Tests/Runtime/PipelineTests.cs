using StreamSim.Numerics.Transient;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Runtime;

public sealed class PipelineTests
{
    [Theory]
    [InlineData(Samples.Tank)]
    [InlineData(Samples.Tank + "time.scheme = fourth-order\nprecision = double")]
    [InlineData(Samples.Block)]
    [InlineData(Samples.Sea)]
    [InlineData(Samples.Lake)]
    public async Task Actors_give_the_bare_loops_bits_on_any_partitions_and_threads(string text)
    {
        var (expected, snapshots) = (Recording.Of(text).Traces, (List<float[]>?)null);
        Assert.Contains(expected[0], value => value != 0);
        foreach (var (partitions, threads) in new[] { (1, 1), (2, 2), (3, 1), (5, 2), (1000, 4) })
        {
            var solver = Recording.Load(text).Solver;
            var (pipeline, split) = (new Pipeline(solver), solver.Split(partitions));
            Assert.InRange(split.Count, Math.Min(partitions, 4), partitions);
            await pipeline.RunAsync(split, threads);
            Assert.Equal(expected, pipeline.Traces);
            Assert.Equal(snapshots ??= pipeline.Snapshots, pipeline.Snapshots);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task A_slow_writer_holds_the_solver_back(int count)
    {
        var solver = Recording.Load(Samples.Tank + "time.end = 2").Solver;
        var (partitions, furthestAhead) = (solver.Split(count), 0L);
        var pipeline = new Pipeline(solver)
        {
            OnPart = async part =>
            {
                await Task.Delay(part.FirstSample < 24 ? 200 : 0);
                furthestAhead = Math.Max(
                    furthestAhead,
                    partitions.Max(partition => partition.CompletedSteps) / solver.Time.StepsPerSample - part.FirstSample
                );
            },
        };
        await pipeline.RunAsync(partitions);

        // Without back-pressure the solver would finish all 1001 samples during the first few writes.
        Assert.InRange(furthestAhead, 12, 40);
        Assert.Equal(1001, pipeline.Traces[0].Length);
    }

    [Fact]
    public async Task A_partition_runs_ahead_of_a_distant_one_with_no_barrier()
    {
        var solver = Recording.Load(Samples.Tank + "mesh.box { elements = [256, 2] }\ntime.end = 0.004").Solver;
        var (partitions, lead) = (solver.Split(4), 0L);
        var held = new HookedPartition(partitions[0], step =>
            Sandbox.WaitUntil(() => step != 5 || (lead = partitions[3].CompletedSteps - step) >= 2)
        );
        await new Pipeline(solver).RunAsync([held, .. partitions.Skip(1)], threads: 4);
        Assert.Equal(2, lead);
    }

    [Fact]
    public async Task A_partition_that_throws_ends_the_attempt_with_its_cause()
    {
        var solver = Recording.Load(Samples.Tank).Solver;
        var partitions = HookedPartition.Among(solver.Split(3), 1, step => ArgumentOutOfRangeException.ThrowIfEqual(step, 50));
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => new Pipeline(solver).RunAsync(partitions));
    }

    [Theory]
    [InlineData(8)]
    [InlineData(200)]
    public async Task A_writer_that_throws_fails_the_run_with_its_cause(long sample)
    {
        var solver = Recording.Load(Samples.Tank).Solver;
        var pipeline = new Pipeline(solver)
        {
            OnPart = part => part.FirstSample >= sample ? throw new IOException("the disk is gone") : Task.CompletedTask,
        };
        Assert.Equal(
            "the disk is gone",
            (await Assert.ThrowsAsync<IOException>(() => pipeline.RunAsync(solver.Split(2)))).Message
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public async Task An_interruption_stops_all_at_one_step_with_a_checkpoint_and_their_samples(int count)
    {
        using var interrupt = new CancellationTokenSource();
        var solver = Recording.Load(Samples.Tank + "time.end = 1000").Solver;
        var (partitions, pipeline) = (
            solver.Split(count),
            new Pipeline(solver) { OnPart = part => part.FirstSample > 50 ? interrupt.CancelAsync() : Task.CompletedTask }
        );
        var reached = await pipeline.RunAsync(partitions, 2, interrupt.Token);

        Assert.All(partitions, partition => Assert.Equal(reached, partition.CompletedSteps));
        Assert.Equal(reached, Assert.Single(pipeline.Checkpoints).Step);
        Assert.Equal(
            Recording.Of(Samples.Tank + $"time.end = {(reached - 2) / solver.Time.StepsPerSample * 0.002}").Traces,
            pipeline.Traces
        );
    }
}
