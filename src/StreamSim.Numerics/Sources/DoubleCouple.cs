using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Sources;

public static class DoubleCouple
{
    /// <summary>In N m.</summary>
    public static double MomentOf(double magnitude) => Math.Pow(10, 1.5 * magnitude + 9.1);

    /// <summary>
    /// M₀ (n s + s n) for a fault's normal n and slip s, with x east, y north and z up. In degrees, the strike turns clockwise
    /// from north, the fault dips to its right, and a rake of 90 is a thrust.
    /// </summary>
    public static Matrix3 Tensor(double strike, double dip, double rake, double moment)
    {
        var ((sinS, cosS), (sinD, cosD), (sinR, cosR)) = (
            double.SinCosPi(strike / 180),
            double.SinCosPi(dip / 180),
            double.SinCosPi(rake / 180)
        );
        var (along, right) = (new Vec(sinS, cosS), new Vec(cosS, -sinS));
        var (normal, slip) = (sinD * right + cosD * Vec.Unit(2), cosR * along + sinR * (sinD * Vec.Unit(2) - cosD * right));
        Vec Column(int axis) => moment * (normal[axis] * slip + slip[axis] * normal);
        return new Matrix3(Column(0), Column(1), Column(2));
    }
}
