using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Modes.Boundary;

/// <summary>
/// The zeros of det A(k) next to the real axis. Over each interval A is taken as a parabola in k, whose own eigenvalues give
/// every zero there, close or repeated. A change of sign would miss those, and a straight line would miss an eigenvalue that dips
/// through zero and back, as one does between a true root and a false one. The secant method, with the parabola's curvature, then
/// settles each zero.
/// </summary>
internal sealed class RootScan(Func<Complex, ComplexMatrix> matrixAt, ParallelOptions parallel)
{
    /// <summary>Roots that are this close, relatively, are settled together.</summary>
    private const double Same = 3e-7;

    /// <summary>A root that is this close to a settled one, relatively, is that root again.</summary>
    private const double Repeat = 1e-8;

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
            var atMiddle = matrixAt(middle);
            var slope = atHigh.Combined(1 / width, -1 / width, atLow);
            var curvature = atHigh.Combined(1, 1, atLow).Combined(2 / (width * width), -4 / (width * width), atMiddle);
            var estimates = Roots(new Parabola(atMiddle, slope, curvature), new Complex(0, 0.05 * width), 0.7 * width);
            var guesses = new Queue<Complex>(estimates.Select(root => middle + root.Offset));
            for (var tried = new List<Complex>(); guesses.TryDequeue(out var guess) && tried.Count < 500; tried.Add(guess))
            {
                if (!tried.Concat(settled).Any(other => (other - guess).Magnitude < Repeat * middle))
                {
                    var farEnd = guess.Real < middle ? (high, atHigh) : (low, atLow);
                    roots.AddRange(Settle(guess, farEnd, curvature, width, guesses));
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
        var slope = at.Combined(-1 / width, 1 / width, matrixAt(small + width));
        var line = new Parabola(at, slope, new ComplexMatrix(at.Rows, at.Rows));
        return Roots(line, new Complex(-0.5, 0.02) * small, 0.15 * small).Count;
    }

    /// <summary>The roots μ of a parabola that are within some distance of a centre.</summary>
    private List<(Complex Offset, Complex[] Vector)> Roots(Parabola parabola, Complex centre, double radius)
    {
        var (at, slope, curvature) = parabola;
        var factors = new ComplexLu(at.Combined(1, centre, slope).Combined(1, centre * centre, curvature), parallel);
        slope = slope.Combined(1, 2 * centre, curvature);

        // The companion form acts on (v, −νv / radius), where ν = μ − centre, and has the eigenvalues −1 / ν.
        Complex[] Companion(Complex[] pair, bool isTransposed)
        {
            var (first, second) = (pair[..at.Rows], pair[at.Rows..]);
            if (isTransposed)
            {
                var solved = factors.SolveTransposed(first);
                var upper = slope.TransposeTimes(solved);
                ComplexKernel.AddScaled(1 / radius, second, upper);
                return [.. upper, .. Array.ConvertAll(curvature.TransposeTimes(solved), value => -radius * value)];
            }

            var load = slope.Times(first);
            ComplexKernel.AddScaled(-radius, curvature.Times(second), load);
            return [.. factors.Solve(load), .. Array.ConvertAll(first, value => value / radius)];
        }

        var lanczos = new TwoSidedLanczos(2 * at.Rows, Companion, parallel);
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
    private List<Eigenpair> Settle(
        Complex k,
        (Complex K, ComplexMatrix Matrix) before,
        ComplexMatrix curvature,
        double width,
        Queue<Complex> guesses
    )
    {
        var (first, slope) = (k, before.Matrix);
        for (var step = 0; step < 12 && (k - first).Magnitude < width / 2; step++)
        {
            var (at, span) = (matrixAt(k), k - before.K);
            if (span.Magnitude > 1e-6 * k.Magnitude)
            {
                slope = at.Combined(1 / span, -1 / span, before.Matrix).Combined(1, span, curvature);
            }

            var roots = Roots(new Parabola(at, slope, curvature), new Complex(0, 0.002 * width), 0.25 * width);
            var close = roots.FindAll(root => root.Offset.Magnitude < Same * k.Magnitude);
            if (roots.Count == 0 || close.Count > 0)
            {
                // The limit must not part two roots so close that the second would later pass for a repeat of the first.
                bool IsTwin(Complex offset) => close.Exists(root => (root.Offset - offset).Magnitude < 4 * Repeat * k.Magnitude);
                while (roots.FindAll(root => IsTwin(root.Offset)) is var widened && widened.Count > close.Count)
                {
                    close = widened;
                }

                bool IsKnown(Complex root, double within) => settled.Exists(other => (other - root).Magnitude < within);
                close.RemoveAll(root => IsKnown(k + root.Offset, Repeat * k.Magnitude));
                settled.AddRange(close.Select(root => k + root.Offset));
                roots
                    .FindAll(root => !IsKnown(k + root.Offset, Repeat * k.Magnitude + 0.02 * root.Offset.Magnitude))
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

    /// <summary>A + μ S + μ² Q.</summary>
    private sealed record Parabola(ComplexMatrix At, ComplexMatrix Slope, ComplexMatrix Curvature);
}
