using System.Numerics;

namespace StreamSim.Validation.Exact;

internal static class Kjartansson
{
    /// <summary>The complex speed of constant Q, whose phase speed is v at a reference frequency in Hz.</summary>
    public static Complex Speed(double v, double q, Complex omega, double reference = 3) =>
        v
        * Math.Cos(Math.Atan(1 / q) / 2)
        * Complex.Pow(Complex.ImaginaryOne * omega / (2 * Math.PI * reference), Math.Atan(1 / q) / Math.PI);
}
