using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Eigenproblems;
using Field = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace StreamSim.Numerics.Modes.Boundary;

/// <summary>
/// A root of the boundary equations, with the field that its layers give at probes on either side of the surface.
/// </summary>
/// <param name="IsEcho">Whether it is the conjugate of another root, and has nearly the same shape.</param>
internal sealed record ProbedRoot(Eigenpair Root, Field Outside, Field Inside, bool IsEcho)
{
    public double Wavenumber => Root.Omega.Real;

    /// <summary>The field outside over that inside. A true mode's is only the discretisation's error.</summary>
    public double Leak => Outside.L2Norm() / Inside.L2Norm();

    /// <summary>Adds a multiple of another root's fields, and keeps this one's wavenumber.</summary>
    public ProbedRoot Plus(Complex factor, ProbedRoot other) =>
        this with
        {
            Root = Root with { Vector = [.. Root.Vector.Zip(other.Root.Vector, (own, added) => own + factor * added)] },
            Outside = Outside + factor * other.Outside,
            Inside = Inside + factor * other.Inside,
        };
}

/// <summary>
/// Tells a cavity's true modes from false roots, by whether their fields leak outside. Where a true and a false root nearly
/// coincide, as symmetry can make them, both vectors are mixtures, so that both leak or neither does. The true mode is then the
/// combination that leaks least, and it counts once.
/// </summary>
internal static class RootSieve
{
    public const double MostLeak = 0.05;

    /// <summary>Roots that are this close, relatively, may be mixed.</summary>
    private const double Near = 0.02;

    /// <summary>The true modes among some roots, in rising order.</summary>
    public static List<ProbedRoot> TrueModes(IEnumerable<ProbedRoot> roots)
    {
        var clusters = new List<List<ProbedRoot>>();
        foreach (var root in roots.OrderBy(root => root.Wavenumber))
        {
            if (clusters.Count == 0 || root.Wavenumber > (1 + Near) * clusters[^1][^1].Wavenumber)
            {
                clusters.Add([]);
            }

            clusters[^1].Add(root);
        }

        return [.. clusters.SelectMany(TrueModesOf).OrderBy(root => root.Wavenumber)];
    }

    /// <summary>
    /// Takes the roots in order of their leaks. Each must still hold tight once the modes before it are taken out of it.
    /// </summary>
    private static List<ProbedRoot> TrueModesOf(List<ProbedRoot> cluster)
    {
        var modes = new List<ProbedRoot>();
        var rejected = new List<ProbedRoot>();
        var basis = new List<ProbedRoot>();
        foreach (var root in cluster.OrderBy(root => root.Leak))
        {
            if (!root.IsEcho && root.Leak < MostLeak && NewPart(root, basis) is { Leak: < 2 * MostLeak } part)
            {
                modes.Add(root);
                basis.Add(part);
            }
            else
            {
                rejected.Add(root);
            }
        }

        foreach (var root in rejected)
        {
            if (NewPart(root, basis) is { } part)
            {
                basis.Add(part);
            }
        }

        return [.. modes, .. Unmixed(basis[modes.Count..])];
    }

    /// <summary>One step of Gram-Schmidt on the fields inside the cavity. Null if the root adds nothing to the basis.</summary>
    private static ProbedRoot? NewPart(ProbedRoot root, List<ProbedRoot> basis)
    {
        var part = basis.Aggregate(root, (left, unit) => left.Plus(-unit.Inside.ConjugateDotProduct(left.Inside), unit));
        var length = part.Inside.L2Norm();
        return length > 1e-3 * root.Inside.L2Norm() ? part.Plus(1 / length - 1, part) : null;
    }

    /// <summary>The combinations that do not leak, of some fields that are orthonormal inside the cavity.</summary>
    private static IEnumerable<ProbedRoot> Unmixed(List<ProbedRoot> fields)
    {
        if (fields.Count < 2)
        {
            yield break;
        }

        var leaks = CreateMatrix.DenseOfColumnVectors(fields.Select(field => field.Outside)).Svd();
        foreach (var weights in leaks.VT.EnumerateRows().Select(row => row.Conjugate()))
        {
            var zero = fields[0].Plus(-1, fields[0]);
            var sum = fields.Zip(weights).Aggregate(zero, (total, term) => total.Plus(term.Second, term.First));
            if (sum.Leak < MostLeak)
            {
                var wavenumber = fields.Zip(weights, (field, weight) => field.Wavenumber * Math.Pow(weight.Magnitude, 2)).Sum();
                var root = new Eigenpair(wavenumber, sum.Root.Vector, fields.Max(field => field.Root.Residual));
                yield return sum with
                {
                    Root = root,
                    IsEcho = false,
                };
            }
        }
    }
}
