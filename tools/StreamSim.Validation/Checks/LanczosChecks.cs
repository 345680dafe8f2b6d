using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Eigenproblems;

namespace StreamSim.Validation.Checks;

/// <summary>The examples of Ali and Rajakumar's chapter 11, on matrices.</summary>
internal static class LanczosChecks
{
    private const string Example = "lanczos-two-sided-eigensolver";

    private static readonly ParallelOptions Serial = new() { MaxDegreeOfParallelism = 1 };

    public static IEnumerable<Check> All =>
        [
            new($"{Example}: an unsymmetric 12 × 12 problem", "Table 11.2", Generalised),
            new($"{Example}: a quadratic 6 × 6 problem", "Table 11.5", Quadratic),
            new($"{Example}: a damped beam of 50 elements", "Table 11.6, analytical", Beam),
            new($"{Example}: a plate under water with a lined wall", "the peak of a harmonic run", Peak) { IsCrossCheck = true },
        ];

    /// <summary>A NaN among the candidates is the one that is returned, so that it fails the check.</summary>
    public static Complex Nearest(IEnumerable<Complex> candidates, Complex target) =>
        candidates.MinBy(other => Complex.IsFinite(other) ? (other - target).Magnitude : -1);

    private static Matrix<double> Mixer(int size) => CreateMatrix.Random<double>(size, size, 7);

    private static DenseMatrix Dense(Matrix<double> matrix) =>
        DenseMatrix.ByRows(matrix.RowCount, matrix.ColumnCount, Serial, (row, line) => matrix.Row(row).ToArray().CopyTo(line));

    private static Outcome Generalised()
    {
        Complex[] values = [0.1, new(4, 1), new(4, -1), new(3, 5), new(3, -5), 7, -7, 11, new(8, 127), new(8, -127), 130, 2000];
        var blocks = CreateMatrix.Dense<double>(12, 12, (i, j) => i == j ? values[i].Real
            : j == i + Math.Sign(values[i].Imaginary) ? values[i].Imaginary
            : 0);
        var lanczos = new TwoSidedLanczos(12, Dense((Mixer(12) * blocks).Solve(Mixer(12))).Times, Serial);
        lanczos.AdvanceTo(12, 1);
        var found = lanczos.Ritz().ConvertAll(pair => 1 / pair.Value);
        return Outcome.Each(values, [.. values.Select(value => Nearest(found, value))], 1e-8);
    }

    /// <summary>Its first root is critically damped, and so is known only to the root of the rounding.</summary>
    private static Outcome Quadratic()
    {
        Complex[] omegas = [new(0, 6), new(8, 3), new(43, 9), new(592, 1), new(645, 47), new(5, 1348)];
        DenseMatrix Times(Func<Complex, double> entry) =>
            Dense(Mixer(6) * CreateMatrix.DenseOfDiagonalArray(Array.ConvertAll(omegas, omega => entry(omega))));
        var found = new DensePencil(
            Times(omega => Math.Pow(omega.Magnitude, 2)),
            Times(omega => 2 * omega.Imaginary),
            Times(_ => 1),
            [1, 1, 1, 1, 1, 1],
            10
        )
            .Lowest(12, hasOverdamped: true, Serial)
            .Found;
        return Outcome.Each(omegas, [.. omegas.Select(omega => Nearest(found.Select(pair => pair.Omega), omega))], 1e-6);
    }

    private static Outcome Beam()
    {
        const double Length = 0.6;
        double[,] bending =
            {
                { 12, 6, -12, 6 },
                { 6, 4, -6, 2 },
                { -12, -6, 12, -6 },
                { 6, 2, -6, 4 },
            },
            moving =
            {
                { 156, 22, 54, -13 },
                { 22, 4, 13, -3 },
                { 54, 13, 156, -22 },
                { -13, -3, -22, 4 },
            };
        Matrix<double> Assembled(double[,] element, double factor)
        {
            var whole = CreateMatrix.Dense<double>(102, 102);
            for (var first = 0; first < 100; first += 2)
            {
                whole.SetSubMatrix(
                    first,
                    first,
                    whole.SubMatrix(first, 4, first, 4) + factor * CreateMatrix.DenseOfArray(element)
                );
            }

            return whole.RemoveRow(100).RemoveColumn(100).RemoveRow(0).RemoveColumn(0);
        }

        var (stiffness, mass) = (Assembled(bending, 1e10 / Math.Pow(Length, 3)), Assembled(moving, 1e4 * Length / 420));
        var found = new DensePencil(
            Dense(stiffness),
            Dense(0.12 * mass + 0.003 * stiffness),
            Dense(mass),
            [.. Enumerable.Repeat(1.0, 100)],
            10
        )
            .Lowest(5, hasOverdamped: false, Serial)
            .Found;
        return Outcome.Each(
            [
                new(1.7449094, 0.038258801),
                new(6.9655503, 0.46890141),
                new(15.533437, 2.3350194),
                new(26.938125, 7.3591831),
                new(39.768680, 17.952991),
            ],
            [.. found.Select(pair => pair.Omega / (2 * Math.PI))],
            2e-5
        );
    }

    /// <summary>Near a mode a response is a constant plus a pole, and three frequencies place the pole.</summary>
    private static Outcome Peak()
    {
        var mode = new Ringing(Examples.Text(Example)).Damped[0];
        var hertz = Array.ConvertAll([-1, 0, 1], offset => Math.Round(mode.Real) + offset);
        var p = new Sounding(
            $"{Examples.Text(Example)}study = harmonic\nharmonic.frequencies = [{string.Join(", ", hertz)}]\nsources.s {{ type = monopole, position = [0.4, 0.2] }}\nreceivers.r.position = [0.6, 0.2]"
        ).Values("r", "p");
        return Outcome.Each([hertz[1] + (p[2] - p[0]) / (p[2] - 2 * p[1] + p[0])], [mode], 1e-6);
    }
}
