using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Models;

/// <summary>Roughly the bytes that a transient run needs, its mesh and set-up included. With no stages it is what a process needs
/// that steps no tile.</summary>
public static class MemoryEstimate
{
    /// <summary>For a straight-edged element of a uniform material without losses.</summary>
    /// <param name="vectorField">Whether the field has a component per axis.</param>
    public static double PerElement(int dimension, int degree, bool vectorField, Precision precision, int stages)
    {
        // Tiles repeat the nodes on their sides, and keep a copy of the forces there.
        var nodes = Math.Pow(degree, dimension) * (dimension == 3 ? 1.25 : 1.05);
        var entries = (vectorField ? 2 * dimension - 2 : 1) * ((stages > 0 ? stages + 1 : 0) + 0.25) + 1;
        return nodes * entries * Bytes(precision) + 2 * Math.Pow(degree + 1, dimension) + 100 * dimension;
    }

    public static double Of(WaveModel model, int stages)
    {
        var (dimension, points, mechanisms) = (
            model.Dimension,
            Axes.Power(model.Degree + 1, model.Dimension),
            model.Relaxation?.Rates.Length ?? 0
        );
        double[] byMaterial =
        [
            .. model.Materials.Select(material =>
            {
                var components = model.Components(material.Phase);
                var memory = material.Typical.Quality is null
                    ? 0
                    : stages
                        * mechanisms
                        * (
                            material.Phase == Phase.Fluid ? 1
                            : components > 1 ? 3 * dimension - 3
                            : 2
                        );
                var moduli = material.Variation is null ? 0 : model.ModuliOf(material.Typical).Length;

                // A plate has rotations, and a metric, moduli and a frame at every point.
                var plate = model.IsPlate ? 3 * stages + 18 : 0;
                return PerElement(dimension, model.Degree, components > 1, model.Precision, stages)
                    + (memory + moduli + plate) * points * Bytes(model.Precision);
            }),
        ];

        // A layer's elements are stretched along 1.3 axes on average, with two memory variables per component for each.
        var curved = model.Mesh.CurvedNodes?.Count(nodes => nodes is not null) ?? 0;
        var layers = model
            .Mesh.Materials.Skip(model.InteriorElements)
            .Sum(index => 2.6 * stages * model.Components(model.Materials[index].Phase));
        return model.Mesh.Materials.Sum(index => byMaterial[index])
            + (layers + curved * (dimension * dimension + 2.0)) * points * Bytes(model.Precision);
    }

    private static int Bytes(Precision precision) => precision == Precision.Single ? 4 : 8;
}
