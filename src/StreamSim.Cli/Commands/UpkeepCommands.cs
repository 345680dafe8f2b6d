using System.CommandLine;
using StreamSim.Cli.Terminal;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class DeleteCommand : Command
{
    public DeleteCommand()
        : base("delete", "Remove a run, or a campaign with the runs that only it has")
    {
        Add(Run);
        SetAction(parsed =>
        {
            var store = parsed.OpenStore();
            Console.WriteLine(
                store.CampaignId(parsed.GetRequiredValue(Run)) is { } campaign
                    ? $"Deleted {campaign} and {Format.Count(store.DeleteCampaign(campaign), "run")}."
                    : $"Deleted {store.Delete(parsed.GetRequiredValue(Run))}."
            );
        });
    }
}

internal sealed class ReindexCommand : Command
{
    public ReindexCommand()
        : base("reindex", "Rebuild the index from the run folders") =>
        SetAction(parsed => Console.WriteLine($"Indexed {Format.Count(parsed.OpenStore().Reindex().Count, "run")}."));
}
