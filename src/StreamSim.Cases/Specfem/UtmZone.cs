using System.Numerics;

namespace StreamSim.Cases.Specfem;

/// <summary>A zone of the Universal Transverse Mercator projection on WGS 84; negative in the southern hemisphere.</summary>
internal readonly record struct UtmZone(int Number)
{
    private const double Radius = 6_378_137,
        Flattening = 1 / 298.257223563,
        Scale = 0.9996;

    /// <summary>
    /// Krüger's series in the third flattening, to its third power, which is good to a millimetre. Null for a place far from the
    /// zone.
    /// </summary>
    public (double Easting, double Northing)? Project(double latitude, double longitude)
    {
        const double N = Flattening / (2 - Flattening);
        var fromMeridian = Math.IEEERemainder(longitude - (6 * Math.Abs(Number) - 183), 360);
        if (Math.Abs(latitude) > 89 || Math.Abs(longitude) > 360 || Math.Abs(fromMeridian) > 30)
        {
            return null;
        }

        var (sine, lambda, eccentricity) = (
            double.SinPi(latitude / 180),
            double.DegreesToRadians(fromMeridian),
            2 * Math.Sqrt(N) / (1 + N)
        );
        var conformal = Math.Sinh(Math.Atanh(sine) - eccentricity * Math.Atanh(eccentricity * sine));
        var sphere = new Complex(
            Math.Atan2(conformal, Math.Cos(lambda)),
            Math.Atanh(Math.Sin(lambda) / double.Hypot(1, conformal))
        );
        double[] alphas = [N / 2 - 2 * N * N / 3 + 5 * N * N * N / 16, 13 * N * N / 48 - 3 * N * N * N / 5, 61 * N * N * N / 240];
        var plane =
            Scale
            * Radius
            / (1 + N)
            * (1 + N * N / 4)
            * alphas.Select((alpha, j) => alpha * Complex.Sin(2 * (j + 1) * sphere)).Aggregate(sphere, Complex.Add);
        return (500_000 + plane.Imaginary, (Number < 0 ? 10_000_000 : 0) + plane.Real);
    }
}
