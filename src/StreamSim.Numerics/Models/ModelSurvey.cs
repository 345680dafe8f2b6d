using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Models;

/// <summary>An element, and the time that a wave needs to cross it.</summary>
public readonly record struct Crossing(int Element, double Seconds);

/// <summary>
/// The extremes of a model's elements: what limits its time step and its frequencies, and how well shaped they are.
/// </summary>
public sealed class ModelSurvey
{
    private const int Listed = 3;

    private readonly List<Crossing> quickest = [];
    private readonly Lazy<MaterialSampling> sampling;

    public ModelSurvey(WaveModel model)
    {
        sampling = new(() => new MaterialSampling(model));
        var corners = new ReferenceElement(model.Dimension, 1).Points;
        for (var element = 0; element < model.Mesh.ElementCount; element++)
        {
            var (shape, material) = (model.Mesh.ShapeOf(element), model.MaterialOf(element));
            var medium = material.At(shape.Centre);
            var (thinnest, longest) = shape.Size;
            var (fastest, slowest) = (medium.FastestSpeed, medium.SlowestSpeed);
            if (material.Variation is not null)
            {
                slowest = Math.Min(slowest, corners.Min(xi => material.At(shape.Position(0.9 * xi)).SlowestSpeed));
            }

            if (shape.IsTriangle)
            {
                WorstSkew = Math.Min(WorstSkew, thinnest / longest / Math.Sqrt(0.75));
            }
            else if (shape.Kind != ShapeKind.Brick)
            {
                foreach (var xi in corners)
                {
                    var jacobian = shape.Jacobian(xi);
                    var volume = jacobian.Determinant;
                    WorstSkew = Math.Min(WorstSkew, volume / (jacobian.A.Length * jacobian.B.Length * jacobian.C.Length));
                    thinnest = Math.Min(thinnest, 2 * volume / LargestFace(jacobian.Cofactors, model.Dimension));
                }
            }

            (Thinnest, Longest) = (Math.Min(Thinnest, thinnest), Math.Max(Longest, longest));
            var crossing = model.ResolvesLike.Cells * longest / slowest;
            Slowest = crossing > Slowest.Seconds ? new Crossing(element, crossing) : Slowest;
            SlowestSpeed = Math.Min(SlowestSpeed, slowest);
            KeepIfQuick(new Crossing(element, thinnest / fastest));
        }
    }

    /// <summary>The least extent of any element, in metres.</summary>
    public double Thinnest { get; } = double.MaxValue;

    public double Longest { get; }

    /// <summary>
    /// The least scaled Jacobian at a corner: 1 for right angles, 0 for a collapsed corner. An equilateral triangle has 1.
    /// </summary>
    public double WorstSkew { get; } = 1;

    /// <summary>The elements that the fastest wave crosses soonest, which limit the time step.</summary>
    public IReadOnlyList<Crossing> Quickest => quickest;

    /// <summary>The element that the slowest wave takes longest to cross, which limits the frequency.</summary>
    public Crossing Slowest { get; }

    /// <summary>Of any wave anywhere, which need not be in the element of <see cref="Slowest"/>.</summary>
    public double SlowestSpeed { get; } = double.MaxValue;

    /// <summary>What the elements miss of the materials that vary.</summary>
    public MaterialSampling Sampling => sampling.Value;

    private static double LargestFace(Matrix3 cofactors, int dimension) =>
        Math.Max(Math.Max(cofactors.A.Length, cofactors.B.Length), dimension == 3 ? cofactors.C.Length : 0);

    private void KeepIfQuick(Crossing crossing)
    {
        if (quickest.Count < Listed || crossing.Seconds < (1 - 1e-9) * quickest[^1].Seconds)
        {
            quickest.Add(crossing);
            quickest.Sort((a, b) => a.Seconds.CompareTo(b.Seconds));
            quickest.RemoveRange(Math.Min(Listed, quickest.Count), Math.Max(0, quickest.Count - Listed));
        }
    }
}
