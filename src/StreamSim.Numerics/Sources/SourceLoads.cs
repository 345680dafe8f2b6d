using MathNet.Numerics.Integration;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Sources;

/// <summary>The load of unit amplitude on an element, as weights by component and then point.</summary>
internal sealed record ElementLoad(int Element, double[][] Weights)
{
    public Vec At(int point) =>
        new(Weights[0][point], Weights.Length > 1 ? Weights[1][point] : 0, Weights.Length > 2 ? Weights[2][point] : 0);
}

/// <summary>Spreads a source over the basis functions of the whole mesh, before it is cut into tiles.</summary>
internal sealed class SourceLoads(WaveModel model, ReferenceElement reference, PointLocator locator)
{
    /// <summary>A blob is cut off at this many standard deviations, where it is 10⁻⁸ of its peak.</summary>
    private const double Reach = 6;

    private readonly GaussLegendreRule gauss = new(-1, 1, Math.Max(5, reference.Degree + 2));

    public List<ElementLoad> Of(Source source)
    {
        var points = model.Holding(locator, source.Position, source.Mechanism.Phases);
        var phase = model.MaterialOf(points[0].Element).Phase;
        if (source.Width > 1e-6 * model.Mesh.ShapeOf(points[0].Element).Size.Thinnest)
        {
            return Blob(source, phase);
        }

        // Gradients jump between elements, so a point on a face or vertex is shared equally by all that touch it.
        return
        [
            .. points.Select(point => new ElementLoad(
                point.Element,
                Integrate(
                    source.Mechanism,
                    point.Element,
                    [.. Enumerable.Range(0, model.Dimension).Select(axis => new[] { point.Xi[axis] })],
                    (_, _, _) => 1.0 / points.Count,
                    Blank(phase)
                )
            )),
        ];
    }

    /// <summary>
    /// The Gaussian is normalised over the elements it reaches, so that a narrow one on a side equals the point source.
    /// </summary>
    private List<ElementLoad> Blob(Source source, Phase phase)
    {
        var (loads, total) = (new List<ElementLoad>(), 0.0);
        foreach (var element in locator.Near(new Box(source.Position, source.Position).Grown(Reach * source.Width)))
        {
            if (model.MaterialOf(element).Phase == phase)
            {
                loads.Add(new ElementLoad(element, Blank(phase)));
                total += AddCell(source, loads[^1], model.Mesh.ShapeOf(element), default, 1);
            }
        }

        foreach (var weights in loads.SelectMany(load => load.Weights))
        {
            for (var point = 0; point < weights.Length; point++)
            {
                weights[point] /= total;
            }
        }

        return loads;
    }

    /// <summary>Integrates over a cube of the reference element, halved until it is a few widths across.</summary>
    private double AddCell(Source source, ElementLoad load, ElementShape shape, Vec centre, double half)
    {
        var total = 0.0;
        var jacobian = shape.Jacobian(centre);
        var halfSides = Enumerable.Range(0, model.Dimension).Select(axis => half * jacobian[axis].Length).ToArray();
        if ((shape.Position(centre) - source.Position).Length > Reach * source.Width + halfSides.Sum())
        {
            return 0;
        }

        if (halfSides.Max() > 1.5 * source.Width)
        {
            for (var child = 0; child < 1 << model.Dimension; child++)
            {
                var offset = new Vec((child & 1) - 0.5, (child >> 1 & 1) - 0.5, model.Dimension == 3 ? (child >> 2) - 0.5 : 0);
                total += AddCell(source, load, shape, centre + half * offset, half / 2);
            }

            return total;
        }

        double[][] lines = [.. halfSides.Select((_, axis) => gauss.Abscissas.Select(x => centre[axis] + half * x).ToArray())];
        var (weights, order) = (gauss.Weights, gauss.Order);
        Integrate(
            source.Mechanism,
            load.Element,
            lines,
            (index, position, volume) =>
            {
                var rule =
                    weights[index % order]
                    * weights[index / order % order]
                    * (model.Dimension == 3 ? half * weights[index / order / order] : 1);
                var weight =
                    rule
                    * half
                    * half
                    * volume
                    * Math.Exp(-0.5 * Math.Pow((position - source.Position).Length / source.Width, 2));
                total += weight;
                return weight;
            },
            load.Weights
        );
        return total;
    }

    /// <summary>Adds the loads of weighted points on a tensor grid, given by its reference coordinates along each axis.</summary>
    private double[][] Integrate(
        Mechanism mechanism,
        int element,
        double[][] lines,
        Func<int, Vec, double, double> weightAt,
        double[][] loads
    )
    {
        var (shape, material, count) = (model.Mesh.ShapeOf(element), model.MaterialOf(element), lines[0].Length);
        var size = Axes.Power(count, model.Dimension);

        // Per component, the coefficients of φ and then of its derivative along each reference axis.
        double[][][] coefficients =
        [
            .. loads.Select(_ => Enumerable.Range(0, model.Dimension + 1).Select(_ => new double[size]).ToArray()),
        ];
        for (var index = 0; index < size; index++)
        {
            var xi = new Vec(
                lines[0][index % count],
                lines[1][index / count % count],
                lines.Length == 3 ? lines[2][index / count / count] : 0
            );
            var (position, jacobian) = (shape.Position(xi), shape.Jacobian(xi));
            var weight = weightAt(index, position, jacobian.Determinant);
            for (var component = 0; component < loads.Length; component++)
            {
                var (value, gradient) = mechanism.Load(material.At(position), component);
                var slopes = gradient == default ? default : jacobian.Solve(gradient);
                for (var term = 0; term <= model.Dimension; term++)
                {
                    coefficients[component][term][index] = weight * (term == 0 ? value : slopes[term - 1]);
                }
            }
        }

        for (var component = 0; component < loads.Length; component++)
        {
            for (var term = 0; term <= model.Dimension; term++)
            {
                reference.AddProjection(lines, coefficients[component][term], term - 1, loads[component]);
            }
        }

        return loads;
    }

    private double[][] Blank(Phase phase) =>
        [.. Enumerable.Range(0, model.Components(phase)).Select(_ => new double[reference.PointCount])];
}
