using MathNet.Numerics.Integration;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Sources;

/// <summary>Weighted points on a tensor grid in an element.</summary>
/// <param name="Lines">The grid's reference coordinates along each axis.</param>
/// <param name="Weights">The first axis runs fastest.</param>
internal sealed record SourceCell(int Element, double[][] Lines, double[] Weights)
{
    public Vec XiAt(int index)
    {
        Vec xi = default;
        for (var axis = 0; axis < Lines.Length; index /= Lines[axis++].Length)
        {
            xi = xi.With(axis, Lines[axis][index % Lines[axis].Length]);
        }

        return xi;
    }
}

/// <summary>Turns a source's δ, or its Gaussian, into weighted points of the mesh.</summary>
internal sealed class SourceQuadrature(WaveModel model, PointLocator locator)
{
    /// <summary>A blob is cut off at this many standard deviations, where it is 10⁻⁸ of its peak.</summary>
    private const double Reach = 6;

    private readonly GaussLegendreRule gauss = new(-1, 1, Math.Max(5, model.Degree + 2));

    /// <summary>
    /// The weights are to be divided by their sum. A Gaussian is so normalised over the elements it reaches, and a narrow one on
    /// a side equals the point source. Gradients jump between elements, so a point on a face is shared by all that touch it.
    /// </summary>
    public IEnumerable<SourceCell> CellsOf(Source source)
    {
        var points = model.Holding(locator, source.Position, source.Mechanism.Phases);
        return source.Width > 1e-6 * model.Mesh.ShapeOf(points[0].Element).Size.Thinnest
            ? locator
                .Near(new Box(source.Position, source.Position).Grown(Reach * source.Width))
                .Where(element => model.MaterialOf(element).Phase == model.MaterialOf(points[0].Element).Phase)
                .SelectMany(element => Cover(source, element, model.Mesh.ShapeOf(element), default, 1))
            : points.Select(point => new SourceCell(
                point.Element,
                [.. point.Xi.ToArray(model.Dimension).Select(x => new[] { x })],
                [1.0 / points.Count]
            ));
    }

    /// <summary>The weights add up to the source's amplitude.</summary>
    public List<(MeshPoint Point, double Weight)> PointsOf(Source source)
    {
        var cells = CellsOf(source).ToList();
        var factor = source.Amplitude / cells.Sum(cell => cell.Weights.Sum());
        return
        [
            .. cells.SelectMany(cell =>
                cell.Weights.Select((weight, index) => (new MeshPoint(cell.Element, cell.XiAt(index)), factor * weight))
            ),
        ];
    }

    /// <summary>Covers a cube of the reference element, halved until it is a few widths across.</summary>
    private IEnumerable<SourceCell> Cover(Source source, int element, ElementShape shape, Vec centre, double half)
    {
        var (jacobian, axes) = (shape.Jacobian(centre), Enumerable.Range(0, model.Dimension).ToArray());
        var halfSides = Array.ConvertAll(axes, axis => half * jacobian[axis].Length);
        if ((shape.Position(centre) - source.Position).Length > Reach * source.Width + halfSides.Sum())
        {
            return [];
        }

        if (halfSides.Max() > 1.5 * source.Width)
        {
            return Enumerable
                .Range(0, 1 << model.Dimension)
                .SelectMany(child =>
                    Cover(
                        source,
                        element,
                        shape,
                        centre + half * Vec.From(Array.ConvertAll(axes, axis => (child >> axis & 1) - 0.5)),
                        half / 2
                    )
                );
        }

        var cell = new SourceCell(
            element,
            Array.ConvertAll(axes, axis => Array.ConvertAll(gauss.Abscissas, x => centre[axis] + half * x)),
            new double[Axes.Power(gauss.Order, model.Dimension)]
        );
        for (var index = 0; index < cell.Weights.Length; index++)
        {
            var xi = cell.XiAt(index);
            cell.Weights[index] =
                shape.Jacobian(xi).Determinant
                * Math.Exp(-0.5 * Math.Pow((shape.Position(xi) - source.Position).Length / source.Width, 2));
            for (int axis = 0, rest = index; axis < axes.Length; axis++, rest /= gauss.Order)
            {
                cell.Weights[index] *= half * gauss.GetWeight(rest % gauss.Order);
            }
        }

        return [cell];
    }
}
