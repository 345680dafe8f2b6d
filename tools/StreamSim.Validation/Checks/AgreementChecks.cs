namespace StreamSim.Validation.Checks;

/// <summary>The other methods on the cases of the spectral elements, for all that has no exact answer at hand.</summary>
internal static class AgreementChecks
{
    private const string Ricker = "wavelet { type = ricker, frequency = 4 }";
    private const string Water = "materials.w { type = acoustic, density = 1000, vp = 1500 }\n";
    private const string Rock = "materials.r { type = elastic, density = 2500, vp = 3000, vs = 1700 }\n";
    private const string Push =
        $"sources.s {{ type = force, position = [210, 170], direction = [1, 2], width = 30, {Ricker} }}\n";
    private const string Shot = $"sources.s {{ type = monopole, position = [210, 300], width = 20, {Ricker} }}\n";

    private const string Box = """
        mesh.box { min = [0, 0], max = [600, 400], elements = [12, 8] }
        receivers { a { position = [451, 330], record = [displacement, velocity] }, b { position = [305, 60], record = acceleration } }
        time.end = 1
        output.interval = 0.005

        """;

    private static readonly (string Name, string Settings, double Tolerance) Galerkin = ("dg", "method = dg", 0.003),
        Centred = ("dg, centred", "method = dg, dg.flux = centred", 0.003),
        DualPrimal = ("dual-primal", "method = dual-primal, mesh.refine = 8, dual-primal.fine { xmin = 250, zmin = 200 }", 0.02),
        Split = ("domain splitting", "time { scheme = domain-splitting, step = 0.00125 }, mesh.refine = 8", 0.04);

    public static IEnumerable<Check> All =>
        [
            .. Checks(
                "a fluid with every kind of wall",
                Water
                    + Shot
                    + "boundaries { xmin = rigid, xmax = absorbing, zmax { type = impedance, impedance = 4e6 } }\nreceivers.c.position = [590, 390]",
                Galerkin,
                Centred,
                DualPrimal,
                Split
            ),
            .. Checks("a force in a fluid", Water + Push + "boundaries.default = absorbing", Galerkin, DualPrimal, Split),
            .. Checks(
                "a piston on a fluid",
                Water
                    + $"boundaries {{ default = rigid, xmin = absorbing, zmax {{ type = velocity, {Ricker} }}, zmin = absorbing }}\nreceivers.c.position = [100, 200]",
                Galerkin,
                DualPrimal,
                Split
            ),
            .. Checks(
                "a pressure on a fluid",
                Water
                    + $"boundaries {{ default = rigid, xmin = absorbing, zmax {{ type = pressure, {Ricker} }}, zmin = absorbing }}\nreceivers.c.position = [100, 200]",
                Galerkin,
                DualPrimal,
                Split
            ),
            .. Checks(
                "an initial pressure",
                Water
                    + "boundaries.default = absorbing\ninitial.p { quantity = pressure, position = [300, 200], width = 40 }\nreceivers.c.position = [330, 180]",
                Galerkin,
                DualPrimal,
                Split
            ),
            .. Checks(
                "a solid under a traction",
                Rock + $"boundaries {{ default = absorbing, zmax {{ type = traction, direction = [1, 1], {Ricker} }} }}",
                Galerkin,
                Centred,
                Split
            ),
            .. Checks(
                "a piston on a solid",
                Rock + $"boundaries {{ default = absorbing, zmax {{ type = velocity, {Ricker} }} }}",
                Galerkin,
                Split
            ),
            .. Checks(
                "an initial displacement and velocity",
                Rock
                    + "boundaries.default = absorbing\nmesh.refine = 2\ntime.end = 0.25\noutput.interval = 0.001\ninitial { u { quantity = displacement, direction = [1, 1], position = [350, 200], width = 40 }, v { quantity = velocity, direction = [0, 1], position = [250, 200], width = 40, amplitude = 20 } }",
                Galerkin
            ),
            .. Checks(
                "a tilted anisotropic solid",
                Push
                    + "materials.r { type = anisotropic, density = 2500, vp = 3000, vs = 1700, epsilon = 0.2, delta = 0.1, tilt = 30 }\ntime.end = 0.7",
                Galerkin,
                Split
            ),
            .. Checks(
                "antiplane motion",
                Rock
                    + $"motion = antiplane\nsources.s {{ type = moment, tensor {{ xy = 1, yz = 2 }}, position = [210, 170], width = 30, {Ricker} }}\nboundaries {{ xmin = absorbing, xmax = absorbing, zmin = rigid }}",
                Galerkin,
                Split
            ),
            .. Checks(
                "lossy water over lossy rock",
                Water
                    + Rock
                    + Shot
                    + "materials { w { qp = 30, reference-frequency = 4, region.zmin = 200 }, r { qp = 20, qs = 10, reference-frequency = 4 } }\nboundaries.zmin = absorbing\nreceivers.c.position = [400, 250]",
                Galerkin,
                Centred
            ),
            .. Checks(
                "a pml, which is a damping layer here",
                Water
                    + Shot
                    + "boundaries.default = pml\nreceivers { a = null, b = null, c.position = [400, 250] }\ntime.end = 1.5",
                Galerkin with
                {
                    Tolerance = 0.02,
                }
            ),
        ];

    private static IEnumerable<Check> Checks(
        string name,
        string model,
        params (string Name, string Settings, double Tolerance)[] methods
    )
    {
        var reference = new Lazy<Recording>(() =>
            Recording.Of($"{Box}{model}\nmesh.degree = 6\nprecision = double\ntime.step = 0.00025")
        );
        return methods.Select(method => new Check($"{method.Name}, {name}", "spectral elements of degree 6", () =>
        {
            // Channels differ in their units, so the worst of the receivers' quantities counts.
            var run = Recording.Of($"{Box}{model}\n{method.Settings}");
            var worst = run
                .Channels.Select(channel => $"{channel.Receiver.Name}.{channel.Quantity.Symbol}")
                .MaxBy(label => Outcome.Misfit(reference.Value[label], run[label]))!;
            return Outcome.Traces(reference.Value[worst], run[worst], method.Tolerance);
        })
        { IsLong = method == Split, IsCrossCheck = true });
    }
}
