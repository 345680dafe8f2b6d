using System.Numerics;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Modes.Spectral;

/// <summary>
/// Takes modes that were found with the moduli of one frequency to the moduli of their own. Where Q is uniform only the frequency
/// moves. Otherwise the shape does too, by residual inverse iteration (Neumaier 1985), at a factorisation for each mode.
/// </summary>
internal sealed class ConstantQ(SpectralPencil pencil, PencilSearch search, ParallelOptions parallel)
{
    private const double Converged = 1e-9;
    private const int MostSteps = 25;

    /// <summary>A start with a larger residual is no mode, and could settle on any, so it stays unconverged.</summary>
    private const double WorstStart = 1e-2;

    /// <summary>Two modes that have run together are one, so the second has not converged.</summary>
    public IEnumerable<Eigenpair> Settle(IEnumerable<Eigenpair> starts)
    {
        var settled = new List<Eigenpair>();
        foreach (var pair in starts.Select(start => start.Residual < WorstStart ? Settle(start) : start with { Residual = 1 }))
        {
            var dual = Array.ConvertAll(pair.Vector, Complex.Conjugate);
            var isRepeat = settled.Exists(other =>
                (other.Omega / pair.Omega - 1).Magnitude < 1e-6 && ComplexKernel.Dot(dual, other.Vector).Magnitude > 1 - 1e-6
            );
            settled.Add(isRepeat ? pair with { Residual = 1 } : pair);
        }

        return settled.OrderBy(pair => pair.Omega.Real);
    }

    private Eigenpair Settle(Eigenpair start)
    {
        var (omega, vector, left) = (start.Omega, start.Vector, Array.ConvertAll(start.Vector, Complex.Conjugate));
        Complex[] Slope() => pencil.Rates(Complex.ImaginaryOne, -2 * omega, vector);
        var (product, rate) = (pencil.ExactTimes(omega, vector, parallel), ComplexKernel.Dot(left, Slope()));
        for (
            var step = 0;
            step < MostSteps && ComplexKernel.Dot(left, product) is var miss && (miss / rate / omega).Magnitude > 1e-12;
            step++
        )
        {
            var change = -miss / rate;
            product = pencil.ExactTimes(omega += change, vector, parallel);
            rate = (change / omega).Magnitude > 1e-8 ? (ComplexKernel.Dot(left, product) - miss) / change : rate;
        }

        var (residual, inverse) = (search.ResidualOf(product), (TwoSided?)null);
        for (var step = 0; step < MostSteps && residual > Converged; step++)
        {
            if (step % 6 == 0)
            {
                inverse = pencil.ExactInverse(omega * new Complex(1, 1e-5), parallel);
                left = inverse(Array.ConvertAll(vector, Complex.Conjugate), true);
            }

            var slope = Slope();
            var change = -ComplexKernel.Dot(left, product) / ComplexKernel.Dot(left, slope);
            ComplexKernel.AddScaled(change, slope, product);
            Complex[] next = [.. vector.Zip(inverse!(product, false), Complex.Subtract)];
            var norm = ComplexKernel.Norm(next);
            (omega, vector) = (omega + change, Array.ConvertAll(next, value => value / norm));
            residual = search.ResidualOf(product = pencil.ExactTimes(omega, vector, parallel));
        }

        return new Eigenpair(start.Omega.Real == 0 ? new Complex(0, omega.Imaginary) : omega, vector, residual);
    }
}
