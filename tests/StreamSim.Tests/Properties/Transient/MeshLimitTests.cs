using StreamSim.Cases;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Properties.Transient;

/// <summary>Errors that remain on a mesh that resolves its waves well.</summary>
public sealed class MeshLimitTests
{
    [Theory]
    [InlineData(1, "spectral")]
    [InlineData(3, "spectral")]
    [InlineData(3, "dg")]
    public void A_receiver_next_to_a_point_source_is_warned_of(int seed, string method)
    {
        var (misfit, warnings) = FluidTrials.Tank(seed, 2, method, distance: 0.02).Run();
        Assert.InRange(misfit, 0.02, 10);
        Assert.Contains("of the point source", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("0.52", "0.53", "", true)]
    [InlineData("0.52", "0.53", "width = 0.03", false)]
    [InlineData("0.5", "0.51", "", false)]
    [InlineData("0.51", "0.49", "", false)]
    public void In_a_column_only_the_element_that_holds_a_point_source_is_spoilt(
        string source,
        string receiver,
        string more,
        bool warns
    )
    {
        var text = $$"""
            mesh.box { min = [0], max = [1], elements = [10] }
            materials.m { type = acoustic, density = 1000, vp = 1500 }
            boundaries.default = absorbing
            sources.s { type = monopole, position = [{{source}}], wavelet { type = ricker, frequency = 3 kHz }, {{more}} }
            receivers.r.position = [{{receiver}}]
            time.end = 1.2 ms
            """;
        Assert.Equal(warns, Samples.Warnings(text).Contains("of the point source", StringComparison.Ordinal));
    }

    [Fact]
    public void A_plate_that_locks_in_shear_is_warned_of()
    {
        var trial = SheetTrials.Dry(3, isPlate: true, thickness: 0.06).With("accuracy = null\ntime.scheme = leapfrog");
        var (misfit, warnings) = trial.With("mesh { degree = 1, box.elements = [70, 70] }").Run();
        Assert.InRange(misfit, 0.1, 10);
        Assert.Contains(warnings, warning => warning.Contains("lock in shear", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(3, false)]
    public void A_plane_wave_that_starts_short_of_a_turned_mesh_gets_a_note(int seed, bool isTurned)
    {
        var trial = SolidTrials.PlaneWave(seed, "spectral");
        Assert.Equal(isTurned, trial.Files.Length > 0);
        var notes = Samples.Messages(Severity.Note, trial.Text, trial.Files);
        Assert.Equal(isTurned, notes.Contains("it reaches the mesh", StringComparison.Ordinal));
    }
}
