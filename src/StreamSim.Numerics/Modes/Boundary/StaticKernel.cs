using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Modes.Boundary;

/// <summary>
/// The static solution of a fluid, or Kelvin's of an isotropic solid (Ali and Rajakumar 2004, §6.1.2). Entry [j][i] of a matrix is
/// component j of the field of a load along i; a fluid's is [0][0]. A ray runs from the load.
/// </summary>
/// <param name="diameter">
/// Of the body. In 2D the logarithm is taken against twice this, which keeps the single layer regular.
/// </param>
internal sealed class StaticKernel(Medium medium, int dimension, double diameter)
{
    private readonly IsotropicSolid? solid = medium as IsotropicSolid;
    private readonly double poisson = medium is IsotropicSolid own ? own.Lambda / (2 * (own.Lambda + own.Mu)) : 0;
    private readonly double angle = 2 * Math.PI * (dimension - 1);

    /// <param name="less">Is taken from the radial part in 2D.</param>
    public Matrix3 Field(Vec ray, double less = 0)
    {
        var (r, radial) = (ray.Length, dimension == 3 ? 1 / ray.Length : Math.Log(2 * diameter / ray.Length) - less);
        return solid is null
            ? Scalar(medium.Density * radial / angle)
            : 1
                / (4 * angle * solid.Mu * (1 - poisson))
                * ((3 - 4 * poisson) * radial * Matrix3.Identity + (dimension == 3 ? radial : 1) * Matrix3.Outer(ray / r));
    }

    public Matrix3 Flux(Vec ray, Vec normal)
    {
        var (r, e) = (ray.Length, ray / ray.Length);
        var (spread, facing) = (-1 / (angle * (dimension == 3 ? r * r : r)), e.Dot(normal));
        Vec Column(int j) =>
            facing * ((1 - 2 * poisson) * Vec.Unit(j) + dimension * e[j] * e)
            - (1 - 2 * poisson) * (normal[j] * e - e[j] * normal);
        return solid is null
            ? Scalar(spread * facing)
            : spread / (2 * (1 - poisson)) * new Matrix3(Column(0), Column(1), Column(2));
    }

    /// <summary>The field's integral over the thin cone from the load to a piece of surface.</summary>
    public Matrix3 Swept(Vec ray, Vec area) => ray.Dot(area) / 2 * Field(ray, less: -0.5);

    /// <summary>D, whose operator gives −(R − r), with R the diameter (eqs. 8.13 and 8.38); and its flux.</summary>
    public (Matrix3 Field, Matrix3 Flux) Particular(Vec y, Vec normal)
    {
        var (r, d) = (y.Length, dimension);
        if (solid is null)
        {
            return (
                Scalar(medium.Density * r * r * (r / (3 * (d + 1)) - diameter / (2 * d))),
                Scalar((r / (d + 1) - diameter / d) * y.Dot(normal))
            );
        }

        double c1 = (2 * (d + 3) * (1 - poisson) - 1) / (18 * (3 * d - 1) * (1 - poisson)),
            c2 = (1 - 2 * poisson) / (2 * (1 + d - 2 * poisson * d)) * diameter,
            c3 = 1 / (2 * (1 - poisson) * (d * d + 4 * d + 3));
        Vec Traction(int k)
        {
            Vec sum = default;
            for (var i = 0; i < d && r > 0; i++)
            {
                var gradient =
                    ((i == k ? 3 * c1 * r - 2 * c2 : 0) - c3 * y[i] * y[k] / r) * y
                    - c3 * r * (y[k] * Vec.Unit(i) + y[i] * Vec.Unit(k));
                sum += solid.Traction(Vec.Unit(i), gradient / solid.Mu, normal);
            }

            return sum;
        }

        return (
            1 / solid.Mu * ((c1 * r - c2) * r * r * Matrix3.Identity + -c3 * r * Matrix3.Outer(y)),
            new Matrix3(Traction(0), Traction(1), Traction(2))
        );
    }

    private static Matrix3 Scalar(double value) => new(new Vec(value, 0), default, default);
}
