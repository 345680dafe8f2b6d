using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Exports;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Web.Api;

internal sealed class CampaignRoutes(RunStore store, Listing listing)
{
    private const int MostTraces = 5000;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/campaigns/{id}", DescribeAsync);
        routes.MapGet("/api/campaigns/{id}/peaks.csv", async (string id) =>
        {
            var (campaign, _, peaks) = await ReadAsync(id);
            return Results.Stream(
                stream => CsvExport.WritePeaksAsync(campaign.Manifest, peaks, stream),
                "text/csv",
                $"{id}-peaks.csv"
            );
        });
    }

    private async Task<(
        StoredCampaign Campaign,
        CampaignSummary Summary,
        Dictionary<string, IReadOnlyList<TracePeak>> Peaks
    )> ReadAsync(string id)
    {
        var campaign = listing.Campaign(id);
        var summary = campaign.Summarise(listing.State().Runs.ToDictionary(run => run.Id));
        return (
            campaign,
            summary,
            await store.PeaksAsync(
                summary.Runs!.Where(run => run.Status == RunStatus.Completed && store.Has(run.Id)).Select(run => run.Id)
            )
        );
    }

    /// <param name="trace">
    /// The one to give the measures of, such as h1.p; by default the first, or the first after a profile's x.
    /// </param>
    private async Task<object> DescribeAsync(string id, string? trace)
    {
        var (campaign, summary, peaks) = await ReadAsync(id);
        var (runs, channels) = (
            summary.Runs!.ToDictionary(run => run.Id),
            summary.Runs!.Count > 0 ? store.Run(summary.Runs[0].Id).Acquisition.Channels : []
        );
        var chosen = channels
            .Where(channel => channel.Label == trace)
            .Concat(channels.Where(channel => channel.Quantity != "position"))
            .FirstOrDefault();
        double?[]? MeasuresOf(string run) =>
            peaks
                .GetValueOrDefault(run)
                ?.Where(peak => peak.Receiver == chosen?.Receiver && peak.Channel == chosen.Channel)
                .Select(peak =>
                    TracePeak
                        .Measures.Select((_, measure) => double.IsFinite(peak[measure]) ? peak[measure] : (double?)null)
                        .ToArray()
                )
                .FirstOrDefault();

        return new
        {
            Campaign = summary with
            {
                Runs = null,
            },
            Traces = channels.Take(MostTraces).Select(channel => channel.Label),
            Trace = chosen?.Label,
            chosen?.Unit,
            TracePeak.Measures,
            Members = campaign.Manifest.Members.Select(member => new
            {
                member.Run,
                member.Values,
                Status = runs.GetValueOrDefault(member.Run)?.Status.Word() ?? "pending",
                runs.GetValueOrDefault(member.Run)?.Error,
                Node = string.Join(", ", runs.GetValueOrDefault(member.Run)?.Nodes ?? []),
                Measures = MeasuresOf(member.Run),
            }),
        };
    }
}
