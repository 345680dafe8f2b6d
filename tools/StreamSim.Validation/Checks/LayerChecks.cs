using StreamSim.Numerics.Geometry;

namespace StreamSim.Validation.Checks;

/// <summary>Echoes from absorbing layers, and their stability over long runs.</summary>
internal static class LayerChecks
{
    private const string Water = """
        materials.m { type = acoustic, density = 1000, vp = 1500 }
        sources.s { type = monopole, wavelet { type = ricker, frequency = 10 } }

        """;

    private const string Rock = """
        materials.m { type = elastic, density = 2500, vp = 2600, vs = 1500 }
        sources.s { type = force, direction = [1, 2], wavelet { type = ricker, frequency = 10 } }

        """;

    private const string Seabed = """
        materials.water { type = acoustic, density = 1000, vp = 1500, region.zmin = 300 }
        materials.m { type = elastic, density = 2500, vp = 3400, vs = 1900 }
        sources.s { type = monopole, wavelet { type = ricker, frequency = 10 } }
        receivers.r.record = velocity

        """;

    private const string Zinc = """
        materials.m { type = anisotropic, density = 7100, stiffness { c11 = 165 GPa, c13 = 50 GPa, c33 = 62 GPa, c55 = 39.6 GPa } }
        sources.s { type = force, direction = [1, 2], wavelet { type = ricker, frequency = 13 } }

        """;

    private const string Sediment =
        "materials.top { type = elastic, density = 1800, vp = 1600, vs = 500, region.zmin = 450 }\nboundaries.zmax = free\n";
    private const string Lossy = "materials.m { qp = 80, qs = 40, reference-frequency = 10 }\n";
    private const string Plate = "boundaries { zmin = free, zmax = free }\n";

    public static IEnumerable<Check> All =>
        [
            Echo(
                "normal incidence, fluid",
                Water + "sources.s.wavelet.frequency = 7.5",
                0.001,
                new(600, 600),
                new(300, 300),
                new(550, 300),
                0.9
            ),
            Echo(
                "normal incidence, fluid, on a mesh at its resolution limit",
                Water,
                0.002,
                new(600, 600),
                new(300, 300),
                new(550, 300),
                0.8
            ),
            Echo("normal incidence, solid", Rock, 0.001, new(600, 600), new(300, 300), new(550, 300), 0.8),
            Echo(
                "a Gaussian pulse, fluid",
                Water + "sources.s.wavelet.type = gaussian",
                0.001,
                new(600, 600),
                new(300, 300),
                new(550, 300),
                1.2
            ),
            Echo("a corner, solid", Rock, 0.001, new(600, 600), new(500, 500), new(600, 600), 0.8),
            Echo("grazing incidence, fluid", Water, 0.01, new(3000, 200), new(50, 190), new(2950, 200), 2.4),
            Echo("grazing incidence, solid", Rock, 0.01, new(3000, 200), new(50, 190), new(2950, 200), 2.4) with
            {
                IsLong = true,
            },
            Echo("Rayleigh waves", Rock + "boundaries.zmax = free", 0.01, new(1500, 300), new(100, 300), new(1400, 300), 1.7),
            Echo("water over rock", Seabed, 0.01, new(1000, 600), new(200, 330), new(950, 310), 1.3),
            Echo(
                "sediment over rock",
                Rock + Sediment + "sources.s.wavelet.frequency = 4",
                0.01,
                new(1000, 600),
                new(200, 550),
                new(950, 600),
                3.5
            ) with
            {
                IsLong = true,
            },
            Echo("with attenuation", Rock + Lossy, 0.001, new(600, 600), new(300, 300), new(550, 300), 0.8),
            Echo("at fourth order", Rock + "time.scheme = fourth-order", 0.001, new(600, 600), new(300, 300), new(550, 300), 0.8),
            Echo(
                "normal incidence, solid, in millimetres",
                Rock + "sources.s.wavelet.frequency = 10 MHz",
                0.001,
                new(600, 600),
                new(300, 300),
                new(550, 300),
                0.8,
                1e-6
            ),
            Echo("the stable layer, zinc", Zinc, 0.01, new(600, 600), new(300, 300), new(550, 400), 1.2),
            Echo("the stable layer, a plate", Rock + Plate, 0.01, new(1000, 100), new(300, 100), new(900, 100), 2.5),
            Decay("fluid", Water),
            Decay("solid", Rock),
            Decay("half-space", Rock + "boundaries.zmax = free"),
            Decay("half-space with attenuation", Rock + Lossy + "boundaries.zmax = free"),
            Decay("water over rock", Seabed + "boundaries.zmax = free"),
            Decay("sediment over rock", Rock + Sediment + "sources.s.wavelet.frequency = 4"),
            Decay("zinc", Zinc),
            Decay("a plate", Rock + Plate),
            Decay("half-space, fourth order", Rock + Lossy + "boundaries.zmax = free\ntime.scheme = fourth-order"),
            Decay("absorbing sides, fourth order", Seabed + "boundaries.default = absorbing\ntime.scheme = fourth-order"),
            Decay(
                "half-space, 3D",
                Rock
                    + """
                    mesh { box { min = [0, 0, 0], max = [100, 100, 100], elements = [2, 2, 2] }, degree = 3 }
                    sources.s { position = [30, 40, 80], direction = [1, 2, 3], wavelet.frequency = 6 }
                    receivers.r.position = [0, 0, 0]
                    boundaries.zmax = free
                    pml.elements = 3
                    """,
                30_000
            ),
        ];

