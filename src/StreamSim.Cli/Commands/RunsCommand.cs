using System.CommandLine;
using StreamSim.Cli.Terminal;
using StreamSim.Store.Runs;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class RunsCommand : Command
{
    public RunsCommand()
        : base("runs", "List the stored runs, newest first")
    {
        Add(Json);
        SetAction(Execute);
    }

    private static int Execute(ParseResult parsed)
    {
        var store = parsed.OpenStore();
        var runs = store.List();
        if (parsed.GetValue(Json))
        {
            WriteJson(runs, StoreJson.Default.ListRunSummary);
        }
        else if (runs.Count == 0)
        {
            Messages.Line($"There are no runs in {store.Root}. Start with: streamsim new");
        }
        else
        {
            Format.Table(
                runs.Select(run =>
                        new[]
                        {
                            run.Id,
                            run.Name,
                            run.Status.Word(),
                            $"{run.Created.ToLocalTime():yyyy-MM-dd HH:mm}",
                            $"{run.Elements:N0}",
                            $"{run.Steps:N0}",
                            run.LoopSeconds > 0 ? Format.Duration(run.LoopSeconds) : "",
                        }
                    )
                    .Prepend(["id", "name", "status", "started", "elements", "steps", "loop time"])
            );
        }

        return ExitCodes.Done;
    }
}
