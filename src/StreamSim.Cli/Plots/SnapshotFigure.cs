using ScottPlot;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Geometry;
using StreamSim.Store.Runs;
using StreamSim.Store.Snapshots;

namespace StreamSim.Cli.Plots;

/// <summary>
/// A wavefield at one time. A fluid shows its pressure and a solid a component of its displacement, each on its own scale.
/// </summary>
internal static class SnapshotFigure
{
    /// <param name="time">The nearest snapshot is drawn; without it, the middle one.</param>
    public static async Task<Figure> DrawAsync(StoredRun run, double? time, string? cut, string[] channels)
    {
        var reader = await SnapshotReader.OpenAsync(run);
        var series = reader.Series;
        var frame = time is { } wanted
            ? series.Frames.MinBy(candidate => Math.Abs(candidate.Time - wanted))!
            : series.Frames[series.Frames.Count / 2];
        if (time < 0 || time > run.Summary.Samples * run.Summary.Interval)
        {
            Messages.Warning(
                $"{Format.Si(time.Value, "s")} is outside the run, so the snapshot at {Format.Si(frame.Time, "s")} is drawn"
            );
        }

        var shown =
            channels.Length > 0
                ? channels.DistinctBy(name => name == "p")
                : series.Fields.Where(name => name == "p" || name == series.Fields[^1]);
        if (channels.Except(series.Fields).FirstOrDefault() is { } unknown)
        {
            throw new UsageException($"the snapshots hold {string.Join(", ", series.Fields)}, not \"{unknown}\"");
        }

        var sources = run.Acquisition.Sources.Select(source => Vec.From(source.Position)).ToList();
        var slice = Slices.Of(run.Summary.Dimension, reader.Bounds, cut, sources.Count > 0 ? sources[0] : null);
        var (raster, values, image) = (new SnapshotRaster(reader, slice), await reader.ReadAsync(frame), new SliceImage(slice));
        var figure = new Figure(
            TraceFigures.Title(run, $"t = {Format.Si(frame.Time, "s")}", slice.Remark()),
            1,
            image.PanelHeight
        );
        var panel = figure.AddPanel(slice.Label(slice.Horizontal), slice.Label(slice.Vertical));
        panel.DataBackground.Color = Color.FromHex("#E4E4E4");
        foreach (var field in shown.Select(name => raster.Draw(values, name)))
        {
            var (factor, unit) = Format.Prefixed(field.Top, field.Unit);
            var top = field.Top > 0 ? field.Top / factor : 1;
            new SliceImage(slice, pixel => field.Pixels[pixel] / factor).Draw(
                panel,
                new DivergingColours(),
                -top,
                top,
                $"{field.Name} ({unit})"
            );
        }

        new SliceImage(slice, pixel => raster.IsBorder(pixel) ? 0.6 : double.NaN).Draw(
            panel,
            new ScottPlot.Colormaps.Grayscale(),
            0,
            1,
            null
        );
        image.Mark(
            panel,
            run.Acquisition.Channels.Select(channel => Vec.From(channel.Position)),
            MarkerShape.FilledTriangleDown,
            Figure.Palette[2],
            null
        );
        image.Mark(panel, sources, MarkerShape.Asterisk, Colors.Black, null);
        return figure;
    }
}
