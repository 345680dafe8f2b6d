using System.CommandLine;
using System.Text.Json.Serialization.Metadata;
using StreamSim.Cli.Terminal;
using StreamSim.Store.Runs;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class RunsCommand : Command
{
    private readonly Option<int?> limit = Count("--limit", "Only the newest N", 1, int.MaxValue);
    private readonly Option<bool> campaigns = new("--campaigns")
    {
        Description = "List campaigns instead; with --where, those that have such a run",
    };

    public RunsCommand()
        : base("runs", "List the stored runs, newest first")
    {
        Array.ForEach<Option>([Where, limit, campaigns, Json], Add);
        SetAction(Execute);
    }

    /// <summary>Columns that are empty for every run are left out.</summary>
    public static void Print(IEnumerable<RunSummary> runs)
    {
        string[] header = ["id", "name", "status", "started", "elements", "steps", "loop time", "parameters", "tags"];
        var rows = runs.Select(run =>
                new[]
                {
                    run.Id,
                    run.Name,
                    run.Status.Word(),
                    $"{run.Created.ToLocalTime():yyyy-MM-dd HH:mm}",
                    $"{run.Elements:N0}",
                    $"{run.Steps:N0}",
                    run.LoopSeconds > 0 ? Format.Duration(run.LoopSeconds) : "",
                    Format.Parameters(run),
                    string.Join(", ", run.Tags!),
                }
            )
            .ToList();
        var used = Enumerable.Range(0, header.Length).Where(column => rows.Exists(row => row[column].Length > 0)).ToArray();
        Format.Table(rows.Prepend(header).Select(row => Array.ConvertAll(used, column => row[column])));
    }

    private void Execute(ParseResult parsed)
    {
        var (store, most) = (parsed.OpenStore(), parsed.GetValue(limit) ?? int.MaxValue);
        var all = store.List();
        var runs = parsed.Filter(all);
        if (parsed.GetValue(campaigns))
        {
            var (byId, chosen) = (all.ToDictionary(run => run.Id), runs.SelectMany(run => run.Campaigns!).ToHashSet());
            var found = store
                .Campaigns()
                .Where(campaign => parsed.GetValue(Where) is null || chosen.Contains(campaign.Id))
                .Take(most)
                .Select(campaign => campaign.Summarise(byId) with { Runs = null })
                .ToList();
            Show(found, StoreJson.Default.ListCampaignSummary, $"There are no such campaigns in {store.Root}.", () =>
                Format.Table(
                    found
                        .Select(campaign =>
                            new[]
                            {
                                campaign.Id,
                                campaign.Name,
                                campaign.Status.Word(),
                                $"{campaign.Created.ToLocalTime():yyyy-MM-dd HH:mm}",
                                Format.Tally(campaign),
                                string.Join(", ", campaign.Parameters.Select(parameter => parameter.Name)),
                            }
                        )
                        .Prepend(["id", "name", "status", "started", "members", "parameters"])
                )
            );
            return;
        }

        runs = [.. runs.Take(most)];
        Show(
            runs,
            StoreJson.Default.ListRunSummary,
            all.Count == 0
                ? $"There are no runs in {store.Root}. Start with: streamsim new"
                : $"None of the {all.Count:N0} runs meets that.",
            () => Print(runs)
        );

        void Show<T>(List<T> items, JsonTypeInfo<List<T>> type, string none, Action print)
        {
            if (parsed.GetValue(Json))
            {
                WriteJson(items, type);
            }
            else if (items.Count == 0)
            {
                Messages.Line(none);
            }
            else
            {
                print();
            }
        }
    }
}
