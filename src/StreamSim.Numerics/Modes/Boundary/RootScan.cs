using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Modes.Boundary;

/// <summary>
/// The zeros of det A(k) next to the real axis. Between two samples A is taken as a straight line in k, whose own eigenvalues give every
/// zero there, close or repeated; a change of sign would miss those. The secant method then settles each.
/// </summary>
internal sealed class RootScan(Func<Complex, ComplexMatrix> matrixAt, ParallelOptions parallel)
{
    /// <summary>Roots that are this close, relatively, are settled together.</summary>
    private const double Same = 3e-7;

    private readonly List<Complex> settled = [];

    /// <summary>For each interval in turn, its end and its roots, some of which may lie a little outside it.</summary>
    /// <param name="step">Over which A changes little.</param>
    public IEnumerable<(double End, List<Eigenpair> Roots)> From(double start, double step)
    {
        for (var (low, atLow) = (start, matrixAt(start)); ;)
        {
            var (width, roots) = (Math.Min(step, low), new List<Eigenpair>());
            var (high, middle) = (low + width, low + width / 2);
            var atHigh = matrixAt(high);
            var guesses = new Queue<Complex>(
                Line(atHigh, atHigh.Combined(1 / width, -1 / width, atLow), new Complex(-0.5, 0.05) * width, 0.7 * width)
                    .Select(root => high + root.Offset)
            );
            for (var tried = new List<Complex>(); guesses.TryDequeue(out var guess) && tried.Count < 500; tried.Add(guess))
            {
                if (!tried.Concat(settled).Any(other => (other - guess).Magnitude < Same * middle))
                {
                    roots.AddRange(Settle(guess, guess.Real < middle ? (high, atHigh) : (low, atLow), width, guesses));
                }
            }

            yield return (high, roots);
            (low, atLow) = (high, atHigh);
        }
    }

    /// <summary>Close to zero, each constant mode makes the line cross at half the wavenumber.</summary>
    public int ZerosAt(double small)
    {
        var (at, width) = (matrixAt(small), 0.1 * small);
        return Line(
            at,
            at.Combined(-1 / width, 1 / width, matrixAt(small + width)),
            new Complex(-0.5, 0.02) * small,
            0.15 * small
        ).Count;
    }

    /// <summary>The roots μ of A + μ S that are within some distance of a centre.</summary>
    private List<(Complex Offset, Complex[] Vector)> Line(ComplexMatrix at, ComplexMatrix slope, Complex centre, double radius)
    {
        var factors = new ComplexLu(at.Combined(1, centre, slope), parallel);
        var lanczos = new TwoSidedLanczos(
            at.Rows,
            (vector, isTransposed) =>
                isTransposed ? slope.TransposeTimes(factors.SolveTransposed(vector)) : factors.Solve(slope.Times(vector)),
            parallel
        );
        for (var width = 4; ; width *= 2)
        {
            var isWhole = !lanczos.AdvanceTo(9 * width, width);
            var near = lanczos.Ritz().FindAll(pair => pair.Error < 0.05 && pair.Value.Magnitude * radius > 1);
            if (near.Count < width || isWhole)
            {
                return [.. near.Select(pair => centre - 1 / pair.Value).Zip(lanczos.VectorsOf([.. near], at.Rows))];
            }
        }
    }

    /// <summary>Follows the root nearest a guess. Its close neighbours become guesses too.</summary>
    private List<Eigenpair> Settle(Complex k, (Complex K, ComplexMatrix Matrix) before, double width, Queue<Complex> guesses)
    {
        var (first, slope) = (k, before.Matrix);
        for (var step = 0; step < 12 && (k - first).Magnitude < width / 2; step++)
        {
            var (at, span) = (matrixAt(k), k - before.K);
            slope = span.Magnitude > 1e-6 * k.Magnitude ? at.Combined(1 / span, -1 / span, before.Matrix) : slope;
            var roots = Line(at, slope, new Complex(0, 0.002 * width), 0.2 * width);
            var close = roots.FindAll(root => root.Offset.Magnitude < Same * k.Magnitude);
            if (roots.Count == 0 || close.Count > 0)
            {
                bool IsKnown(Complex root, double within) => settled.Exists(other => (other - root).Magnitude < within);
                close.RemoveAll(root => IsKnown(k + root.Offset, Same * k.Magnitude));
                settled.AddRange(close.Select(root => k + root.Offset));
                roots
                    .FindAll(root => !IsKnown(k + root.Offset, Same * k.Magnitude + 0.02 * root.Offset.Magnitude))
                    .ForEach(root => guesses.Enqueue(k + root.Offset));
                return close.ConvertAll(root => new Eigenpair(
                    k + root.Offset,
                    root.Vector,
                    ComplexKernel.Norm(at.Times(root.Vector)) / ComplexKernel.Norm(slope.Times(root.Vector)) / k.Magnitude
                ));
            }

            (before, k) = ((k, at), k + roots.MinBy(root => root.Offset.Magnitude).Offset);
        }

        return [];
    }
}
