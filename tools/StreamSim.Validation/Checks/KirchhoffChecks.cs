namespace StreamSim.Validation.Checks;

/// <summary>Thin plates, by perturbation and by internal cells. Their cases are a steel square of 1 m and 2 mm.</summary>
internal static class KirchhoffChecks
{
    private const string Example = "kirchhoff-plate-perturbation-frequencies";
    private const string Cells = "bem-internal-cell-plate-vibration";
    private const string Hinged = "simply-supported";

    private static readonly string[] Edges = ["free", "clamped", Hinged];

    public static IEnumerable<Check> All =>
        [
            new($"{Example}: S-C-S-C", "Table 5", () =>
                Plate("boundaries.default = clamped")
                    .Against(
                        Hertz([
                            28.9508,
                            54.7431,
                            69.3270,
                            94.5853,
                            102.216,
                            129.096,
                            140.205,
                            154.776,
                            170.346,
                            199.811,
                            206.697,
                            208.392,
                            234.585,
                            258.614,
                            265.196,
                            279.651,
                            293.756,
                            307.316,
                            333.953,
                            344.538,
                        ]),
                        5e-6
                    )
            ),
            new($"{Example}: S-C-S-F", "Table 5, with 159.782 put in and 261.901 left out", () =>
                Plate("boundaries.zmin = clamped\nmaterials.steel.poisson = 0.25")
                    .Against(
                        Hertz([
                                12.8618,
                                33.3174,
                                41.9578,
                                63.4345,
                                72.6054,
                                90.9707,
                                103.670,
                                112.381,
                                131.592,
                                153.435,
                                159.782,
                                162.867,
                                180.971,
                                210.391,
                                213.415,
                                222.271,
                                241.577,
                                248.354,
                                269.358,
                                282.892,
                            ])
                            .Select(hertz => hertz * Math.Sqrt(0.91 / 0.9375)),
                        1e-5
                    )
            ),
            new($"{Example}: S-F-S-F", "the exact roots, which correct Table 5", () =>
                Plate("")
                    .Against(
                        Hertz([
                            9.63138,
                            16.13478,
                            36.72564,
                            38.94496,
                            46.73815,
                            70.74011,
                            75.28338,
                            87.98669,
                            96.04051,
                            111.02538,
                            122.03999,
                            133.70458,
                            156.75249,
                            164.69591,
                            164.78661,
                            169.53772,
                            191.86744,
                            212.10187,
                            224.75845,
                            236.26204,
                            245.24170,
                        ]),
                        2e-6
                    )
            ),
            new($"{Example}: S-C-S-C before any pass", "Table 1, λ(0)", () =>
                Plate("boundaries.default = clamped\nmodes { passes = 0, tolerance = 0.01 }")
                    .Against(Hertz([28.9145, 54.7423, 69.3313, 94.5856]), 2e-5)
            ),
            new($"{Example}: S-C-S-C after three passes", "Table 1, the last iterate", () =>
                Plate("boundaries.default = clamped\nmodes { passes = 3, tolerance = 0.01 }")
                    .Against(Hertz([28.9508, 54.7437, 69.3270, 94.5853]), 2e-5)
            ),
            new($"{Example}: six pairs of edges on a 1 × 0.4 plate", "spectral elements", Pairs)
            {
                IsLong = true,
                IsCrossCheck = true,
            },
            new($"{Example}: rollers, as lines of symmetry", "the modes of the plate twice as large", Rollers)
            {
                IsCrossCheck = true,
            },
            new($"{Cells}: a simply supported plate on 8 × 8 cells", "Table 7.1", () =>
                OnCells(Hinged, 8).Against(Hertz([19.866, 50.145, 50.145, 80.971, 101.864, 101.864]), 0.01, zeros: 0)
            ),
            new($"{Cells}: a clamped plate on 8 × 8 cells", "Table 7.2", () =>
                OnCells("clamped", 8).Against(Hertz([36.24, 74.77, 74.77, 111.3, 136.3, 137]), 0.01, zeros: 0)
            ),
            new($"{Cells}: a cantilever plate on 8 × 8 cells", "Table 7.3, its third value read as 21.525", () =>
                new Ringing(Examples.Text(Cells)).Against(Hertz([3.484, 8.571, 21.525, 28.104, 31.359]), 0.01, zeros: 0)
            ),
            new($"{Cells}: the order in the cells' size", "2π²", () =>
                Outcome.Order(
                    2,
                    OnCells(Hinged, 6).Hertz[0] / Hertz(2 * Math.PI * Math.PI) - 1,
                    OnCells(Hinged, 12).Hertz[0] / Hertz(2 * Math.PI * Math.PI) - 1
                )
            ),
            new($"{Cells}: a free plate on 20 × 20 cells", "Ritz values", () =>
                OnCells("free", 20).Against(Hertz([13.468, 19.596, 24.270]), 0.01, zeros: 3)
            ),
        ];

    /// <summary>The frequency for ω a² √(ρh / D).</summary>
    public static double Hertz(double lambda) => lambda * 0.002 * Math.Sqrt(210e9 / (12 * 0.91 * 7850)) / (2 * Math.PI);

    private static IEnumerable<double> Hertz(double[] lambdas) => lambdas.Select(Hertz);

    private static Ringing Plate(string settings) => new(Examples.Text(Example) + settings);

    private static Ringing OnCells(string edges, int cells) =>
        new(
            $"{Examples.Text(Cells)}boundaries {{ xmin = null, default = {edges} }}\nmodes.count = 6\nmesh.box.elements = [{cells}, {cells}]"
        );

    private static Outcome Pairs()
    {
        var cases = Edges
            .SelectMany(
                (low, index) => Edges[index..],
                (low, high) =>
                    $"boundaries {{ zmin = {low}, zmax = {high} }}\nmesh.box.max = [1, 0.4]\nmaterials.steel.thickness = 0.05 mm\nmodes.count = 8\n"
            )
            .ToList();
        return Outcome.Each(
            cases.SelectMany(text =>
                Plate(text + "modes.method = spectral-elements\nmesh { box.elements = [5, 3], degree = 8 }").Hertz
            ),
            cases.SelectMany(text => Plate(text).Hertz),
            1e-4
        );
    }

    /// <summary>A quarter of a plate has the whole one's modes, as its two cuts are on rollers or simply supported.</summary>
    private static Outcome Rollers()
    {
        string[] cuts = ["roller", Hinged];
        IEnumerable<double> Quarters(string ends, string sides) =>
            cuts.SelectMany(_ => cuts, (x, z) => $"boundaries {{ xmin = {ends}, xmax = {x}, zmin = {sides}, zmax = {z} }}")
                .SelectMany(text => Plate(text).Hertz)
                .Order()
                .Take(21);
        var edges = cuts.SelectMany(_ => Edges.Append("roller"), (ends, sides) => (Ends: ends, Sides: sides)).ToList();
        return Outcome.Each(
            edges.SelectMany(own =>
                Plate(
                    $"mesh.box.max = [2, 2]\nboundaries {{ default = {own.Sides}, xmin = {own.Ends}, xmax = {own.Ends} }}"
                ).Hertz
            ),
            edges.SelectMany(own => Quarters(own.Ends, own.Sides)),
            2e-6
        );
    }
}
