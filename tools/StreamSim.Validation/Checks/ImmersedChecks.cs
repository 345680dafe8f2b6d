using System.Numerics;
using StreamSim.Numerics.Sheets;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>Plates in a meshed fluid, and plates and membranes with retarded potentials.</summary>
internal static class ImmersedChecks
{
    private const string Meshed = "vibroacoustic-plate-fluid-spectral";
    private const string Retarded = "retarded-potential-fem-coupling";

    /// <summary>An aluminium panel in water, which nearly triples its mass.</summary>
    private const string Panel = """
        materials.water { type = acoustic, density = 1000, vp = 1500 }
        materials.panel { type = plate, density = 2700, young = 74 GPa, poisson = 0.34, thickness = 0.1 }
        sources.s { type = force, width = 0.2, wavelet { type = ricker, frequency = 500 } }
        receivers.v.record = velocity
        output.interval = 0.1 ms
        time.end = 8 ms

        """;

    private const string InBox =
        Panel
        + """
            materials.panel { region { xmin = -1, xmax = 1, ymin = -1, ymax = 1, zmin = 0, zmax = 0 }, degree = 5 }
            sources.s { position = [0.1, 0.2, 0], direction = [0, 0, 1] }
            receivers { v.position = [-0.3, 0, 0], p.position = [0.2, 0.1, 0.4] }

            """;

    /// <summary>Nothing comes back from its rim in time.</summary>
    private const string Skin = """
        mesh { box { min = [-3, -3], max = [3, 3], elements = [8, 8] }, degree = 6 }
        precision = double
        materials.skin { type = membrane, density = 1, thickness = 1, tension = 1 }
        materials.fluid { type = acoustic, density = 1, vp = 1 }
        boundaries.default = clamped
        sources.s { type = force, position = [0, 0], width = 0.4, wavelet { type = ricker, frequency = 0.5 } }
        receivers { v { position = [0, 0], record = velocity }, p { position = [0, 0], height = 0.5 } }
        output.interval = 0.1
        time.end = 5.5

        """;

    private static readonly (int Plate, int Fluid, string Elements, long PlateNodes, long FluidNodes, double Step)[] Meshes =
    [
        (3, 5, "31, 31, 12", 5776, 1_499_872, 1.1e-5),
        (4, 6, "21, 21, 8", 4761, 800_522, 1.0e-5),
        (6, 7, "12, 12, 4", 3721, 214_286, 0.94e-5),
    ];

    public static IEnumerable<Check> All =>
        [.. Meshes.Select(row => new Check($"{Meshed}: nodes and step at degrees {row.Plate} and {row.Fluid}", "published", () =>
            {
                var loaded = Recording.Load(
                    $"{Examples.Text(Meshed)}mesh {{ degree = {row.Fluid}, box.elements = [{row.Elements}] }}\nmaterials.aluminium.degree = {row.Plate}"
                );
                var (parts, digit) = ((ImmersedDiscretisation)loaded.Discretisation, row.Step < 1e-5 ? 1e-7 : 1e-6);
                static string Text(long plate, long fluid, double step) => $"{plate:N0} and {fluid:N0}; {step * 1e6:G4} µs";

                // The thesis cuts its steps to two digits.
                return new Outcome(
                    Text(row.PlateNodes, row.FluidNodes, row.Step),
                    Text(parts.Sheet.Unknowns / 3, parts.Fluid.Unknowns, loaded.StableStep),
                    "",
                    (parts.Sheet.Unknowns, parts.Fluid.Unknowns) == (3 * row.PlateNodes, row.FluidNodes)
                        && (loaded.StableStep - row.Step) / digit is >= 0 and < 1
                );
            }) { IsLong = row.Fluid < 7 }), new($"{Meshed}: the energy's drift, for a panel in a rigid tank of water", "conservation", Drift), new($"{Meshed}: a pulse through a plate across a duct of water", "the mass law", () => MassLaw(isWall: false)), new($"{Meshed}: its echo from a plate that ends the duct", "the mass law", () => MassLaw(isWall: true)), new($"{Retarded}: a membrane's velocity before its rim is felt", "Hankel transform", () => Infinite(0)) { IsLong = true }, new($"{Retarded}: the pressure above it", "Hankel transform", () => Infinite(1)) { IsLong = true }, new($"{Retarded}: the order in time", "steps of 0.05, 0.025 and 0.0125", OrderInTime) { IsLong = true, IsCrossCheck = true }, new($"{Retarded}: what is left of the velocity after 10,000 steps on a warped mesh", "radiation damps it", Remainder) { IsLong = true }, new($"{Retarded}: a panel in water, its velocity", "the meshed fluid, with a pml", () => Agreement("v")) { IsLong = true, IsCrossCheck = true }, new($"{Retarded}: the pressure near it", "the meshed fluid, with a pml", () => Agreement("p")) { IsLong = true, IsCrossCheck = true }];

