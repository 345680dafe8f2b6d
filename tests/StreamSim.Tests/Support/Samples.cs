using StreamSim.Cases;
using StreamSim.Validation;

namespace StreamSim.Tests.Support;

/// <summary>Small cases. A test changes one by adding lines, since the last value of a key wins.</summary>
public static class Samples
{
    public const string Tank = """
        name = tank
        mesh.box { min = [0, 0], max = [600, 300], elements = [24, 12] }
        materials.water { type = acoustic, density = 1000, vp = 1500 }
        boundaries { default = rigid, zmax = free }
        sources.shot { type = monopole, position = [300, 150], wavelet { type = ricker, frequency = 20 } }
        receivers { a.position = [450, 210], b { position = [120, 60], record = [pressure, velocity] } }
        time.end = 0.4
        output.interval = 0.002

        """;

    public const string Block = """
        mesh { box { min = [0, 0, 0], max = [700, 600, 500], elements = [7, 6, 5] }, degree = 3 }
        materials.rock { type = elastic, density = 2500, vp = 3000, vs = 1700 }
        boundaries.zmin = rigid
        sources {
          quake { type = moment, position = [300, 300, 200], tensor { xy = 1e12, zz = 3e11 }, wavelet { type = step, frequency = 5 } }
          push { type = force, position = [510, 120, 480], direction = [1, 1, -1], width = 60, amplitude = 1e9, wavelet { type = ricker, frequency = 4 } }
        }
        receivers.top { grid { from = [0, 0, 500], to = [700, 600, 500], count = [3, 3, 1] }, record = [displacement, acceleration] }
        time.end = 0.8

        """;

    /// <summary>
    /// Every kind of state at once: two phases, losses in both, layers, an absorbing side, integrating receivers and snapshots.
    /// </summary>
    public const string Sea = """
        mesh.box { min = [0, 0], max = [600, 400], elements = [12, 8] }
        materials {
          rock { type = elastic, density = 2500, vp = 3000, vs = 1700, qp = 80, qs = 40, reference-frequency = 8 }
          water { type = acoustic, density = 1000, vp = 1500, qp = 200, reference-frequency = 8, region.zmin = 250 }
        }
        boundaries { default = pml, xmax = absorbing, zmax = free }
        sources.shot { type = monopole, position = [210, 300], wavelet { type = ricker, frequency = 8 } }
        receivers { a { position = [450, 320], record = [pressure, displacement] }, b { position = [120, 250], record = [pressure, acceleration] } }
        time.end = 0.8
        output { interval = 0.004, snapshots.interval = 0.2 }

        """;

    /// <summary>Both phases in 3D, driven by a piston and an initial field.</summary>
    public const string Lake = """
        mesh { box { min = [0, 0, 0], max = [400, 300, 300], elements = [4, 3, 3] }, degree = 3 }
        materials {
          rock { type = anisotropic, density = 2500, vp = 3000, vs = 1700, epsilon = 0.05, tilt = 0, qp = 80, qs = 40, reference-frequency = 5 }
          water { type = acoustic, density = 1000, vp = 1500, region.zmin = 100 }
        }
        boundaries { default = absorbing, xmin = pml, zmax { type = pressure, wavelet { type = ricker, frequency = 5 } } }
        pml.elements = 3
        initial.push { quantity = displacement, direction = [1, 0, 1], position = [200, 150, 50], width = 80, amplitude = 1e-7 }
        receivers { a { position = [330, 120, 220], record = [pressure, velocity] }, b.position = [60, 200, 100] }
        time.end = 1
        output { interval = 0.005, snapshots.interval = 0.2 }

        """;

    /// <summary>It blows up if its qp is set far above its qs, since compression then gains energy.</summary>
    public const string Gaining = """
        mesh.box { min = [0, 0], max = [400, 400], elements = [4, 4] }
        materials.m { type = elastic, density = 2000, vp = 1500, vs = 1280, qp = 5, qs = 5, reference-frequency = 5 }
        sources.s { type = force, position = [130, 210], direction = [1, 1], wavelet { type = ricker, frequency = 4 } }
        receivers.r.position = [300, 120]
        time { end = 40, step = 0.002 }

        """;

    /// <summary>What the loader says of a case at one severity, a line each.</summary>
    public static string Messages(Severity severity, string text, params (string Name, byte[] Contents)[] files)
    {
        var diagnostics = new Diagnostics();
        var loaded = Recording.Load(text, diagnostics, files);
        Assert.True(loaded is null == (severity == Severity.Error), string.Join('\n', diagnostics.Items));
        return string.Join('\n', diagnostics.Items.Where(item => item.Severity == severity));
    }

    public static string Errors(string text, params (string Name, byte[] Contents)[] files) =>
        Messages(Severity.Error, text, files);

    public static string Warnings(string text, params (string Name, byte[] Contents)[] files) =>
        Messages(Severity.Warning, text, files);

    public static (string Name, byte[] Contents) File(string name, string text) =>
        (name, System.Text.Encoding.UTF8.GetBytes(text));
}
