using System.CommandLine;
using StreamSim.Runtime;
using StreamSim.Store.Runs;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class RunCommand : Command
{
    public RunCommand()
        : base("run", "Run a case, and store its results and a picture of them")
    {
        Add(Case);
        Array.ForEach(RunOptions, Add);
        SetAction(ExecuteAsync);
    }

    private static async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var (store, session) = (parsed.OpenStore(), new RunSession(parsed));
        if (parsed.LoadCase() is not { } problem)
        {
            return ExitCodes.BadInput;
        }

        return await session.ExecuteAsync(() => RunMember.Create(store, problem, RunStore.NewId()));
    }
}
