using ScottPlot;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Sources;
using StreamSim.Store.Modes;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Cli.Plots;

/// <summary>Figures with a panel for each receiver and quantity, whose components share it.</summary>
internal static class TraceFigures
{
    private const int MostPanels = 8;

    /// <summary>A transform needs the whole trace in memory.</summary>
    private const int MostTransformed = 1 << 23;

    public static async Task<Figure> OverviewAsync(TraceReader traces) =>
        traces.Run.Summary.HasResponses() ? ResponseFigures.Draw(await Responses.ReadAsync(traces))
        : traces.Run.Summary.HasModes() ? await ModeFigures.OverviewAsync(await ModeTable.ReadAsync(traces.Run))
        : await HistoriesAsync(traces);

    private static Task<Figure> HistoriesAsync(TraceReader traces) =>
        traces.Run.Summary is var run && run.IsProfile()
            ? ProfileFigure.DrawAsync(Title(run.Name, run.Id, "the steady profile"), [(TraceReader.Of(traces.Run), "")])
        : traces.Channels.DistinctBy(channel => channel.Receiver).Count() > MostPanels ? SectionFigure.DrawAsync(traces)
        : TracesAsync(traces);

    public static async Task<Figure> TracesAsync(TraceReader all)
    {
        var (traces, figure) = Begin(all, "");
        var outlines = await Outline.ReadAsync(traces, Figure.Width);
        var (second, timeUnit) = Format.Prefixed(outlines[0].Times[^1], "s");
        foreach (var group in Panels(traces))
        {
            var (_, _, quantity, unit, _) = group.First().Item;
            var peak = group.Max(member => outlines[member.Index].Peak);
            var (factor, prefixed) = Format.Prefixed(peak, unit);
            var panel = figure.AddPanel($"time ({timeUnit})", $"{quantity} ({prefixed})");
            foreach (var (place, (index, channel)) in group.Index())
            {
                AddLine(
                    panel,
                    [.. outlines[index].Times.Select(t => t / second)],
                    [.. outlines[index].Values.Select(v => v / factor)],
                    channel,
                    place
                );
            }

            // A shock peaks at once, where the legend would hide it.
            double[] early =
            [
                0,
                .. group.SelectMany(member => outlines[member.Index].Values.Take(outlines[0].Values.Length / 4)),
            ];
            panel.Legend.Alignment =
                early.Max() > 0.5 * peak && early.Min() > -0.5 * peak ? Alignment.LowerLeft : Alignment.UpperLeft;
            var top = peak > 0 ? 1.15 * peak / factor : 1;
            panel.Axes.SetLimits(traces.FirstSample * traces.Interval / second, EndTime(traces) / second, -top, top);
        }

        return figure;
    }

    public static async Task<Figure> SpectraAsync(TraceReader all)
    {
        var (traces, figure) =
            all.Samples <= MostTransformed
                ? Begin(all, "amplitude spectra")
                : throw new UsageException(
                    $"a spectrum takes at most {MostTransformed:N0} samples; choose a window with --from and --to"
                );
        var spectra = new List<Spectrum>();
        foreach (var channel in traces.ChannelIndexes)
        {
            spectra.Add(
                Spectrum.Of(Tapered((await (traces with { ChannelIndexes = [channel] }).ReadWholeAsync())[0]), traces.Interval)
            );
        }

        var band = spectra
            .Where(spectrum => spectrum.Amplitudes.Max() > 0)
            .Select(spectrum => 1.6 * spectrum.Highest)
            .DefaultIfEmpty(double.MaxValue)
            .Max();
        var count = (int)Math.Clamp(band / spectra[0].Spacing, 16, spectra[0].Amplitudes.Length);
        var (hertz, frequencyUnit) = Format.Prefixed(count * spectra[0].Spacing, "Hz");
        foreach (var group in Panels(traces))
        {
            var panel = figure.AddPanel(
                $"frequency ({frequencyUnit})",
                $"{group.First().Item.Quantity} ({group.First().Item.Unit}/Hz)"
            );
            var peak = group.Max(member => spectra[member.Index].Amplitudes.Max());
            var top = peak > 0 ? Math.Log10(peak) + 0.5 : 0;
            foreach (var (place, (index, channel)) in group.Index())
            {
                // Where there are more frequencies than pixels, each point is the peak of its share.
                var points = spectra[index]
                    .Amplitudes.Take(count)
                    .Index()
                    .Chunk(1 + count / (2 * Figure.Width))
                    .Select(bin => bin.MaxBy(point => point.Item))
                    .ToList();
                AddLine(
                    panel,
                    [.. points.Select(point => point.Index * spectra[0].Spacing / hertz)],
                    [.. points.Select(point => Math.Max(top - 9, Math.Log10(point.Item)))],
                    channel,
                    place
                );
            }

            panel.Axes.Left.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
            {
                IntegerTicksOnly = true,
                LabelFormatter = power => $"1e{power:F0}",
                MinorTickGenerator = new ScottPlot.TickGenerators.LogDecadeMinorTickGenerator(),
            };
            panel.Axes.SetLimits(0, (count - 1) * spectra[0].Spacing / hertz, top - 4.5, top);
        }

        return figure;
    }

    public static double EndTime(TraceReader traces) => (traces.FirstSample + Math.Max(1, traces.Samples - 1)) * traces.Interval;

    public static string Title(StoredRun run, params string[] remarks) => Title(run.Summary.Name, run.Summary.Id, remarks);

    public static string Title(string name, string id, params string[] remarks) =>
        string.Join(
            ": ",
            new[] { $"{name} ({id})", string.Join(", ", remarks.Where(remark => remark.Length > 0)) }.Where(part =>
                part.Length > 0
            )
        );

    /// <summary>Fades the last twentieth out, or the cut at the end of a run would leak over the whole spectrum.</summary>
    private static double[] Tapered(double[] trace)
    {
        for (var (i, length) = (0, trace.Length / 20); i < length; i++)
        {
            trace[^(i + 1)] *= 0.5 - 0.5 * Math.Cos(Math.PI * i / length);
        }

        return trace;
    }

    private static List<IGrouping<(string, string), (int Index, ChannelInfo Item)>> Panels(TraceReader traces) =>
        [.. traces.Channels.Index().GroupBy(member => (member.Item.Receiver, member.Item.Quantity))];

    private static (TraceReader Shown, Figure Figure) Begin(TraceReader traces, string subject)
    {
        var all = Panels(traces);
        var count = Math.Min(all.Count, MostPanels);
        var shown = Figure.Spread(all, MostPanels).SelectMany(panel => panel);
        var title = Title(
            traces.Run,
            subject,
            count < all.Count ? $"{count} of {all.Count:N0} panels (--receiver chooses others)" : ""
        );
        return (
            traces with
            {
                ChannelIndexes = [.. shown.Select(member => traces.ChannelIndexes[member.Index])],
            },
            new Figure(title, 1, Math.Clamp(720 / count, 190, 460))
        );
    }

    private static void AddLine(Plot panel, double[] x, double[] y, ChannelInfo channel, int place)
    {
        var line = panel.Add.ScatterLine(x, y, Figure.Palette[place % Figure.Palette.Length]);
        (line.LineWidth, line.LegendText) = (1.4f, Format.Printable(channel.Label));
    }
}
