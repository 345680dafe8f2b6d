using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Models;

/// <summary>
/// Measures what the elements miss of a material that varies. An element knows its material only at its quadrature points, so a
/// jump between two of them acts as if it were somewhere else. Let m be the logarithm of a speed or the density along a
/// line through the element, and Im its interpolant through the points. Then ∫ (m − Im) dx tells how far the jump is misplaced,
/// and ∫ |m − Im| dx how much it is blurred. Divided by the speed, each is a time by which a wave that meets it is shifted.
/// </summary>
public sealed class MaterialSampling
{
    /// <summary>A larger model is surveyed by a sample of its elements.</summary>
    private const int MostElements = 1500;

    private const int SamplesPerLine = 32;
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>The weights of the residual's integral and of its magnitude's, fitted to convergence studies.</summary>
    private const double NetWeight = 1.4;
    private const double GrossWeight = 0.4;

    public MaterialSampling(WaveModel model)
    {
        if (model.Materials.All(material => material.Variation is null))
        {
            return;
        }

        var rule = new LobattoRule(model.Degree);
        var extent = (model.Layers?.Interior ?? model.Mesh.Bounds()).Size;
        var count = Math.Min(MostElements, model.InteriorElements);
        var sum = 0.0;
        var worst = 0.0;
        for (var sample = 0; sample < count; sample++)
        {
            // Multiples of the golden ratio spread evenly, and are in step with no row of the mesh.
            var spread = (sample + 1) * GoldenRatio % 1;
            var element = count == model.InteriorElements ? sample : (int)(spread * model.InteriorElements);
            var material = model.MaterialOf(element);
            var shape = model.Mesh.ShapeOf(element);
            for (var axis = 0; material.Variation is not null && axis < model.Dimension; axis++)
            {
                // Shifts along one line add as independent errors, and the lines across the model are averaged.
                var squared = Math.Pow(ShiftAlong(material, shape, axis, rule, offset: sample * Math.Sqrt(2) % 1), 2);
                sum += squared * ShareOfCrossSection(shape, axis, extent);
                if (squared > worst)
                {
                    worst = squared;
                    WorstElement = element;
                }
            }
        }

        Shift = Math.Sqrt(sum * model.InteriorElements / count);
    }

    /// <summary>The typical shift in seconds of a wave that crosses the model. It is zero for uniform materials.</summary>
    public double Shift { get; }

    /// <summary>The element that misses the most.</summary>
    public int WorstElement { get; }

    /// <summary>The relative misfit that this gives a wave of some frequency in Hz.</summary>
    public double MisfitAt(double frequency) => 2 * Math.PI * frequency * Shift;

    /// <param name="offset">From 0 to 1. It differs between elements, so that some of them see a thin bed.</param>
    private static double ShiftAlong(Material material, ElementShape shape, int axis, LobattoRule rule, double offset)
    {
        Vec Logarithms(double xi)
        {
            var medium = material.Inside(shape, xi * Vec.Unit(axis));
            return new Vec(Math.Log(medium.SlowestSpeed), Math.Log(medium.FastestSpeed), Math.Log(medium.Density));
        }

        static double Size(Vec change) => Math.Max(Math.Abs(change.X), Math.Abs(change.Y)) + Math.Abs(change.Z) / 2;
        var atNodes = Array.ConvertAll(rule.Nodes, Logarithms);
        var net = default(Vec);
        var gross = 0.0;
        for (var sample = 0; sample < SamplesPerLine; sample++)
        {
            var xi = 2 * (sample + 0.05 + 0.9 * offset) / SamplesPerLine - 1;
            var missed = rule.Values(xi).Zip(atNodes).Aggregate(Logarithms(xi), (rest, node) => rest - node.First * node.Second);
            net += missed / SamplesPerLine;
            gross += Size(missed) / SamplesPerLine;
        }

        var residual = NetWeight * Size(net) + GrossWeight * gross;
        return residual * 2 * shape.Jacobian(default)[axis].Length / material.At(shape.Centre).SlowestSpeed;
    }

    /// <summary>The share of all lines through the model, along one of an element's axes, that pass through the element.</summary>
    private static double ShareOfCrossSection(ElementShape shape, int axis, Vec extent)
    {
        var jacobian = shape.Jacobian(default);
        var direction = jacobian[axis] / jacobian[axis].Length;
        var volume = extent.ToArray(shape.Dimension).Aggregate((a, b) => a * b);
        var shadow = Enumerable.Range(0, shape.Dimension).Sum(along => Math.Abs(direction[along]) * volume / extent[along]);
        return Math.Pow(2, shape.Dimension - 1) * jacobian.Cofactors[axis].Length / shadow;
    }
}
