using System.Text;
using StreamSim.Cases;
using StreamSim.Validation;

namespace StreamSim.Tests.Harmonics;

public sealed class HarmonicReadingTests
{
    [Theory]
    [InlineData("room", "harmonic.frequencies = []", "needs at least one")]
    [InlineData("room", "harmonic.frequencies = [0, 5]", "have a static limit")]
    [InlineData("room", "harmonic.frequencies.to = 10", "must be above from")]
    [InlineData("room", "harmonic.frequencies = null", "frequencies: is missing")]
    [InlineData("room", "harmonic.frequencies = 900", "too coarse for the band")]
    [InlineData("room", "harmonic.method = bem", "harmonic.method")]
    [InlineData("room", "method = boundary-elements", "names its method as harmonic.method")]
    [InlineData("room", "harmonic.method = hdg", "takes no fluid")]
    [InlineData("room", "harmonic.power = true", "power: unknown key")]
    [InlineData("room", "boundaries.xmin.type = gradient", "takes no gradient")]
    [InlineData("room", "mesh.box.elements = [20000, 9000]", "GB of memory")]
    [InlineData("room", "sources = null", "needs at least one entry")]
    [InlineData("histories", "sources.other { type = monopole, position = [1, 1] }", "give every source")]
    [InlineData("scatterer", "harmonic.frequencies = 2000", "too coarse for 2000 Hz")]
    [InlineData("scatterer", "harmonic.frequencies = 0", "the static field is unbounded")]
    [InlineData("scatterer", "mesh.circle.elements = 900000", "GB of memory")]
    [InlineData("scatterer", "mesh.side = inside", "a plane wave needs the fluid outside")]
    [InlineData("scatterer", "receivers.r.arc.radius = 0.5", "is not in the fluid, which is outside")]
    [InlineData("scatterer", "receivers.r { arc.radius = 1, record = velocity }", "only the pressure")]
    [InlineData("scatterer", "sources.s { type = monopole, position = [0, 0] }", "is not in the fluid")]
    [InlineData("scatterer", "sources.s { type = monopole, position = [1.01, 0] }", "its echo may be inaccurate")]
    [InlineData("superposition", "superposition.depth = 1.05", "less deep")]
    [InlineData("room", "harmonic.frequencies = 320", "after crossing the model")]
    [InlineData("scatterer", "boundaries.default = pml", "needs no pml")]
    [InlineData("scatterer", "boundaries.hull = free", "no surface called \"hull\"")]
    [InlineData("scatterer", "materials.oil { type = acoustic, density = 900, vp = 1400 }", "one uniform fluid")]
    [InlineData("scatterer", "sensitivities.other.follow = true", "needs a shift, a stretch")]
    [InlineData("scatterer", "mesh { circle = null, file = outline.msh }", "the curve is open at")]
    [InlineData("superposition", "superposition.depth = 1.5", "would cross over")]
    [InlineData("hdg", "boundaries.default = pml", "takes no pml")]
    [InlineData("hdg", "motion = antiplane", "takes no antiplane")]
    [InlineData("rays", "mesh.box.elements = [2, 1]", "off the edges and joints")]
    [InlineData(
        "rays",
        "harmonic = null\ntime.end = 0.1\nsources.push.wavelet { type = ricker, frequency = 50 }",
        "it is not causal"
    )]
    [InlineData("room", "harmonic.separate = true\nboundaries.shot { on = xmin, type = velocity }", "both called \"shot\"")]
    [InlineData("rays", "study = transient", "no causal history")]
    public void A_case_that_cannot_be_solved_well_is_told_why(string sample, string setting, string cause) =>
        Assert.Contains(cause, Reports(HarmonicSamples.ByName[sample] + setting, HarmonicSamples.Outline(sides: 3)));

    [Theory]
    [InlineData("", "harmonic.frequencies = 90", "their nearest is 100 Hz")]
    [InlineData("100,0.5,0,1,1", "", "the one at [0.5, 0] is not in the fluid")]
    [InlineData("200,3,0,1,1", "", "mics.csv:10: frequency: 200 Hz needs at least 4 microphones")]
    [InlineData("100,3,0,1,loud", "", "mics.csv:10")]
    [InlineData("", "receivers.r { position = [3, 0], record = velocity }", "motion is recovered on it")]
    public void So_is_a_reconstruction(string row, string setting, string cause) =>
        Assert.Contains(
            cause,
            Reports(
                HarmonicSamples.Inverse + setting,
                ("mics.csv", [.. HarmonicSamples.Microphones.Contents, .. Encoding.UTF8.GetBytes(row)])
            )
        );

    [Fact]
    public void Frequencies_are_sorted_and_a_logarithmic_range_has_round_decades()
    {
        Assert.Equal(
            [20, 50],
            Recording.LoadAny(HarmonicSamples.Room + "harmonic.frequencies = [50, 0.02 kHz, 50]").Frequencies!
        );
        Assert.Equal(
            [0.1, 1, 10, 100],
            Recording
                .LoadAny(HarmonicSamples.Room + "harmonic.frequencies { from = 0.1, to = 100, count = 4, scale = log }")
                .Frequencies!
        );
    }

    private static string Reports(string text, (string, byte[]) file)
    {
        var diagnostics = new Diagnostics();
        Recording.Load(text, diagnostics, file);
        return string.Join('\n', diagnostics.Items);
    }
}
