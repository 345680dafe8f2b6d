using StreamSim.Cases;
using StreamSim.Validation;

namespace StreamSim.Tests.Harmonics;

public sealed class HarmonicNoteTests
{
    [Theory]
    [InlineData("room", "time { end = 2, scheme = leapfrog }", "time")]
    [InlineData("room", "output.interval = 0.1", "output")]
    [InlineData("room", "method = dg", "method")]
    [InlineData("room", "precision = single", "precision")]
    [InlineData("room", "modes.count = 3", "modes")]
    [InlineData("room", "bem.degree = 2", "bem")]
    [InlineData("room", "dg.flux = centred", "dg")]
    [InlineData("room", "splitting.overlap = 3", "splitting")]
    [InlineData("room", "accuracy = 0.001", "accuracy")]
    [InlineData("room", "attenuation.band = [1, 10]", "attenuation.band")]
    [InlineData("room", "harmonic.spreading = point", "harmonic.spreading")]
    [InlineData("histories", "time.scheme = fourth-order", "time.scheme")]
    [InlineData("histories", "time.step = 1 ms\noutput.interval = 2 ms", "time.step")]
    [InlineData("scatterer", "mesh.degree = 6", "mesh.degree")]
    [InlineData("scatterer", "accuracy = 0.001", "accuracy")]
    [InlineData("scatterer", "harmonic.solver = frontal", "harmonic.solver")]
    [InlineData("scatterer", "superposition.depth = 0.3", "superposition")]
    [InlineData("scatterer", "receivers.r.record = velocity", "sensitivities")]
    [InlineData("scatterer", "sensitivities.b { shift = [1, 0], centre = [1, 1] }", "sensitivities.b.centre")]
    [InlineData("scatterer", "sources = null\nboundaries.default.type = velocity\nharmonic.field = scattered", "harmonic.field")]
    [InlineData("hdg", "harmonic.method = ipdg\nhdg.tau = 1000", "hdg")]
    [InlineData("rays", "rays.order = 2", "rays.order")]
    [InlineData("rays", "materials.steel.shear-factor = 0.8", "materials.steel.shear-factor")]
    public void A_key_that_is_left_aside_gets_a_note(string sample, string setting, string key) =>
        Assert.Equal(key, Assert.Single(Unused(HarmonicSamples.ByName[sample] + setting)).Key);

    [Theory]
    [MemberData(nameof(HarmonicSamples.Names), MemberType = typeof(HarmonicSamples))]
    public void Defaults_and_keys_that_are_used_get_none(string sample) => Assert.Empty(Unused(HarmonicSamples.ByName[sample]));

    [Fact]
    public void A_wall_at_the_end_of_a_modal_sum_s_profile_is_warned_of()
    {
        const string Walled = "study = harmonic\nharmonic.method = modal-sum\nboundaries.xmax = rigid";
        var text = Examples.Text("fault-zone-trapped-waves") + Walled;
        Assert.Contains(Unused(text), item => item is { Key: "boundaries.xmax", Severity: Severity.Warning });
    }

    [Theory]
    [InlineData("receivers.r.position = [1.3, 0.8]", Severity.Warning)]
    [InlineData("receivers.map.line { from = [2, 0.7], to = [3.9, 2.9], count = 12 }", Severity.Note)]
    public void A_receiver_within_an_element_of_a_point_source_is_reported(string setting, Severity severity) =>
        Assert.Equal(severity, Assert.Single(Reports(HarmonicSamples.Room + setting, "within an element")).Severity);

    private static List<Diagnostic> Unused(string text) => Reports(text, "not used, since");

    private static List<Diagnostic> Reports(string text, string phrase)
    {
        var diagnostics = new Diagnostics();
        Assert.True(Recording.Load(text, diagnostics) is not null, string.Join('\n', diagnostics.Items));
        return [.. diagnostics.Items.Where(item => item.Message.Contains(phrase))];
    }
}
