using MathNet.Numerics.LinearAlgebra;
using StreamSim.Cases.Structures;
using StreamSim.Numerics.Cylinders;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>Smith's circular plate and cylindrical cavity. The frequencies are the ones that <c>check</c> shows.</summary>
internal static class CylinderChecks
{
    private const string Disk = "fourier-legendre-disk-acoustics";
    private const string Disc = "fourier-spline-circular-plate";
    private const string Both = "plate-cavity-structural-acoustics";
    private const double Radius = 0.2286,
        Rigidity = 13.6007;

    /// <summary>A row of each table is a harmonic.</summary>
    private static readonly double[][] ExactRoots =
    [
        [3.8317, 7.0156, 10.1735, 13.3237],
        [1.8412, 5.3314, 8.5363, 11.7060, 14.8636],
        [3.0542, 6.7061, 9.9695, 13.1704, 16.3475],
        [4.2012, 8.0152, 11.3459, 14.5858, 17.7887],
        [5.3176, 9.2824, 12.6819, 15.9641, 19.1960],
        [6.4156, 10.5199, 13.9872, 17.3128, 20.5755],
        [7.5013, 11.7349, 15.2682, 18.6374, 21.9317],
    ];

    private static readonly double[][] CoarseRoots =
    [
        [3.8317, 7.0159, 10.2668, 13.7669],
        [1.8412, 5.3314, 8.5378, 11.7349, 15.7220],
        [3.0542, 6.7061, 9.9714, 13.1858, 17.2673],
        [4.2012, 8.0152, 11.3472, 14.6281, 18.3866],
        [5.3176, 9.2824, 12.6823, 16.0387],
        [6.4156, 10.5199, 13.9874, 17.4008],
        [7.5013, 11.7349, 15.2709, 18.7543],
    ];

    private static readonly double[][] PlateHertz =
    [
        [61.96, 241.23, 540.46, 959.50, 1498.37, 2157.22, 2936.36],
        [128.95, 368.96, 728.35, 1207.41, 1806.28, 2525.17, 3364.46],
        [211.55, 513.04, 932.98, 1472.31, 2131.37, 2910.49, 3810.18],
        [309.52, 673.40, 1154.31, 1754.16, 2473.57, 3313.05, 4273.26],
        [422.56, 849.83, 1392.18, 2052.83],
        [550.38, 1042.08, 1646.41, 2368.17],
        [692.75, 1249.93, 1916.79],
    ];

    private static readonly double[][] CoupledHertz =
    [
        [63.423, 163.493, 239.853, 324.162, 483.098, 538.324],
        [127.089, 364.961, 440.668, 469.918, 545.896, 653.111],
    ];

    public static IEnumerable<Check> All =>
        [
            new($"{Disk}: the worst of 34 roots at degree 12", "published, Tables 2 and 4", () =>
                Table(Disk, "", ExactRoots, 1000, 2e-4)
            ),
            new($"{Disk}: the worst of 31 roots at degree 6", "published, Table 3", () =>
                Table(Disk, "mesh.cylinder.radial-degree = 6", CoarseRoots, 1000, 2e-4)
            ),
            new($"{Disk}: a monopole's pressure before the wall's echo", "the full space in 2D", Monopole),
            new($"{Disc}: the worst of 39 frequencies, in Hz", "published, Table 7", () => Table(Disc, "", PlateHertz, 1, 0.02)),
            new($"{Disc}: the order of Example 3, from 10 to 20 intervals", "published", () =>
                Outcome.Order(4, StaticError(10), StaticError(20))
            ),
            new(
                $"{Disc}: a patch over all of it that doubles its mass and rigidity",
                "half the bare plate's deflection",
                HeavyPatch
            )
            {
                IsCrossCheck = true,
            },
            new($"{Both}: the worst of 12 frequencies, in Hz", "computed, by a separate Galerkin solution", () =>
                Table(Both, "", CoupledHertz, 1, 0.05)
            ),
            new($"{Both}: the steady pressure under a patch's voltage", "closed form, with the air's spring", Sealed),
            new($"{Both}: the deflection under a pulse on a sector of patches", "Bessel modes", () => Pulse(0)),
            new($"{Both}: the pressure in the cavity", "Bessel modes", () => Pulse(1)),
            new($"{Both}: the energy's drift with no damping", "conservation", Drift),
        ];

    private static Outcome Table(string paper, string settings, double[][] table, double unit, double tolerance)
    {
        var listed = ((StructureCase)Recording.LoadAny(Examples.Text(paper) + settings))
            .Details.Where(detail => detail.Label.StartsWith("frequencies", StringComparison.Ordinal))
            .ToList();
        return Outcome.AtMost(
            tolerance,
            table
                .SelectMany(
                    (row, order) =>
                        row.Select(
                            (value, n) =>
                                Math.Abs(double.Parse(listed[order].Text.Replace(" Hz", "").Split(',')[n]) / unit - value)
                        )
                )
                .LargestMagnitude()
        );
    }

