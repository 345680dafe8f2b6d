using StreamSim.Cases;
using StreamSim.Validation;

namespace StreamSim.Tests.Modes;

public sealed class UnusedKeyTests
{
    [Theory]
    [InlineData("room", "sources.s { type = monopole, position = [1, 1] }", "sources: not used in this study of modes")]
    [InlineData(
        "room",
        "receivers.r.position = [1, 1]\ntime.end = 1",
        "receivers: not used in this study of modes; the same goes for time"
    )]
    [InlineData("room", "output.interval = 1 ms", "output: not used")]
    [InlineData("room", "harmonic.frequencies = 10", "harmonic: not used")]
    [InlineData("room", "bem.degree = 1", "bem: not used")]
    [InlineData("room", "pml.elements = 3", "pml: not used")]
    [InlineData("room", "method = dg", "method: not used, since it is for a transient")]
    [InlineData("room", "precision = single", "always found in double precision")]
    [InlineData("room", "accuracy = 0.001", "accuracy: not used, since the case gives the mesh's elements")]
    [InlineData("room", "modes.passes = 3", "modes.passes: not used by modes.method = spectral-elements; it is for perturbation")]
    [InlineData("room", "modes.frequencies = [1, 2]", "modes.frequencies: not used")]
    [InlineData(
        "room",
        "boundaries.xmin { type = pressure, wavelet { type = ricker, frequency = 9 } }",
        "a wavelet, amplitude or phase"
    )]
    [InlineData("hermite", "mesh.degree = 6", "mesh.degree: not used")]
    [InlineData("hermite", "modes.overdamped = true", "modes.overdamped: not used")]
    [InlineData("perturbation", "", "mesh.box.elements: not used")]
    [InlineData("cells", "materials.steel.shear-factor = 0.8", "shear-factor is not used")]
    [InlineData("search", "modes.inner-points = 10", "modes.inner-points: not used")]
    [InlineData("search", "accuracy = 0.001", "does not size its mesh by it")]
    [InlineData("shell", "modes.panels = 100", "modes.panels: not used")]
    [InlineData("fault", "", "sources: not used in this study of modes; the same goes for receivers, time")]
    public void A_key_that_is_not_used_gets_a_note(string sample, string setting, string note)
    {
        var diagnostics = new Diagnostics();
        Assert.NotNull(Recording.Load(ModeSamples.ByName[sample] + setting, diagnostics));
        Assert.Contains(diagnostics.Items, item => item.Severity == Severity.Note && item.ToString().Contains(note));
    }

    [Theory]
    [InlineData("room", "mesh.degree = 5\nmodes.overdamped = true\nprecision = double")]
    [InlineData("hermite", "")]
    [InlineData("piston", "bem.degree = 1")]
    [InlineData("wet", "")]
    [InlineData("shell", "")]
    public void A_case_that_uses_all_its_keys_gets_no_note_and_nor_does_its_stored_copy(string sample, string setting)
    {
        var diagnostics = new Diagnostics();
        var stored = Recording.Load(ModeSamples.ByName[sample] + setting, diagnostics)!.Resolved;
        Assert.NotNull(Recording.Load(stored.Text, diagnostics));
        Assert.DoesNotContain(diagnostics.Items, item => item.Message.Contains("not used"));
    }
}
