using System.CommandLine;
using System.Diagnostics;
using StreamSim.Runtime;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class RunCommand : Command
{
    public RunCommand()
        : base("run", "Run a case, and store its traces and a picture of them")
    {
        Add(Case);
        Array.ForEach<Option>([Set, Partitions, Threads, Json], Add);
        SetAction(ExecuteAsync);
    }

    private static async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var (setup, store, session) = (Stopwatch.StartNew(), parsed.OpenStore(), new RunSession(parsed));
        if (parsed.LoadCase() is not { } problem)
        {
            return ExitCodes.BadInput;
        }

        return await session.ExecuteAsync(problem, () => TransientRun.Create(store, problem, setup.Elapsed));
    }
}
