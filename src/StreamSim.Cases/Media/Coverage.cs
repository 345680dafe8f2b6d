namespace StreamSim.Cases.Media;

/// <summary>Compares the extent of a table or grid along one axis with the extent of the material that it describes.</summary>
/// <param name="Axis">The coordinate's name, such as "depth" or "x".</param>
internal sealed record Coverage(string Axis, (double From, double To) File, (double From, double To) Material)
{
    private const double MetresInKilometre = 1000;

    /// <summary>The share of the material's extent that the file covers.</summary>
    private double Covered => ShareCoveredBy(File.From, File.To);

    /// <summary>Null if the file covers the material.</summary>
    /// <param name="kind">"table" or "grid".</param>
    /// <param name="inKilometres">How the user would say that the file's extent is in km.</param>
    public (Severity Severity, string Message)? Advice(string kind, string inKilometres)
    {
        if (Covered >= 0.98 || File.From == File.To)
        {
            return null;
        }

        var fact =
            $"the {kind} covers {Axis} {Wording.Range(File.From, File.To)} m, but the material spans "
            + $"{Wording.Range(Material.From, Material.To)} m, so {Wording.Percent(1 - Covered)} of it takes the values at the {kind}'s ends";
        if (Covered >= 0.25)
        {
            return (Severity.Note, fact);
        }

        var hint = "";
        if (ShareCoveredBy(MetresInKilometre * File.From, MetresInKilometre * File.To) > 0.25 && Covered < 0.05)
        {
            hint = $"; if km is meant, {inKilometres}";
        }
        else if (ShareCoveredBy(-File.To, -File.From) > 0.5)
        {
            hint = "; check the sign: z runs up, and depth runs down from the top of the mesh";
        }

        return (Severity.Warning, fact + hint);
    }

    private double ShareCoveredBy(double from, double to) =>
        Math.Max(0, Math.Min(to, Material.To) - Math.Max(from, Material.From)) / (Material.To - Material.From);
}
