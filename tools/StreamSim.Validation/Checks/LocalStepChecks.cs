using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Transient;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>Local leapfrog, on meshes whose smallest cells are 10 to 30 times smaller than the rest.</summary>
internal static class LocalStepChecks
{
    private const string Green = "full-space Green's function";
    private const string Leapfrog = "leapfrog at the smallest cells' step";

    private const string Rock = "type = elastic, density = 2500, vp = 3000, vs = 1700";
    private const string Water = "type = acoustic, density = 1000, vp = 1500";
    private const string Lossy = "qp = 40, reference-frequency = 8";

    /// <summary>The sheets cross at the source, and one lies just above the interface of two materials.</summary>
    private const string OnSheets = """
        mesh.file = cells.msh
        sources.s { type = force, position = [302, 203], direction = [1, 2], wavelet { type = ricker, frequency = 8 } }
        receivers { a { position = [451, 330], record = velocity }, b { position = [301, 60], record = velocity }, c { position = [595, 202], record = velocity } }
        time { end = 0.8, scheme = local }
        output.interval = 0.004

        """;

    private static readonly (string Name, string Text)[] Losses =
    [
        ("absorbing sides, fluid", $"materials.m {{ {Water} }}\nboundaries.default = absorbing"),
        (
            "absorbing sides and attenuation, solid",
            $"materials.m {{ {Rock}, {Lossy}, qs = 20 }}\nboundaries {{ default = absorbing, zmax = free }}"
        ),
        ("pml, solid", $"materials.m {{ {Rock} }}\nboundaries {{ default = pml, zmax = free }}"),
        (
            "pml, a lossy fluid on another",
            $"materials {{ m {{ {Water}, {Lossy} }}, n {{ {Water}, vp = 1900, region.zmin = 200 }} }}\nboundaries.default = pml"
        ),
        ("the stable layer, solid", $"materials.m {{ {Rock} }}\nboundaries {{ xmax = pml, zmin = pml }}\npml.stable = true"),
        (
            "lossy water over rock",
            $"materials {{ m {{ {Rock} }}, n {{ {Water}, {Lossy}, region.zmin = 200 }} }}\nboundaries {{ default = absorbing, zmax = free }}"
        ),
    ];

    public static IEnumerable<Check> All =>
        [
            new("local steps, a source among the small cells, fluid, 2D", Green, () => InFullSpace(2, isSolid: false)),
            new("local steps, a source among the small cells, solid, 2D", Green, () => InFullSpace(2, isSolid: true)),
            new("local steps, a source among the small cells, solid, 3D", Green, () => InFullSpace(3, isSolid: true))
            {
                IsLong = true,
            },
            new("local steps, convergence in time", "the fourth-order scheme at a short step", Order) { IsCrossCheck = true },
            new("local steps, energy over 100,000 coarse steps, fluid", "conservation", () =>
                Drift($"materials.m {{ {Water} }}\nprecision = double", 1e-10)
            ),
            new("local steps, energy over 100,000 coarse steps, solid, single precision", "conservation", () =>
                Drift($"materials.m {{ {Rock} }}", 1e-4)
            )
            {
                IsLong = true,
            },
            .. Losses.Select(model => new Check($"local steps, {model.Name}", Leapfrog, () => AgainstLeapfrog(model.Text))
            {
                IsCrossCheck = true,
            }),
            .. Losses.Select(model => new Check(
                $"local steps, energy left after 10,000 coarse steps, {model.Name}",
                "decay",
                () => Decay(model.Text)
            )
            {
                IsLong = true,
            }),
        ];

    private static (string, byte[]) Sheets =>
        GradedMeshes.File(GradedMeshes.Sheets(new Vec(600, 400), [12, 8], new Vec(300, 200), 10));

