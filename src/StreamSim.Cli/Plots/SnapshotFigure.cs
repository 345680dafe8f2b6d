using ScottPlot;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Store.Runs;
using StreamSim.Store.Snapshots;
using Box = StreamSim.Numerics.Geometry.Box;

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
        var (series, dimension) = (reader.Series, run.Summary.Dimension);
        var frame = time is { } wanted
            ? series.Frames.MinBy(candidate => Math.Abs(candidate.Time - wanted))!
            : series.Frames[series.Frames.Count / 2];
        var shown =
            channels.Length > 0
                ? [.. channels.DistinctBy(name => name == "p")]
                : series.Fields.Where(name => name == "p" || name == series.Fields[^1]).ToList();
        if (channels.Except(series.Fields).FirstOrDefault() is { } unknown)
        {
            throw new UsageException($"the snapshots hold {string.Join(", ", series.Fields)}, not \"{unknown}\"");
        }

        Vec Point(int index) =>
            new(reader.Coordinates[0][index], reader.Coordinates[1][index], dimension == 3 ? reader.Coordinates[2][index] : 0);
        var sources = run.Acquisition.Sources.Select(source => Vec.From(source.Position)).ToList();
        var bounds = Enumerable
            .Range(0, reader.Materials.Length)
            .Aggregate(Box.Empty, (box, index) => box.Including(Point(index)));
        var slice = Slice.Of(dimension, bounds, cut, sources.Count > 0 ? sources[0] : null);
        var (values, corners) = (await reader.ReadAsync(frame), new ReferenceElement(dimension, 1).Points);
        var images = shown.ConvertAll(name =>
            (Name: name, Values: values[series.Fields.ToList().IndexOf(name)], Image: new SliceImage(slice))
        );
        foreach (var cell in reader.Cells())
        {
            var box = cell.Aggregate(Box.Empty, (around, index) => around.Including(Point(index)));
            if (
                images[0].Image.Crosses(box)
                && images.Find(layer => layer.Name == "p" == series.Materials[(int)reader.Materials[cell[0]]].IsFluid)
                    is (not null, var field, var image)
            )
            {
                image.Fill(new ElementShape(dimension, Array.ConvertAll(cell, Point)), box, xi =>
                    corners
                        .Select(
                            (corner, index) =>
                                field[cell[index]] * (1 + corner.X * xi.X) * (1 + corner.Y * xi.Y) * (1 + corner.Z * xi.Z)
                        )
                        .Sum() / corners.Length
                );
            }
        }

        var figure = new Figure(
            TraceFigures.Title(run, $"t = {Format.Si(frame.Time, "s")}", slice.Remark),
            1,
            images[0].Image.PanelHeight
        );
        var panel = figure.AddPanel(slice.Label(slice.Horizontal), slice.Label(slice.Vertical));
        panel.DataBackground.Color = Color.FromHex("#E4E4E4");
        foreach (var (name, _, image) in images)
        {
            // The strongest few pixels, usually at the source, saturate so that the waves elsewhere show.
            var sizes = image.Pixels.Cast<double>().Where(double.IsFinite).Select(Math.Abs).Order().DefaultIfEmpty().ToList();
            var top = Math.Max(sizes[(int)(0.998 * (sizes.Count - 1))], 0.05 * sizes[^1]);
            var (factor, unit) = Format.Prefixed(top, name == "p" ? "Pa" : "m");
            image.Scale(1 / factor);
            image.Draw(
                panel,
                new DivergingColours(),
                top > 0 ? -top / factor : -1,
                top > 0 ? top / factor : 1,
                $"{(name == "p" ? "pressure" : $"displacement {name}")} ({unit})"
            );
        }

        images[0]
            .Image.Mark(
                panel,
                run.Acquisition.Channels.Select(channel => Vec.From(channel.Position)),
                MarkerShape.FilledTriangleDown,
                Figure.Palette[2],
                null
            );
        images[0].Image.Mark(panel, sources, MarkerShape.Asterisk, Colors.Black, null);
        return figure;
    }
}
