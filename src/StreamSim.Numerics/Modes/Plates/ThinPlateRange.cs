using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Modes.Plates;

/// <summary>Kirchhoff's theory leaves out shear and rotary inertia, so its frequencies are too high in a thick plate.</summary>
internal static class ThinPlateRange
{
    private const double MostError = 0.05;

    /// <summary>Adds a doubt if Mindlin's plate is much slower at the wavenumber of some mode.</summary>
    public static ModeSet Checked(ModeSet set, Plate plate)
    {
        double ErrorOf(Mode mode)
        {
            var wavenumber = Math.Sqrt(mode.Omega.Real / Math.Sqrt(plate.Rigidity / plate.Inertia));
            return mode.Omega.Real / (wavenumber * plate.SpeedAt(wavenumber)) - 1;
        }

        var errors = set.Modes.Select(ErrorOf).ToList();
        var first = errors.FindIndex(error => error > MostError);
        return first < 0
            ? set
            : set.Doubting(
                $"the plate is too thick for thin-plate theory from mode {first + 1} on, "
                    + $"which is about {100 * errors[first]:F0}% too high; "
                    + "modes.method = spectral-elements includes shear and rotary inertia"
            );
    }
}
