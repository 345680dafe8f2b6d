namespace StreamSim.Tests.Modes;

/// <summary>A small case for each method of the modes study.</summary>
public static class ModeSamples
{
    /// <summary>Its modes are cos(mπx / 4) cos(nπz / 3), at 42.5, 56.67, 70.83 and 85 Hz.</summary>
    public const string Room = """
        study = modes
        modes.count = 4
        mesh.box { min = [0, 0], max = [4, 3], elements = [4, 3] }
        materials.air { type = acoustic, density = 1.2, vp = 340 }
        boundaries.default = rigid

        """;

    public const string Plate = """
        study = modes
        modes.count = 3
        mesh.box { min = [0, 0], max = [4, 3], elements = [4, 3] }
        materials.steel { type = plate, density = 7850, young = 210 GPa, poisson = 0.3, thickness = 0.01 }
        boundaries.default = simply-supported

        """;

    public const string Fault = """
        study = modes
        modes { method = trapped-waves, count = 2, frequencies = [10, 30, 50] }
        motion = antiplane
        mesh.box { min = [0, -200], max = [1000, 200] }
        materials.wall { type = elastic, density = 2700, vp = 5300, vs = 3000 }
        materials.zone { type = elastic, density = 2600, vp = 5000, vs = 2500, region { zmin = -50, zmax = 50 } }
        boundaries.default = pml
        sources.s { type = force, position = [0, 0], wavelet { type = ricker, frequency = 10 } }
        receivers.r.position = [900, 0]
        time.end = 0.6

        """;

    public const string Shell = """
        study = modes
        modes.count = 2
        mesh.sphere { radius = 1, elements = 4 }
        materials.water { type = acoustic, density = 1000, vp = 1500 }
        structure { type = shell, density = 7850, young = 210 GPa, poisson = 0.3, thickness = 0.02, modes = 3 }

        """;

    public const string Lined = Room + "boundaries.xmax { type = impedance, impedance = 4080 }\n";

    public static Dictionary<string, string> ByName { get; } =
        new()
        {
            ["room"] = Room,
            ["lined"] = Lined,
            ["plate"] = Plate,
            ["hermite"] = Room + "modes { method = coons-hermite, intervals = [2, 1] }\n",
            ["perturbation"] = Plate + "modes.method = perturbation\n",
            ["piston"] =
                Room
                + "modes { method = dual-reciprocity, inner-points = 40 }\nstructure { type = piston, on = xmin, mass = 2, stiffness = 1e5 }\n",
            ["cells"] = Plate + "modes.method = internal-cells\n",
            ["search"] = Room + "modes.method = multiple-reciprocity\n",
            ["wet"] = Plate + "modes.panels = 200\nmaterials.water { type = acoustic, density = 1000, vp = 1500 }\n",
            ["shell"] = Shell,
            ["fault"] = Fault,
            ["sum"] = Fault + "study = harmonic\nharmonic.method = modal-sum\n",
        };

    public static TheoryData<string> Names => [.. ByName.Keys];
}
