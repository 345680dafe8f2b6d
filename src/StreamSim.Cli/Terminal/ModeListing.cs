using StreamSim.Store.Modes;
using StreamSim.Store.Runs;

namespace StreamSim.Cli.Terminal;

/// <summary>A run's modes as a table, or its dispersion curves as a line each.</summary>
internal static class ModeListing
{
    private const int MostRows = 30;

    public static void Write(StoredRun run, TextWriter output)
    {
        var table = ModeTable.ReadAsync(run).GetAwaiter().GetResult();
        var modes = table.Rows.OrderBy(row => (row.Mode, row.Frequency)).GroupBy(row => row.Mode).ToList();
        string[] Row(IGrouping<int, ModeRow> mode) =>
            (mode.First(), mode.Last()) is var (first, last) && table.HasCurves
                ?
                [
                    $"{mode.Key}",
                    $"{mode.Count()}",
                    $"{first.Frequency:G6} to {last.Frequency:G6}",
                    $"{first.PhaseSpeed:G6} to {last.PhaseSpeed:G6}",
                ]
                : [$"{mode.Key}", $"{first.Frequency:G7}", $"{first.Decay:G5}", $"{first.Residual:0e0}"];
        Format.Table(
            modes
                .Take(MostRows)
                .Select(Row)
                .Prepend(
                    table.HasCurves
                        ? ["mode", "points", "frequency (Hz)", "phase speed (m/s)"]
                        : ["mode", "frequency (Hz)", "decay (1/s)", "residual"]
                ),
            "  ",
            output
        );
        string[] remarks =
        [
            modes.Count > MostRows ? $"  and {modes.Count - MostRows:N0} more\n" : "",
            run.Summary.ZeroModes is > 0 and var zeros
                ? $"  {Format.Count(zeros, "rigid or constant mode")} at zero frequency left out\n"
                : "",
        ];
        output.Write(string.Concat(remarks));
    }
}
