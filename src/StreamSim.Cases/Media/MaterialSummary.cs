using StreamSim.Numerics.Materials;

namespace StreamSim.Cases.Media;

/// <summary>A material's values in words, for the readback.</summary>
internal static class MaterialSummary
{
    /// <param name="least">The medium with the least value of each property.</param>
    /// <param name="most">The medium with the greatest.</param>
    public static string Of(Medium least, Medium most)
    {
        string Range(Func<Medium, double> value) => Wording.Range(value(least), value(most));
        var (fastest, slowest) = (Range(medium => medium.FastestSpeed), Range(medium => medium.SlowestSpeed));
        var kind = least switch
        {
            Fluid => $"acoustic, vp {fastest} m/s",
            IsotropicSolid => $"elastic, vp {fastest} m/s, vs {slowest} m/s",
            AntiplaneSolid when fastest == slowest => $"elastic, vs {slowest} m/s",
            Plate plate =>
                $"plate, {Wording.Number(plate.Thickness)} m thick, Young's modulus {Wording.Number(plate.Young / 1e9)} GPa",
            Membrane membrane => $"membrane, {Wording.Number(membrane.Thickness)} m thick, speed {fastest} m/s",
            _ => $"anisotropic, speeds {Wording.Range(least.SlowestSpeed, most.FastestSpeed)} m/s",
        };
        var losses = "";
        if (least.Quality is { } quality)
        {
            losses += least is AntiplaneSolid ? "" : $", qp {Range(medium => medium.Quality!.Qp)}";
            losses += least is Fluid ? "" : $", qs {Range(medium => medium.Quality!.Qs)}";
            losses += $", speeds at {Wording.Number(quality.ReferenceFrequency)} Hz";
        }

        return $"{kind}, density {Range(medium => medium.Density)} kg/m³{losses}";
    }
}
