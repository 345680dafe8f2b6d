using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>Walls, driven boundaries, incident waves and initial fields, mostly against plane waves.</summary>
internal static class BoundaryChecks
{
    private const string Plane = "exact plane wave",
        Pulse = "wavelet { type = ricker, frequency = 10 }";
    private const string Water = "materials.m { type = acoustic, density = 1000, vp = 1500 }\n";
    private const string Rock = "materials.m { type = elastic, density = 2000, vp = 3000, vs = 1500 }\n";
    private const string Duct =
        Water + "mesh.box { min = [0, 0], max = [50, 600], elements = [1, 16] }\nboundaries.default = rigid\n";

    /// <summary>So wide that nothing from its ends reaches the middle in time.</summary>
    private const string Slab = Rock + "mesh.box { min = [-3300, 0], max = [3300, 600], elements = [44, 16] }\n";

    private static readonly Func<double, double> S = Synthesis.Wavelet("ricker", 10);

    public static IEnumerable<Check> All =>
        [
            Wave(
                "piston in a duct, absorbing end",
                Duct + $"boundaries {{ zmin {{ type = velocity, amplitude = 2, {Pulse} }}, zmax = absorbing }}",
                "pressure",
                "r.p",
                t => 3e6 * S(t - 0.2)
            ),
            Wave(
                "prescribed pressure, wall of impedance 3ρc",
                Duct
                    + $"boundaries {{ zmin {{ type = pressure, {Pulse} }}, zmax {{ type = impedance, impedance = 4.5 MRayl }} }}",
                "pressure",
                "r.p",
                t => S(t - 0.2) + 0.5 * S(t - 0.6) - 0.5 * S(t - 1)
            ),
            Wave(
                "shear traction, absorbing far side",
                Slab + $"boundaries {{ zmin {{ type = traction, direction = [1, 0], {Pulse} }}, zmax = absorbing }}",
                "velocity",
                "r.vx",
                t => S(t - 0.2) / 3e6
            ),
            Wave(
                "pressure on a solid, absorbing far side",
                Slab + $"boundaries {{ zmin {{ type = pressure, {Pulse} }}, zmax = absorbing }}",
                "velocity",
                "r.vz",
                t => S(t - 0.1) / 6e6
            ),
            Wave(
                "piston on a solid, wall of impedance ρc / 2",
                Slab + $"boundaries {{ zmin {{ type = velocity, {Pulse} }}, zmax {{ type = impedance, impedance = 3e6 }} }}",
                "velocity",
                "r.vz",
                t => Enumerable.Range(0, 3).Sum(n => Math.Pow(-1.0 / 3, n) * (S(t - 0.1 - 0.4 * n) + S(t - 0.3 - 0.4 * n) / 3))
            ),
            Wave(
                "initial sheet of velocity",
                Slab
                    + "initial.v { quantity = velocity, direction = [1, 0], position = [0, 280], normal = [0, 1], width = 30 }\nboundaries.default = absorbing",
                "velocity",
                "r.vx",
                t => (Math.Exp(-Math.Pow((20 - 1500 * t) / 30, 2) / 2) + Math.Exp(-Math.Pow((20 + 1500 * t) / 30, 2) / 2)) / 2
            ),
            .. new[] { "pml", "absorbing" }.SelectMany<string, Check>(sides =>
                [
                    Wave(
                        $"oblique plane wave through {sides} sides, fluid",
                        Water + Open(sides, "direction = [3, 4]"),
                        "pressure",
                        "r.p",
                        t => S(t - (0.6 * 300 + 0.8 * 300) / 1500)
                    ),
                    Wave(
                        $"oblique SV wave through {sides} sides",
                        Rock + Open(sides, "direction = [-3, 4], wave = sv"),
                        "displacement",
                        "r.uz",
                        t => 0.6 * S(t - 420.0 / 1500)
                    ),
                ]
            ),
            Wave(
                "plane wave under a free surface, fluid",
                Water + Open("pml", "direction = [3, 4]") + "boundaries.zmax = free",
                "pressure",
                "r.p",
                t => S(t - 0.28) - S(t - 0.6)
            ),
            new("oblique P wave under a free surface", "free-surface coefficients", FreeSurface),
            new("initial Gaussian of pressure, 3D", "exact spherical wave", Balloon),
            new("baffled piston, on its axis, 3D", "Rayleigh's integral over the faces", Piston) { IsLong = true },
        ];

