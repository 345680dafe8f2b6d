using System.CommandLine;
using System.Text;
using StreamSim.Cli;
using StreamSim.Cli.Commands;
using StreamSim.Cli.Terminal;
using StreamSim.Runtime.Clustering;
using StreamSim.Store;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var root = new RootCommand("StreamSim simulates waves in fluids and solids. Start with: streamsim new")
{
    CommonOptions.Store,
    new NewCommand(),
    new CheckCommand(),
    new RunCommand(),
    new SweepCommand(),
    new ConvergeCommand(),
    new ResumeCommand(),
    new RunsCommand(),
    new ShowCommand(),
    new WatchCommand(),
    new ServeCommand(),
    new NodeCommand(),
    new QueryCommand(),
    new CompareCommand(),
    new ExportCommand(),
    new PlotCommand(),
    new TagCommand(),
    new NoteCommand(),
    new DeleteCommand(),
    new ReindexCommand(),
};

// A case or a receiver may have a name that starts with @, so there are no response files.
var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0)
{
    UsageErrors.Of(parsed).ToList().ForEach(Messages.Error);
    Messages.Line(
        $"See: streamsim {(parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ")}--help"
    );
    return ExitCodes.BadInput;
}

try
{
    return await parsed.InvokeAsync(
        new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
    );
}
catch (Exception fault) when (fault is StoreRequestException or UsageException or ClusterException)
{
    Messages.Error(fault.Message);
    return ExitCodes.BadInput;
}
catch (Exception fault)
{
    // Anything but a fault of the machine is a bug, and its trace is what a report needs.
    var cause = fault.GetBaseException();
    Messages.Error(
        cause is DamagedFileException { HasRemedy: false }
            ? $"{cause.Message}; \"streamsim resume\" on this run mends what it can"
        : cause is IOException or UnauthorizedAccessException or OutOfMemoryException ? cause.Message
        : fault.ToString()
    );
    return ExitCodes.Failed;
}
