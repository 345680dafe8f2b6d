using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>Interfaces, attenuation, anisotropy and materials that vary.</summary>
internal static class MediaChecks
{
    private const string Water = "type = acoustic, density = 1000, vp = 1500",
        Air = "type = acoustic, density = 1.2, vp = 340";
    private const string Rock = "type = elastic, density = 2500, vp = 3400, vs = 1900",
        Steel = "type = elastic, density = 7800, vp = 5900, vs = 3200";

    private static readonly Func<double, double> Ricker = Synthesis.Wavelet("ricker", 10);

    public static IEnumerable<Check> All =>
        [
            .. Interface("water on oil", Water, 1000, 1500, "type = acoustic, density = 850, vp = 1200", 850, 1200, 2),
            .. Interface("water on rock", Water, 1000, 1500, Rock, 2500, 3400, 2),
            .. Interface("water on rock", Water, 1000, 1500, Rock, 2500, 3400, 3),
            .. Interface("air on steel", Air, 1.2, 340, Steel, 7800, 5900, 2),
            new("reflection from rock at 20°", "plane-wave coefficient with mode conversion", Oblique),
            .. new[] { 20, 150 }.Select(q => new Check($"measured Q = {q}, fluid", "spectral ratio of a plane wave", () =>
                MeasuredQ(q)
            )),
            ConstantQ(2, isSolid: false),
            ConstantQ(2, isSolid: true),
            ConstantQ(3, isSolid: true),
            new("SH waves with Q, force", "Kjartansson's law in the Green's function", () => Antiplane("force")),
            new("SH waves with Q, moment", "Kjartansson's law in the Green's function", () =>
                Antiplane("moment, tensor { xy = 2, yz = -1 }")
            ),
            new("SH waves, tilted anisotropy", "Green's function in stretched coordinates", TiltedAntiplane),
            new("tilted Thomsen medium, 2D", "the untilted medium, with the experiment turned", () => Tilted(2))
            {
                IsCrossCheck = true,
            },
            new("tilted Thomsen medium, 3D", "the untilted medium, with the experiment turned", () => Tilted(3))
            {
                IsLong = true,
                IsCrossCheck = true,
            },
            .. new[] { (0, 3000), (90, 3000 * Math.Sqrt(1.4)) }.Select(row => new Check(
                $"P speed {row.Item1}° from a Thomsen axis",
                "plane wave at vp or vp √(1 + 2ε)",
                () => ThomsenSpeed(row.Item1, row.Item2)
            )),
            new("a linear gradient from a depth table", "exact plane wave, with amplitude √c", Gradient),
        ];

    /// <summary>A column along z with one element across, whose sides suit a plane P wave in a fluid.</summary>
    private static string Column(double height, int elements, double width = 50) =>
        $$"""
            mesh.box { min = [0, 0], max = [{{width}}, {{height}}], elements = [1, {{elements}}] }
            boundaries { default = rigid, zmax { type = pressure, wavelet { type = ricker, frequency = 10 } } }
            time.scheme = fourth-order

            """;

    private static double[] Sampled(Recording run, Func<double, double> history) =>
        [.. Enumerable.Range(0, (int)run.Time.Samples).Select(sample => history(sample * run.Time.Interval))];

    /// <summary>
    /// A plane wave meets a flat interface head-on. The model is so wide that nothing from its sides arrives in time.
    /// </summary>
    private static IEnumerable<Check> Interface(
        string name,
        string upper,
        double rho1,
        double c1,
        string lower,
        double rho2,
        double c2,
        int dimension
    )
    {
        var (top, bottom, width) = (0.3 * c1, -0.3 * c2, 0.45 * c2);
        string At(double across, double z) => new Vec(across, across, 0).With(dimension - 1, z).Describe(dimension);
        Recording Run() =>
            Recording.Of(
                $$"""
                mesh.box { min = {{At(-width, bottom)}}, max = {{At(width, top)}}, elements = {{(
                    dimension == 2 ? "[16, 32]" : "[9, 9, 44]"
                )}} }
                mesh.topography { through = {{At(0, top)}}, dip = 0 }
                materials { upper { {{upper}}, region.zmin = 0 }, lower { {{lower}} } }
                boundaries { default = rigid, zmax { type = pressure, wavelet { type = ricker, frequency = 10 } } }
                receivers { above.position = {{At(0, top / 2)}}, below { position = {{At(0, -0.05 * c2)}}, record = velocity } }
                time { end = 0.7, scheme = fourth-order }
                """
            );
        var reflection = (rho2 * c2 - rho1 * c1) / (rho2 * c2 + rho1 * c1);
        Outcome Compare(string channel, Func<double, double> exact)
        {
            var run = Run();
            return Outcome.Traces(Sampled(run, exact), run[channel], 0.005);
        }

        yield return new Check($"reflection, {name}, {dimension}D", $"R = {reflection:G5}", () =>
            Compare("above", t => Ricker(t - 0.15) + reflection * Ricker(t - 0.45) - reflection * Ricker(t - 0.75))
        );
        yield return new Check($"transmission, {name}, {dimension}D", $"T = {1 + reflection:G5}", () =>
            Compare("below.vz", t => -(1 + reflection) / (rho2 * c2) * Ricker(t - 0.35))
        );
    }