    /// <summary>
    /// The largest difference from the same mesh with its open sides moved out of reach, over the trace's peak.
    /// </summary>
    private static Check Echo(
        string name,
        string model,
        double limit,
        Vec size,
        Vec source,
        Vec receiver,
        double end,
        double scale = 1
    ) => new($"pml echo, {name}", "the same mesh, too large for echoes", () =>
        {
            string Case(Vec min, Vec max) =>
                $$"""
                    mesh.box { min = {{(scale * min).Describe(2)}}, max = {{(scale * max).Describe(2)}}, elements = {{(
                        (max - min) / 50
                    ).Describe(2)}} }
                    boundaries.default = pml
                    sources.s.position = {{(scale * source).Describe(2)}}
                    receivers.r.position = {{(scale * receiver).Describe(2)}}
                    time { end = {{scale * end}}, step = {{scale * 0.001}} }
                    output.interval = {{scale * 0.004}}
                    {{model}}

                    """;
            var small = Recording.Load(Case(default, size));
            var reach = 50 * Math.Ceiling(small.Model.Materials.Max(material => material.Typical.FastestSpeed) * end / 100);
            var margins = Enumerable
                .Range(0, 4)
                .Select(side => small.Model.Layers!.Sides.Any(layer => layer.Side == side) ? reach : 0)
                .ToList();
            var large = Recording.Of(
                Case(new Vec(-margins[0], -margins[2]), size + new Vec(margins[1], margins[3])) + "boundaries.default = free"
            )["r"];
            return Outcome.AtMost(
                limit,
                large.Zip(new Recording(small.Solver)["r"], (a, b) => a - b).LargestMagnitude() / large.LargestMagnitude()
            );
        })
    { IsCrossCheck = true };

    /// <summary>At the longest step that is allowed, the energy must fall far, and in the end not be rising.</summary>
    private static Check Decay(string name, string model, int steps = 200_000) =>
        new($"energy left after {steps:N0} steps, {name}", "decay", () =>
        {
            var text = $$"""
                mesh.box { min = [0, 300], max = [300, 600], elements = [6, 6] }
                boundaries.default = pml
                sources.s.position = [110, 520]
                receivers.r.position = [200, 500]
                time.end = 1
                {{model.Replace("region.zmin = 300", "region.zmin = 450")}}

                """;
            var step = double.Parse($"{0.99 * Recording.Load(text).StableStep:G3}");
            var energies = Recording
                .Of(text + $"time {{ step = {step}, end = {steps * step} }}\noutput.interval = {1000 * step}")
                .Energies.Values.Select(Math.Abs)
                .ToList();
            var (third, last) = (
                energies[(energies.Count / 2)..(3 * energies.Count / 4)].Max(),
                energies[(3 * energies.Count / 4)..].Max()
            );
            var share = last / energies.Max();
            return new Outcome(
                "under 1e-6 of the peak, not rising",
                $"{share:0.0e0}",
                $"last quarter {last / third:F2} of the one before",
                share < 1e-6 && (last < 1.05 * third || share < 1e-11)
            );
        })
        { IsLong = true };
}
