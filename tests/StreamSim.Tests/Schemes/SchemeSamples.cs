using StreamSim.Tests.Support;

namespace StreamSim.Tests.Schemes;

/// <summary>A small case for each method and scheme beyond the plain spectral elements.</summary>
internal static class SchemeSamples
{
    /// <summary>Two thin beds that meet on the sea floor, in a box that sizes itself to them.</summary>
    private const string ThinBeds =
        Samples.Sea
        + """
            mesh.box.elements = null
            accuracy = 0.3
            materials {
              mud { type = acoustic, density = 1300, vp = 1600, region { zmin = 250, zmax = 254 } }
              dyke { type = elastic, density = 2600, vp = 3300, vs = 1800, region { xmin = 300, xmax = 304, zmax = 250 } }
            }
            pml.elements = 2
            time.end = 0.4

            """;

    private const string FineTank = Samples.Tank + "mesh.box.elements = [60, 30]\noutput.snapshots.interval = 0.1\n";

    public static Dictionary<string, string> ByName { get; } =
        new()
        {
            ["local"] = ThinBeds + "time.scheme = local",
            ["local, 3D"] =
                Samples.Lake
                + "mesh.box.elements = null\naccuracy = 0.5\nmaterials.bed { type = elastic, density = 2000, vp = 2500, vs = 1500, region { zmin = 94, zmax = 100 } }\ntime { end = 0.3, scheme = local }",
            ["dg"] = Samples.Sea + "method = dg\nmesh.degree = 3\npml.elements = 2\ntime.end = 0.4",
            ["dg, local"] = ThinBeds + "method = dg\nmesh.degree = 3\ntime { scheme = rk3-local, end = 0.24 }",
            ["dual-primal"] = FineTank + "method = dual-primal\ndual-primal.fine { xmin = 250, xmax = 460, zmin = 100 }",
            ["domain-splitting"] = FineTank + "time.scheme = domain-splitting\nsplitting { subdomains = 6, overlap = 4 }",
        };

    public static TheoryData<string> Names => [.. ByName.Keys];
}
