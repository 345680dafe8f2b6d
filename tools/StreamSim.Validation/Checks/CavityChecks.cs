using System.Numerics;

namespace StreamSim.Validation.Checks;

/// <summary>The modes of cavities and solids by boundary elements, on the examples of Ali and Rajakumar (2004).</summary>
internal static class CavityChecks
{
    /// <summary>Example 10.6, with β = 0.2.</summary>
    public const string LinedSquare =
        $"{Air}mesh.box {{ min = [0, 0], max = [9, 9], elements = [9, 9] }}\nboundaries.default {{ type = impedance, impedance = 1904 }}\nmodes {{ count = 4, overdamped = true }}\n";

    private const string Dual = "bem-dual-reciprocity-acoustics";
    private const string Lined = "bem-absorbing-cavity-modes";
    private const string Search = "bem-determinant-search-multiple-reciprocity";
    private const string Solid = "bem-elastic-free-vibration";
    private const string Air = "materials.air { type = acoustic, density = 1.12, vp = 340 }\n";
    private const string Duct =
        $"{Air}boundaries.default = rigid\nmesh.box {{ min = [0, 0, 0], max = [16, 1, 1], elements = [12, 1, 1] }}\nmodes.count = 4\n";
    private const string Box =
        $"{Air}boundaries {{ default = rigid, zmax = free }}\nmesh.box {{ min = [0, 0, 0], max = [0.6, 0.8, 1], elements = [2, 2, 3] }}\nmodes.count = 4\n";
    private const string Block =
        "mesh.box { min = [0, 0, 0], max = [1, 1, 0.5], elements = [3, 3, 2] }\nmaterials.soil { young = 2e9, poisson = 0.3 }\nboundaries { zmin = free, xmin = rigid }\nmodes.count = 6\n";

    /// <summary>The zeros of the slopes of J₁, J₂, J₀ and J₃, as frequencies of the unit disk.</summary>
    private static readonly double[] Disk = Array.ConvertAll(
        [1.8411838, 1.8411838, 3.0542369, 3.0542369, 3.8317060, 4.2011889, 4.2011889],
        k => 170 * k / Math.PI
    );

    public static Complex[] LinedSquareModes =>
        [new(0, 4.944815), new(18.82025, 3.700932), new(18.82025, 3.700932), new(26.71292, 4.944815)];

