using ScottPlot;
using StreamSim.Cli.Terminal;
using StreamSim.Store.Traces;

namespace StreamSim.Cli.Plots;

/// <summary>Steady profiles against x, a panel for each quantity and one for the cells' sizes.</summary>
internal static class ProfileFigure
{
    /// <param name="profiles">Each with all its channels, of which x is the first, and its name in the legend.</param>
    public static async Task<Figure> DrawAsync(string title, IReadOnlyList<(TraceReader Traces, string Name)> profiles)
    {
        var (channels, columns) = (profiles[0].Traces.Channels, new List<double[][]>());
        foreach (var (traces, _) in profiles)
        {
            columns.Add(await traces.ReadWholeAsync());
        }

        var figure = new Figure(title, 1, Math.Clamp(900 / channels.Count, 200, 320));
        foreach (var index in Enumerable.Range(1, channels.Count - 1).Append(0))
        {
            var channel = channels[index];
            var panel = figure.AddPanel("x (m)", index == 0 ? "log10 cell size" : Format.Axis(channel.Quantity, channel.Unit));
            foreach (var (place, values) in columns.Index().Where(pair => pair.Item.Length == channels.Count))
            {
                var cells = values[0].Zip(values[0].Skip(1)).ToList();
                var line =
                    index == 0
                        ? panel.Add.Scatter(
                            cells.ConvertAll(cell => (cell.First + cell.Second) / 2),
                            cells.ConvertAll(cell => Math.Log10(cell.Second - cell.First))
                        )
                        : panel.Add.Scatter(values[0], values[index]);
                line.Color = profiles.Count == 1 ? Figure.Palette[0] : Figure.Ramp.GetColor(0.85 * place / (profiles.Count - 1));
                (line.LineWidth, line.MarkerSize, line.LegendText) = (
                    1.6f,
                    profiles.Count == 1 ? 3 : 0,
                    index == 1 ? Format.Printable(profiles[place].Name) : ""
                );
            }

            panel.Legend.Alignment = Alignment.UpperRight;
            panel.Legend.Orientation = Orientation.Vertical;
            panel.Axes.Margins(0, 0.12);
            panel.Axes.SetLimitsX(columns.Min(values => values[0][0]), columns.Max(values => values[0][^1]));
        }

        return figure;
    }
}
