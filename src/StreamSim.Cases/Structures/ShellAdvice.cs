using System.Numerics;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Structures;

namespace StreamSim.Cases.Structures;

/// <summary>Warns when a spherical shell's series is cut or tapered within the modes that a smooth plane wave loads.</summary>
internal static class ShellAdvice
{
    /// <summary>
    /// The taper changes the motion about twice as much as the load, since the higher modes are the softer ones.
    /// </summary>
    private const double PoorTaper = 0.02;

    /// <param name="speed">The speed of sound in the outer fluid.</param>
    public static void Report(Section structure, SphericalShell shell, double speed, IEnumerable<StructureSource> sources)
    {
        var band = new BandAdvice(sources.Where(source => source.Type == "plane-wave"));
        double Ka(double hertz) => 2 * Math.PI * hertz * shell.Radius / speed;
        double MisfitOf(SphericalShell summed) => band.Misfit(hertz => LoadMissed(summed, Ka(hertz)));
        var truncation = MisfitOf(shell with { HasCesaroWeights = false });
        var wanted = Math.Ceiling(Ka(band.Highest)) + 2;
        if (truncation > BandAdvice.PoorMisfit)
        {
            structure.Warn(
                "modes",
                $"the modes 0 to {shell.LastMode} miss about {100 * truncation:F0}% of the wave's load, since it reaches "
                    + $"{band.Highest:G3} Hz; use modes = {wanted} and summation = plain"
            );
        }
        else if (MisfitOf(shell) is var tapered && tapered > PoorTaper)
        {
            structure.Warn(
                "summation",
                $"Cesàro weights suit a jump, and they change the response to this smooth wave by {100 * tapered:F0}% or more; "
                    + "use summation = plain"
            );
        }
    }

    /// <summary>
    /// The share of a plane wave's pressure on a fixed sphere that the shell's sum leaves out, in the L2 norm over the sphere.
    /// Mode n holds a power in proportion to (2n + 1) / |hₙ′(ka)|², which falls quickly once n passes ka.
    /// </summary>
    private static double LoadMissed(SphericalShell shell, double ka)
    {
        if (ka < 1e-3 || ka > 10 * (shell.LastMode + 10))
        {
            return ka < 1 ? 0 : 1;
        }

        // These are the spherical Hankel functions of orders n − 1 and n, without their common factor exp(−i ka) / ka.
        var previous = Complex.One;
        var hankel = Complex.ImaginaryOne;
        var total = 0.0;
        var missed = 0.0;
        for (var n = 0; n < ka + 12; n++)
        {
            var power = (2 * n + 1) / Math.Pow((previous - (n + 1) / ka * hankel).Magnitude, 2);
            total += power;
            missed += power * Math.Pow(1 - shell.ProbeWeight(n), 2);
            (previous, hankel) = (hankel, (2 * n + 1) / ka * hankel - previous);
        }

        return Math.Sqrt(missed / total);
    }
}
