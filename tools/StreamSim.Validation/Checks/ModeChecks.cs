using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>The modes of spectral elements.</summary>
internal static class ModeChecks
{
    private const string Air = "materials.air { type = acoustic, density = 1.2, vp = 340 }\nboundaries.default = rigid\n";
    private const string Cube = "mesh.box { min = [0, 0, 0], max = [1, 1, 1] }\n";
    private const string Slab =
        "mesh { box { min = [0, 0], max = [1, 0.8], elements = [4, 3] }, degree = 7 }\nmaterials.slab { type = plate, density = 7850, young = 210 GPa, poisson = 0.3, thickness = 0.1 }\nboundaries.default = simply-supported\n";

    private const string Foil =
        "mesh { box { min = [0, 0], max = [1, 1], elements = [3, 3] }, degree = 8 }\nmaterials.foil { type = plate, density = 7850, young = 210 GPa, poisson = 0.3, thickness = 0.1 mm }\nmodes.count = 3\n";

    private static IEnumerable<double> FreePlate =>
        ((double[])[13.468, 19.596, 24.270]).Select(lambda => KirchhoffChecks.Hertz(lambda) / 20);

    public static IEnumerable<Check> All =>
        [
            new("modes of a rigid cube that sizes itself, up to six times repeated", "closed form", () =>
                new Ringing($"{Cube}{Air}modes.count = 26").Against(Ringing.OfBox(340, [1, 1, 1], 26), 1e-4, zeros: 1)
            ),
            new("modes of a star of 30 ducts, 29 times repeated", "quarter and half waves", () => Star("")),
            new("modes of the same star with a lossy fluid", "Kjartansson's speed", () =>
                Star("materials.air { qp = 40, reference-frequency = 3 }")
            ),
            new("modes of that star on a mesh that takes 700 steps", "Kjartansson's speed", () =>
                Star("materials.air { qp = 40, reference-frequency = 3 }\nmesh.network.element-size = 0.25")
            )
            {
                IsLong = true,
            },
            new("modes of a free elastic cube include Lamé's, twice", "vs / (√2 a)", () =>
                new Ringing(
                    $"{Cube}mesh {{ box.elements = [2, 2, 2], degree = 5 }}\nmaterials.rock {{ type = elastic, density = 2000, vp = 1800, vs = 1000 }}\nmodes.count = 14"
                )
                    is var cube
                && Outcome.Each(
                    [500 * Math.Sqrt(2), 500 * Math.Sqrt(2)],
                    cube.Hertz.OrderBy(hertz => Math.Abs(hertz - 500 * Math.Sqrt(2))),
                    1e-5
                )
                    is var outcome
                    ? outcome with
                    {
                        Passes = outcome.Passes && cube["zero_modes"][0] == 6,
                    }
                    : null!
            ),
            new("modes of a thick, simply supported plate", "Mindlin's closed form", () =>
                new Ringing(Slab).Against(Mindlin(), 1e-6, zeros: 0)
            ),
            new("modes of the same plate with a loss factor of 0.2", "those times √(1 + iη)", () =>
                new Ringing(Slab + "materials.slab.loss-factor = 0.2").Against(
                    Mindlin().Select(hertz => hertz * Complex.Sqrt(new Complex(1, 0.2))),
                    1e-6,
                    zeros: 0
                )
            ),
            new("modes of a free plate 10,000 times as wide as it is thick", "Ritz values, 13.468, 19.596 and 24.270", () =>
                new Ringing(Foil).Against(FreePlate, 1e-4, zeros: 3)
            ),
            new("modes of that plate, 5 times thicker, with a loss factor of 0.01", "those times √(1 + iη)", () =>
                new Ringing(Foil + "materials.foil { thickness = 0.5 mm, loss-factor = 0.01 }").Against(
                    FreePlate.Select(hertz => 5 * hertz * Complex.Sqrt(new Complex(1, 0.01))),
                    3e-4,
                    zeros: 3
                )
            ),
            new("modes of a cantilever 500 times as long as it is deep", "beam theory, in plane strain", () =>
                new Ringing(
                    "mesh.box { min = [0, 0], max = [1, 0.002] }\nmaterials.steel { type = elastic, density = 7850, young = 210 GPa, poisson = 0.3 }\nboundaries.xmin = rigid\nmodes.count = 2"
                ).Against(((double[])[3.51602, 22.0345]).Select(KirchhoffChecks.Hertz), 0.01, zeros: 0)
            ),
            new("modes of a square with lined walls", "a separable root", () =>
                new Ringing(CavityChecks.LinedSquare + "mesh.degree = 6").Against(CavityChecks.LinedSquareModes, 1e-6, zeros: 1)
            ),
            new("modes of water on a solid with no lateral strain", "the two layers' determinant", Layered),
            new("modes of two layers with Q = 10 and 200", "the same, with Kjartansson's speeds", Lossy),
        ];