    /// <summary>The incident wave is a sheet of pressure at time zero, half of which goes down.</summary>
    private static Outcome Oblique()
    {
        var (sine, cosine) = Math.SinCos(double.DegreesToRadians(20));
        var run = Recording.Of(
            $$"""
            mesh.box { min = [-3000, -1200], max = [1500, 1500], elements = [90, 54] }
            materials { water { {{Water}}, region.zmin = 0 }, rock { {{Rock}} } }
            initial.sheet { quantity = pressure, position = [0, 750], normal = [{{sine}}, {{cosine}}], width = 25, amplitude = 2 }
            receivers.r.position = [-700, 150]
            time { end = 0.9, scheme = fourth-order }
            """
        );
        var (sinP, sinS) = (sine * 3400 / 1500, sine * 1900 / 1500);
        var (zp, zs, twice) = (
            2500 * 3400 / Math.Sqrt(1 - sinP * sinP),
            2500 * 1900 / Math.Sqrt(1 - sinS * sinS),
            2 * Math.Asin(sinS)
        );
        var solid = zp * Math.Pow(Math.Cos(twice), 2) + zs * Math.Pow(Math.Sin(twice), 2);
        var arrival = (700 * sine + 900 * cosine) / 1500;
        var pressure = run["r"].Where((_, sample) => Math.Abs(sample * run.Time.Interval - arrival) < 0.02).Max();
        return Outcome.Value((solid - 1.5e6 / cosine) / (solid + 1.5e6 / cosine), pressure, 0.01);
    }

    /// <summary>
    /// Between two receivers a plane wave's spectrum falls by exp(−π f t / Q). The worst of three frequencies is shown.
    /// </summary>
    private static Outcome MeasuredQ(double q)
    {
        var run = Recording.Of(
            Column(3000, 80)
                + $$"""
                materials.m { {{Water}}, qp = {{q}}, reference-frequency = 10 }
                receivers { near.position = [0, 2800], far.position = [0, 2000] }
                time.end = 2.4
                """
        );
        Complex At(string receiver, double f) =>
            run[receiver]
                .Select((p, n) => p * Complex.FromPolarCoordinates(1, -2 * Math.PI * f * n * run.Time.Interval))
                .Aggregate(Complex.Add);
        return Outcome.Value(
            q,
            new[] { 4.0, 10, 18 }
                .Select(f =>
                    Math.PI
                    * f
                    * 800
                    / (1500 * Math.Pow(f / 10, 1 / (Math.PI * q)))
                    / Math.Log(At("near", f).Magnitude / At("far", f).Magnitude)
                )
                .MaxBy(measured => Math.Abs(Finite.Require(measured, () => "the measured Q") - q)),
            0.025
        );
    }

    private static Check ConstantQ(int dimension, bool isSolid) =>
        new($"constant Q, {(isSolid ? "solid" : "fluid")}, {dimension}D", "Kjartansson's law in the Green's function", () =>
        {
            var (offset, space) = (new Vec(400, -300, dimension == 3 ? 200 : 0), new FullSpace(dimension));
            var run = Recording.Of(
                $$"""
                mesh { box { min = {{new Vec(-500, -600, -500).Describe(dimension)}}, max = {{new Vec(700, 600, 700).Describe(
                    dimension
                )}} }, degree = 5 }
                mesh.box.elements = {{new Vec(8, 8, 8).Describe(dimension)}}
                materials.m { density = 2000, vp = 3000, qp = 25, reference-frequency = 3, type = {{(isSolid ? "elastic, vs = 1900, qs = 15" : "acoustic")}} }
                boundaries.default = pml
                sources.s { position = {{default(Vec).Describe(dimension)}}, wavelet { type = ricker, frequency = 5 } }
                sources.s { type = {{(isSolid ? $"force, direction = {Vec.Unit(1).Describe(dimension)}" : "monopole")}} }
                receivers.r.position = {{offset.Describe(dimension)}}
                time { end = 1, step = 0.002 }
                """
            );
            return Outcome.Traces(
                Synthesis.Histories(Synthesis.Wavelet("ricker", 5), run.Time, omega =>
                    isSolid
                        ? space.Force(
                            omega,
                            2000,
                            Kjartansson.Speed(3000, 25, omega),
                            Kjartansson.Speed(1900, 15, omega),
                            Vec.Unit(1),
                            offset
                        )
                        : [space.Scalar(omega / Kjartansson.Speed(3000, 25, omega), offset)]
                ),
                run["r"],
                0.01
            );
        })
        { IsLong = dimension == 3 && isSolid };

    private static Recording Sh(string material, string source) =>
        Recording.Of(
            $$"""
            motion = antiplane
            mesh.box { min = [-1600, -1600], max = [1600, 1600], elements = [64, 64] }
            materials.m { density = 2000, {{material}} }
            sources.s { position = [0, 0], wavelet { type = ricker, frequency = 10 }, type = {{source}} }
            receivers.r.position = [400, -300]
            time { end = 0.8, scheme = fourth-order }
            """
        );

