namespace StreamSim.Cases.Inputs;

/// <summary>
/// A cell of a header that may stand for a column. What follows the name is a unit in "depth_m", but not in "rho_raw".
/// </summary>
/// <param name="Symbol">The unit in its usual spelling, or else whatever follows the name.</param>
/// <param name="IsUnit">Whether the symbol is empty, or a unit that suits the column.</param>
internal sealed record ColumnClaim(Column Column, Label Label, string Symbol, Unit Unit, bool IsUnit)
{
    /// <summary>Why the column cannot be read with this symbol; null if it can.</summary>
    public string? Fault =>
        IsUnit || Column.Measure is null || Column.Measure == Measure.Ratio ? null : Column.Measure.TryUnit(Symbol, out _);

    /// <summary>Whether the symbol is neither a unit nor in brackets, and so may be part of another column's name.</summary>
    public bool IsLoose =>
        !IsUnit && Label.Text.Length > Label.Name.Length && Label.Text[Label.Name.Length..].TrimStart() is not ['(' or '[', ..];

    /// <summary>Null if the label names none of the table's columns.</summary>
    public static ColumnClaim? Of(ColumnNames names, Label label)
    {
        if (names.Find(label) is not { } column)
        {
            return null;
        }

        var written = label.Unit.StartsWith("in ", StringComparison.OrdinalIgnoreCase) ? label.Unit[3..].Trim() : label.Unit;
        if (written.Length == 0 || (column.Measure is null && !column.IsLiteral))
        {
            return new ColumnClaim(column, label, written, Unit.Si, IsUnit: written.Length == 0);
        }

        // A plain number, such as a wavelet's value, may be of any kind, so the unit itself says which.
        if (column.Measure is null || column.Measure == Measure.Ratio)
        {
            var symbol = Measure.Ratio.UsualSymbol(written) ?? written;
            var unit = Measure.AnyUnit(symbol);
            return new ColumnClaim(column, label, symbol, unit ?? Unit.Si, IsUnit: unit is not null);
        }

        var usual = column.Measure.UsualSymbol(written) ?? written;
        var fault = column.Measure.TryUnit(usual, out var size);
        return new ColumnClaim(column, label, usual, size, IsUnit: fault is null);
    }

    /// <summary>The one of several cells that is meant for their column; null if that cannot be told.</summary>
    public static ColumnClaim? Choose(List<ColumnClaim> rivals)
    {
        var best = rivals.Exists(claim => claim.IsUnit) ? rivals.FindAll(claim => claim.IsUnit) : rivals;
        if (best.Count == 1)
        {
            return best[0];
        }

        bool IsCalled(ColumnClaim claim, string name) => claim.Label.Name.Equals(name, StringComparison.OrdinalIgnoreCase);
        var isOneQuantityInSeveralUnits =
            best.TrueForAll(claim => claim.IsUnit && IsCalled(claim, best[0].Label.Name))
            && best.DistinctBy(claim => claim.Symbol).Count() == best.Count;
        if (isOneQuantityInSeveralUnits)
        {
            return best.Find(claim => claim.Symbol.Length == 0) ?? best[0];
        }

        // Of "name" and "id", the first is the name.
        var usual = best.FindAll(claim => claim.Column.Measure is null && IsCalled(claim, claim.Column.Name));
        return usual.Count == 1 ? usual[0] : null;
    }
}