    /// <summary>The junction is a node of all but one of the quarter waves, and free in the half wave.</summary>
    private static Outcome Star(string losses)
    {
        var edges = Enumerable.Range(0, 30).Select(edge => $"e{edge} {{ from = hub, to = n{edge}, length = 1, section = 0.01 }}");
        Complex Hertz(double wavenumber) =>
            (
                losses.Length == 0
                    ? 340 * wavenumber
                    : Ringing.Root(omega => omega - wavenumber * Kjartansson.Speed(340, 40, omega), 340 * wavenumber)
            ) / (2 * Math.PI);
        return new Ringing(
            $"mesh {{ network {{ element-size = 0.5, edges {{ {string.Join(", ", edges)} }} }}, degree = 6 }}\n{Air}modes.count = 30\n{losses}"
        ).Against(Enumerable.Repeat(Math.PI / 2, 29).Append(Math.PI).Select(Hertz), 1e-6, zeros: 1);
    }

    private static IEnumerable<double> Mindlin()
    {
        const double Mass = 785,
            Rigidity = 210e9 * 1e-3 / (12 * 0.91),
            Shear = 5.0 / 6 * 210e9 / 2.6 * 0.1,
            Inertia = Mass * 0.01 / 12;
        return Ringing
            .OfBox(2 * Math.PI, [1, 0.8], 10, 1, 1)
            .Select(k =>
                CreateMatrix.DenseOfArray(
                    new[,]
                    {
                        { Shear * k * k / Mass, Shear * k / Math.Sqrt(Mass * Inertia) },
                        { Shear * k / Math.Sqrt(Mass * Inertia), (Rigidity * k * k + Shear) / Inertia },
                    }
                )
            )
            .Select(matrix => Math.Sqrt(matrix.Evd().EigenValues.Min(value => value.Real)) / (2 * Math.PI));
    }

    /// <summary>
    /// The solid is held below and the water free above. With Poisson's ratio zero, plane waves leave the solid's sides free.
    /// </summary>
    private static Outcome Layered()
    {
        var modes = new Ringing(
            """
            mesh { box { min = [0, 0], max = [0.3, 2], elements = [1, 8] }, degree = 7 }
            materials.water { type = acoustic, density = 1000, vp = 1500 }
            materials.rock { type = elastic, density = 2500, young = 10 GPa, poisson = 0, region.zmax = 1 }
            boundaries { zmin = rigid, left { on = xmin, region.zmin = 1, type = rigid }, right { on = xmax, region.zmin = 1, type = rigid } }
            modes.count = 12
            """
        ).Damped;
        double[] exact =
        [
            .. ((double[])[290, 570, 1150]).Select(guess =>
                Ringing
                    .Root(
                        omega =>
                            2500 * 2000 * Complex.Cos(omega / 2000) * Complex.Cos(omega / 1500)
                            - 1000 * 1500 * Complex.Sin(omega / 2000) * Complex.Sin(omega / 1500),
                        2 * Math.PI * guess
                    )
                    .Real / (2 * Math.PI)
            ),
        ];
        return Outcome.Each(exact, exact.Select(hertz => LanczosChecks.Nearest(modes, hertz).Real), 1e-7);
    }

    private static Outcome Lossy()
    {
        Complex Determinant(Complex omega) =>
            (Kjartansson.Speed(300, 10, omega), Kjartansson.Speed(900, 200, omega)) is var (soft, hard)
                ? 2200 * hard * Complex.Cos(omega * 20 / soft) * Complex.Cos(omega * 40 / hard)
                    - 1800 * soft * Complex.Sin(omega * 20 / soft) * Complex.Sin(omega * 40 / hard)
                : 0;
        return new Ringing(
            """
            mesh { box { min = [0], max = [60], elements = [6] }, degree = 8 }
            motion = antiplane
            materials.soil { type = elastic, density = 1800, vs = 300, qs = 10, reference-frequency = 3, region.xmin = 40 }
            materials.rock { type = elastic, density = 2200, vs = 900, qs = 200, reference-frequency = 3 }
            boundaries.xmin = rigid
            modes.count = 4
            """
        ).Against(
            ((double[])[3, 6.2, 11.5, 16.7]).Select(guess => Ringing.Root(Determinant, 2 * Math.PI * guess) / (2 * Math.PI)),
            1e-7,
            zeros: 0
        );
    }
}
