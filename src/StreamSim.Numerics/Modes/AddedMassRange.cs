namespace StreamSim.Numerics.Modes;

/// <summary>How one wet mode moves the fluid.</summary>
/// <param name="Share">The fluid's share of the mode's kinetic energy.</param>
/// <param name="Depth">The added mass as the thickness of a layer of fluid: about one over the mode's wavenumber.</param>
/// <param name="PanelError">An estimate of the relative error in the added mass that the panels' size causes.</param>
internal readonly record struct FluidLoading(double Share, double Depth, double PanelError);

/// <summary>Judges whether an added mass, on the panels that it was given, holds for some modes.</summary>
internal static class AddedMassRange
{
    private const double MostError = 0.04;

    /// <summary>
    /// Returns a doubt about the first mode whose frequency may be far off, or null. Compressibility changes the added mass by
    /// about (ω × depth / c)², and a change in the mass moves the frequency by half as much times the fluid's share.
    /// </summary>
    /// <param name="remedy">How to get more panels.</param>
    public static string? Doubt(IEnumerable<(double Omega, FluidLoading Loading)> modes, double soundSpeed, string remedy)
    {
        foreach (var (index, (omega, loading)) in modes.Index())
        {
            var compression = Math.Pow(omega * loading.Depth / soundSpeed, 2);
            var error = loading.Share * (compression + loading.PanelError) / 2;
            if (error > MostError)
            {
                var verdict = $"distrust the modes from {index + 1} on, since that one may be {100 * error:F0}% off";
                return compression > loading.PanelError
                    ? $"added mass takes the fluid as incompressible, and its waves are too short for that; {verdict}"
                    : $"the panels are too large for the added mass; {verdict}; {remedy}";
            }
        }

        return null;
    }
}
