using System.Numerics;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Eigenproblems;

/// <summary>
/// A pencil's modes of least |s|, by the two-sided Lanczos iteration about a real shift. With damping it runs on pairs of vectors, so
/// that only Z(σ) is factorised (Ali and Rajakumar 2004, §11.6). No Sturm count exists here. Instead the starts are doubled whenever
/// an eigenvalue is found as often as there are starts.
/// </summary>
internal sealed class PencilSearch
{
    private const int FirstWidth = 4;
    private const double Converged = 1e-11;

    /// <summary>A Ritz value with a larger error stands for no eigenvalue.</summary>
    private const double Emerging = 1e-2;

    /// <summary>Values that are this close, relatively, are one.</summary>
    private const double Same = 1e-6;

    private readonly Pencil pencil;
    private readonly ParallelOptions parallel;
    private readonly double shift;
    private readonly TwoSided inverse;
    private readonly TwoSidedLanczos lanczos;

    /// <summary>Orthonormal.</summary>
    private readonly List<Complex[]> zeroModes = [];

    public PencilSearch(Pencil pencil, ParallelOptions parallel)
    {
        (this.pencil, this.parallel, shift) = (pencil, parallel, 0.3 * pencil.Scale);
        inverse = pencil.Factorise(shift, parallel);
        lanczos = IsQuadratic ? new(2 * pencil.Size, OnPair, parallel) : new(pencil.Size, OnSingle, parallel);
    }

    private bool IsQuadratic => pencil.Damping is not null;

    /// <summary>Fewer are returned if there are no more, or if the rest do not converge.</summary>
    /// <param name="hasOverdamped">Whether modes that only decay are wanted too.</param>
    public Eigenpairs Lowest(int count, bool hasOverdamped)
    {
        for (var (width, steps) = (FirstWidth, (IsQuadratic ? 6 : 3) * count + 48); ;)
        {
            var isLast = !lanczos.AdvanceTo(steps, width) || steps > 16 * count + 500;
            var settled = lanczos
                .Ritz()
                .Where(pair => pair.Error < Emerging && pair.Value.Magnitude > 1e-13)
                .Select(pair => (S: RateOf(pair.Value), Pair: pair))
                .OrderBy(root => root.S.Magnitude)
                .TakeWhile(root => root.Pair.Error < Converged)
                .ToList();
            var still = settled
                .TakeWhile((root, index) => index < pencil.RigidRoots || root.S.Magnitude < shift)
                .Select(root => (root.S, Vector: lanczos.VectorsOf([root.Pair], pencil.Size)[0]))
                .TakeWhile(
                    (root, index) => index < pencil.RigidRoots || Math.Pow(root.S.Magnitude, 2) < pencil.Noise(root.Vector)
                )
                .Select(root => root.Vector)
                .ToList();
            var wanted = settled
                .Skip(still.Count)
                .Where(root => IsReal(root.S) ? hasOverdamped && !pencil.IsLossless : root.S.Imaginary > 0)
                .Take(count)
                .ToList();
            int Copies(Complex s) =>
                (s - wanted[^1].S).Magnitude < Same * s.Magnitude
                    ? 0
                    : wanted.Count(root => (root.S - s).Magnitude < Same * s.Magnitude);
            zeroModes.Clear();
            still.ForEach(AddZero);
            var zeros = zeroModes.Count;
            if (!isLast && wanted.Select(root => Copies(root.S)).Append(zeros).Max() >= width)
            {
                (steps, width) = (steps + 8 * width, 2 * width);
            }
            else if (isLast || wanted.Count == count)
            {
                var found = Finish(wanted).OrderBy(pair => pair.Omega.Real).ThenBy(pair => pair.Omega.Imaginary).ToList();
                return new Eigenpairs(found, zeros)
                {
                    Rounding = found is [var (omega, vector, _), ..]
                        ? 0.025 * pencil.Noise(vector) / Math.Pow(omega.Magnitude, 2)
                        : 0,
                };
            }

            // Modes converge at a nearly steady rate, so those found tell how far it is to the rest.
            steps += Math.Max(6 * width, Math.Min(steps / 4, 3 * steps * (count - wanted.Count) / (2 * wanted.Count + 1)));
        }
    }

