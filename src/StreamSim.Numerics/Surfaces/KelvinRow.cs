using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Surfaces;

/// <summary>Static boundary elements, B t = G u, for an elastic whole space outside a surface.</summary>
internal static class KelvinRow
{
    /// <summary>
    /// The blocks of B and G that collocation at one panel gives. The displacement has a gradient on each panel, since with
    /// Kelvin's traction, which is like 1 / R², a constant would leave an error of first order.
    /// </summary>
    /// <param name="gradients">Those of <see cref="SurfaceMesh.Gradients"/>.</param>
    public static (Matrix3[] B, Matrix3[] G) Of(
        Panel[] panels,
        (int Panel, Vec Weight)[][] gradients,
        int row,
        IsotropicSolid solid
    )
    {
        var (poisson, target) = (solid.Lambda / (2 * (solid.Lambda + solid.Mu)), panels[row].Centroid);
        var (b, g) = (new Matrix3[panels.Length], new Matrix3[panels.Length]);
        foreach (var (column, panel) in panels.Index())
        {
            // The medium's own normal points into the cavity.
            var (normal, along) = (
                -1 * panel.Normal,
                (panel.Corners[0] - panel.Centroid) / (panel.Corners[0] - panel.Centroid).Length
            );
            var across = normal.Cross(along);
            Matrix3 displacement = default,
                traction = default,
                momentAlong = default,
                momentAcross = default;
            panel.Integrate(target, (point, area) =>
            {
                var range = (point - target).Length;
                var ray = (point - target) / range;
                var skew = new Matrix3(
                    normal.X * ray - ray.X * normal,
                    normal.Y * ray - ray.Y * normal,
                    normal.Z * ray - ray.Z * normal
                );
                var pull =
                    area
                    / (range * range)
                    * (
                        (1 - 2 * poisson) * (skew + -ray.Dot(normal) * Matrix3.Identity)
                        + -3 * ray.Dot(normal) * Matrix3.Outer(ray)
                    );
                displacement += area / range * ((3 - 4 * poisson) * Matrix3.Identity + Matrix3.Outer(ray));
                traction += pull;
                momentAlong += along.Dot(point - panel.Centroid) * pull;
                momentAcross += across.Dot(point - panel.Centroid) * pull;
            });
            var scale = 1 / (8 * Math.PI * (1 - poisson));
            b[column] = scale / (2 * solid.Mu) * displacement;
            g[column] += column == row ? default : scale * traction;
            foreach (var (other, weight) in gradients[column])
            {
                g[other] += scale * weight.Dot(along) * momentAlong + scale * weight.Dot(across) * momentAcross;
            }
        }

        // A rigid translation of the unbounded medium gives the diagonal: the blocks sum to I.
        g[row] += Matrix3.Identity + -1 * g.Aggregate((first, second) => first + second);
        return (b, g);
    }
}