    private static Outcome Antiplane(string source)
    {
        var (run, space, offset) = (
            Sh("type = elastic, vs = 1900, qs = 30, reference-frequency = 3", source),
            new FullSpace(2),
            new Vec(400, -300)
        );
        return Outcome.Traces(Synthesis.Histories(Ricker, run.Time, omega =>
            {
                var (speed, slopes) = (
                    Kjartansson.Speed(1900, 30, omega),
                    space.Gradient(omega / Kjartansson.Speed(1900, 30, omega), offset)
                );
                return
                [
                    (source == "force" ? space.Scalar(omega / speed, offset) : slopes[1] - 2 * slopes[0])
                        / (2000 * speed * speed),
                ];
            }), run["r.uy"], 0.01);
    }

    private static Outcome TiltedAntiplane()
    {
        var run = Sh("type = anisotropic, vp = 3500, vs = 1900, gamma = 0.22, tilt = 30", "force");
        var along = new Vec(400, -300).Dot(new Vec(0.5, Math.Sqrt(0.75)));
        var stretched = new Vec(Math.Sqrt(500 * 500 - along * along) / 1.2, along);
        return Outcome.Traces(
            Synthesis.Histories(Ricker, run.Time, omega =>
                [new FullSpace(2).Scalar(omega / 1900, stretched) / (2000 * 1900.0 * 1900 * 1.2)]
            ),
            run["r"],
            0.002
        );
    }

    /// <summary>A force along the axis of symmetry, and the motion along it at a point at a fixed angle from it.</summary>
    private static Outcome Tilted(int dimension)
    {
        double[] Run(double tilt, double azimuth)
        {
            var ((sinT, cosT), (sinA, cosA)) = (double.SinCosPi(tilt / 180), double.SinCosPi(azimuth / 180));
            var (axis, normal) =
                dimension == 2
                    ? (new Vec(sinT, cosT), new Vec(cosT, -sinT))
                    : (
                        new Vec(sinT * cosA, sinT * sinA, cosT),
                        0.6 * new Vec(cosT * cosA, cosT * sinA, -sinT) + 0.8 * new Vec(-sinA, cosA)
                    );
            var traces = Recording
                .Of(
                    $$"""
                    mesh { box { min = {{new Vec(-1300, -1300, -1300).Describe(dimension)}}, max = {{new Vec(
                        1300,
                        1300,
                        1300
                    ).Describe(dimension)}} }, degree = 6 }
                    mesh.box.elements = {{new Vec(13, 13, 13).Describe(dimension)}}
                    materials.m { type = anisotropic, density = 2000, vp = 3000, vs = 1800, epsilon = 0.2, delta = -0.1, gamma = 0.15, tilt = {{tilt}} }
                    {{(dimension == 3 ? $"materials.m.azimuth = {azimuth}" : "")}}
                    sources.s { type = force, position = {{default(Vec).Describe(dimension)}}, direction = {{axis.Describe(
                        dimension
                    )}} }
                    sources.s.wavelet { type = ricker, frequency = 5 }
                    receivers.r.position = {{(300 * axis + 350 * normal).Describe(dimension)}}
                    time { end = 0.7, step = 0.002 }
                    """
                )
                .Traces;
            return
            [
                .. traces[0].Select((_, sample) => traces.Select((trace, component) => trace[sample] * axis[component]).Sum()),
            ];
        }

        return Outcome.Traces(Run(0, 0), Run(35, 50), 0.005);
    }

    private static Outcome ThomsenSpeed(double tilt, double speed)
    {
        var run = Recording.Of(
            $$"""
            mesh.box { min = [-2000, -1500], max = [2000, 0], elements = [20, 40] }
            materials.m { type = anisotropic, density = 2000, vp = 3000, vs = 1800, epsilon = 0.2, delta = 0.1, tilt = {{tilt}} }
            boundaries.zmax { type = pressure, wavelet { type = ricker, frequency = 10 } }
            receivers.r { position = [0, -700], record = velocity }
            time { end = 0.55, scheme = fourth-order }
            """
        );
        return Outcome.Traces(Sampled(run, t => -Ricker(t - 700 / speed) / (2000 * speed)), run["r.vz"], 0.002);
    }

    /// <summary>With c = c₀ + g·depth, p = (c/c₀)^(1/2 − √(1/4 − ω²/g²)).</summary>
    private static Outcome Gradient()
    {
        var run = Recording.Of(
            Column(3000, 100)
                + """
                materials.m { type = acoustic, density = 1000, table = profile.csv }
                receivers.r { position = [0], depth = 1000 }
                time.end = 1.2
                """,
            ("profile.csv", "depth (km),vp (km/s)\n0,1.5\n3,4.5\n"u8.ToArray())
        );
        return Outcome.Traces(
            Synthesis.Histories(Ricker, run.Time, omega =>
                [Complex.Pow(2500.0 / 1500, 0.5 - Complex.Sqrt(0.25 - omega * omega))]
            ),
            run["r"],
            0.002
        );
    }
}
