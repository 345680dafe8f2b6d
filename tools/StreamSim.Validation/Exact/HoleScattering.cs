using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Validation.Exact;

/// <summary>
/// The P wave exp(−ikx) round a free hole of 2 km, within dashpots at 8 km, in a solid with speeds of 4 and 2 km/s.
/// </summary>
public static class HoleScattering
{
    private const double Hole = 2000,
        Outer = 8000,
        Vp = 4000,
        Vs = 2000;

    /// <summary>
    /// The total motion along x. Each harmonic has outgoing and incoming P and S potentials, for four conditions.
    /// </summary>
    public static Complex At(Vec position, double hertz)
    {
        var (omega, angle) = (2 * Math.PI * hertz, Math.Atan2(position.Y, position.X));
        var sum = Complex.Exp(new Complex(0, -omega / Vp * position.X));
        for (var n = 0; n < omega / Vs * Hole + 10; n++)
        {
            Func<double, double, Complex>[] kinds =
            [
                Radiators.Hankel,
                (order, x) => Complex.Conjugate(Radiators.Hankel(order, x)),
            ];
            Complex[] Own(int column, double r) => Fields(n, omega, r, column % 2 == 1, kinds[column / 2]);
            var incident = Fields(n, omega, Hole, isShear: false, (order, x) => Radiators.Hankel(order, x).Real);
            var strength = new Complex(0, Vp / omega) * (n == 0 ? 1 : 2) * Complex.Pow(-Complex.ImaginaryOne, n);
            var conditions = CreateMatrix.Dense(4, 4, (row, column) =>
                row < 2
                    ? Own(column, Hole)[row + 2]
                    : Own(column, Outer)[row] + (row == 2 ? Vp : Vs) * Own(column, Outer)[row - 2]
            );
            foreach (
                var (column, amplitude) in conditions
                    .Solve(CreateVector.Dense(4, row => row < 2 ? -strength * incident[row + 2] : 0))
                    .Index()
            )
            {
                var field = Own(column, position.Length);
                sum +=
                    amplitude
                    * (field[0] * Math.Cos(n * angle) * Math.Cos(angle) - field[1] * Math.Sin(n * angle) * Math.Sin(angle));
            }
        }

        return sum;
    }

    /// <summary>v_r, v_θ, σ_rr / ρ and σ_rθ / ρ of one velocity potential.</summary>
    private static Complex[] Fields(int n, double omega, double r, bool isShear, Func<double, double, Complex> bessel)
    {
        var (x, y) = (omega * r / (isShear ? Vs : Vp), omega * r / Vs);
        var (z, slope, q) = (bessel(n, x), n * bessel(n, x) - x * bessel(n + 1, x), 2 * Vs * Vs / new Complex(0, omega * r * r));
        return isShear
            ? [n * z / r, -slope / r, q * n * (slope - z), q * (slope - (n * n - y * y / 2) * z)]
            : [slope / r, -n * z / r, q * ((n * n - y * y / 2) * z - slope), q * n * (z - slope)];
    }
}
