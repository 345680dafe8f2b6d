using System.Numerics;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Discontinuous;

internal static class OperatorNorm
{
    private const int Iterations = 40;

    /// <summary>
    /// The energy norm of the operator L on some tiles, with the others at rest, in its own unit of time. Reversing the
    /// velocities turns L into its adjoint, so that reversal times L is symmetric, and its extreme eigenvalue is the norm.
    /// </summary>
    public static double Of<T>(TriangleTile<T>[] tiles, Predicate<TriangleTile<T>> isChosen)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var chosen = new Dictionary<int, (TriangleTile<T> Tile, AlignedArray<T> Values, int Start, double[] Signs)>();
        var length = 0;
        foreach (var (index, tile) in tiles.Index().Where(pair => isChosen(pair.Item)))
        {
            double[] signs =
            [
                .. Enumerable
                    .Range(0, tile.BatchLength)
                    .Select(tile.KindOf)
                    .Select(kind =>
                        kind.IsVelocity ? -1.0
                        : kind.IsField ? 1
                        : 0
                    ),
            ];
            chosen[index] = (tile, new AlignedArray<T>(tile.Length), length, signs);
            length += tile.StateLength;
        }

        var lanczos = new Lanczos(length);
        for (var iteration = 0; iteration < Iterations; iteration++, lanczos.Advance())
        {
            foreach (var (tile, values, start, _) in chosen.Values)
            {
                AlignedArray.Convert(lanczos.Vector.AsSpan(start, tile.StateLength), values.Span);
                tile.WriteTraces(values);
            }

            foreach (var (tile, values, start, signs) in chosen.Values)
            {
                foreach (var link in tile.Outer.Append(tile.Inner).Where(link => chosen.ContainsKey(link.Source)))
                {
                    link.Copy<T>(chosen[link.Source].Values.Span, values.Span);
                }

                for (var batch = 0; batch < tile.Batches; batch++)
                {
                    tile.Kernel.WriteRates(tile.Coefficients, values, tile.Batch(batch, 0));
                    var rates = values.Span[tile.Rates..];
                    var product = lanczos.Product.AsSpan(start + batch * signs.Length);
                    for (var entry = 0; entry < signs.Length; entry++)
                    {
                        product[entry] = signs[entry] * double.CreateTruncating(rates[entry]);
                    }
                }
            }
        }

        return lanczos.Radius;
    }
}