    public static IEnumerable<Check> All =>
        [
            new($"{Dual}: a tube of 36 elements", "n c / 2L; the book errs by 1.7%", () =>
                new Ringing(Examples.Text(Lined) + "boundaries.xmax = null\nmodes.count = 4").Against(
                    [4.25, 8.5, 12.75, 17],
                    1e-4,
                    zeros: 1
                )
            ),
            new($"{Dual}: a disk", "zeros of J′", () => new Ringing(Examples.Text(Dual)).Against(Disk, 1e-3, zeros: 1)),
            new($"{Dual}: the disk with 36 nodes and no inner points, which loses its ring mode", "Table 9.2, quadratic", () =>
                new Ringing(Examples.Text(Dual) + "modes.inner-points = 0\nmesh.circle.elements = 18\nbem.degree = 1").Against(
                    [104.89, 104.89, 176.12, 176.12, 246.09, 246.09],
                    0.002
                )
            ),
            new($"{Dual}: a 3D duct", "n c / 2L; the book errs by 1.3%", () =>
                new Ringing(Duct + "modes.method = dual-reciprocity").Against([10.625, 21.25, 31.875, 42.5], 1e-3, zeros: 1)
            ),
            new($"{Dual}: a box with a soft face", "closed form", () =>
                new Ringing(Box + "modes.method = dual-reciprocity").Against(
                    Ringing.OfBox(340, [0.6, 0.8, 1], 4, 0, 0, 0.5),
                    0.003,
                    zeros: 0
                )
            ),
            .. ((double[])[0.1, 0.9]).Select(beta => new Check(
                $"{Lined}: a tube with β = {beta}",
                "(c / L)(nπ + i atanh β)",
                () =>
                    new Ringing($"{Examples.Text(Lined)}boundaries.xmax.impedance = {380.8 / beta}").Against(
                        Enumerable.Range(0, 5).Select(n => new Complex(4.25 * n, 4.25 * Math.Atanh(beta) / Math.PI)),
                        1e-3,
                        zeros: 1
                    )
            )),
            new($"{Lined}: a square with β = 0.2", "a separable root; the book errs by 1.6%", () =>
                new Ringing(LinedSquare + "modes.method = dual-reciprocity").Against(LinedSquareModes, 1e-3, zeros: 1)
            ),
            new("bem-internal-cell-plate-vibration: the same square by cells", "the same", () =>
                new Ringing(LinedSquare + "modes.method = internal-cells\nmesh.box.elements = [24, 24]").Against(
                    LinedSquareModes,
                    0.002,
                    zeros: 1
                )
            ),
            new("bem-internal-cell-plate-vibration: a box with a soft face, by cells", "closed form", () =>
                new Ringing(Box + "modes.method = internal-cells\nmesh.box.elements = null").Against(
                    Ringing.OfBox(340, [0.6, 0.8, 1], 4, 0, 0, 0.5),
                    0.02,
                    zeros: 0
                )
            )
            {
                IsLong = true,
            },
            .. ((string[])["determinant-search", "multiple-reciprocity"]).SelectMany(method =>
                new Check[]
                {
                    new($"{Search}, {method}: a rectangle, with no false root", "closed form", () =>
                        new Ringing($"{Examples.Text(Search)}modes {{ method = {method}, count = 8 }}").Against(
                            Ringing.OfBox(340, [0.9, 0.6], 8, 0.5),
                            1e-4,
                            zeros: 0
                        )
                    ),
                    new($"{Search}, {method}: a rigid disk's double roots", "zeros of J′", () =>
                        new Ringing($"{Examples.Text(Dual)}modes.method = {method}\nmesh.circle.elements = 16").Against(
                            Disk,
                            1e-5,
                            zeros: 1
                        )
                    ),
                    new($"{Search}, {method}: a soft disk of 40 constant elements", "2.40482; Table 6.1 errs by 0.39%", () =>
                        new Ringing(
                            $"{Examples.Text(Dual)}modes {{ method = {method}, count = 1 }}\nmesh.circle.elements = 40\nbem.degree = 0\nboundaries.default = free"
                        ).Against([170 * 2.40482 / Math.PI], 1e-3, zeros: 0)
                    ),
                    new($"{Search}, {method}: a box with a soft face", "closed form; Table 9.10 errs by 2%", () =>
                        new Ringing($"{Box}modes.method = {method}").Against(
                            Ringing.OfBox(340, [0.6, 0.8, 1], 4, 0, 0, 0.5),
                            1e-3,
                            zeros: 0
                        )
                    )
                    {
                        IsLong = true,
                    },
                }
            ),
            new($"{Solid}: a square cantilever", "spectral elements", () => AgainstSpectral("", 0.002, 0))
            {
                IsCrossCheck = true,
            },
            new($"{Solid}: the same by cells", "spectral elements", () =>
                AgainstSpectral("modes.method = internal-cells\nmesh.box.elements = [16, 16]", 0.01, 0)
            )
            {
                IsCrossCheck = true,
            },
            new($"{Solid}: the square, free", "spectral elements", () => AgainstSpectral("boundaries.zmin = free", 0.002, 3))
            {
                IsCrossCheck = true,
            },
            new($"{Solid}: a free sphere's first torsional modes, five times", "2.5011 vs / 2πa", () =>
                new Ringing(
                    Examples.Text(Solid)
                        + "mesh { box = null, sphere { radius = 1, elements = 2 } }\nboundaries.zmin = null\nmaterials.soil { young = 5.2 GPa, poisson = 0.3 }\nmodes.count = 5"
                ).Against(Enumerable.Repeat(2501.1 / (2 * Math.PI), 5), 0.005, zeros: 6)
            )
            {
                IsLong = true,
            },
            new($"{Solid}: a cantilevered block", "Table 8.8, Ritz", () =>
                new Ringing(Examples.Text(Solid) + Block).Against(
                    ((double[])[0.447, 0.667, 0.788, 1.596, 1.664, 1.774]).Select(omega => 1000 * omega / (2 * Math.PI)),
                    0.01,
                    zeros: 0
                )
            )
            {
                IsLong = true,
            },
        ];

    private static Outcome AgainstSpectral(string settings, double tolerance, int zeros) =>
        new Ringing(Examples.Text(Solid) + settings).Against(
            new Ringing($"{Examples.Text(Solid)}{settings}\nmodes.method = spectral-elements").Hertz,
            tolerance,
            zeros
        );
}
