namespace StreamSim.Cases.Inputs;

/// <summary>The unit that a case gives for a column of a table.</summary>
/// <param name="Column">Any of the column's names.</param>
/// <param name="Report">Reports on the key of the case that gives the unit.</param>
internal sealed record StatedUnit(string Column, string Symbol, Action<Severity, string> Report);

/// <summary>A file that holds a table, with the units that the case gives for its columns.</summary>
internal sealed record TableFile(InputFile Input, IReadOnlyList<StatedUnit> Units)
{
    public Origin Origin => Input.Origin;
}
