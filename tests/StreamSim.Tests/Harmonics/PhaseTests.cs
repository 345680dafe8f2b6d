using System.Numerics;
using StreamSim.Cases;
using StreamSim.Validation;

namespace StreamSim.Tests.Harmonics;

public sealed class PhaseTests
{
    private const string Pair = """
        study = harmonic
        harmonic.frequencies = 300
        mesh.box { min = [-1, -1], max = [1, 1], elements = [4, 4] }
        materials.air { type = acoustic, density = 1.2, vp = 343 }
        boundaries.default = absorbing
        sources.left { type = monopole, position = [-0.2, 0] }
        sources.right { type = monopole, position = [0.2, 0] }
        receivers.r.position = [0, 0.6]

        """;

    private const string Pulses = """
        sources.left.wavelet { type = ricker, frequency = 100, delay = 15 ms }
        sources.right.wavelet { type = ricker, frequency = 100, delay = 15 ms }
        time.end = 0.03

        """;

    private const string Rock = """
        study = harmonic
        harmonic.frequencies = 1
        mesh { box { min = [0, 0], max = [2000, 2000], elements = [2, 2] }, degree = 2 }
        materials.rock { type = elastic, density = 2000, vp = 3000, vs = 1700 }
        boundaries.default = absorbing
        receivers.r.position = [1510, 1450]

        """;

    private const string Force = "sources.s { type = force, position = [730, 810], direction = [1, 2] }\n";

    private const string Radiator = HarmonicSamples.Scatterer + "sources = null\nharmonic.frequencies = 100\nbem.degree = 1\n";

    /// <summary>A case, the key of the one thing that drives it, and a receiver's channel.</summary>
    private static readonly Dictionary<string, (string Text, string Key, string Channel)> Driven = new()
    {
        ["monopole"] = (HarmonicSamples.Room, "sources.shot", "p"),
        ["force"] = (Rock + Force, "sources.s", "ux"),
        ["moment"] = (Rock + "sources.s { type = moment, position = [730, 810], tensor.xz = 1 }\n", "sources.s", "ux"),
        ["plane wave"] = (Rock + "sources.s { type = plane-wave, direction = [1, 2] }\n", "sources.s", "ux"),
        ["traction"] = (Rock + "boundaries.xmin { type = traction, direction = [1, 1] }\n", "boundaries.xmin", "ux"),
        ["hdg"] = (Rock + Force + "harmonic.method = hdg\n", "sources.s", "ux"),
        ["dg"] = (Rock + "harmonic.method = dg\nboundaries.xmin.type = pressure\n", "boundaries.xmin", "ux"),
        ["ipdg"] = (Rock + Force + "harmonic.method = ipdg\n", "sources.s", "ux"),
        ["scattering"] = (HarmonicSamples.Scatterer + "harmonic.frequencies = 100\n", "sources.wave", "p"),
        ["surface source"] = (Radiator + "sources.s { type = monopole, position = [3, 1] }\n", "sources.s", "p"),
        ["gradient"] = (Radiator + "boundaries.default.type = gradient\n", "boundaries.default", "p"),
        ["superposition"] = (
            Radiator + "harmonic.method = superposition\nboundaries.default.type = velocity\n",
            "boundaries.default",
            "p"
        ),
        ["complex rays"] = (
            """
            study = harmonic
            harmonic { method = complex-rays, frequencies = 40 }
            mesh.box { min = [0, 0], max = [0.4, 0.3] }
            materials.steel { type = plate, thickness = 3 mm, young = 200 GPa, poisson = 0.3, density = 7800, loss-factor = 0.01 }
            boundaries.default = simply-supported
            sources.s { type = force, position = [0.1, 0.1] }
            receivers.r.position = [0.3, 0.2]

            """,
            "sources.s",
            "uy"
        ),
        ["modal sum"] = (
            Examples.Text("fault-zone-trapped-waves")
                + "study = harmonic\nharmonic { method = modal-sum, frequencies = 10 }\nreceivers.r.position = [3000, 0]\n",
            "sources.slip",
            "uy"
        ),
    };

    public static TheoryData<string> Names => [.. Driven.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_phase_turns_the_response_by_its_angle(string name)
    {
        var (text, key, channel) = Driven[name];
        var plain = new Sounding(text).Values("r", channel);
        var turned = new Sounding($"{text}{key}.phase = 30").Values("r", channel);
        Assert.Contains(plain, value => value != 0);
        var factor = new Complex(Math.Sqrt(3) / 2, 0.5);
        Assert.InRange(Sounding.Misfit(plain.Select(value => factor * value), turned), 0, 1e-7);
    }

    [Fact]
    public void Two_sources_in_antiphase_leave_a_null_between_them()
    {
        var inPhase = new Sounding(Pair).Values("r", "p")[0];
        var opposed = new Sounding(Pair + "sources.right.phase = 180 deg").Values("r", "p")[0];
        Assert.InRange(opposed.Magnitude / inPhase.Magnitude, 0, 1e-12);
    }

    [Theory]
    [InlineData(
        "sources.right.wavelet.delay = 20 ms",
        "unequal delays or shapes, which are not used in responses; to shift a source, give it a phase"
    )]
    [InlineData("", "wavelets are not used in responses")]
    [InlineData("sources.right.phase = 90\nharmonic = null", "the phase of \"right\" is not used in histories")]
    [InlineData("sources.right.phase = 90\nstudy = transient", "sources.right.phase: a phase is not used in a transient")]
    [InlineData(
        "boundaries.xmin { type = velocity, phase = 45, wavelet { type = ricker, frequency = 100 } }\nstudy = transient",
        "boundaries.xmin.phase: a phase is not used in a transient"
    )]
    public void The_timing_that_is_left_aside_gets_a_note(string setting, string note)
    {
        var diagnostics = new Diagnostics();
        Assert.NotNull(Recording.Load(Pair + Pulses + setting, diagnostics));
        Assert.Contains(diagnostics.Items, item => item.Severity == Severity.Note && item.ToString().Contains(note));
    }
}
