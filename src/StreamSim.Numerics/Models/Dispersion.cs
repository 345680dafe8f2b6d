using MathNet.Numerics;

namespace StreamSim.Numerics.Models;

/// <summary>
/// How wrong a mesh makes the speed of a wave, to leading order in kh, with k the wavenumber and h the element size.
/// </summary>
public static class Dispersion
{
    /// <summary>A frequency counts as resolved while its speed is this close.</summary>
    private const double ResolvedError = 0.01;

    /// <summary>The relative error in speed at degree r is (r! / (2r)!)² (kh)^2r / (2r (2r + 1)).</summary>
    public static double SpeedError(int degree, double kh) =>
        Math.Pow(SpecialFunctions.Factorial(degree) / SpecialFunctions.Factorial(2 * degree), 2)
        * Math.Pow(kh, 2 * degree)
        / (2 * degree * (2 * degree + 1));

    /// <summary>The most wavelengths that an element can span: about one at degree 4.</summary>
    public static double WavelengthsPerElement(int degree) =>
        Math.Pow(ResolvedError / SpeedError(degree, 1), 0.5 / degree) / (2 * Math.PI);
}
