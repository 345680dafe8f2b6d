using System.Numerics;
using MathNet.Numerics;
using StreamSim.Numerics.Assembled;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Modes.Spectral;

namespace StreamSim.Validation.Checks;

/// <summary>Structures with a fluid round them or in them.</summary>
internal static class WetModeChecks
{
    private const string Added = "added-mass-panel-method";
    private const string Coupled = "bem-fluid-structure-coupling";

    private const string Shell = """
        materials.water { type = acoustic, density = 1000, vp = 1500 }
        structure { type = shell, density = 7850, young = 210 GPa, poisson = 0.3, thickness = 0.02, modes = 4 }
        mesh.sphere.radius = 1
        modes.count = 3

        """;

    private const string Piston = """
        modes { method = dual-reciprocity, count = 7 }
        mesh.box { min = [0, 0], max = [40, 2], elements = [16, 2] }
        materials.air { type = acoustic, density = 1.12, vp = 340 }
        boundaries.default = rigid
        structure { type = piston, on = xmin, mass = 0.25, stiffness = 60 }
        """;

    public static IEnumerable<Check> All =>
        [
            new($"{Added}: the thesis's plate, dry", "12 times its table", () =>
                new Ringing(Examples.Text(Added) + "materials.water = null\nmodes.method = spectral-elements").Against(
                    [12 * 7.731, 12 * 19.327, 12 * 19.327, 12 * 30.923],
                    0.002
                )
            ),
            new($"{Added}: a rigid square's added mass", "0.4547 ρ a³", Square),
            new($"{Added}: the thesis's plate, wet", "the same plate in a meshed fluid", Meshed)
            {
                IsLong = true,
                IsCrossCheck = true,
            },
            new($"{Added}: a spherical shell in water, 864 panels", "ρa / (n + 1) on each mode", () =>
                new Ringing(Shell + "mesh.sphere.elements = 12").Against(ShellModes((n, _) => 1000.0 / (n + 1)), 0.02, zeros: 1)
            ),
            new($"{Added}: its order in the panels' size", "the same", () => Outcome.Order(2, ShellError(6), ShellError(12))),
            new($"{Added}: a damped sphere's breathing, from its matrices", "ρa on the wall's mass", () => Breathing("matrices")),
            new($"{Added}: the same from its mode", "the same", () => Breathing("modes")),
            new($"{Coupled}: a tube with a sprung piston", "the roots of eq. 10.8; the book errs by 5.5%", () =>
                new Ringing(Piston).Against([2.12704, 6.35992, 10.5970, 14.8348, 19.0727, 23.3107, 27.5488], 1e-3, zeros: 1)
            ),
            new($"{Coupled}: a ring full of water", "Table 10.2, theory", () =>
                new Ringing(Examples.Text(Coupled) + "mesh.circle.elements = 64").Against(
                    [25.157, 25.157, 78.277, 78.277, 161.10, 161.10, 274.02, 274.02],
                    0.005,
                    zeros: 4
                )
            ),
            new($"{Coupled}: a spherical shell full of water", "ρ jₙ(ka) / k jₙ′(ka) on each mode", () =>
                new Ringing(Shell + "modes.method = dual-reciprocity\nmesh.sphere.elements = 4").Against(
                    ShellModes(Inside),
                    0.002,
                    zeros: 2
                )
            )
            {
                IsLong = true,
            },
        ];

    private static double Inside(int n, double omega) =>
        omega / 1500 is var k
            ? 1000 / (n - k * SpecialFunctions.SphericalBesselJ(n + 1, k) / SpecialFunctions.SphericalBesselJ(n, k))
            : 0;

    /// <summary>The lower branch of a thin shell's modes 2 to 4, with a mass per area added to their radial motion.</summary>
    private static IEnumerable<double> ShellModes(Func<int, double, double> added) =>
        Enumerable
            .Range(2, 3)
            .Select(n =>
            {
                var (m, bending, speed) = (n * (n + 1.0), 0.02 * 0.02 / 12, Math.Sqrt(210e9 / (0.91 * 7850)));
                double Miss(double omega) =>
                    Math.Pow(omega / speed, 2) is var square
                        ? (2.6 + m * bending * (m - 0.7) - square * (1 + added(n, omega) / 157))
                            * ((1 + bending) * (m - 0.7) - square)
                            - m * Math.Pow(1.3 + bending * (m - 0.7), 2)
                        : 0;
                return FindRoots.OfFunction(Miss, 100, 3500) / (2 * Math.PI);
            });

    private static double ShellError(int perEdge) =>
        Math.Abs(
            new Ringing($"{Shell}mesh.sphere.elements = {perEdge}").Hertz[0] / ShellModes((n, _) => 1000.0 / (n + 1)).First() - 1
        );

    /// <summary>A node's other motions hardly move the water, so the breathing has the most mass, and is the lowest.</summary>
    private static Outcome Breathing(string type)
    {
        var mass = SprungSphere.Mass + 1000;
        var decay = SprungSphere.Retardation * SprungSphere.Stiffness / (2 * mass);
        return new Ringing(SprungSphere.Case(type) + "modes.count = 1", SprungSphere.Files(7)).Against(
            [new Complex(Math.Sqrt(SprungSphere.Stiffness / mass - decay * decay), decay) / (2 * Math.PI)],
            0.02,
            zeros: 0
        );
    }

    /// <summary>Summing the matrix gives the mass for a rigid translation.</summary>
    private static Outcome Square()
    {
        var model = ((Cases.FrequencyCase)Recording.LoadAny(Examples.Text(Added) + "boundaries.default = free")).Model!;
        var fluid = new SheetAddedMass(new FreeUnknowns(new SpectralSystem(model)), 1000, 1600);
        return Outcome.Value(
            0.4547,
            fluid.Matrices(new ParallelOptions { MaxDegreeOfParallelism = 1 }).Mass.Entries.Sum() / (1000 * Math.Pow(0.3048, 3)),
            0.005
        );
    }

    /// <summary>
    /// The fluid's mesh is graded towards the rim, where the pressure is singular, and its walls are five sides away.
    /// </summary>
    private static Outcome Meshed()
    {
        double[] across = [-5, -1, -0.2, -0.03, 0, 0.03, 0.25, 0.5, 0.75, 0.97, 1, 1.03, 1.2, 2, 6],
            up = [-5, -1, -0.25, -0.04, 0, 0.04, 0.25, 1, 5];
        var mesh = BoxMesher.FromLines([.. new[] { across, across, up }.Select(line => Array.ConvertAll(line, x => 0.3048 * x))]);
        var settings = """
            modes { method = spectral-elements, count = 4 }
            mesh { box = null, file = mesh.msh, degree = 3 }
            boundaries.default = free
            materials.water.vp = 15000
            materials.plate { degree = 4, edges = simply-supported, region { xmin = 0, xmax = 0.3048, ymin = 0, ymax = 0.3048, zmin = 0, zmax = 0 } }
            """;
        return new Ringing(Examples.Text(Added)).Against(
            new Ringing(Examples.Text(Added) + settings, ("mesh.msh", GradedMeshes.File(mesh).Contents)).Hertz,
            0.005,
            zeros: 0
        );
    }
}
