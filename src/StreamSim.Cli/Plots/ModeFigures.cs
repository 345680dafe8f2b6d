using ScottPlot;
using StreamSim.Cli.Terminal;
using StreamSim.Store.Modes;

namespace StreamSim.Cli.Plots;

/// <summary>The frequencies of a run's modes, or its dispersion curves.</summary>
internal static class ModeFigures
{
    public static Task<Figure> OverviewAsync(ModeTable table) =>
        table.HasCurves || table.Run.Manifest.Snapshots is not { Frames.Count: > 0 }
            ? Task.FromResult(Frequencies(table))
            : ShapeFigures.DrawAsync(table, null, []);

    public static Figure Frequencies(ModeTable table)
    {
        if (table.HasCurves)
        {
            return Curves(
                TraceFigures.Title(table.Run, "dispersion curves"),
                [.. table.Rows.GroupBy(row => row.Mode, (mode, rows) => ($"mode {mode}", mode - 1, rows.ToList()))]
            );
        }

        var measures = ModeTable.Measures.Where(measure => table.Rows.Any(row => measure.Of(row) != 0)).ToList();
        var figure = new Figure(TraceFigures.Title(table.Run, "natural frequencies"), 1, measures.Count > 1 ? 300 : 460);
        foreach (var (name, unit, of) in measures)
        {
            var (factor, prefixed) = unit == "Hz" ? Format.Prefixed(table.Rows.Max(of), unit) : (1, unit);
            var panel = figure.AddPanel("mode", Format.Axis(name, prefixed));
            panel.Add.Markers(
                table.Rows.Select(row => new Coordinates(row.Mode, of(row) / factor)).ToArray(),
                MarkerShape.FilledCircle,
                8,
                Figure.Palette[0]
            );
            panel.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic { IntegerTicksOnly = true };
            panel.Axes.SetLimits(
                table.Rows[0].Mode - 0.7,
                table.Rows[^1].Mode + 0.7,
                0,
                1.08 * table.Rows.Max(row => Math.Abs(of(row))) / factor
            );
        }

        return figure;
    }

    /// <summary>The curves of a few members, a colour to each.</summary>
    public static Figure Curves(CampaignChoice choice, IReadOnlyDictionary<string, ModeTable> tables)
    {
        var members = Figure.Spread(choice.Members, Figure.Palette.Length);
        return Curves(
            choice.Title(
                "dispersion curves",
                members.Count < choice.Members.Count ? $"{members.Count} of {choice.Members.Count:N0} members" : ""
            ),
            [
                .. members.SelectMany(
                    (member, colour) =>
                        tables[member.Run.Id]
                            .Rows.GroupBy(row => row.Mode)
                            .Select(
                                (rows, branch) =>
                                    (
                                        branch > 0 ? "" : Format.Short(choice.Campaign.Describe(member.Member), 40),
                                        colour,
                                        rows.ToList()
                                    )
                            )
                ),
            ]
        );
    }

    private static Figure Curves(string title, List<(string Label, int Colour, List<ModeRow> Rows)> curves)
    {
        var (figure, (hertz, unit)) = (
            new Figure(title, 1, 340),
            Format.Prefixed(curves.Max(curve => curve.Rows.Max(row => row.Frequency)), "Hz")
        );
        foreach (var isPhase in (bool[])[true, false])
        {
            var panel = figure.AddPanel($"frequency ({unit})", $"{(isPhase ? "phase" : "group")} speed (m/s)");
            foreach (var (label, colour, rows) in curves)
            {
                var line = panel.Add.Scatter(
                    rows.ConvertAll(row => new Coordinates(
                        row.Frequency / hertz,
                        (isPhase ? row.PhaseSpeed : row.GroupSpeed) ?? 0
                    )),
                    Figure.Palette[colour % Figure.Palette.Length]
                );
                (line.LineWidth, line.MarkerSize, line.LegendText) = (
                    1.6f,
                    rows.Count > 60 ? 0 : 5,
                    isPhase && colour < Figure.Palette.Length ? label : ""
                );
            }

            panel.Axes.Margins(0.02, 0.02, 0.06, isPhase ? 0.2 : 0.06);
        }

        return figure;
    }
}
