using MathNet.Numerics.LinearAlgebra;
using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Networks;

internal static class JunctionReader
{
    /// <summary>Null for a plain Kirchhoff junction.</summary>
    /// <param name="touching">The edges at the node, by name.</param>
    public static JunctionLaw? Read(Section node, IReadOnlyList<(string Name, int Index)> touching)
    {
        var names = node.Has("edges") ? node.Texts("edges") : [];
        if (!node.Has("stiffness") & !node.Has("inertia") && names.Count == 0)
        {
            return null;
        }

        if (
            names.Count > 0
            && !names
                .Order(StringComparer.Ordinal)
                .SequenceEqual(touching.Select(edge => edge.Name).Distinct().Order(StringComparer.Ordinal))
                | touching.DistinctBy(edge => edge.Name).Count() < touching.Count
        )
        {
            node.Error(
                "edges",
                $"must name each edge at this node once, and none may be a loop: {string.Join(", ", touching.Select(edge => edge.Name).Take(20))}"
            );
            return null;
        }

        if (names.Count > 1 && !node.Has("stiffness") && !node.Has("inertia"))
        {
            node.Warn("edges", "with no stiffness or inertia to join them, no wave passes between these edges");
        }

        var size = Math.Max(1, names.Count);
        return new JunctionLaw(
            [.. names.Select(name => touching.First(edge => edge.Name == name).Index)],
            Matrix(node, "stiffness", size),
            Matrix(node, "inertia", size)
        );
    }

    /// <summary>Any other would create energy.</summary>
    private static double[] Matrix(Section node, string key, int size)
    {
        var entries = (node.Has(key) ? node.Numbers(key, Measure.Ratio, Bound.Amplitude, size * size) : null)
            ?? new double[size * size];
        var matrix = CreateMatrix.Dense(size, size, entries);
        if (
            !matrix.IsSymmetric()
            || matrix.Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real) < -1e-12 * matrix.InfinityNorm()
        )
        {
            node.Error(key, size == 1 ? "must not be negative" : "must be symmetric, with no negative eigenvalue");
        }

        return entries;
    }
}
