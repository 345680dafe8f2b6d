using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Harmonics.Boundary;

/// <summary>
/// A field fitted to microphones as a Gaussian process: a <see cref="RidgeFit"/> of the weights of an <see cref="ISmoothBasis"/>.
/// The kind of basis and its length ℓ are those that make the data likeliest.
/// </summary>
internal sealed class SmoothFit
{
    /// <summary>The search for ℓ ends when the basis outnumbers the data by this factor.</summary>
    public const int MostFieldsPerDatum = 12;

    /// <summary>The search also ends when the logarithm of the likelihood has fallen this far below its best.</summary>
    private const double ClearlyWorse = 3;

    private readonly ISmoothBasis basis;
    private readonly RidgeFit fit;
    private readonly Func<LayerProbe, Complex> field;

    private SmoothFit(ISmoothBasis basis, LayerProbe[] microphones, Complex[] data, ParallelOptions parallel)
    {
        this.basis = basis;
        var matrix = new ComplexMatrix(data.Length, basis.Count);
        Parallel.For(0, data.Length, parallel, row => basis.Row(microphones[row]).CopyTo(matrix[row]));
        fit = new RidgeFit(matrix, data);
        field = basis.Sum(fit.Solution);
    }

    /// <param name="room">For each node, how far the side without fluid reaches behind it.</param>
    public static SmoothFit Likeliest(
        BoundaryModel model,
        Green green,
        double[] room,
        LayerProbe[] microphones,
        Complex[] data,
        ParallelOptions parallel
    )
    {
        var space = model.Space;
        var nodeSpacing = Math.Pow(space.Nodes.Average(node => node.Area), 1.0 / (space.Dimension - 1));
        SmoothFit? Search(double longest, double shortest, Func<double, ISmoothBasis> basisOf)
        {
            SmoothFit? best = null;
            for (var length = longest; length > shortest; length /= 2)
            {
                var next = new SmoothFit(basisOf(length), microphones, data, parallel);
                var gain = best is null ? 1 : next.fit.LogLikelihood - best.fit.LogLikelihood;
                if (gain > 0)
                {
                    best = next;
                }

                // Lengths above a wavelength may all fit badly, so only shorter ones can end the search.
                var isPastBest = gain < -ClearlyWorse && green.Wavenumber.Magnitude * length < 2;
                if (isPastBest || next.basis.Count > MostFieldsPerDatum * data.Length)
                {
                    break;
                }
            }

            return best;
        }

        var size = space.Bounds.Size.Length;
        var layer = Search(size, nodeSpacing / 2, length => new SmoothDensities(space, length, parallel))!;

        // Sources nearer the surface than the nodes are to each other would show one by one.
        var deepest = Math.Min(0.75 * room.Max(), size / 2);
        var sources = Search(deepest, nodeSpacing, length => new EquivalentSources(model, green, length, room));

        // A smooth layer has a singular velocity at corners, which microphones barely hear, so it wins only if clearly likelier.
        return sources?.fit.LogLikelihood > layer.fit.LogLikelihood - ClearlyWorse ? sources : layer;
    }

    public Complex Value(LayerProbe probe) => field(probe);

    /// <summary>The variance that the data leave in a probe's value.</summary>
    public double Variance(LayerProbe probe) => fit.Variance(basis.Row(probe));
}
