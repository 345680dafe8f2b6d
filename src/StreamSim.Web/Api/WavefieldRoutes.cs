using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Caching.Memory;
using StreamSim.Numerics.Geometry;
using StreamSim.Store;
using StreamSim.Store.Modes;
using StreamSim.Store.Runs;
using StreamSim.Store.Snapshots;

namespace StreamSim.Web.Api;

internal sealed class WavefieldRoutes(RunStore store, IMemoryCache cache)
{
    private const int Width = 720;
    private const int MostMarks = 400;

    public void Map(IEndpointRouteBuilder run) => run.MapGet("/frames/{frame:int}", DrawAsync);

    /// <param name="field">The component that solids show; by default the last, or a mode's strongest. Fluids show their pressure.</param>
    /// <param name="axis">That a 3D model is cut across, from 0.</param>
    /// <param name="level">Where it is cut; by default through the first source, or where modes show best.</param>
    private async Task<object> DrawAsync(string id, int frame, string? field, double? level, int? axis)
    {
        var run = store.Run(id);
        var series =
            run.Manifest.Snapshots is { } all && frame >= 0 && frame < all.Frames.Count
                ? all
                : throw new NotFoundException($"The run has no snapshot {frame}.");
        if (axis is < 0 or > 2 || level is double.NaN || !series.Fields.Contains(field ?? series.Fields[^1]))
        {
            throw new StoreRequestException(
                $"A slice needs an axis from 0 to 2, and one of the fields {string.Join(", ", series.Fields)}."
            );
        }

        var reader = (await cache.GetOrCreateAsync((id, series.Points.Sha256), async entry =>
            {
                var opened = await SnapshotReader.OpenAsync(run);
                entry.Size = Math.Min(100 << 20, 32L * opened.Materials.Length);
                return opened;
            }))!;
        var (sources, bounds) = (run.Acquisition.Sources.Select(source => Vec.From(source.Position)).ToList(), reader.Bounds);
        if (reader.Coordinates.Length == 1)
        {
            throw new NotFoundException("The run's shapes are lines.");
        }

        var cuts = run.Summary.HasModes() ? ModeShape.Cuts(reader) : [];
        var across = axis ?? (cuts is [var usual, ..] ? usual.Axis : 1);
        level ??= cuts.Where(cut => cut.Axis == across)
            .Select(cut => cut.Level)
            .FirstOrDefault(sources.Append(0.5 * (bounds.Min + bounds.Max)).First()[across]);
        var slice = Slice.Through(run.Summary.Dimension, bounds, across, level.Value) with { Width = Width };
        var raster = cache.GetOrCreate((id, slice), entry =>
        {
            entry.Size = 64L * slice.Rows * slice.Columns;
            return new SnapshotRaster(reader, slice);
        })!;

        var values = await reader.ReadAsync(series.Frames[frame]);
        var shape = run.Summary.HasModes() ? new ModeShape(reader, values) : null;
        field ??= shape?.UsualFields.Last() ?? series.Fields[^1];
        var layers = series
            .Fields.Where(name => name == "p" || name == field)
            .Select(name => shape?.Draw(raster, name) ?? raster.Draw(values, name))
            .ToList();
        double[] OnSlice(Vec point) => [point[slice.Horizontal], point[slice.Vertical]];
        double Scaled(int pixel) =>
            double.IsNaN(layers[0].Pixels[pixel]) ? layers[^1].ShareOfTop(pixel) : layers[0].ShareOfTop(pixel);
        var receivers = run.Acquisition.Channels.Where(_ => shape is null).DistinctBy(channel => channel.Receiver).ToList();
        return new
        {
            series.Frames[frame].Time,
            Axes = new[] { slice.Horizontal, slice.Vertical }.Select(along => $"{Axes.Letters(slice.Dimension)[along]}"),
            Min = OnSlice(bounds.Min),
            Max = OnSlice(bounds.Max),
            slice.Level,
            slice.Across,
            reader.IsSurface,
            Levels = new[] { bounds.Min[slice.Across], bounds.Max[slice.Across] },
            Scales = layers.Select(layer => new
            {
                layer.Name,
                layer.Unit,
                layer.Top,
            }),
            Sources = sources.Take(MostMarks).Select(OnSlice),
            Receivers = receivers
                .Where((_, index) => index % (1 + receivers.Count / MostMarks) == 0)
                .Select(channel => OnSlice(Vec.From(channel.Position))),
            Image = Picture.Of(slice.Columns, Enumerable.Range(0, layers[0].Pixels.Length).Select(Scaled)),
        };
    }
}
