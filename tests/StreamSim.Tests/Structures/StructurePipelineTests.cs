using StreamSim.Cases;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Transient;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Structures;

public sealed class StructurePipelineTests
{
    [Theory]
    [MemberData(nameof(StructureSamples.Names), MemberType = typeof(StructureSamples))]
    public async Task The_bits_depend_neither_on_the_partitions_nor_on_a_checkpoint(string name)
    {
        var loaded = Recording.LoadAny(StructureSamples.ByName[name]);
        Assert.Equal(name is "shell" or "cylinder", loaded.Solver.Split(1000).Count == 1);
        await Pipeline.AssertRepeatableAsync(loaded);
    }

    [Theory]
    [MemberData(nameof(StructureSamples.Names), MemberType = typeof(StructureSamples))]
    public void Steps_allocate_nothing(string name) =>
        Pipeline.AssertNoAllocation(Recording.LoadAny(StructureSamples.ByName[name]).Solver);

    [Fact]
    public void A_plate_moves_alike_on_every_vector_width()
    {
        var loaded = Recording.Load(StructureSamples.Plate);
        var runs = VectorWidth.Supported.Select(bits =>
            new Recording(
                SpectralDiscretisation.Of(loaded.Model, loaded.Survey, 1, bits).Start(loaded.Experiment, loaded.Placed.Locator)
            )[""]
        );
        Assert.All(runs, traces => Assert.InRange(Outcome.Misfit(new Recording(loaded.Solver)[""], traces), 0, 1e-10));
    }

    [Fact]
    public void Plates_of_other_thicknesses_and_supports_are_fused_and_keep_their_own_traces()
    {
        var members = new[] { "", "materials.panel.thickness = 0.08", "boundaries.xmax = free" }
            .Select(setting => Recording.LoadAny($"{StructureSamples.Plate}time.step = 2 us\n{setting}"))
            .ToList();
        Assert.Single(members.DistinctBy(member => member.FusionKey));
        var fused = new Recording(PreparedCase.Start(members, 256)).Traces;
        Assert.All(
            members.SelectMany(member => new Recording(member.Solver).Traces).Zip(fused),
            pair => Assert.InRange(Outcome.Misfit(pair.First, pair.Second), 0, 1e-10)
        );
    }

    [Fact]
    public void A_supported_edge_stays_still_under_a_load_and_an_initial_velocity()
    {
        var run = Recording.Of(
            StructureSamples.Plate
                + "sources.s.position = [1, 0.05]\ninitial.kick { quantity = velocity, position = [1, 0], width = 0.2 }\nreceivers.edge.position = [1.1, 0]"
        );
        Assert.InRange(run["edge"].Max(Math.Abs), 0, 1e-9 * run["r.u"].Max(Math.Abs));
    }

    /// <summary>A membrane so light that the water hardly feels it, though the coupling's solve is then at its hardest.</summary>
    [Fact]
    public void A_wave_passes_through_a_light_membrane_and_moves_it_with_the_water()
    {
        const string Water =
            StructureSamples.Immersed
            + "sources.s { type = monopole, direction = null, position = [1, 1, 0.1], width = 0.1, wavelet.frequency = 800 }\nreceivers.on { position = [1, 1, 0.5], record = velocity }\nmesh.degree = 6\ntime { end = 3 ms, step = 5 us }\n";
        var (bare, skin) = (
            Recording.Of(Water + "materials.panel = null"),
            Recording.Of(
                Water
                    + "materials.panel { type = membrane, thickness = 0.01 mm, tension = 1, degree = 6, young = null, poisson = null }"
            )
        );
        Assert.InRange(Outcome.Misfit(bare["near.p"], skin["near.p"]), 0, 0.01);
        Assert.InRange(Outcome.Misfit(bare["on.vz"], skin["on.vz"]), 0, 0.03);
    }

    [Fact]
    public void A_plate_in_a_mesh_file_whose_cells_are_turned_moves_as_it_does_in_the_box()
    {
        var box = Recording.Load(StructureSamples.Immersed + "materials.panel = null\nreceivers.on = null");
        var file = Recording.Of(
            StructureSamples.Immersed + "mesh { box = null, file = cells.msh }",
            GradedMeshes.File(SampleMeshes.Scrambled(box.Model.Mesh, 5))
        );
        Assert.All(Recording.Of(StructureSamples.Immersed).Traces.Zip(file.Traces), pair =>
            Assert.InRange(Outcome.Misfit(pair.First, pair.Second), 0, 0.002)
        );
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e12)]
    public void A_coupled_response_is_in_proportion_to_a_force_of_any_size(double amplitude) =>
        Assert.All(
            Recording
                .Of(StructureSamples.Immersed)
                .Traces.Zip(Recording.Of(StructureSamples.Immersed + $"sources.s.amplitude = {amplitude}").Traces),
            pair => Assert.InRange(Outcome.Misfit(pair.First, [.. pair.Second.Select(value => value / amplitude)]), 0, 0.002)
        );

    /// <summary>Edges and corners are where the second order's curvature is least defined.</summary>
    [Theory]
    [InlineData("max = [2, 1, 1], elements = [8, 4, 4]")]
    [InlineData("max = [4, 2, 0.3], elements = [12, 6, 1]")]
    public void A_box_comes_to_rest_after_a_pulse(string shape)
    {
        var run = Recording.Of(
            StructureSamples.Hull
                + StructureSamples.Fill
                + $"mesh.box {{ {shape} }}\nreceivers {{ r.position = [0, 0.5, 0.2], in.position = [1, 0, 0.2] }}\nsources.charge.wavelet {{ type = ricker, frequency = 500, decay = null }}\ntime {{ end = 0.3, step = 0.1 ms }}"
        );
        Assert.All(new[] { "r.p", "in.p", "r.az" }, label =>
            Assert.InRange(run[label][^50..].Max(Math.Abs), 0, 1e-6 * run[label].Max(Math.Abs))
        );
    }

    [Fact]
    public void A_step_doubles_on_a_fixed_face_that_it_meets_squarely_and_ends_at_one()
    {
        var pressure = Recording.Of(
            StructureSamples.Hull
                + "structure { type = fixed, density = null }\nsources.charge = null\nsources.wave { type = plane-wave, direction = [1, 0, 0], wavelet.type = step }\nreceivers.r { position = [0, 0.5, 0.5], record = null }\ntime.end = 20 ms"
        )["r.p"];
        Assert.Equal(2, pressure[0], 1e-9);
        Assert.Equal(1, pressure[^1], 0.005);
    }

    /// <summary>The body has 1,400 kg, and the fluid next to nothing.</summary>
    [Fact]
    public void A_force_speeds_a_rigid_body_up_and_turns_it_by_its_inertia()
    {
        var run = Recording.Of(
            StructureSamples.Hull
                + "materials.sea.density = 1e-6\nsources.charge { type = force, position = [2, 0.5, 1], direction = [0, 0, 1], amplitude = 1400, wavelet { type = step, decay = null } }\nreceivers.r { position = [0, 0.5, 1], record = velocity }"
        );

        // The moment of inertia is m (2² + 1²) / 12, and both arms are one metre.
        Assert.Equal(5e-3 * (1 - 12.0 / 5), run["r.vz"][^1], 1e-8);
    }
}
