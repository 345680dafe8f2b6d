using StreamSim.Cases.Reading;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Cases.Sheets;

internal static class LockingAdvice
{
    /// <summary>For degrees 1 and 2, the length in thicknesses beyond which locking adds an error of some percent.</summary>
    private static readonly double[] LongestElements = [0.1, 10];

    /// <summary>
    /// Warns of a plate whose elements lock in shear, which makes it too stiff however well they resolve its waves.
    /// </summary>
    public static void Report(Section mesh, WaveModel model)
    {
        var sheet = model.Immersed?.Model ?? model;
        if (!sheet.IsPlate || sheet.Degree > LongestElements.Length)
        {
            return;
        }

        var slenderness = Enumerable
            .Range(0, sheet.Mesh.ElementCount)
            .Max(element => sheet.Mesh.ShapeOf(element).Size.Longest / ((Plate)sheet.MaterialOf(element).Typical).Thickness);
        if (slenderness > LongestElements[sheet.Degree - 1])
        {
            mesh.Warn(
                "degree",
                $"plate elements of degree {sheet.Degree} that are {Wording.Number(slenderness, 2)} thicknesses long lock in "
                    + "shear, so the plate is too stiff; use degree 4 or more"
            );
        }
    }
}
