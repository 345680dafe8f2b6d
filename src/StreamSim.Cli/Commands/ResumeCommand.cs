using System.CommandLine;
using StreamSim.Cases;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Runtime;
using StreamSim.Store.Runs;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class ResumeCommand : Command
{
    private readonly Option<double?> end = Time("--end", "Go on to this later time, even if the run has finished");

    public ResumeCommand()
        : base("resume", "Continue a run from its last checkpoint, with the same result as if it had never stopped")
    {
        Add(Run);
        Array.ForEach<Option>([end, Partitions, Threads, Json], Add);
        SetAction(ExecuteAsync);
    }

    private async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var session = new RunSession(parsed);
        using var writer = RunRecovery.Reopen(parsed.OpenStore(), parsed.GetRequiredValue(Run), Messages.Warning);
        var run = writer.Manifest.Run with { Path = writer.Folder };
        var stored = TransientRun.GridOf(run);
        var grid = parsed.GetValue(end) is { } time
            ? stored with
            {
                Samples = TimeGrid.Fit(time, stored.Interval, stored.Step).Samples,
            }
            : stored;
        if (grid.Samples < stored.Samples || grid.Samples > 1e11 / grid.StepsPerSample)
        {
            throw new UsageException($"--end can only extend a run, by up to 1e11 steps, and this one ends at {stored.End:G9} s");
        }

        if (run.Status == RunStatus.Completed && grid == stored)
        {
            Messages.Note($"run {run.Id} is complete and whole; --end extends it");
            return session.Conclude(run);
        }

        if (run.ProductVersion != TransientRun.ProductVersion)
        {
            Messages.Note($"the run was started by StreamSim {run.ProductVersion}, and this is {TransientRun.ProductVersion}");
        }

        // The case's warnings were given when the run began.
        var diagnostics = new Diagnostics();
        if (
            CaseLoader.Load(Path.Combine(writer.Folder, StoredRun.CaseFile), [], parsed.ThreadCount(), diagnostics, grid)
            is not { } problem
        )
        {
            Messages.Report(diagnostics);
            return ExitCodes.BadInput;
        }

        return await session.ExecuteAsync(problem, () => writer);
    }
}
