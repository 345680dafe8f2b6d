using StreamSim.Numerics.Geometry;

namespace StreamSim.Validation.Checks;

internal static class HermiteChecks
{
    private const string Example = "coons-hermite-high-order-element";
    private const string Air =
        "modes.method = coons-hermite\nmaterials.air { type = acoustic, density = 1.2, vp = 340 }\nboundaries.default = rigid\n";

    /// <summary>(ω / πc)² of the unit cube's modes (1,0,0), (1,1,0), (1,1,1) and (2,0,0), by one element.</summary>
    private static readonly double[][] OneBlock =
    [
        [1.00055657, 2.00667715, 3.01795145, 6.07927102],
        [1.00000026, 2.00601888, 3.01743598, 4.02902354],
        [1.00000000, 2.00000002, 3.00000007, 4.00013373],
        [1.00000000, 2.00000002, 3.00000007, 4.00000018],
    ];

    public static IEnumerable<Check> All =>
        [
            .. OneBlock.Select(
                (squares, index) =>
                    new Check(
                        $"{Example}: a rigid cube as one element of order {2 * index + 3}",
                        "a separate implementation",
                        () => Cube(index + 1, squares)
                    )
            ),
            new($"{Example}: a cuboid's order, with soft walls and cubic elements", "closed form", () =>
                Outcome.Order(4, CuboidError(3), CuboidError(6))
            ),
            new($"{Example}: a free bar's first bending modes", "beam theory, a little above", () =>
                new Ringing(Examples.Text(Example)).Against(
                    ((double[])[0.01, 0.02]).Select(depth =>
                        4.730041 * 4.730041 / (2 * Math.PI) * depth * Math.Sqrt(210e9 / 7850 / 12)
                    ),
                    0.002,
                    zeros: 6
                )
            ),
            new($"{Example}: a hinged plate as a thin solid", "Kirchhoff's theory, a little above", () =>
                new Ringing(
                    $"{Examples.Text(Example)}modes {{ count = 4, intervals = [3, 3, 1] }}\nmesh.box {{ max = [1, 0.8, 2 mm], elements = [2, 2, 1] }}\nboundaries {{ default = simply-supported, zmin = free, zmax = free }}"
                ).Against(
                    Ringing.OfBox(2 * Math.PI, [1, 0.8], 4, 1, 1).Select(k => KirchhoffChecks.Hertz(k * k)),
                    0.005,
                    zeros: 0
                )
            ),
            new($"{Example}: a soft cube of skewed and turned elements", "closed form", () =>
                new Ringing(
                    $"{Air}boundaries.default = free\nmesh.file = mesh.msh\nmodes.count = 4",
                    (
                        "mesh.msh",
                        GradedMeshes.File(SampleMeshes.Scrambled(SampleMeshes.Warped(3, 3, 1, curved: false), 5)).Contents
                    )
                ).Against(Ringing.OfBox(340, [1, 1, 1], 4, 1, 1, 1), 1e-4, zeros: 0)
            ),
        ];

    private static Outcome Cube(int intervals, double[] squares)
    {
        var hertz = new Ringing(
            $"{Air}mesh.box {{ min = [0, 0, 0], max = [1, 1, 1], elements = [1, 1, 1] }}\nmodes {{ count = 12, intervals = {intervals} }}"
        ).Hertz;
        return Outcome.Each(squares, ((int[])[0, 3, 6, 7]).Select(mode => Math.Pow(hertz[mode] / 170, 2)), 1e-8);
    }

    private static double CuboidError(int cells) =>
        new Ringing(
            $"{Air}boundaries.default = free\nmesh.box {{ min = [0, 0, 0], max = [1, 0.8, 0.7], elements = [{cells}, {cells}, {cells}] }}\nmodes {{ count = 1, intervals = 1 }}"
        ).Hertz[0] / (170 * new Vec(1, 1 / 0.8, 1 / 0.7).Length)
        - 1;
}
