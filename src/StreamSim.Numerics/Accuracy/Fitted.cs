namespace StreamSim.Numerics.Accuracy;

/// <summary>
/// The constants of <see cref="MisfitForecast"/> that theory leaves open. They were fitted to convergence studies of the
/// validation's model families, on other seeds than those of its rows.
/// </summary>
internal static class Fitted
{
    /// <summary>A sound or P wave drifts this many times as much as the leading term of its dispersion says.</summary>
    public const double Drift = 1.5;

    /// <summary>The factor on (vp / vs)² − 1 in the extra drift of an oblique shear wave.</summary>
    public const double ShearStiffening = 2;

    /// <summary>The factor on (vp / vs)² − 1 in the extra drift of a Rayleigh wave.</summary>
    public const double SurfaceStiffening = 0.7;

    /// <summary>A triangle resolves waves as a square of this share of its longest edge does.</summary>
    public const double TriangleSize = 0.64;

    /// <summary>The weight of the second term of the interpolation error, which is all that is left at a node.</summary>
    public const double NextOrder = 3;

    /// <summary>The share of the energy that a reflection turns from one kind of wave into the other.</summary>
    public const double Conversion = 0.05;

    /// <summary>The share of the energy that is sent along a node of a radiation pattern.</summary>
    public const double NodalLeak = 1e-4;

    /// <summary>The least radiation pattern of a source's own interpolation error.</summary>
    public const double StrayRadiation = 0.02;

    /// <summary>The relative error at a point source itself.</summary>
    public const double NearField = 0.5;

    /// <summary>The share of a singular corner's error that reaches a receiver.</summary>
    public const double Corner = 0.3;

    /// <summary>The second-order error in time of an open side, as a share of leapfrog's error in frequency.</summary>
    public const double OpenSide = 0.1;

    /// <summary>The echo from the elements of an absorbing layer.</summary>
    public const double LayerEcho = 3e-5;
}
