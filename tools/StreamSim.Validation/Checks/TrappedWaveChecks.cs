using System.Text;
using StreamSim.Numerics.Signals;

namespace StreamSim.Validation.Checks;

internal static class TrappedWaveChecks
{
    private const string Example = "fault-zone-trapped-waves";
    private const string Speeds = "modes { count = 2, frequencies = null, speeds = [2600, 2750, 2900] }\n";
    private const string Sum = "study = harmonic\nharmonic.method = modal-sum\n";
    private const string InPlane = "motion = in-plane\nsources.slip.direction = [0, 1]\n";

    public static IEnumerable<Check> All =>
        [
            new($"{Example}: Love-type frequencies at three speeds", "closed form", () =>
                Curves(Speeds).Against([9.064546, 17.509401, 34.914573, 33.729547, 47.514361, 80.423675], 1e-7)
            ),
            new($"{Example}: their group speeds", "closed form", () =>
                Outcome.Each([2741.27, 2512.29, 2453.64], Curves(Speeds)["group_speed"], 3e-6)
            ),
            new($"{Example}: Rayleigh-type frequencies", "a propagator matrix", () =>
                Curves(Speeds + InPlane).Against([11.439193, 23.015186, 41.579605, 34.777942, 52.922816, 87.087483], 1e-7)
            ),
            new($"{Example}: their group speed", "a difference of phase speeds", () =>
                Curves(InPlane + "modes { count = 1, frequencies = [19.99, 20, 20.01] }") is var near
                && near["phase_speed"] is var c
                    ? Outcome.Value(0.02 / (20.01 / c[2] - 19.99 / c[0]), near["group_speed"][1], 1e-6)
                    : null!
            )
            {
                IsCrossCheck = true,
            },
            new($"{Example}: a graded zone, from a table", "the sech² well", Graded),
            new($"{Example}: a zone with Thomsen's γ = 0.1 throughout", "the isotropic speeds times √1.2", () =>
                Outcome.Each(
                    Curves("")["phase_speed"].Select(speed => speed * Math.Sqrt(1.2)),
                    Curves("materials { wall { type = anisotropic, gamma = 0.1 }, zone { type = anisotropic, gamma = 0.1 } }")[
                        "phase_speed"
                    ],
                    1e-9
                )
            )
            {
                IsCrossCheck = true,
            },
            new($"{Example}: a free half-space of Poisson's solid", "Rayleigh's speed", () =>
                Outcome.Value(
                    3000 * Math.Sqrt(2 - 2 / Math.Sqrt(3)),
                    Curves(
                        $"{InPlane}materials {{ zone = null, wall.vp = {3000 * Math.Sqrt(3)} }}\nboundaries.zmax = free\nmodes.frequencies = 10"
                    )["phase_speed"][0],
                    1e-9
                )
            ),
            new($"{Example}: decay with Q = 50 throughout", "π f / Q", () =>
                Curves(
                    $"{InPlane}materials {{ wall {{ qp = 50, qs = 50, reference-frequency = 10 }}, zone {{ qp = 50, qs = 50, reference-frequency = 10 }} }}\nmodes.frequencies = 10"
                )["decay"][0]
                    is var decay
                    ? Outcome.Value(Math.PI * 10 / 50, decay, 1e-3)
                    : null!
            ),
            Seismogram("Love-type, from a force", "", "well.vy"),
            Seismogram(
                "Love-type, from a slip, with Q = 40",
                "sources.slip { type = moment, position = [0, 20], tensor { xy = 1, yz = 1 } }\nmaterials.zone { qp = 80, qs = 40, reference-frequency = 10 }\nmaterials.wall { qp = 200, qs = 100, reference-frequency = 10 }",
                "well.vy"
            ),
            Seismogram(
                "Rayleigh-type, from a slip",
                "motion = in-plane\nsources.slip { type = moment, position = [4000, 20], tensor { xz = 1, xx = 0.5 }, wavelet.frequency = 14 }\nreceivers.well.position = [0, 30]",
                "well.v"
            ),
            new($"{Example}: point sources along a line", "the line source", Points) { IsCrossCheck = true },
        ];

    private static Ringing Curves(string settings) => new(Examples.Text(Example) + settings);

    /// <summary>With ρ = ρ₀ + δρ sech²(z / b), k² = ω² ρ₀ / μ + ((s − n) / b)², where s (s + 1) = ω² b² δρ / μ.</summary>
    private static Outcome Graded()
    {
        const double Mu = 2e10,
            Omega = 2 * Math.PI * 60;
        var rows = Enumerable
            .Range(-1600, 3201)
            .Select(index => (Z: index / 4.0, Density: 2400 + 900 / Math.Pow(Math.Cosh(index / 160.0), 2)));
        var table = string.Join(
            '\n',
            rows.Select(row => $"{row.Z},5000,{Math.Sqrt(Mu / row.Density)},{row.Density}").Prepend("z,vp,vs,density")
        );
        var found = new Ringing(
            Examples.Text(Example)
                + "materials = null\nmaterials.rock { type = elastic, table = zone.csv }\nmodes.frequencies = 60",
            ("zone.csv", Encoding.UTF8.GetBytes(table))
        );
        var s = Math.Sqrt(0.25 + Omega * Omega * 1600 * 900 / Mu) - 0.5;
        return Outcome.Each(
            Enumerable.Range(0, 3).Select(n => Omega / Math.Sqrt(Omega * Omega * 2400 / Mu + Math.Pow((s - n) / 40, 2))),
            found["phase_speed"],
            1e-5
        );
    }

    /// <summary>With no shift, over the whole trace. The finite elements have the body waves too.</summary>
    private static Check Seismogram(string name, string settings, string label) =>
        new($"{Example}: a seismogram by modal sum, {name}", "the 2D transient run", () =>
        {
            var text = $"{Examples.Text(Example)}{settings}\noutput.interval = 2 ms\n";
            var (whole, trapped) = (
                Recording.Of(text + "study = transient\ntime.scheme = fourth-order")[label],
                Recording.Of(text + Sum)[label]
            );
            var (ratio, correlation) = (
                TraceMatch.Norm(trapped) / TraceMatch.Norm(whole),
                whole.Zip(trapped, (a, b) => a * b).Sum() / (TraceMatch.Norm(whole) * TraceMatch.Norm(trapped))
            );
            return new Outcome(
                "correlation 99% or more",
                $"{100 * correlation:F2}%",
                $"amplitude {100 * (ratio - 1):+0.0;-0.0}%",
                correlation >= 0.99 && Math.Abs(ratio - 1) < 0.02
            );
        })
        { IsLong = true, IsCrossCheck = true };

    /// <summary>Far from them, the points of a line add up to it, since the stationary phase undoes their spreading.</summary>
    private static Outcome Points()
    {
        var offsets = Enumerable.Range(0, 300).Select(index => 10.0 * index + 5).ToList();
        var text = $"{Examples.Text(Example)}{Sum}harmonic.frequencies = 20\nmesh.box.max = [6000, 400]\n";
        var receivers = string.Concat(
            offsets.Select((y, index) => $"receivers.r{index:D3}.position = [{double.Hypot(4000, y)}, 0]\n")
        );
        var points = new Sounding($"{text}{receivers}harmonic.spreading = point").Values("r", "uy");
        var sum = points
            .Zip(offsets, (value, y) => 20 * MathNet.Numerics.SpecialFunctions.Erfc((y - 2000) / 300) / 2 * value)
            .Aggregate(System.Numerics.Complex.Add);
        return Outcome.Each(new Sounding(text + "receivers.well.record = displacement").Values("well", "uy"), [sum], 0.002);
    }
}
