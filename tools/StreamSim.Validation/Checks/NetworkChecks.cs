using System.Numerics;
using MathNet.Numerics;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>Networks of ducts and rods.</summary>
internal static class NetworkChecks
{
    private const string Paper = "wave-network-kirchhoff";

    private static readonly double[] Clamped = [9432, 54823, 74995, 111400, 140890],
        Loose = [41023, 65849, 90354, 123760, 152650];

    public static IEnumerable<Check> All =>
        [
            .. new[] { (1, 1), (2, 3) }.SelectMany(weights =>
                new Check[]
                {
                    new($"{Paper}: the echo of branches 1, {weights.Item1}, {weights.Item2}", "exact", () =>
                        Outcome.Value(2.0 / (1 + weights.Item1 + weights.Item2) - 1, Star(weights)["back"][200], 1e-12)
                    ),
                    new($"{Paper}: what passes branches 1, {weights.Item1}, {weights.Item2}", "exact", () =>
                        Outcome.Value(2.0 / (1 + weights.Item1 + weights.Item2), Star(weights)["on"][200], 1e-12)
                    ),
                }
            ),
            new($"{Paper}: what passes an improved junction", "exact scattering matrix", Improved),
            new($"{Paper}: energy over 10,000 steps, a loop and a branch", "conservation", () => Drift("")),
            new($"{Paper}: energy over 10,000 steps, an improved junction", "conservation", () =>
                Drift(
                    "mesh.network.nodes.junction { edges = [one, two, three], stiffness = [5, -5, 0, -5, 1e3, 0, 0, 0, 0], inertia = [0.02, 0, 0, 0, 0.02, 0.01, 0, 0.01, 0.02] }"
                )
            ),
            new("a silencer's side branch, with lossy air", "exact transmission", Silencer),
            new("a rod with a mass on its end", "exact reflection", LoadedRod),
            .. new[] { ("rigid", "clamped", Clamped), ("free", "free", Loose) }.SelectMany(end =>
            {
                var run = new Lazy<Recording>(() =>
                    Recording.Of(Examples.Text("papers/ijav-2014-articles") + $"\nboundaries.root = {end.Item1}")
                );
                return end.Item3.Select(
                    (omega, mode) =>
                        new Check(
                            $"ijav-2014-articles: mode {mode + 1} of a {end.Item2} stepped shaft, in rad/s",
                            "published",
                            () => Outcome.Value(omega, PeakNear(run.Value, omega), 1e-4)
                        )
                );
            }),
        ];

    private static Recording Star((int Second, int Third) weights) =>
        Recording.Of(
            Examples.Text("papers/wave-network-kirchhoff")
                + $"\nmesh.network.edges {{ two.section = {weights.Second}, three.section = {weights.Third} }}\ninitial.bump.width = 0.0353553"
        );

    /// <summary>The highest point of the windowed spectrum within 10% of a frequency.</summary>
    private static double PeakNear(Recording run, double omega)
    {
        var trace = run["tip"];
        double Size(double at) =>
            trace
                .Select(
                    (value, n) =>
                        value
                        * Math.Pow(Math.Sin(Math.PI * n / trace.Length), 4)
                        * Complex.FromPolarCoordinates(1, at * n * run.Time.Interval)
                )
                .Aggregate(Complex.Add)
                .Magnitude;
        var best = Generate.LinearSpaced(201, 0.9 * omega, 1.1 * omega).MaxBy(Size);
        return Generate.LinearSpaced(201, best - 0.001 * omega, best + 0.001 * omega).MaxBy(Size);
    }

    private static Outcome Drift(string junction)
    {
        var run = Recording.Of(
            Examples.Text("papers/wave-network-kirchhoff")
                + $"\nboundaries {{ default = closed }}\nmesh.network.edges.four {{ from = a, to = b, length = 0.7321, section = 0.3 }}\n{junction}\ntime {{ step = 0.004, end = 40 }}\noutput.interval = 0.04"
        );
        return Outcome.AtMost(1e-11, run.EnergyDrift(after: 0));
    }

    /// <summary>Two unit edges joined by J = k [1, −1; −1, 1] pass 2k / (2k + iω). A monopole sends 1 / (2iω) each way.</summary>
    private static Outcome Improved()
    {
        var run = Recording.Of(
            """
            mesh.network {
              edges { one { from = a, to = j, length = 1, section = 1 }, two { from = j, to = b, length = 1, section = 1 } }
              nodes.j { edges = [one, two], stiffness = [5, -5, -5, 5] }
            }
            materials.m { type = acoustic, density = 1, vp = 1 }
            boundaries.default = absorbing
            sources.s { type = monopole, edge = one, distance = 0.4, wavelet { type = ricker, frequency = 2 } }
            receivers.r { edge = two, distance = 0.3 }
            time.end = 4
            accuracy = 0.001
            """
        );
        return Outcome.Traces(
            Synthesis.Histories(Synthesis.Wavelet("ricker", 2), run.Time, omega =>
                [Wave(omega, 0.9) * 10 / (10 + Complex.ImaginaryOne * omega)]
            ),
            run["r"],
            0.001
        );
    }

    /// <summary>The solution of g″ + k² g = −δ, at a distance.</summary>
    private static Complex Wave(Complex k, double distance) =>
        Complex.Exp(-Complex.ImaginaryOne * k * distance) / (2 * Complex.ImaginaryOne * k);

    /// <summary>
    /// A closed branch of length L passes 2 / (2 + i (S_b / S) tan kL). The losses are too small to spoil the ends.
    /// </summary>
    private static Outcome Silencer()
    {
        var run = Recording.Of(
            Examples.Text("silencer") + "\nmaterials.air { qp = 400, reference-frequency = 600 }\naccuracy = 0.001"
        );
        return Outcome.Traces(Synthesis.Histories(Synthesis.Wavelet("ricker", 600), run.Time, omega =>
            {
                var k = omega / Kjartansson.Speed(343, 400, omega, 600);
                return
                [
                    100
                        / (Math.PI * 0.025 * 0.025)
                        * Wave(k, 1.3)
                        * 2
                        / (2 + Complex.ImaginaryOne * 0.64 * Complex.Tan(k * 0.25)),
                ];
            }), run["after"], 0.003);
    }

    /// <summary>The rod has the speed √(E / ρ) = 5000 m/s, and its end moves by 2 Z / (Z + iωm) times the wave.</summary>
    private static Outcome LoadedRod()
    {
        var run = Recording.Of(
            """
            mesh.network { edges.rod { from = a, to = b, length = 2, section = 4 cm2 }, nodes.b.inertia = 0.3 }
            materials.steel { type = elastic, density = 8000, young = 200 GPa, poisson = 0.3 }
            boundaries.a = absorbing
            sources.s { type = force, edge = rod, distance = 0.5, wavelet { type = ricker, frequency = 8 kHz } }
            receivers.r.node = b
            time.end = 1 ms
            accuracy = 0.001
            """
        );
        return Outcome.Traces(
            Synthesis.Histories(Synthesis.Wavelet("ricker", 8000), run.Time, omega =>
                [Wave(omega / 5000, 1.5) / 8e7 * 32_000 / (16_000 + Complex.ImaginaryOne * omega * 0.3)]
            ),
            run["r"],
            0.001
        );
    }
}
