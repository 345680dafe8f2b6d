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
    private readonly SourceQuadrature quadrature = new(model, locator);

    public List<ElementLoad> Of(Source source)
    {
        var (loads, total) = (new List<ElementLoad>(), 0.0);
        foreach (var cell in quadrature.CellsOf(source))
        {
            if (loads.Count == 0 || loads[^1].Element != cell.Element)
            {
                loads.Add(new ElementLoad(cell.Element, Blank(model.MaterialOf(cell.Element).Phase)));
            }

            Integrate(source.Mechanism, cell, loads[^1].Weights);
            total += cell.Weights.Sum();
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

    private void Integrate(Mechanism mechanism, SourceCell cell, double[][] loads)
    {
        var (shape, material, size) = (model.Mesh.ShapeOf(cell.Element), model.MaterialOf(cell.Element), cell.Weights.Length);

        // Per component, the coefficients of φ and then of its derivative along each reference axis.
        double[][][] coefficients =
        [
            .. loads.Select(_ => Enumerable.Range(0, model.Dimension + 1).Select(_ => new double[size]).ToArray()),
        ];
        for (var index = 0; index < size; index++)
        {
            var (xi, weight) = (cell.XiAt(index), cell.Weights[index]);
            var (medium, jacobian) = (material.Inside(shape, xi), shape.Jacobian(xi));
            for (var component = 0; component < loads.Length; component++)
            {
                var (value, gradient) = mechanism.Load(medium, component);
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
                reference.AddProjection(cell.Lines, coefficients[component][term], term - 1, loads[component]);
            }
        }
    }

    private double[][] Blank(Phase phase) =>
        [.. Enumerable.Range(0, model.Components(phase)).Select(_ => new double[reference.PointCount])];
}
