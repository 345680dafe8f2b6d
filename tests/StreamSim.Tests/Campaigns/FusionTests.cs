using StreamSim.Cases;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Campaigns;

public sealed class FusionTests
{
    private const string Double = "precision = double\n";

    /// <summary>A case, and what its members change, with # for a member's number.</summary>
    public static TheoryData<string, string> Sweeps =>
        new()
        {
            {
                Samples.Tank + "time.step = 0.001\n",
                "sources.shot { position = [1#7, 150], amplitude = 1e#, wavelet.frequency = 1# }\nmaterials.water { vp = 1#00, density = 1e# }\nreceivers.a.position = [4#0, 210]"
            },
            {
                Samples.Sea + Double + "time.step = 0.001\nattenuation.band = [2, 20]\npml.elements = 3\n",
                "materials { rock { vp = 30#0, qs = 4# }, water.density = 1#00 }\nsources.shot.position = [2#0, 300]"
            },
            {
                Samples.Sea + Double + "time { step = 0.001, scheme = fourth-order }\npml.stable = true\n",
                "sources.shot.wavelet.delay = 0.2#\nmaterials.rock.density = 2#00"
            },
            {
                Samples.Lake + Double + "time.step = 0.0025\n",
                "boundaries.zmax.amplitude = #\ninitial.push.width = 8#\nmaterials.water.vp = 15#0"
            },
            {
                Samples.Block + Double + "mesh.topography { through = [0, 0, 500], dip = -5, azimuth = 30 }\n",
                "sources.push.direction = [#, 1, -1]"
            },
            {
                Samples.Tank
                    + Double
                    + "boundaries { default = pml, zmax = free }\ntime.step = 0.001\nsources = null\nsources.far { type = plane-wave, direction = [0, 1], wavelet { type = ricker, frequency = 20 } }\n",
                "sources.far.amplitude = #"
            },
        };

    [Theory]
    [MemberData(nameof(Sweeps))]
    public void Each_fused_member_equals_its_single_run_to_rounding(string text, string change)
    {
        var members = Members(text, change, 3);
        var singles = members.ConvertAll(member => new Recording(member.Solver));
        var tolerance = members[0].Model.Precision == Precision.Single ? 2e-5 : 1e-10;
        foreach (var bits in VectorWidth.Supported.Take(2))
        {
            var count = Math.Min(3, bits / 64);
            var fused = new Recording(
                SpectralDiscretisation.Fuse([.. members.Take(count).Select(member => member.Placed)], bits),
                partitionCount: 2,
                member: count - 1
            );
            var expected = singles.Take(count).SelectMany(single => single.Traces).ToList();
            Assert.Equal(expected.Count, fused.Traces.Length);
            Assert.All(expected.Zip(fused.Traces), pair => Assert.InRange(Outcome.Misfit(pair.First, pair.Second), 0, tolerance));
            Assert.InRange(Outcome.Misfit([.. singles[count - 1].Energies.Values], [.. fused.Energies.Values]), 0, tolerance);
        }

        Assert.True(Outcome.Misfit(singles[0].Traces[0], singles[1].Traces[0]) > 1e-3);
    }

    [Theory]
    [MemberData(nameof(Sweeps))]
    public async Task A_checkpoint_passes_between_a_fused_solver_and_a_single_one(string text, string change)
    {
        var members = Members(text.Replace(Double, "") + Double, change, 2);
        var fused = SpectralDiscretisation.Fuse(members.ConvertAll(member => member.Placed), VectorWidth.Widest);
        var first = new Pipeline(fused) { CheckpointEvery = TimeSpan.FromMilliseconds(1), OnPart = _ => Task.Delay(2) };
        await first.RunAsync(fused.Split(2));
        var (state, single) = (first.Checkpoints.MinBy(saved => Math.Abs(saved.Step - fused.LastStep / 2))!, members[1].Solver);
        Assert.Equal(
            (single.Members[0].StateLayout, single.Members[0].StateBytes),
            (fused.Members[1].StateLayout, fused.Members[1].StateBytes)
        );

        var (alone, together, from) = (new Pipeline(single), new Pipeline(fused), (int)fused.SamplesAt(state.Step));
        await alone.RunAsync(
            single.Split(1, state.Step, (offset, bytes) => state.Read(fused.Members[0].StateBytes + offset, bytes))
        );
        await together.RunAsync(fused.Split(3, state.Step, state.Read));
        Assert.Equal(first.Traces.Select(trace => trace[from..]), together.Traces);
        Assert.All(together.Traces[^single.Channels.Count..].Zip(alone.Traces), pair =>
            Assert.InRange(Outcome.Misfit(pair.First, pair.Second), 0, 1e-10)
        );
    }

    [Theory]
    [InlineData("mesh.degree = 3")]
    [InlineData("mesh.box.max = [601, 300]")]
    [InlineData("time.end = 0.5")]
    [InlineData("precision = double")]
    [InlineData("receivers.b.record = [pressure]")]
    [InlineData("output.snapshots.interval = 0.1")]
    [InlineData("materials.water { qp = 50, reference-frequency = 20 }")]
    [InlineData("materials.water.vp = 4000")]
    public void Cases_that_cannot_share_their_steps_are_not_fused(string change) =>
        Assert.NotEqual(Recording.Load(Samples.Tank).FusionKey, Recording.Load(Samples.Tank + change).FusionKey);

    [Fact]
    public void A_fused_step_allocates_nothing()
    {
        var partitions = SpectralDiscretisation
            .Fuse(Members(Samples.Sea, "sources.shot.amplitude = #", 2).ConvertAll(member => member.Placed), VectorWidth.Widest)
            .Split(2);
        SerialLoop.Step(partitions);
        SerialLoop.Step(partitions);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var step = 0; step < 70; step++)
        {
            SerialLoop.Step(partitions);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static List<WaveCase> Members(string text, string change, int count)
    {
        var members = Enumerable
            .Range(1, count)
            .Select(number => Recording.Load(text + change.Replace("#", $"{number}")))
            .ToList();
        Assert.Single(members.Select(member => member.FusionKey).Distinct());
        return members;
    }
}