    /// <summary>A run that has no levels would prove nothing.</summary>
    private static Recording Run(string text, (string, byte[]) mesh, long? steps = null)
    {
        var loaded = Recording.Load(text, mesh);
        var experiment = loaded.Experiment with
        {
            Time = steps is { } count ? new(loaded.Experiment.Time.Step * count / 100, count / 100, 101) : loaded.Experiment.Time,
        };
        return ((SpectralDiscretisation)loaded.Discretisation).Levels!.Ladder.Finest >= 2
            ? new Recording((loaded.Placed with { Experiment = experiment }).Start())
            : throw new InvalidOperationException("the case has fewer than two fine levels");
    }

    private static Outcome InFullSpace(int dimension, bool isSolid)
    {
        // In 3D the receiver is too few cells away for a point source.
        var (centre, width) = (new Vec(500, 500, dimension == 3 ? 500 : 0), dimension == 3 ? 22 : 0);
        var (source, receiver) = (centre + new Vec(3, 2), centre + new Vec(110, 70));
        var run = Run(
            $$"""
            mesh.file = cells.msh
            materials.m { density = 1, vp = 1000, {{(isSolid ? "type = elastic, vs = 700" : "type = acoustic")}} }
            sources.s { position = {{source.Describe(dimension)}}, width = {{width}}, wavelet { type = ricker, frequency = 4 } }
            sources.s { {{(isSolid ? $"type = force, direction = {Vec.Unit(0).Describe(dimension)}" : "type = monopole")}} }
            receivers.r.position = {{receiver.Describe(dimension)}}
            time { end = 0.9, step = 0.0025, scheme = local }
            output.interval = 0.0025
            """,
            GradedMeshes.File(
                dimension == 2
                    ? GradedMeshes.Spot(SampleMeshes.Cube(2, 20, 1000), centre, 400, 30)
                    : GradedMeshes.Sheets(2 * centre, [14, 14, 14], centre, 10)
            )
        );
        var space = new FullSpace(dimension, width);
        return Outcome.Traces(
            Synthesis.Histories(Synthesis.Wavelet("ricker", 4), run.Time, omega =>
                isSolid
                    ? space.Force(omega, 1, 1000, 700, Vec.Unit(0), receiver - source)
                    : [space.Scalar(omega / 1000, receiver - source)]
            ),
            run["r"],
            0.005
        );
    }

    private static Outcome Order()
    {
        var text = OnSheets + $"materials.m {{ {Water} }}\nprecision = double\nsources.s.width = 15\n";
        var reference = Recording.Of(text + "time { scheme = fourth-order, step = 0.0002 }", Sheets)[""];
        double Misfit(double step) => Outcome.Misfit(reference, Run(text + $"time.step = {step}", Sheets)[""]);
        return Outcome.Order(2, Misfit(0.002), Misfit(0.001));
    }

    private static Outcome Drift(string material, double limit)
    {
        var run = Run(
            OnSheets + material + "\nmesh.degree = 3\ntime.step = 0.004",
            GradedMeshes.File(GradedMeshes.Spot(SampleMeshes.Cube(2, 12, 600), new Vec(300, 200), 200, 30)),
            100_000
        );
        return Outcome.AtMost(limit, run.EnergyDrift(after: 1));
    }

    /// <summary>The step is short enough for leapfrog's own error not to hide that of the levels.</summary>
    private static Outcome AgainstLeapfrog(string model) =>
        Outcome.Traces(
            Recording.Of(OnSheets + model + "\ntime.scheme = leapfrog", Sheets)[""],
            Run(OnSheets + model + "\ntime.step = 0.0008", Sheets)[""],
            0.005
        );

    private static Outcome Decay(string model)
    {
        double[] energies =
        [
            .. Run(OnSheets + model + "\nmesh.degree = 3\ntime.step = 0.002", Sheets, 10_000).Energies.Values.Select(Math.Abs),
        ];
        var (third, last) = (
            energies[(energies.Length / 2)..^(energies.Length / 4)].Max(),
            energies[^(energies.Length / 4)..].Max()
        );
        return new Outcome(
            "under 1e-3 of the peak, not rising",
            $"{last / energies.Max():0.0e0}",
            $"last quarter {last / third:F2} of the one before",
            last < 1e-3 * energies.Max() && (last <= third || last < 1e-14 * energies.Max())
        );
    }
}
