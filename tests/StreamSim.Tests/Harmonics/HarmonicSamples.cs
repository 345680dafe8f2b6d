using System.Text;
using StreamSim.Validation;

namespace StreamSim.Tests.Harmonics;

/// <summary>A small case of each harmonic method.</summary>
public static class HarmonicSamples
{
    private const string Air = "study = harmonic\nmaterials.air { type = acoustic, density = 1.2, vp = 343 }\n";

    public const string Room =
        Air
        + """
            harmonic.frequencies { from = 20, to = 95, count = 7 }
            mesh.box { min = [0, 0], max = [4, 3], elements = [4, 3] }
            boundaries { default = rigid, xmax { type = impedance, impedance = 4000 } }
            sources.shot { type = monopole, position = [1.1, 0.7] }
            receivers.r.position = [3.2, 2.1]

            """;

    public const string Scatterer =
        Air
        + """
            harmonic { method = boundary-elements, frequencies = [100, 150, 200, 250] }
            mesh.circle { radius = 1, elements = 12 }
            bem.degree = 3
            boundaries.default = rigid
            sources.wave { type = plane-wave, direction = [1, 0] }
            receivers.r.arc { radius = 2, count = 5 }

            """;

    public const string Inverse = Air + "mesh.circle { radius = 1, elements = 12 }\nreconstruction.microphones = mics.csv\n";

    public static Dictionary<string, string> ByName { get; } =
        new()
        {
            ["room"] = Room,
            ["histories"] = Room + "harmonic = null\nsources.shot.wavelet { type = ricker, frequency = 40 }\ntime.end = 0.08\n",
            ["scatterer"] = Scatterer + "sensitivities.size.stretch = [1, 1]\n",
            ["superposition"] = Scatterer + "harmonic.method = superposition\nmesh.circle.elements = 24\nbem.degree = 1\n",
            ["hdg"] =
                Examples.Text("elastic-hdg-frequency-domain")
                + "mesh.box.elements = [3, 3]\nharmonic.frequencies = [0.1, 0.15, 0.2]\nreceivers.map.grid.count = [2, 2]\n",
            ["rays"] = Examples.Text("vtcr-mid-frequency-plates") + "harmonic.frequencies { from = 40, to = 60, count = 3 }\n",
        };

    public static TheoryData<string> Names => [.. ByName.Keys];

    public static (string Name, byte[] Contents) Microphones =>
        (
            "mics.csv",
            Encoding.UTF8.GetBytes(
                "frequency,x,z,re,im\n"
                    + string.Concat(
                        Enumerable
                            .Range(0, 8)
                            .Select(index => $"100,{2 * Math.Cos(index):F3},{2 * Math.Sin(index):F3},1.5,-0.25\n")
                    )
            )
        );

    /// <summary>The sides of the room, with every other one running backwards.</summary>
    public static (string Name, byte[] Contents) Outline(double scale = 1, int sides = 4) =>
        (
            "outline.msh",
            Encoding.UTF8.GetBytes(
                $"""
                $MeshFormat
                2.2 0 8
                $EndMeshFormat
                $PhysicalNames
                1
                1 2 "xmax"
                $EndPhysicalNames
                $Nodes
                4
                1 0 0 0
                2 {4 * scale} 0 0
                3 {4 * scale} {3 * scale} 0
                4 0 {3 * scale} 0
                $EndNodes
                $Elements
                {sides}
                {string.Join('\n', "1 1 2 1 1 2 1,2 1 2 2 2 2 3,3 1 2 1 3 4 3,4 1 2 1 4 4 1".Split(',').Take(sides))}
                $EndElements

                """
            )
        );
}
