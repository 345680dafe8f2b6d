namespace StreamSim.Cases.Inputs;

/// <summary>Histories from a user's table, whose header names them as a CSV export does.</summary>
/// <param name="Times">Increasing, but not necessarily evenly.</param>
public sealed record ObservedTraces(double[] Times, IReadOnlyDictionary<string, double[]> Traces)
{
    /// <summary>Returns null if the table has errors, which are then in the diagnostics.</summary>
    /// <param name="wanted">Labels such as h1.p, each with the SI unit that it is in. The table may have any of them.</param>
    public static ObservedTraces? Read(string path, IEnumerable<(string Label, string Unit)> wanted, Diagnostics diagnostics) =>
        diagnostics.Attempt(() =>
        {
            var file = new InputFiles(path, new SharedSetup()).Read(path, new Origin(path), Limits.TableBytes);
            var time = new Column("time t", Measure.Time);
            Column[] columns =
            [
                .. wanted.Select(trace => new Column(trace.Label, Measure.Of(trace.Unit) ?? Measure.Ratio, IsOptional: true)
                {
                    IsLiteral = true,
                }),
            ];
            var table = new Table(new TableFile(file, Units: []), diagnostics, [time, .. columns]);
            return table.Rows.Count < 2
                ? throw new InputException(file.Origin, "a trace needs at least two rows")
                : new ObservedTraces(
                    table.Increasing(time),
                    columns.Where(table.Has).ToDictionary(column => column.Name, table.Values)
                );
        });
}
