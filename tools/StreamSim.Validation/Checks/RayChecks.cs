using System.Numerics;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Validation.Checks;

/// <summary>Complex rays on a steel plate that is pushed at its centre.</summary>
internal static class RayChecks
{
    private const string Steel = "type = plate, young = 210 GPa, poisson = 0.3, density = 7800";

    private static string Plate => Examples.Text("vtcr-mid-frequency-plates");

    public static IEnumerable<Check> All =>
        [
            .. new[] { (Hertz: 500, Mean: 2.936e-8), (Hertz: 700, Mean: 7.263e-8), (Hertz: 900, Mean: 6.548e-8) }.Select(
                row => new Check($"vtcr-mid-frequency-plates: a plate's mean response at {row.Hertz} Hz", "the modal sum", () =>
                    Outcome.Value(
                        row.Mean,
                        new Sounding($"{Plate}harmonic.frequencies = {row.Hertz}").Values("steel", "mean")[0].Real,
                        0.005
                    )
                )
            ),
            new("vtcr-mid-frequency-plates: the same plate as four, at a point", "the modal sum", () =>
                Sounding.Within(
                    0.01,
                    new Sounding(
                        $"{Plate}harmonic.frequencies = [500, 700]\nmaterials.corner {{ {Steel}, thickness = 5 mm, loss-factor = 0.001, region {{ xmax = 0.37, zmax = 0.7 }} }}"
                    ).Worst("point", "uy", Modal)
                )
            )
            {
                IsLong = true,
            },
            new("vtcr-mid-frequency-plates: two thicknesses with clamped and free edges", "thin spectral plates", Stepped)
            {
                IsCrossCheck = true,
                IsLong = true,
            },
            new("vtcr-frequency-band: the mean's error in bands of 20, 1 and 0.1 Hz", "each frequency solved alone", Bands)
            {
                IsCrossCheck = true,
                IsLong = true,
            },
        ];

    /// <summary>Navier's series, of which the centre drives only the odd terms.</summary>
    private static Complex Modal(Vec at, double hertz)
    {
        var (rigidity, odd) = (
            210e9 * Math.Pow(0.005, 3) / (12 * 0.91) * new Complex(1, 0.001),
            Enumerable.Range(0, 200).Select(index => 2 * index + 1).ToList()
        );
        return odd.SelectMany(
                _ => odd,
                (m, n) =>
                    4
                    * double.SinPi(m / 2.0)
                    * double.SinPi(n / 2.0)
                    * double.SinPi(m * at.X)
                    * double.SinPi(n * at.Y)
                    / (rigidity * Math.Pow(Math.PI * Math.PI * (m * m + n * n), 2) - 39 * Math.Pow(2 * Math.PI * hertz, 2))
            )
            .Aggregate(Complex.Add);
    }

    private static Outcome Bands()
    {
        var errors = Array.ConvertAll([20, 1, 0.1], width =>
        {
            Complex[] Means(string band) =>
                new Sounding(
                    $"{Examples.Text("vtcr-frequency-band")}harmonic.frequencies {{ from = {500 - width / 2}, to = {500 + width / 2}, count = 8 }}\nrays.band = {band}"
                ).Values("steel", "mean");
            return Sounding.Misfit(Means("null"), Means($"{width}"));
        });
        return new Outcome(
            "at most 0.2%, and the last from a series, under 0.01%",
            string.Join(", ", errors.Select(error => $"{100 * error:G2}%")),
            "",
            errors.All(error => error <= 0.002) && errors[^1] is > 0 and < 1e-4
        );
    }

    private static Outcome Stepped()
    {
        static Complex[] Of(string more) =>
            new Sounding(
                $"study = harmonic\nmesh.box {{ min = [0, 0], max = [1, 0.6] }}\nmaterials {{ thin {{ {Steel}, thickness = 1 mm, loss-factor = 0.05 }}, thick {{ {Steel}, thickness = 1.5 mm, loss-factor = 0.05, region.xmin = 0.6 }} }}\nboundaries {{ default = simply-supported, xmin = clamped, xmax = free }}\nsources.push {{ type = force, position = [0.33, 0.22] }}\nreceivers.r.line {{ from = [0.1, 0.5], to = [0.95, 0.15], count = 9 }}\nharmonic.frequencies = 100\n{more}"
            ).Values("r", "uy");
        return Sounding.Within(
            0.01,
            Sounding.Misfit(Of("mesh { box.elements = [10, 6], degree = 7 }"), Of("harmonic.method = complex-rays"))
        );
    }
}
