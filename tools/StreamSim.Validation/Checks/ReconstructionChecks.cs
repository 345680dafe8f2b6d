using System.Numerics;
using System.Text;
using MathNet.Numerics.Statistics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Harmonics.Boundary;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>
/// DeLillo and Hrycak's three examples. Each of their figures is one draw of the noise, so ours are medians over seeds.
/// </summary>
internal static class ReconstructionChecks
{
    private const int Seeds = 10;

    public static IEnumerable<Check> All =>
        [
            .. new[] { (K: 1, Error: 0.194), (K: 3, Error: 0.133), (K: 6, Error: 0.087) }.Select(row => new Check(
                $"cgne-lanczos-stopping-rule: a circle's velocity at k = {row.K}",
                "Table 1, within 15%",
                () => Outcome.Value(row.Error, Median(seed => Wall(2, row.K, seed)), 0.15)
            )
            {
                IsLong = row.K != 3,
            }),
            new("cgne-lanczos-stopping-rule: a sphere's velocity at k = 3", "Table 2, or less", () =>
                Outcome.AtMost(1.15 * 0.07, Median(seed => Wall(3, 3, seed)))
            )
            {
                IsLong = true,
            },
            .. new[] { (Noise: 1e-2, Error: 0.220), (Noise: 1e-3, Error: 0.151), (Noise: 1e-5, Error: 0.068) }.Select(
                row => new Check(
                    $"cgne-lanczos-stopping-rule: a second derivative with noise {row.Noise:0e0}",
                    "Table 3, within 15%",
                    () => Outcome.Value(row.Error, Derivative(row.Noise), 0.15)
                )
                {
                    IsLong = row.Noise != 1e-3,
                }
            ),
        ];

    /// <summary>A median would hide a draw that is not finite, so such a draw spoils the whole.</summary>
    private static double Median(Func<int, double> errorOf)
    {
        var errors = Enumerable.Range(1, Seeds).Select(errorOf).ToList();
        return errors.TrueForAll(double.IsFinite) ? errors.Median() : double.PositiveInfinity;
    }

    private static Complex[] Noisy(Complex[] exact, double share, int seed, bool isComplex)
    {
        var random = new Random(seed);
        var noise = Array.ConvertAll(exact, _ => new Complex(
            2 * random.NextDouble() - 1,
            isComplex ? 2 * random.NextDouble() - 1 : 0
        ));
        static double Norm(Complex[] values) => Math.Sqrt(values.Sum(value => Math.Pow(value.Magnitude, 2)));
        var scale = share * Norm(exact) / Norm(noise);
        return [.. exact.Zip(noise, (value, own) => value + scale * own)];
    }

    /// <summary>A source outside a wall of radius 1, and microphones at 0.9. The speed makes ω ρ equal to k.</summary>
    private static double Wall(int dimension, double k, int seed)
    {
        var (source, count) = (new Vec(dimension == 2 ? 1.1 : 2, 0), dimension == 2 ? 500 : 1026);
        Complex Green(double r) =>
            dimension == 2
                ? Radiators.Hankel(0, k * r) / new Complex(0, 4)
                : Complex.Exp(new Complex(0, -k * r)) / (4 * Math.PI * r);
        Complex Slope(double r) =>
            dimension == 2 ? -k * Radiators.Hankel(1, k * r) / new Complex(0, 4) : -new Complex(1 / r, k) * Green(r);
        var places = Enumerable
            .Range(0, count)
            .Select(index =>
                (
                    Height: dimension == 2 ? 0 : 1 - (2 * index + 1.0) / count,
                    Angle: index * Math.PI * (dimension == 2 ? 2.0 / count : 3 - Math.Sqrt(5))
                )
            )
            .Select(at =>
                0.9
                * (
                    Math.Sqrt(1 - at.Height * at.Height) * new Vec(Math.Cos(at.Angle), Math.Sin(at.Angle))
                    + at.Height * Vec.Unit(2)
                )
            )
            .ToArray();
        var rows = places.Zip(
            Noisy(Array.ConvertAll(places, place => Green((place - source).Length)), 0.01, seed, isComplex: true),
            (place, value) => string.Join(',', [k, .. place.ToArray(dimension), value.Real, value.Imaginary])
        );
        var text =
            dimension == 2
                ? Examples.Text("cgne-lanczos-stopping-rule")
                : "study = harmonic\nmesh.sphere { radius = 1, elements = 6 }\nreconstruction.microphones = ring-microphones.csv\n";
        return new Sounding(
            $"{text}materials.air {{ type = acoustic, density = {0.5 / Math.PI}, vp = {2 * Math.PI} }}",
            ("ring-microphones.csv", Encoding.UTF8.GetBytes(string.Join('\n', rows)))
        ).Misfit("surface", "vn", (at, _) =>
            Slope((at - source).Length) * (at - source).Dot(at) / (at - source).Length / new Complex(0, k)
        );
    }

    /// <summary>Galerkin's form of the Green's function of −f″ on 800 intervals, whose solution is x.</summary>
    private static double Derivative(double noise)
    {
        const int Count = 800;
        const double H = 1.0 / Count;
        var matrix = new ComplexMatrix(Count, Count);
        for (var i = 1; i <= Count; i++)
        {
            for (var j = 1; j <= i; j++)
            {
                matrix[i - 1][j - 1] = matrix[j - 1][i - 1] =
                    H * H * (j < i ? (j - 0.5) * ((i - 0.5) * H - 1) : (i * i - i + 0.25) * H - (i - 2.0 / 3));
            }
        }

        Complex[] exact = [.. Enumerable.Range(1, Count).Select(i => (Complex)(Math.Pow(H, 1.5) * (i - 0.5)))];
        return Median(seed =>
            Sounding.Misfit(
                exact,
                StoppedGradients.Solve(matrix, Noisy(matrix.Times(exact), noise, seed, isComplex: false), 80).Solution
            )
        );
    }
}
