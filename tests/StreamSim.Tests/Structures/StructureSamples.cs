using StreamSim.Validation;

namespace StreamSim.Tests.Structures;

/// <summary>A small case for each kind of structure.</summary>
internal static class StructureSamples
{
    public const string Plate = """
        mesh.box { min = [0, 0], max = [2, 1.5], elements = [12, 9] }
        materials.panel { type = plate, density = 2700, young = 74 GPa, poisson = 0.34, thickness = 0.1 }
        boundaries { default = simply-supported, xmin = clamped, zmax = free }
        sources.s { type = force, position = [0.7, 0.6], width = 0.1, wavelet { type = ricker, frequency = 2 kHz } }
        receivers.r { position = [1.3, 1], record = [displacement, acceleration] }
        time.end = 1.5 ms

        """;

    public const string Immersed = """
        mesh { box { min = [0, 0, 0], max = [2, 2, 1], elements = [8, 8, 4] }, degree = 3 }
        materials {
          water { type = acoustic, density = 1000, vp = 1500 }
          panel { type = plate, density = 2700, young = 74 GPa, poisson = 0.34, thickness = 0.1, degree = 4, edges = simply-supported }
          panel.region { xmin = 0.25, xmax = 2, ymin = 0.25, ymax = 1.75, zmin = 0.5, zmax = 0.5 }
        }
        boundaries { default = absorbing, zmax = free }
        sources.s { type = force, position = [0.7, 0.6, 0.5], direction = [0, 0, 1], wavelet { type = ricker, frequency = 1.2 kHz } }
        receivers {
          near { position = [1.3, 1, 0.7], record = [velocity, pressure] }
          on { position = [1.3, 1, 0.5], record = [displacement, acceleration] }
          far.position = [0.1, 1.9, 0.1]
        }
        time.end = 2 ms

        """;

    public const string Retarded = """
        mesh.box { min = [0, 0], max = [3, 3], elements = [6, 6] }
        materials.skin { type = membrane, density = 1, thickness = 1, tension = 1 }
        materials.fluid { type = acoustic, density = 1, vp = 1 }
        boundaries.default = clamped
        sources.s { type = force, position = [1, 1.2], width = 0.3, wavelet { type = ricker, frequency = 0.5 } }
        receivers { off { position = [4, 1], height = -1 }, on { position = [2, 2], record = velocity } }
        time { end = 8, step = 0.04 }

        """;

    public const string Hull = """
        mesh.box { min = [0, 0, 0], max = [2, 1, 1], elements = [12, 6, 6] }
        materials.sea { type = acoustic, density = 1000, vp = 1500 }
        structure { type = rigid, density = 700 }
        sources.charge { type = monopole, position = [-1, 2, 3], amplitude = 1e7, wavelet { type = exponential, decay = 1 ms } }
        receivers.r { position = [0, 0.5, 1], record = [pressure, displacement, acceleration] }
        time { end = 5 ms, step = 0.025 ms }

        """;

    public const string Fill =
        "materials.oil { type = acoustic, density = 900, vp = 1300, side = inside }\nreceivers.in { position = [1, 0, 0.5], record = pressure, side = inside }\n";

    public static Dictionary<string, string> ByName { get; } =
        new()
        {
            ["plate"] = Plate + "output.snapshots.interval = 0.5 ms",
            ["immersed"] = Immersed + "output.snapshots.interval = 0.5 ms",
            ["retarded"] = Retarded + "output.snapshots.interval = 2",
            ["panels, order 1"] = Hull + Fill + "daa.order = 1",
            ["panels, order 2"] = Hull + Fill,
            ["elastic cavity"] =
                Examples.Text("daa-elastic-media")
                + "mesh.sphere.elements = 5\nreceivers.wall.position = [0.6, 0.48, 0.64]\ntime.end = 3",
            ["shell"] =
                Examples.Text("submerged-spherical-shell")
                + "receivers { front.position = [0.6, 0.48, -0.64], back = null }\ntime.end = 2",
            ["cylinder"] = Examples.Text("plate-cavity-structural-acoustics") + "time.end = 0.02",
        };

    public static TheoryData<string> Names => [.. ByName.Keys];
}
