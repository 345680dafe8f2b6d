using ScottPlot;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Geometry;
using StreamSim.Store.Modes;
using StreamSim.Store.Snapshots;

namespace StreamSim.Cli.Plots;

/// <summary>Mode shapes, a panel to each: lines in 1D, and otherwise a slice, or a surface as it is seen from one side.</summary>
internal static class ShapeFigures
{
    private const int MostPanels = 12;
    private const int MostLines = 4;

    public static async Task<Figure> DrawAsync(ModeTable table, string? cut, string[] channels)
    {
        var (reader, all) = (await SnapshotReader.OpenAsync(table.Run), table.Rows.GroupBy(row => row.Mode).ToList());
        var modes = all.Take(MostPanels).ToList();
        var remark = modes.Count < all.Count ? $"{modes.Count} of {all.Count:N0} modes (--mode chooses others)" : "";
        if (reader.Coordinates.Length == 1)
        {
            return cut is null
                ? await LinesAsync(table, reader, modes, channels, remark)
                : throw new UsageException("--slice is for 3D models");
        }

        var (dimension, bounds) = (reader.Coordinates.Length, reader.Bounds);
        var slices = cut is null
            ? ModeShape.Cuts(reader).ConvertAll(plane => Slice.Through(dimension, bounds, plane.Axis, plane.Level))
            : [Slices.Of(dimension, bounds, cut, null)];
        var slice = slices[0];
        var aspect = slice.Bounds.Size[slice.Vertical] / slice.Bounds.Size[slice.Horizontal];
        var columns = Math.Min(
            modes.Count == 4 ? 2 : modes.Count,
            aspect < 0.12 ? 1
                : aspect < 0.4 ? 2
                : 3
        );
        var rasters = slices.ConvertAll(each => new SnapshotRaster(reader, each with { Width = columns > 1 ? 520 : 1000 }));
        var figure = new Figure(
            TraceFigures.Title(
                table.Run,
                "shapes, red positive and blue negative",
                reader.IsSurface ? $"seen along {"xyz"[slice.Across]}"
                    : rasters.Count > 1 ? ""
                    : slice.Remark(),
                remark
            ),
            columns,
            (int)Math.Clamp((Figure.Width / columns - 106) * aspect, 50, columns > 1 ? 340 : 620) + 62
        );
        foreach (var row in modes.Select(mode => mode.First()))
        {
            var shape = await ModeShape.ReadAsync(reader, row.Shape);
            var shown = (channels.Length > 0 ? channels.DistinctBy(name => name[0]) : shape.UsualFields).ToList();
            var (plane, images) = Liveliest(
                rasters.ConvertAll(raster => (raster.Slice, shown.ConvertAll(name => shape.Draw(raster, name))))
            );
            var (across, up) = (plane.Label(plane.Horizontal), plane.Label(plane.Vertical));
            var panel = rasters.Count > 1 ? figure.AddPanel("", $"{up} against {across}") : figure.AddPanel(across, up);
            foreach (var image in images)
            {
                new SliceImage(plane, image.ShareOfTop).Draw(panel, new DivergingColours(), -1, 1, null);
            }

            panel.DataBackground.Color = Color.FromHex("#E4E4E4");
            panel.Title($"{Caption(row)}, {string.Join(" and ", shown)}{(rasters.Count > 1 ? $" at {plane.Place()}" : "")}", 15);
        }

        return figure;
    }

    /// <summary>The view in which a shape varies most. The first is kept unless another is clearly better.</summary>
    private static (Slice, List<FieldImage>) Liveliest(List<(Slice Slice, List<FieldImage> Images)> views) =>
        views is [var only]
            ? only
            : views.MaxBy(view =>
                (view.Slice == views[0].Slice ? 1.1 : 1) * view.Images.Sum(image => Variation(view.Slice, image))
            );

    /// <summary>From the mean rise and fall along rows and along columns. The roots favour a slice that varies both ways.</summary>
    private static double Variation(Slice slice, FieldImage image)
    {
        var (pixels, columns, down, along, peak) = (image.Pixels, slice.Columns, 0.0, 0.0, 0.3 * image.Top);
        double Change(int from, int to) => double.MaxNumber(0, Math.Abs(pixels[to] - pixels[from]));
        for (var pixel = columns; pixel < pixels.Length; pixel++)
        {
            down += Change(pixel - columns, pixel) / columns;
            along += pixel % columns > 0 ? Change(pixel - 1, pixel) / slice.Rows : 0;
            peak = double.MaxNumber(peak, Math.Abs(pixels[pixel]));
        }

        return (Math.Sqrt(down) + Math.Sqrt(along)) / Math.Sqrt(Math.Max(peak, double.Epsilon));
    }

    private static string Caption(ModeRow row) =>
        $"{row.Mode}: {Format.Si(row.Frequency, "Hz")}{(row.Decay == 0 ? "" : $", decay {Format.Si(row.Decay, "1/s")}")}";

    /// <summary>A branch of dispersion curves is shown at a few of its frequencies.</summary>
    private static async Task<Figure> LinesAsync(
        ModeTable table,
        SnapshotReader reader,
        List<IGrouping<int, ModeRow>> modes,
        string[] channels,
        string remark
    )
    {
        var (figure, (metre, unit)) = (
            new Figure(TraceFigures.Title(table.Run, "shapes", remark), modes.Count > 2 ? 2 : 1, modes.Count > 2 ? 230 : 340),
            Format.Prefixed(reader.Bounds.Size.X / 2, "m")
        );
        foreach (var mode in modes)
        {
            var (panel, names) = (figure.AddPanel($"{reader.Axes} ({unit})", ""), "");
            foreach (var (colour, row) in Figure.Spread([.. mode], MostLines).Index())
            {
                var shape = await ModeShape.ReadAsync(reader, row.Shape);
                var shown = (channels.Length > 0 ? channels : shape.RealFields).ToList();
                names = shown.Count > 1 ? $"{shown[0]}, and {shown[^1]} dashed" : shown[0];
                foreach (var (index, field) in shown.Index())
                {
                    var line = panel.Add.ScatterLine(
                        reader.Line(shape.ValuesOf(field)).Select(point => new Coordinates(point.X / metre, point.Y)).ToArray(),
                        Figure.Palette[colour]
                    );
                    (line.LineWidth, line.LinePattern, line.LegendText) = (
                        1.6f,
                        index > 0 ? LinePattern.DenselyDashed : LinePattern.Solid,
                        table.HasCurves && index == 0 ? Format.Si(row.Frequency, "Hz") : ""
                    );
                }
            }

            panel.Title($"{(table.HasCurves ? $"mode {mode.Key}" : Caption(mode.First()))}, {names}", 15);
            panel.Axes.SetLimits(reader.Bounds.Min.X / metre, reader.Bounds.Max.X / metre, -1.1, table.HasCurves ? 1.7 : 1.1);
        }

        return figure;
    }
}
