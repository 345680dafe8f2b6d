using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using StreamSim.Cases.Inputs;
using StreamSim.Store.Queries;
using StreamSim.Store.Runs;

namespace StreamSim.Web.Api;

internal sealed class ListRoutes(Listing listing)
{
    private const int PageRows = 50;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/runs", (string? where) =>
            Results.Json(Filter(listing.State(isFresh: true).Runs, where), StoreJson.Default.ListRunSummary)
        );
        routes.MapGet("/api/campaigns", () =>
            Results.Json([.. listing.State(isFresh: true).Campaigns], StoreJson.Default.ListCampaignSummary)
        );
        routes.MapGet("/api/events", (CancellationToken closed) => Pushes.OnChange(() => listing.State().Stamp, closed));
        routes.MapGet("/api/page", Page);
    }

    /// <summary>Text with a relation in it is a condition, as for <c>runs --where</c>. Any other is words to look for.</summary>
    private static List<RunSummary> Filter(List<RunSummary> runs, string? text) =>
        string.IsNullOrWhiteSpace(text) || runs.Count == 0 ? runs
        : text.AsSpan().ContainsAny("=<>~") ? RunFilter.Apply(text, runs, Quantities.Any)
        : runs.FindAll(run =>
            string.Join(' ', [run.Id, run.Name, run.Status.Word(), run.Note, .. run.Tags!]) is var all
            && text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .All(word => all.Contains(word, StringComparison.OrdinalIgnoreCase))
        );

    private object Page(string? where, string sort = "created", bool ascending = false, int page = 0)
    {
        var state = listing.State();
        var runs = Filter(state.Runs, where);
        IComparable Key(RunSummary run) =>
            sort switch
            {
                "name" => run.Name.ToLowerInvariant(),
                "status" => run.Status,
                "elements" => run.Elements,
                "steps" => run.Steps,
                "loop_seconds" => run.LoopSeconds,
                _ => run.Created,
            };

        var pages = Math.Max(1, (runs.Count + PageRows - 1) / PageRows);
        page = Math.Clamp(page, 0, pages - 1);
        return new
        {
            Store = listing.Root,
            Total = state.Runs.Count,
            Matching = runs.Count,
            Page = page,
            Pages = pages,
            Runs = (ascending ? runs.OrderBy(Key) : runs.OrderByDescending(Key)).Skip(page * PageRows).Take(PageRows),
            state.Progress,
            state.Campaigns,
        };
    }
}
