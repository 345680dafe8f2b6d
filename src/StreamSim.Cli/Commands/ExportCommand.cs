using System.CommandLine;
using StreamSim.Store.Exports;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class ExportCommand : Command
{
    private readonly Option<string> format = new("--format") { Description = "The file format", DefaultValueFactory = _ => "csv" };
    private readonly Option<string> output = new("--output") { Description = "The file to write; - is standard output", HelpName = "PATH", DefaultValueFactory = _ => "-" };

    public ExportCommand()
        : base("export", "Write a run's traces for other tools")
    {
        format.AcceptOnlyFromAmong("csv");
        Add(Run);
        Array.ForEach<Option>([format, output, Receiver, Channel, From, To], Add);
        SetAction(ExecuteAsync);
    }

    private async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var traces = parsed.OpenTraces();
        await OutputFile.WriteAsync(parsed.GetRequiredValue(output), async stream =>
        {
            await using var text = new StreamWriter(stream, leaveOpen: true, bufferSize: 1 << 16);
            await CsvExport.WriteAsync(traces, text);
        });
        return ExitCodes.Done;
    }
}
