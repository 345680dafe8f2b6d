using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Runtime;

public sealed class RecoveryTests : IDisposable
{
    private const string Sea = Samples.Sea + "precision = double\noutput.snapshots = null\n";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData(Sea)]
    [InlineData(Sea + "time.scheme = fourth-order")]
    [InlineData(Samples.Lake)]
    public async Task A_checkpoint_gives_the_same_bits_on_other_partitions_and_nearly_on_other_vectors(string text)
    {
        var loaded = Recording.Load(text);
        var first = new Pipeline(loaded.Solver) { CheckpointEvery = TimeSpan.FromMilliseconds(1), OnPart = _ => Task.Delay(2) };
        await first.RunAsync(loaded.Solver.Split(3));
        Assert.Equal(Recording.Of(text).Traces, first.Traces);

        var state = first.Checkpoints.MinBy(saved => Math.Abs(saved.Step - loaded.Solver.LastStep / 2))!;
        foreach (var bits in VectorWidth.Supported)
        {
            var solver = SpectralDiscretisation
                .Of(loaded.Model, loaded.Survey, 1, bits)
                .Start(loaded.Experiment, new PointLocator(loaded.Model.Mesh));
            Assert.Equal(loaded.Solver.Members[0].StateLayout, solver.Members[0].StateLayout);
            var second = new Pipeline(solver);
            await second.RunAsync(solver.Split(2, state.Step, state.Read));
            Assert.InRange(
                first
                    .Traces.Zip(second.Traces, (whole, rest) => Outcome.Misfit(whole[(int)solver.SamplesAt(state.Step)..], rest))
                    .Max(),
                0,
                bits == VectorWidth.Widest ? 0 : 1e-3
            );
        }
    }

    [Fact]
    public async Task A_partition_that_throws_is_rolled_back_to_the_checkpoint()
    {
        var (failures, starts) = (0, new List<long>());
        var (run, warnings) = await SuperviseAsync(Recording.Load(Sea), (split, writer) =>
        {
            var partitions = HookedPartition.Among(split(3), 1, step =>
            {
                Thread.Sleep(writer.Manifest.Checkpoints.Count == 0 ? 2 : 0);
                if (step > 100 && writer.Manifest.Checkpoints.Count > 0 && failures++ < 2)
                {
                    throw new InvalidOperationException("a cosmic ray");
                }
            });
            starts.Add(partitions[0].CompletedSteps);
            return partitions;
        });

        Assert.Equal(Recording.Of(Sea).Traces, await TraceReader.Of(run).ReadWholeAsync());
        Assert.Equal([false, true, true], starts.Select(step => step > 0));
        Assert.Equal(2, warnings.Count(warning => warning.Contains("a cosmic ray", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_partition_that_always_throws_gets_three_tries()
    {
        var tries = 0;
        var fault = await Assert.ThrowsAsync<SimulationException>(() =>
            SuperviseAsync(Recording.Load(Sea), (split, _) =>
                HookedPartition.Among(split(2), 0, _ => throw new InvalidOperationException($"bug {++tries}"))
            )
        );
        Assert.Equal("a partition failed 3 times from step 0: bug 3", fault.Message);
    }

    [Theory]
    [InlineData(1.00002, "the energy has grown to")]
    [InlineData(1.5, "the field is no longer finite at")]
    public async Task An_instability_stops_the_run_with_its_step_place_and_cause(double overLimit, string symptom)
    {
        var loaded = Recording.Load(
            Samples.Tank
                + "materials.fast { type = acoustic, density = 1000, vp = 4000, region { xmin = 500, xmax = 525, zmin = 50, zmax = 75 } }"
        );
        var experiment = loaded.Experiment with { Time = new TimeGrid(10 * overLimit * loaded.StableStep, 10, 100_000) };
        var unstable = loaded with { Experiment = experiment };
        var fault = await Assert.ThrowsAsync<SimulationException>(() =>
            SuperviseAsync(unstable, (split, _) =>
                HookedPartition.Among(split(1), 0, step => Thread.Sleep(step % 64 == 0 ? 1 : 0))
            )
        );
        Assert.StartsWith(symptom, fault.Message);
        Assert.Matches(@"(step|sample) \d+.*worst in the element at \[.*time step that is too long", fault.Message);
        Assert.Equal(overLimit < 1.1, fault.Message.Contains("[512.5, 62.5], in \"fast\"", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Samples.Tank + "boundaries.zmax = rigid\nsources.shot.wavelet { type = step, delay = 5 }\ntime.end = 40")]
    [InlineData(Samples.Block + "boundaries.zmin = free\nsources.push.wavelet.type = step\ntime.end = 60")]
    [InlineData(Samples.Tank + "boundaries.default = pml\nboundaries.zmax = pml\ntime.end = 20")]
    public async Task Honest_growth_and_rounding_noise_are_not_instability(string text)
    {
        var solver = Recording.Load(text + "\noutput.interval = 0.5").Solver;
        Assert.Equal(solver.LastStep, await new Pipeline(solver).RunAsync(solver.Split(1)));
    }

    [Fact]
    public async Task A_stall_is_reported_with_who_waits_for_whom()
    {
        var solver = Recording.Load(Samples.Tank).Solver;
        var pipeline = new Pipeline(solver) { Settings = "runtime.stall-after = 1 s" };
        var partitions = HookedPartition.Among(solver.Split(2), 1, step =>
            SpinWait.SpinUntil(
                () => step != 30 || pipeline.Warnings.Any(warning => warning.Contains("step 30", StringComparison.Ordinal)),
                TimeSpan.FromMinutes(1)
            )
        );
        await pipeline.RunAsync(partitions);
        Assert.Contains(pipeline.Warnings, warning =>
            warning.EndsWith(
                "partition 0 waits at step 30 for the flux of partition 1; partition 1 does not answer",
                StringComparison.Ordinal
            )
        );
    }

    private async Task<(StoredRun Run, IEnumerable<string> Warnings)> SuperviseAsync(
        StreamSim.Cases.PreparedCase problem,
        Func<Func<int, IReadOnlyList<IPartition>>, RunWriter, IPartition[]> hook
    )
    {
        var (solver, observer) = (problem.Solver, new Pipeline(problem.Solver));
        await using var host = new SimulationHost(2, "runtime.report-every = 1 ms");
        var member = RunMember.Create(
            new RunStore(box.Folder, Assert.Fail),
            problem with
            {
                CheckpointEvery = TimeSpan.FromMilliseconds(20),
            },
            RunStore.NewId()
        );
        using var writer = member.Writer;
        await new Supervisor(solver, [member], observer).RunAsync(attempt =>
            host.RunAsync(attempt, hook(count => solver.Split(count, attempt.FirstStep, attempt.Read), writer), [0, 1], default)
        );
        return (new StoredRun(writer.Folder), observer.Warnings);
    }
}