    private static string Open(string sides, string wave) =>
        $$"""
            mesh.box { min = [-300, 0], max = [300, 600], elements = [16, 16] }
            boundaries.default = {{sides}}
            sources.s { type = plane-wave, {{wave}}, {{Pulse}} }

            """;

    private static Check Wave(string name, string model, string quantity, string channel, Func<double, double> exact) =>
        new(name, Plane, () =>
        {
            var run = Recording.Of(
                $"{model}\nreceivers.r {{ position = [0, 300], record = {quantity} }}\ntime {{ end = 1, step = 0.00025 }}"
            );
            return Outcome.Traces(
                [.. run[channel].Select((_, sample) => exact(sample * run.Time.Interval))],
                run[channel],
                0.003
            );
        });

    /// <summary>
    /// At the surface, u = 2 cos i (2 vp vs p cos j / vs², 1/vs² − 2p²) / (vs² D) in units of the incident wave, with D
    /// Rayleigh's function.
    /// </summary>
    private static Outcome FreeSurface()
    {
        var run = Recording.Of(
            Rock
                + Open("pml", "direction = [3, 4]")
                + "boundaries.zmax = free\nreceivers.r.position = [0, 600]\ntime { end = 0.8, scheme = fourth-order }"
        );
        const double P = 0.6 / 3000,
            CosI = 0.8,
            Slow = 1.0 / (1500 * 1500);
        var cosJ = Math.Sqrt(1 - 0.3 * 0.3);
        var rayleigh = Math.Pow(Slow - 2 * P * P, 2) + 4 * P * P * CosI * cosJ / (3000 * 1500);
        double[] motion = [4 * P * Slow * CosI * cosJ / 1500 / rayleigh, 2 * Slow * CosI * (Slow - 2 * P * P) / rayleigh];
        return Outcome.Traces(
            [
                .. motion.SelectMany(size =>
                    run["r.ux"].Select((_, sample) => size * S(sample * run.Time.Interval - 660.0 / 3000))
                ),
            ],
            run["r"],
            0.003
        );
    }

    private static Outcome Balloon()
    {
        var run = Recording.Of(
            Water
                + """
                mesh.box { min = [-600, -600, -600], max = [600, 600, 600], elements = [16, 16, 16] }
                initial.pop { quantity = pressure, position = [0, 0, 0], width = 50, amplitude = 3 }
                receivers.r.position = [200, 100, 200]
                time { end = 0.4, scheme = fourth-order }
                """
        );
        static double Half(double x) => 1.5 * x / 300 * Math.Exp(-x * x / 5000);
        return Outcome.Traces(
            [.. run["r"].Select((_, sample) => 1500 * sample * run.Time.Interval).Select(ct => Half(300 - ct) + Half(300 + ct))],
            run["r"],
            0.003
        );
    }

    /// <summary>The piston is a square of 200 m, and the integral is over a quarter of it.</summary>
    private static Outcome Piston()
    {
        var run = Recording.Of(
            Water
                + $$"""
                mesh { box { min = [-150, -150, 0], max = [150, 150, 300], elements = [6, 6, 6] }, degree = 6 }
                boundaries { default = pml, zmin = rigid, piston { on = zmin, region { xmin = -100, xmax = 100, ymin = -100, ymax = 100 }, type = velocity, {{Pulse}} } }
                receivers.r.position = [0, 0, 250]
                time { end = 0.6, step = 0.00025 }
                """
        );
        var points = Enumerable.Range(0, 1600).Select(n => new Vec(2.5 * (n % 40 + 0.5), 2.5 * (n / 40 + 0.5), 250)).ToList();
        return Outcome.Traces(
            Synthesis.Histories(
                S,
                run.Time,
                Synthesis.Differentiated(
                    omega => [points.Select(offset => new FullSpace(3).Scalar(omega / 1500, offset)).Aggregate(Complex.Add)],
                    1,
                    2 * 1000 * 4 * 2.5 * 2.5
                )
            ),
            run["r"],
            0.003
        );
    }
}
