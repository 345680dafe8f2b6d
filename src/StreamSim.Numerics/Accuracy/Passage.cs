using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Accuracy;

/// <summary>The kinds of wave that a forecast follows. In a fluid, all three are the sound wave.</summary>
internal enum WaveKind
{
    Compressional,
    Shear,
    Surface,
}

/// <summary>A wave's passage through one element in one direction.</summary>
internal readonly record struct Passage(ElementShape Shape, Medium Medium, WaveKind Kind, Vec Direction)
{
    /// <summary>A Rayleigh wave's speed over the shear speed, in a typical solid.</summary>
    private const double RayleighShare = 0.92;

    public double Speed =>
        Kind switch
        {
            WaveKind.Compressional => Medium.FastestSpeed,
            WaveKind.Surface when HasTwoSpeeds => RayleighShare * Medium.SlowestSpeed,
            _ => Medium.SlowestSpeed,
        };

    /// <summary>1 / Q, or zero without losses.</summary>
    public double Loss => Medium.Quality is { } quality ? 1 / (Kind == WaveKind.Compressional ? quality.Qp : quality.Qs) : 0;

    private bool HasTwoSpeeds => Medium.Phase == Phase.Solid && Medium is not AntiplaneSolid;

    /// <summary>The time in which the wave's phase crosses the element along one of its reference axes.</summary>
    public double Crossing(int axis)
    {
        if (Shape.IsTriangle)
        {
            return axis == 0 ? Fitted.TriangleSize * Shape.Size.Longest / Speed : 0;
        }

        // A Rayleigh wave also decays across its path, at most 0.85 times as fast as its phase turns along it.
        var edge = LeadingEdge(axis);
        var across = Kind == WaveKind.Surface && HasTwoSpeeds ? 0.85 * edge.Cross(Direction).Length * Math.Abs(Upright(edge)) : 0;
        return Math.Max(Math.Abs(edge.Dot(Direction)), across) / Speed;
    }

    /// <summary>
    /// The relative error in speed at the angular frequency ω is this times ω to twice the degree. On a tensor-product element
    /// each axis adds its own one-dimensional error, so a wave along a diagonal is far more exact than one along an axis.
    /// </summary>
    public double SpeedError(int degree, double cells)
    {
        var error = 0.0;
        for (var axis = 0; axis < Shape.Dimension; axis++)
        {
            var crossing = Crossing(axis);
            var share = Shape.IsTriangle ? 1 : Math.Pow(crossing * Speed / LeadingEdge(axis).Length, 2);
            error += share * Stiffening(share) * Dispersion.SpeedError(degree, cells * crossing);
        }

        return error;
    }

    /// <summary>Of the element's edges along an axis, the one that spans the most phase. Errors grow so fast that it decides.</summary>
    private Vec LeadingEdge(int axis)
    {
        var leading = 2 * Shape.Jacobian(default)[axis];
        for (var corner = 0; Shape.Kind != ShapeKind.Brick && corner < 1 << Shape.Dimension; corner++)
        {
            var xi = new Vec(2 * (corner & 1) - 1, (corner & 2) - 1, Shape.Dimension == 3 ? (corner & 4) / 2 - 1 : 0);
            var edge = 2 * Shape.Jacobian(xi.With(axis, 0))[axis];
            leading = Math.Abs(edge.Dot(Direction)) > Math.Abs(leading.Dot(Direction)) ? edge : leading;
        }

        return leading;
    }

    private double Upright(Vec edge) => edge[Shape.Dimension - 1] / edge.Length;

    /// <summary>
    /// A shear wave that is oblique to the elements also strains them along their axes, which the larger P modulus resists.
    /// </summary>
    /// <param name="share">The squared cosine between the wave's direction and the axis.</param>
    private double Stiffening(double share)
    {
        if (!HasTwoSpeeds || Kind == WaveKind.Compressional)
        {
            return Fitted.Drift;
        }

        var excess = Math.Pow(Medium.FastestSpeed / Medium.SlowestSpeed, 2) - 1;
        return 1 + excess * (Kind == WaveKind.Surface ? Fitted.SurfaceStiffening : Fitted.ShearStiffening * (1 - share));
    }
}
