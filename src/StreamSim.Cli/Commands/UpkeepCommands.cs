using System.CommandLine;
using StreamSim.Cli.Terminal;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class DeleteCommand : Command
{
    public DeleteCommand()
        : base("delete", "Remove a run and all its files")
    {
        Add(Run);
        SetAction(parsed => Console.WriteLine($"Deleted {parsed.OpenStore().Delete(parsed.GetRequiredValue(Run))}."));
    }
}

internal sealed class ReindexCommand : Command
{
    public ReindexCommand()
        : base("reindex", "Rebuild the index from the run folders") =>
        SetAction(parsed => Console.WriteLine($"Indexed {Format.Count(parsed.OpenStore().Reindex().Count, "run")}."));
}
