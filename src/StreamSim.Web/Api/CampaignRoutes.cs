using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Exports;
using StreamSim.Store.Modes;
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
            var (campaign, summary, peaks) = await ReadAsync(id);
            var tables = await ModesOfAsync(summary);
            return Results.Stream(
                stream =>
                    tables.Count > 0
                        ? CsvExport.WriteModesAsync(campaign.Manifest, tables, stream)
                        : CsvExport.WritePeaksAsync(campaign.Manifest, peaks, stream),
                "text/csv",
                $"{id}-peaks.csv"
            );
        });
    }

    private Task<Dictionary<string, ModeTable>> ModesOfAsync(CampaignSummary summary) =>
        ModeTable.ReadAllAsync(summary.Runs!.Where(run => run.Status == RunStatus.Completed && store.Has(run.Id)));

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
    /// The one to give the measures of, such as h1.p or mode 2; by default the first, or the first after a profile's x.
    /// </param>
    private async Task<object> DescribeAsync(string id, string? trace)
    {
        var (campaign, summary, peaks) = await ReadAsync(id);
        var runs = summary.Runs!.ToDictionary(run => run.Id);
        var measures = summary.Runs!.Any(run => run.HasModes())
            ? MeasureTable.OfModes(await ModesOfAsync(summary), trace)
            : MeasureTable.OfTraces(
                summary.Runs!.Count > 0 ? store.Run(summary.Runs[0].Id).Acquisition.Channels : [],
                peaks,
                trace
            );
        return new
        {
            Campaign = summary with
            {
                Runs = null,
            },
            Traces = measures.Choices.Take(MostTraces),
            Trace = measures.Chosen,
            measures.Unit,
            Measures = measures.Names,
            Members = campaign.Manifest.Members.Select(member => new
            {
                member.Run,
                member.Values,
                Status = runs.GetValueOrDefault(member.Run)?.Status.Word() ?? "pending",
                runs.GetValueOrDefault(member.Run)?.Error,
                Node = string.Join(", ", runs.GetValueOrDefault(member.Run)?.Nodes ?? []),
                Measures = measures.Of(member.Run),
            }),
        };
    }
}