    /// <summary>A point in a unit length of the cylinder is a line source, whose field is H₀⁽²⁾(kr) / 4i.</summary>
    private static Outcome Monopole()
    {
        var run = Recording.Of(
            Examples.Text(Disk)
                + "mesh.cylinder { radius = 8, harmonics = 0, radial-degree = 40 }\nsources.click.position = [0, 0, 0.5]\nreceivers.wall.position = [2, 0, 0.5]\ntime.end = 1.8 ms\nsources.click.wavelet.frequency = 1.5 kHz"
        );
        var exact = Synthesis.Histories(Synthesis.Wavelet("ricker", 1500), run.Time, omega =>
            [MathNet.Numerics.SpecialFunctions.HankelH2(0, omega / (1000 * Math.PI)) / new System.Numerics.Complex(0, 4)]
        );
        return Outcome.Traces(exact, run["wall"], 0.01);
    }

    /// <summary>w = (cos x − 1) sin θ, with x = 2πr / a.</summary>
    private static double StaticError(int intervals)
    {
        var (material, wave) = (new Plate(1, 1, 12, 0.5, 1), 2 * Math.PI / 0.6);
        var plate = new CircularPlate(material, 0.6, 1, intervals, 0);
        var stiffness = CreateMatrix.Dense<double>(plate.Size, plate.Size);
        plate.Build([]).Stiffness.ForEach(entry => stiffness[entry.Row, entry.Column] += entry.Value);
        var loads = plate.Pressed(
            (r, angle) =>
                wave * r is var x
                    ? material.Rigidity
                        * (3 + (3 * x * x + Math.Pow(x, 4) - 3) * Math.Cos(x) + (2 * x * x - 3) * x * Math.Sin(x))
                        * Math.Sin(angle)
                        / Math.Pow(r, 4)
                    : 0
        );
        var solution = stiffness.Solve(CreateVector.DenseOfIndexed(plate.Size, loads));
        return Enumerable
            .Range(0, 201)
            .Select(i => 0.003 * i)
            .Select(r => plate.At(new Vec(0, r)).Sum(term => term.Weight * solution[term.Index]) - (Math.Cos(wave * r) - 1))
            .LargestMagnitude();
    }

    /// <summary>It is laid as two sectors, each of which couples all harmonics.</summary>
    private static Outcome HeavyPatch()
    {
        static string Layer(string name, string angles) =>
            $"sources.{name} {{ type = patch, radii = [0, 9 in], angles = [{angles}], coupling = 0, mass = 3.429, rigidity = {Rigidity}, wavelet {{ type = gaussian, frequency = 200 }} }}\n";
        var bare = Examples.Text(Disc) + "mesh.cylinder { harmonics = 3, intervals = 8 }\ntime.end = 0.03\n";
        return Outcome.Traces(
            [.. Recording.Of(bare)[""].Select(value => value / 2)],
            Recording.Of(bare + Layer("a", "10, 130") + Layer("b", "130, 370"))[""],
            1e-5
        );
    }

    /// <summary>A moment m on a disc of radius b sweeps −π m b² (a² − b²) / 8D, and a pressure p sweeps π p a⁶ / 192 D.</summary>
    private static Outcome Sealed()
    {
        var run = Recording.Of(
            Examples.Text(Both)
                + "sources.pair.wavelet { type = step, frequency = 5 }\nmesh.cylinder { harmonics = 0, intervals = 32 }\ntime.end = 0.7"
        );
        var (patch, volume) = (Radius / 4, Math.PI * Radius * Radius * 1.0668);
        var swept = -Math.PI * 0.27 * patch * patch * (Radius * Radius - patch * patch) / (8 * Rigidity);
        return Outcome.Value(
            swept / (volume / (1.21 * 343 * 343) + Math.PI * Math.Pow(Radius, 6) / (192 * Rigidity)),
            run["microphone"][^1],
            1e-4
        );
    }

    private static Outcome Pulse(int channel)
    {
        var run = Recording.Of(
            Examples.Text(Both)
                + "sources.pair { radii = [0.05, 0.1], angles = [-30, 30] }\nreceivers.centre.position = [0.15, 0, 0]\nmesh.cylinder { harmonics = 2, intervals = 32 }\ntime { end = 0.05, step = 4 us }\noutput.interval = 0.2 ms"
        );
        var responses = Enumerable
            .Range(0, 3)
            .Select(order =>
                new Drum(order, Radius, 3.429, Rigidity, 1e-5, 1.0668, 1.21, 343).Response(0.05, 0.1, Math.PI / 6, 0.15, 0.1, 0.8)
            )
            .ToList();
        var exact = Synthesis.Histories(Synthesis.Wavelet("gaussian", 200), run.Time, omega =>
            [0.27 * responses.Aggregate(System.Numerics.Complex.Zero, (sum, response) => sum + response(omega)[channel])]
        );
        return Outcome.Traces(exact, run.Traces[channel], 0.002);
    }

    private static Outcome Drift()
    {
        var run = Recording.Of(Examples.Text(Both) + "materials.aluminium.damping = 0\ntime.end = 0.2");
        return Outcome.AtMost(1e-9, run.EnergyDrift(after: 0.02));
    }
}
