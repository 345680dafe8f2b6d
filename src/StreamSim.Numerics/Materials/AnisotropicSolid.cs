using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Equations;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Materials;

/// <summary>A solid of any stiffness. In 2D it is in plane strain, and only the xx, zz and xz block counts.</summary>
public sealed record AnisotropicSolid : Medium
{
    private readonly Stiffness stiffness;
    private readonly int dimension;
    private readonly bool[] hasBackwardWaves = new bool[3];

    public AnisotropicSolid(double density, Stiffness stiffness, int dimension)
        : base(density)
    {
        (this.stiffness, this.dimension, SlowestSpeed) = (stiffness, dimension, double.MaxValue);
        foreach (var direction in Directions())
        {
            foreach (var (modulus, polarisation) in Waves(direction))
            {
                (FastestSpeed, SlowestSpeed) = (
                    Math.Max(FastestSpeed, Math.Sqrt(modulus / density)),
                    Math.Min(SlowestSpeed, Math.Sqrt(modulus / density))
                );
                for (var axis = 0; axis < dimension; axis++)
                {
                    // The energy flux along the axis, against the direction of the phase along it.
                    hasBackwardWaves[axis] |=
                        direction[axis] * polarisation.Dot(Traction(polarisation, direction, Vec.Unit(axis))) < -1e-6 * modulus;
                }
            }
        }
    }

    public override double FastestSpeed { get; }

    public override double SlowestSpeed { get; }

    internal override Type Equation => typeof(Anisotropic);

    public static int[] ComponentsIn(int dimension) => dimension == 2 ? [0, 2, 4] : [0, 1, 2, 3, 4, 5];

    /// <summary>
    /// Whether some wave's energy and phase travel opposite ways along an axis, which a matched layer would amplify.
    /// </summary>
    public bool HasBackwardWaves(int axis) => hasBackwardWaves[axis];

    public override Vec Traction(Vec polarisation, Vec direction, Vec normal)
    {
        Span<double> traction = stackalloc double[3];
        var spread = dimension == 2 ? 2 : 1;
        for (var n = 0; n < Math.Pow(dimension, 4); n++)
        {
            var (i, j, k, l) = (
                n % dimension,
                n / dimension % dimension,
                n / dimension / dimension % dimension,
                n / dimension / dimension / dimension
            );
            traction[i] += stiffness[spread * i, spread * j, spread * k, spread * l] * normal[j] * polarisation[k] * direction[l];
        }

        return new Vec(traction[0], traction[1], traction[2]);
    }

    public override Matrix3 Impedance(Vec normal) =>
        Waves(normal)
            .Aggregate(default(Matrix3), (sum, wave) =>
                sum + Math.Sqrt(Density * wave.Modulus) * Matrix3.Outer(wave.Polarisation)
            );

    /// <summary>
    /// The upper triangle, by rows. The P factor acts on the mean normal stiffness, as it would in an isotropic solid.
    /// </summary>
    internal override double[] Moduli(double pFactor, double shearFactor)
    {
        var components = ComponentsIn(dimension);
        var extra = (pFactor - shearFactor) * components.Where(a => a < 3).Average(a => stiffness[a, a]);
        return
        [
            .. components.SelectMany(a =>
                components.Where(b => b >= a).Select(b => shearFactor * stiffness[a, b] + (b < 3 ? extra : 0))
            ),
        ];
    }

    /// <summary>The eigenvalues and vectors of Christoffel's matrix.</summary>
    private IEnumerable<(double Modulus, Vec Polarisation)> Waves(Vec direction)
    {
        Vec[] columns = [.. Enumerable.Range(0, dimension).Select(k => Traction(Vec.Unit(k), direction, direction))];
        var modes = Matrix<double>.Build.Dense(dimension, dimension, (i, k) => columns[k][i]).Evd(Symmetricity.Symmetric);
        return Enumerable
            .Range(0, dimension)
            .Select(mode => (modes.D[mode, mode], Vec.From(modes.EigenVectors.Column(mode).ToArray())));
    }

    /// <summary>Spread evenly over half the circle or sphere.</summary>
    private IEnumerable<Vec> Directions() =>
        dimension == 2
            ? Enumerable.Range(0, 360).Select(i => new Vec(double.CosPi(i / 360.0), double.SinPi(i / 360.0)))
            : Enumerable
                .Range(0, 2000)
                .Select(i => (Height: i / 1999.0, Turn: i * (3 - Math.Sqrt(5))))
                .Select(point =>
                    Math.Sqrt(1 - point.Height * point.Height) * new Vec(double.CosPi(point.Turn), double.SinPi(point.Turn))
                    + new Vec(0, 0, point.Height)
                );
}