    private static Lazy<Recording> FineSkin { get; } =
        new(() => Recording.Of(Skin + "retarded.divisions = 5\ntime.step = 0.0125"));

    private static Lazy<(Recording Meshed, Recording Retarded)> BothWays { get; } =
        new(() =>
            (
                Recording.Of(
                    InBox
                        + "mesh { box { min = [-1.5, -1.5, -1], max = [1.5, 1.5, 1], elements = [6, 6, 4] }, degree = 6 }\nboundaries.default = pml\npml.elements = 3"
                ),
                Recording.Of(
                    Panel
                        + """
                        mesh { box { min = [-1, -1], max = [1, 1], elements = [4, 4] }, degree = 5 }
                        retarded.divisions = 8
                        boundaries.default = clamped
                        sources.s.position = [0.1, 0.2]
                        receivers { v.position = [-0.3, 0], p { position = [0.2, 0.1], height = 0.4 } }
                        """
                )
            )
        );

    private static Outcome Drift()
    {
        var run = Recording.Of(
            InBox
                + "mesh.box { min = [-1.5, -1.5, -1], max = [1.5, 1.5, 1], elements = [6, 6, 2] }\nboundaries.default = rigid\nprecision = double\ntime.end = 20 ms"
        );
        return Outcome.AtMost(1e-12, run.EnergyDrift(after: 8e-3));
    }

    /// <summary>
    /// A free plate of mass m per area passes 1 / (1 + iωm / 2ρc) of a wave. With nothing behind it, it sends back
    /// (iωm − ρc) / (iωm + ρc).
    /// </summary>
    private static Outcome MassLaw(bool isWall)
    {
        var run = Recording.Of(
            $$"""
            mesh { box { min = [0, 0, 0], max = [{{(isWall ? 2 : 3)}}, 0.1, 0.1], elements = [{{(
                isWall ? 20 : 30
            )}}, 2, 2] }, degree = 5 }
            materials.water { type = acoustic, density = 1000, vp = 1500 }
            materials.steel { type = plate, density = 7800, young = 210 GPa, poisson = 0.3, thickness = 0.02, region { xmin = 2, xmax = 2 }, degree = 3, edges = free }
            boundaries { default = rigid, xmin { type = pressure, wavelet { type = ricker, frequency = 3 kHz } } }
            receivers.r.position = [{{(isWall ? 1.5 : 2.25)}}, 0.03, 0.06]
            time.end = 2.6 ms
            output.interval = 10 us
            """
        );
        Complex[] Response(Complex omega)
        {
            var mass = Complex.ImaginaryOne * omega * 156 / 1.5e6;
            Complex Travel(double distance) => Complex.Exp(-Complex.ImaginaryOne * omega * distance / 1500);
            return
            [
                isWall ? Travel(1.5) + Travel(2.5) * (mass - 1) / (mass + 1) : (Travel(2.25) + Travel(3.75)) / (1 + mass / 2),
            ];
        }

        return Outcome.Traces(Synthesis.Histories(Synthesis.Wavelet("ricker", 3000), run.Time, Response), run["r"], 0.002);
    }

    private static Outcome Infinite(int channel)
    {
        var run = FineSkin.Value;
        var exact = Synthesis.Histories(
            Synthesis.Wavelet("ricker", 0.5),
            run.Time,
            Sheets.Immersed(Sheets.Membrane(1, 1), 1, 1, 0.4, 0.5)
        );
        return Outcome.Traces(exact.Chunk(exact.Length / 2).ElementAt(channel), run.Traces[channel], 0.005);
    }

    private static Outcome OrderInTime()
    {
        var runs = new[] { 0.05, 0.025, 0.0125 }
            .Select(step => Recording.Of(Skin + $"mesh {{ box.elements = [6, 6], degree = 4 }}\ntime.step = {step}")[""])
            .ToList();
        return Outcome.Order(2, Outcome.Misfit(runs[1], runs[0]), Outcome.Misfit(runs[2], runs[1]));
    }

    private static Outcome Remainder()
    {
        var velocity = Recording.Of(
            Skin
                + "mesh { box = null, file = cells.msh, degree = 4 }\nretarded.divisions = 2\nsources.s.position = [1.2, 1.7]\nreceivers.v.position = [2, 1]\ntime { step = 0.04, end = 400 }\noutput.interval = 0.2",
            GradedMeshes.File(SampleMeshes.Scrambled(SampleMeshes.Warped(2, 5, 3, curved: false), 1))
        )["v"];
        return Outcome.AtMost(0.001, velocity[^100..].Max(Math.Abs) / velocity.Max(Math.Abs));
    }

    private static Outcome Agreement(string receiver) =>
        Outcome.Traces(BothWays.Value.Meshed[receiver], BothWays.Value.Retarded[receiver], 0.03);
}