    /// <summary>The measure of <see cref="Eigenpair.Residual"/>, for Z(s) times a vector of length one.</summary>
    public double ResidualOf(Complex[] product) => ComplexKernel.Norm(WithoutZeros(inverse(product, false)));

    private static bool IsReal(Complex s) => Math.Abs(s.Imaginary) < Same * s.Magnitude;

    /// <summary>A rigid motion that nothing damps is a double root with one vector, which counts once.</summary>
    private void AddZero(Complex[] vector)
    {
        if (ComplexKernel.Norm(WithoutZeros(vector)) is > 1e-3 and var norm)
        {
            zeroModes.Add(Array.ConvertAll(vector, value => value / norm));
        }
    }

    /// <summary>In place. The shift magnifies the rounding along them, which does not move the other modes.</summary>
    private Complex[] WithoutZeros(Complex[] vector)
    {
        zeroModes.ForEach(zero =>
            ComplexKernel.AddScaled(-ComplexKernel.Dot(Array.ConvertAll(zero, Complex.Conjugate), vector), zero, vector)
        );
        return vector;
    }

    private Complex RateOf(Complex theta) =>
        IsQuadratic
            ? shift + pencil.Scale / theta
            : Complex.ImaginaryOne * Complex.Sqrt(pencil.Scale * pencil.Scale / theta - shift * shift);

    /// <summary>Z(σ)⁻¹ B, made free of units.</summary>
    private Complex[] OnSingle(Complex[] vector, bool isTransposed)
    {
        var scaled = Array.ConvertAll(vector, value => pencil.Scale * pencil.Scale * value);
        return isTransposed ? pencil.Inertia(inverse(scaled, true), true) : inverse(pencil.Inertia(scaled, false), false);
    }

    /// <summary>(v, r) → (−Z(σ)⁻¹ ((C + 2σB) v + B r), v), made free of units.</summary>
    private Complex[] OnPair(Complex[] pair, bool isTransposed)
    {
        var (first, load, scale) = (pair[..pencil.Size], new Complex[pencil.Size], pencil.Scale);
        if (isTransposed)
        {
            ComplexKernel.AddScaled(-scale, first, load);
            var (solved, product) = (inverse(load, true), new Complex[pair.Length]);
            var weighted = pencil.Inertia(solved, true);
            pair.AsSpan(pencil.Size).CopyTo(product);
            ComplexKernel.AddScaled(1, pencil.Damping!(solved, true), product);
            ComplexKernel.AddScaled(2 * shift, weighted, product);
            ComplexKernel.AddScaled(scale, weighted, product.AsSpan(pencil.Size));
            return product;
        }

        var second = pair[pencil.Size..];
        ComplexKernel.AddScaled(2 * shift / scale, first, second);
        ComplexKernel.AddScaled(-scale, pencil.Damping!(first, false), load);
        ComplexKernel.AddScaled(-scale * scale, pencil.Inertia(second, false), load);
        return [.. inverse(load, false), .. first];
    }

    private Eigenpair[] Finish(List<(Complex S, RitzPair Pair)> roots)
    {
        var vectors = lanczos.VectorsOf([.. roots.Select(root => root.Pair)], pencil.Size);
        var (products, pairs) = (pencil.StiffnessTimes(vectors, parallel), new Eigenpair[roots.Count]);
        Parallel.For(0, roots.Count, parallel, index =>
        {
            var s = roots[index].S;
            ComplexKernel.AddScaled(1, pencil.Rates(s, s * s, vectors[index]), products[index]);
            pairs[index] = new Eigenpair(
                new Complex(IsReal(s) ? 0 : s.Imaginary, pencil.IsLossless ? 0 : -s.Real),
                vectors[index],
                ResidualOf(products[index])
            );
        });
        return pairs;
    }
}
