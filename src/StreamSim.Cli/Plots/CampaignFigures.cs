using StreamSim.Cli.Terminal;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Cli.Plots;

/// <summary>The members of a campaign that have samples, and the channels to show of them.</summary>
internal sealed record CampaignChoice(
    CampaignManifest Campaign,
    IReadOnlyList<(CampaignMember Member, RunSummary Run)> Members,
    TraceFilter Filter
)
{
    /// <summary>Some channels, as the first member has them, and a remark if there are more.</summary>
    public (List<ChannelInfo> Shown, string Remark) Channels(int most)
    {
        var all = Filter.Apply(new StoredRun(Members[0].Run.Path!)).Channels;
        return (
            Figure.Spread(all, most),
            all.Count > most ? $"{most} of {all.Count:N0} traces (--receiver and --channel choose others)" : ""
        );
    }

    public string Title(params string[] remarks) => TraceFigures.Title(Campaign.Name, Campaign.Id, remarks);
}

internal static class CampaignFigures
{
    private const int MostPanels = 4;
    private const int MostLines = 40;
    private const int MostInLegend = 8;

    /// <summary>A panel per channel, with the members' traces on top of each other, coloured in the sweep's order.</summary>
    public static async Task<Figure> TracesAsync(CampaignChoice choice)
    {
        if (choice.Members.Any(member => member.Run.HasResponses()))
        {
            return await ResponseFigures.DrawAsync(choice);
        }

        if (choice.Members[0].Run.IsProfile())
        {
            return await ProfileFigure.DrawAsync(
                choice.Title("steady profiles"),
                Figure
                    .Spread(choice.Members, MostInLegend)
                    .ConvertAll(member =>
                        (
                            TraceReader.Of(new StoredRun(member.Run.Path!)),
                            Format.Short(choice.Campaign.Describe(member.Member), 60)
                        )
                    )
            );
        }

        var ((channels, remark), members) = (choice.Channels(MostPanels), Figure.Spread(choice.Members, MostLines));
        var outlines = new List<Dictionary<string, Outline>>();
        foreach (var run in members.Select(member => new StoredRun(member.Run.Path!)))
        {
            var indexes = run
                .Acquisition.Channels.Index()
                .Where(pair => channels.Exists(channel => channel.Label == pair.Item.Label))
                .Select(pair => pair.Index);
            var traces = (choice.Filter with { Receivers = [], Channels = [] }).Apply(run) with { ChannelIndexes = [.. indexes] };
            outlines.Add(
                traces.Channels.Select(channel => channel.Label).Zip(await Outline.ReadAsync(traces, Figure.Width)).ToDictionary()
            );
        }

        var figure = new Figure(
            choice.Title(
                members.Count < choice.Members.Count ? $"{members.Count} of {choice.Members.Count:N0} members" : "",
                remark
            ),
            1,
            Math.Clamp(760 / channels.Count, 220, 480)
        );
        var times = outlines
            .SelectMany(member => member.Values)
            .SelectMany(outline => new[] { outline.Times[0], outline.Times[^1] })
            .ToList();
        var (second, timeUnit) = Format.Prefixed(times.Max(), "s");
        var named = Figure.Spread([.. Enumerable.Range(0, members.Count)], MostInLegend);
        foreach (var channel in channels)
        {
            var lines = outlines
                .Index()
                .Where(pair => pair.Item.ContainsKey(channel.Label))
                .Select(pair => (pair.Index, Outline: pair.Item[channel.Label]))
                .ToList();
            var peak = lines.Max(line => line.Outline.Peak);
            var (factor, unit) = Format.Prefixed(peak, channel.Unit);
            var panel = figure.AddPanel($"time ({timeUnit})", $"{channel.Label} ({unit})");
            foreach (var (index, outline) in lines)
            {
                var line = panel.Add.ScatterLine(
                    Array.ConvertAll(outline.Times, t => t / second),
                    Array.ConvertAll(outline.Values, v => v / factor),
                    Figure.Ramp.GetColor(0.9 * index / Math.Max(1, members.Count - 1))
                );
                (line.LineWidth, line.LegendText) = (
                    1.3f,
                    channel == channels[0] && named.Contains(index)
                        ? Format.Short(choice.Campaign.Describe(members[index].Member), 60)
                        : ""
                );
            }

            var top = peak > 0 ? 1.15 * peak / factor : 1;
            panel.Axes.SetLimits(
                times.Min() / second,
                Math.Max(times.Max(), times.Min() + 1e-30) / second,
                -top,
                channel == channels[0] ? 1.5 * top : top
            );
        }

        return figure;
    }
}
