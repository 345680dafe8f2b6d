using System.Collections.Concurrent;
using System.Numerics;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.TimeStepping;

/// <summary>
/// Estimates the largest eigenvalue of M⁻¹K in one phase, from below, by the Lanczos method in the mass inner product.
/// It uses the fields, which must be at rest. Sums run in tile order, so the result does not depend on the threads.
/// </summary>
internal sealed class LargestEigenvalue<T>(TiledOperator<T> tiled, TileField<T>[] all, Phase phase, ParallelOptions parallel)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Enough to find a lone mode 10% above the rest among 10⁹ unknowns, which the step's margin then covers.</summary>
    private const int FewestIterations = 24;
    private const int MostIterations = 150;

    private readonly TileField<T>[] fields = Array.FindAll(all, field => field.Tile.Phase == phase);
    private readonly ConcurrentBag<Workspace<T>> workspaces = [];

    public double Estimate()
    {
        foreach (var field in fields)
        {
            field.Shared.Connect((member, junction) => all[member].Shared.PartOf(junction.Tiles));
        }

        // Values holds the current vector q, and Increments the one before it and then w = M⁻¹K q − β q_before.
        var norm = Apply(AddRandomForces, 0).WW;
        var iterations = (int)Math.Clamp(3e7 / fields.Sum(field => (double)field.Tile.Length), FewestIterations, MostIterations);
        List<double> diagonal = [],
            offDiagonal = [];
        var (alpha, beta) = (0.0, Math.Sqrt(norm));
        while (diagonal.Count < iterations && beta > 1e-3 * alpha)
        {
            var (shift, factor) = (T.CreateTruncating(alpha), T.CreateTruncating(1 / beta));
            offDiagonal.Add(diagonal.Count == 0 ? 0 : beta);
            var (qq, qw, ww) = Apply(
                (field, workspace) =>
                {
                    field.Tile.Nodes.Recur(field.Values, field.Increments, shift, factor);
                    field.Tile.Kernel.AddForces(field.Tile.Batches, null, field.Values, workspace, ..);
                },
                -offDiagonal[^1]
            );
            diagonal.Add(alpha = qw / qq);
            beta = Math.Sqrt(Math.Max(0, ww - alpha * qw));
        }

        return Lanczos.LargestOf(diagonal, offDiagonal) / Math.Pow(tiled.Scales.Time, 2);
    }

    /// <summary>Forces in proportion to √M give every mode the same expected share.</summary>
    private static void AddRandomForces(TileField<T> field, Workspace<T> workspace)
    {
        var tile = field.Tile;
        var state = (ulong)tile.Index;
        Span<T> inverseMass = tile.InverseMass.Span,
            forces = workspace.Forces.Span;
        for (var node = 0; node < inverseMass.Length; node++)
        {
            var size = inverseMass[node] > T.Zero ? T.One / T.Sqrt(inverseMass[node]) : T.Zero;
            for (var component = 0; component < tile.Kernel.Components; component++)
            {
                forces[node * tile.Stride + component] = size * T.CreateTruncating(Lanczos.NextRandom(ref state));
            }
        }
    }

    /// <summary>
    /// Sets w = keep · w − M⁻¹ forces, and returns the products. Taking (q, q) for one would let rounding grow.
    /// </summary>
    private (double QQ, double QW, double WW) Apply(Action<TileField<T>, Workspace<T>> addForces, double keep)
    {
        var products = new (double QQ, double QW, double WW)[all.Length];
        ForEachTile(
            (field, workspace) =>
            {
                addForces(field, workspace);
                field.Shared.Post(workspace.Forces);
                Update(field, workspace, field.Tile.Layout.Private, field.Tile.Layout.Private);
            }
        );
        ForEachTile(
            (field, workspace) =>
            {
                var layout = field.Tile.Layout;
                field.Shared.Collect(workspace.Forces);
                Update(field, workspace, layout.Shared, new NodeRange(layout.Shared.Start, layout.Owned.End));
            }
        );
        return (products.Sum(sums => sums.QQ), products.Sum(sums => sums.QW), products.Sum(sums => sums.WW));

        void Update(TileField<T> field, Workspace<T> workspace, NodeRange range, NodeRange owned)
        {
            var (tile, w) = (field.Tile, field.Increments);
            tile.Nodes.Combine(range, workspace.Forces, tile.InverseMass, -T.One, T.CreateTruncating(keep), w, w);
            tile.Nodes.AddDots(owned, field.Values, field.Values, tile.InverseMass, 1, new(ref products[tile.Index].QQ));
            tile.Nodes.AddDots(owned, field.Values, w, tile.InverseMass, 1, new(ref products[tile.Index].QW));
            tile.Nodes.AddDots(owned, w, w, tile.InverseMass, 1, new(ref products[tile.Index].WW));
        }
    }

    private void ForEachTile(Action<TileField<T>, Workspace<T>> action) =>
        Parallel.For(
            0,
            fields.Length,
            parallel,
            () => workspaces.TryTake(out var idle) ? idle : Tile<T>.WorkspaceFor(tiled.Tiles),
            (index, _, workspace) =>
            {
                action(fields[index], workspace);
                return workspace;
            },
            workspaces.Add
        );
}
