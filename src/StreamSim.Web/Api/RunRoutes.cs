using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Caching.Memory;
using StreamSim.Cases;
using StreamSim.Store.Live;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Web.Api;

internal sealed class RunRoutes(RunStore store, IMemoryCache cache)
{
    private const int MostListedReceivers = 5000;
    private const int MostReceivers = 8;
    private const int MostRows = 300;
    private const int MostBins = 4000;

    public void Map(IEndpointRouteBuilder run)
    {
        run.MapGet("", Describe);
        run.MapGet("/events", (string id, CancellationToken closed) =>
        {
            var folder = store.Run(id).Folder;
            return Pushes.OnChange(() => LiveFiles.StampOf(folder), closed);
        });
        run.MapGet("/traces", TracesAsync);
        run.MapGet("/section", SectionAsync);
        run.MapGet("/responses", ResponsesAsync);
    }

    private static void RefuseModes(StoredRun run)
    {
        if (run.Summary.HasModes())
        {
            throw new NotFoundException("The run holds modes, and no traces.");
        }
    }

    /// <summary>The levels and phases of one receiver. A level that is not finite is null.</summary>
    private async Task<object> ResponsesAsync(string id, string? receiver)
    {
        var traces = TraceReader.Of(store.Run(id));
        var own = traces
            .Channels.Index()
            .Where(pair => pair.Item.Receiver == (receiver ?? traces.Run.Acquisition.Channels[0].Receiver))
            .Select(pair => pair.Index);
        var (_, frequencies, curves) = await Responses.ReadAsync(
            traces with
            {
                ChannelIndexes = [.. own.Take(2 * MostReceivers)],
            }
        );
        return new
        {
            Frequencies = frequencies,
            Curves = curves
                .Where(_ => frequencies.Length > 0)
                .Select(curve => new
                {
                    curve.Channel.Channel,
                    curve.LevelUnit,
                    Levels = curve.Values.Select(
                        (_, sample) => curve.Level(sample) is var level && double.IsFinite(level) ? level : (double?)null
                    ),
                    Phases = curve.Values.Select(value => double.RadiansToDegrees(value.Phase)),
                }),
        };
    }

    private object Describe(string id)
    {
        var run = store.Run(id);
        var (channels, series) = (run.Acquisition.Channels, run.Manifest.Snapshots);
        return new
        {
            Run = run.Summary,
            Live = LiveFiles.ReadStatus(run.Folder),
            run.Manifest.Case,
            Settings = ResolvedCase.SettingsOf(
                run.Manifest.Case,
                run.Manifest.Inputs.Select(input => (input.File.Path, input.File.Sha256))
            ),
            run.Manifest.StoredBytes,
            Receivers = channels.Select(channel => channel.Receiver).Distinct().Take(MostListedReceivers),
            Channels = channels.Select(channel => channel.Channel).Distinct(),
            Snapshots = series is null ? null : new { series.Fields, Times = series.Frames.Select(frame => frame.Time) },
        };
    }

    /// <summary>Each trace comes as the least and greatest sample of each of some bins, or whole if it is that short.</summary>
    private async Task<object> TracesAsync(string id, string[] receiver, double? from, double? to, int bins = 1000)
    {
        var (run, names) = (store.Run(id), receiver.Take(MostReceivers).ToHashSet());
        RefuseModes(run);
        names = names.Count > 0 ? names : [run.Acquisition.Channels[0].Receiver];
        var traces = new CachedTraces(
            cache,
            run,
            [.. run.Acquisition.Channels.Index().Where(pair => names.Contains(pair.Item.Receiver)).Select(pair => pair.Index)],
            from,
            to
        );
        var outlines = await Outline.ReadAsync(traces, Math.Clamp(bins, 1, MostBins));
        return new
        {
            Samples = traces.Available,
            Traces = traces.Channels.Zip(outlines, (channel, outline) =>
                new
                {
                    channel.Receiver,
                    channel.Channel,
                    channel.Quantity,
                    channel.Unit,
                    outline.Times,
                    outline.Values,
                }
            ),
        };
    }

    /// <summary>A few traces come as lines, and many as an image.</summary>
    private async Task<object> SectionAsync(string id, string channel, double? from, double? to, int bins = 500)
    {
        var run = store.Run(id);
        RefuseModes(run);
        var all = run
            .Acquisition.Channels.Index()
            .Where(pair => pair.Item.Channel == channel)
            .Select(pair => pair.Index)
            .ToList();
        var thinning =
            all.Count > 0
                ? (all.Count + MostRows - 1) / MostRows
                : throw new NotFoundException($"No receiver records {channel}.");
        var traces = new CachedTraces(cache, run, [.. all.Where((_, place) => place % thinning == 0)], from, to);
        var section = await RecordSection.ReadAsync(traces, thinning, Math.Clamp(bins, 1, MostBins / 4));
        var image =
            section.Outlines.Length > RecordSection.MostWiggles && traces.Samples > 0 ? section.Image(MostBins / 2) : null;
        return new
        {
            section.Label,
            section.AreLengths,
            section.Places,
            section.Spacing,
            Thinning = thinning,
            From = traces.FirstSample * traces.Interval,
            To = (traces.FirstSample + traces.Samples - 1) * traces.Interval,
            Lines = image is null ? section.Outlines.Select(outline => new { outline.Times, outline.Values }) : null,
            Image = image is null ? null : Picture.Of(image.GetLength(1), image.Cast<double>()),
        };
    }
}
