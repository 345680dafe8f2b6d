using StreamSim.Numerics.Equations;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Materials;

/// <summary>A thin, flat body on a 2D mesh, which moves across its plane.</summary>
public abstract record Sheet(double Density, double Thickness) : Medium(Density)
{
    /// <summary>The mass per area.</summary>
    public override double Inertia => Density * Thickness;
}

/// <param name="Tension">In N/m.</param>
public sealed record Membrane(double Density, double Thickness, double Tension) : Sheet(Density, Thickness)
{
    public override double FastestSpeed => Math.Sqrt(Tension / Inertia);

    public override double SlowestSpeed => FastestSpeed;

    internal override Type Equation => typeof(Antiplane);

    public override Vec Traction(Vec polarisation, Vec direction, Vec normal) =>
        new(Tension * polarisation.X * direction.Dot(normal), 0);

    internal override double[] Moduli(double pFactor, double shearFactor) => [Tension, Tension, 0];
}

/// <summary>
/// A Reissner-Mindlin plate. It needs double precision: rounding rings at its shear frequency, which in a thin plate is so high
/// that single precision drowns the acceleration.
/// </summary>
public sealed record Plate(double Density, double Thickness, double Young, double Poisson, double ShearFactor)
    : Sheet(Density, Thickness)
{
    /// <summary>In Hz. Bending waves are shortest at the top of the band, so their speed there sizes the mesh.</summary>
    public double HighestFrequency { get; init; } = 1e30;

    /// <summary>The η of a stiffness that is multiplied by 1 + iη, which a transient study cannot have.</summary>
    public double LossFactor { get; init; }

    /// <summary>D = E δ³ / 12 (1 − ν²).</summary>
    public double Rigidity => Young * Math.Pow(Thickness, 3) / (12 * (1 - Poisson * Poisson));

    /// <summary>S = k G δ.</summary>
    public double ShearStiffness => ShearFactor * Young / (2 + 2 * Poisson) * Thickness;

    public double RotaryInertia => Inertia * Thickness * Thickness / 12;

    public override double FastestSpeed => Math.Sqrt(Rigidity / RotaryInertia);

    /// <summary>From the larger root k² of (D k² + S − I ω²)(S k² − m ω²) = S² k².</summary>
    public override double SlowestSpeed
    {
        get
        {
            var (bending, shear) = (RotaryInertia / Rigidity, Inertia / ShearStiffness);
            var thin = Math.Sqrt(Inertia / Rigidity) / (2 * Math.PI * HighestFrequency);
            return 1 / Math.Sqrt((bending + shear) / 2 + double.Hypot((bending - shear) / 2, thin));
        }
    }

    internal override Type Equation => typeof(Plate);

    /// <summary>Only open sides and plane waves ask for it, and a plate has neither.</summary>
    public override Vec Traction(Vec polarisation, Vec direction, Vec normal) => throw new NotSupportedException();

    /// <summary>The smaller root ω² of the same equation.</summary>
    public override double SpeedAt(double wavenumber)
    {
        var square = wavenumber * wavenumber;
        var (sum, product) = (
            (Rigidity * square + ShearStiffness) / RotaryInertia + ShearStiffness * square / Inertia,
            Rigidity * ShearStiffness * square * square / (RotaryInertia * Inertia)
        );
        return Math.Sqrt(2 * product / (sum + Math.Sqrt(sum * sum - 4 * product)) / square);
    }

    internal override double[] Moduli(double pFactor, double shearFactor) =>
        [Rigidity * Poisson, Rigidity * (1 - Poisson) / 2, ShearStiffness];
}
