using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Materials;

/// <summary>An elastic tensor as a symmetric matrix in Voigt's order xx, yy, zz, yz, xz, xy, in Pa.</summary>
public sealed class Stiffness(Func<int, int, double> entry)
{
    private static readonly (int I, int J)[] Pairs = [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)];

    private readonly Matrix<double> voigt = Matrix<double>.Build.Dense(6, 6, (a, b) => entry(Math.Min(a, b), Math.Max(a, b)));

    public double this[int a, int b] => voigt[a, b];

    public double this[int i, int j, int k, int l] => voigt[i == j ? i : 6 - i - j, k == l ? k : 6 - k - l];

    /// <summary>
    /// Transverse isotropy about z, from the speeds along that axis and Thomsen's ε, δ and γ. NaN if δ is too negative.
    /// </summary>
    public static Stiffness Thomsen(double density, double vp, double vs, double epsilon, double delta, double gamma)
    {
        var (c33, c44) = (density * vp * vp, density * vs * vs);
        var (c11, c66) = (c33 * (1 + 2 * epsilon), c44 * (1 + 2 * gamma));
        var c13 = Math.Sqrt((c33 - c44) * (c33 * (1 + 2 * delta) - c44)) - c44;
        return new Stiffness(
            (a, b) =>
                (a, b) switch
                {
                    (0, 0) or (1, 1) => c11,
                    (2, 2) => c33,
                    (3, 3) or (4, 4) => c44,
                    (5, 5) => c66,
                    (0, 1) => c11 - 2 * c66,
                    (0, 2) or (1, 2) => c13,
                    _ => 0,
                }
        );
    }

    /// <summary>
    /// Leans the material's z axis towards +x by the tilt, then turns it about z, from x towards y. In radians.
    /// </summary>
    public Stiffness Rotated(double tilt, double azimuth)
    {
        var ((sinT, cosT), (sinA, cosA)) = (Math.SinCos(tilt), Math.SinCos(azimuth));
        var axes = new Matrix3(
            new Vec(cosT * cosA, cosT * sinA, -sinT),
            new Vec(-sinA, cosA),
            new Vec(sinT * cosA, sinT * sinA, cosT)
        );
        return new Stiffness(
            (a, b) =>
                Enumerable
                    .Range(0, 81)
                    .Sum(n =>
                    {
                        var (p, q, r, s) = (n % 3, n / 3 % 3, n / 9 % 3, n / 27);
                        return axes[p][Pairs[a].I]
                            * axes[q][Pairs[a].J]
                            * axes[r][Pairs[b].I]
                            * axes[s][Pairs[b].J]
                            * this[p, q, r, s];
                    })
        );
    }

    /// <summary>Whether every strain made of these Voigt components stores energy.</summary>
    public bool IsPositiveDefinite(params int[] components)
    {
        var block = Matrix<double>.Build.Dense(components.Length, components.Length, (a, b) =>
            voigt[components[a], components[b]]
        );
        return block.ForAll(double.IsFinite)
            && block.Evd(Symmetricity.Symmetric).D.Diagonal() is var values
            && values.Minimum() > 1e-9 * values.Maximum();
    }
}
