using System.Numerics;
using MathNet.Numerics;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Validation.Exact;

/// <summary>
/// The displacement at the surface of layered ground, from a moment tensor below the origin. It is the sum of plane waves
/// u(x) = ∬ û(k) exp(ik·x) d²k / 4π², which is exact over the direction of k and takes the trapezoidal rule over its length.
/// </summary>
/// <param name="receivers">Places on the surface.</param>
/// <param name="duration">The time after the source begins for which histories made from the responses must be right.</param>
/// <param name="refinement">Divides the step in wavenumber, and multiplies the largest wavenumber.</param>
internal sealed class WavenumberIntegral(
    LayeredHalfSpace ground,
    Matrix3 moment,
    double sourceDepth,
    IReadOnlyList<Vec> receivers,
    double duration,
    double refinement = 1
)
{
    /// <summary>The Cartesian components of û hold harmonics of the direction up to the third.</summary>
    private const int HighestHarmonic = 3;

    /// <summary>Evanescent waves are summed until they decay by so many factors of e on their way to the surface.</summary>
    private const double DecayLengths = 20;

    /// <summary>
    /// The integrand is k G(k) with G even, so the trapezoidal rule lacks the Euler-Maclaurin terms Δk² G(0) / 12 and
    /// −Δk⁴ G″(0) / 240. These are the weights of G(0) and G(Δk) that supply them, in units of Δk².
    /// </summary>
    private static readonly double[] EndCorrections = [1.0 / 12 + 1.0 / 120, -1.0 / 120];

    /// <summary>So many directions determine every harmonic.</summary>
    private static readonly double[] Azimuths =
    [
        .. Enumerable.Range(0, 2 * HighestHarmonic + 1).Select(index => 2 * Math.PI * index / (2 * HighestHarmonic + 1)),
    ];

    /// <summary>
    /// A step Δk acts as if the source were repeated on rings 2π / Δk apart. They are put three times as far off as is needed to
    /// keep their first waves from the receivers, which also makes the error at k = 0 small.
    /// </summary>
    private readonly double step =
        2 * Math.PI / (3 * refinement * (receivers.Max(place => place.Length) + duration * ground.Rocks.Max(rock => rock.Vp)));

    /// <summary>The weights of the quadrature by wavenumber, receiver and direction. They serve every frequency.</summary>
    private readonly List<Complex[][]> weights = [];

    /// <summary>The x, y and z components at each receiver in turn. The frequency must lie below the real axis.</summary>
    public Complex[] Displacements(Complex omega)
    {
        // Every wave is evanescent beyond the slowest shear wave, and no Rayleigh or Love wave is a third slower than that.
        var largest = refinement * (1.5 * Math.Abs(omega.Real) / ground.Rocks.Min(rock => rock.Vs) + DecayLengths / sourceDepth);
        var sums = new Complex[3 * receivers.Count];
        for (var index = 0; index * step <= largest; index++)
        {
            if (index == weights.Count)
            {
                weights.Add([.. receivers.Select(place => WeightsAt(index, place))]);
            }

            var k = index * step;
            var inPlane = ground.InPlane(omega, k, sourceDepth);
            var antiplane = ground.Antiplane(omega, k, sourceDepth);
            for (var direction = 0; direction < Azimuths.Length; direction++)
            {
                var (x, y, z) = PlaneWave(k, Azimuths[direction], inPlane, antiplane);
                for (var receiver = 0; receiver < receivers.Count; receiver++)
                {
                    var weight = weights[index][receiver][direction];
                    sums[3 * receiver] += weight * x;
                    sums[3 * receiver + 1] += weight * y;
                    sums[3 * receiver + 2] += weight * z;
                }
            }
        }

        return sums;
    }

    /// <summary>
    /// The surface displacement û of one plane wave. The stress σ − Mδ is in balance, and its traction holds no δ. With r along
    /// the wave and t across it, that makes the displacement jump by (M_rz / μ, M_tz / μ, M_zz / (λ + 2μ)), and the traction by
    /// ik (M_rr − λ M_zz / (λ + 2μ), M_rt, 0).
    /// </summary>
    private (Complex X, Complex Y, Complex Z) PlaneWave(double k, double azimuth, JumpResponse inPlane, JumpResponse antiplane)
    {
        var rock = ground.HalfSpace;
        var ik = new Complex(0, k);
        var (sin, cos) = Math.SinCos(azimuth);
        var along = new Vec(cos, sin);
        var across = new Vec(-sin, cos);
        var opening = moment.C.Z / (rock.Lambda + 2 * rock.Mu);

        var fromSlip = inPlane.PerDisplacement.Times(along.Dot(moment.C) / rock.Mu, opening);
        var fromLoad = inPlane.PerTraction.Times(ik * (along.Dot(moment * along) - rock.Lambda * opening), 0);
        var radial = fromSlip.First + fromLoad.First;
        var transverse =
            antiplane.PerDisplacement.A * across.Dot(moment.C) / rock.Mu
            + antiplane.PerTraction.A * ik * across.Dot(moment * along);
        return (cos * radial - sin * transverse, sin * radial + cos * transverse, fromSlip.Second + fromLoad.Second);
    }

    /// <summary>
    /// The weight of each direction. By the Jacobi-Anger expansion, exp(ikr cos ψ) = J₀(kr) + 2 Σ iᵐ Jₘ(kr) cos mψ, and the
    /// terms beyond the harmonics of û add nothing to the integral.
    /// </summary>
    private Complex[] WeightsAt(int index, Vec place)
    {
        var k = index * step;
        var measure = (index + EndCorrections.ElementAtOrDefault(index)) * step * step / (2 * Math.PI * Azimuths.Length);
        var bearing = Math.Atan2(place.Y, place.X);
        var sums = new Complex[Azimuths.Length];
        var power = Complex.One;
        for (var m = 0; m <= HighestHarmonic; m++)
        {
            var term = (m == 0 ? 1 : 2) * measure * power * SpecialFunctions.BesselJ(m, k * place.Length);
            for (var direction = 0; direction < sums.Length; direction++)
            {
                sums[direction] += term * Math.Cos(m * (Azimuths[direction] - bearing));
            }

            power *= Complex.ImaginaryOne;
        }

        return sums;
    }
}
