using System.CommandLine;
using StreamSim.Cli.Plots;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class PlotCommand : Command
{
    private readonly Option<string> output = new("--output") { Description = "A .png or .svg file", HelpName = "FILE", Required = true };
    private readonly Option<string?> kind = new("--kind") { Description = "What to draw [default: traces for a few receivers, a section for many]" };

    public PlotCommand()
        : base("plot", "Draw a run's traces, record section or spectrum")
    {
        kind.AcceptOnlyFromAmong("traces", "section", "spectrum");
        Add(Run);
        Array.ForEach<Option>([output, kind, Receiver, Channel, From, To], Add);
        SetAction(ExecuteAsync);
    }

    private async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(output);
        Figure.CheckName(path);
        var traces = parsed.OpenTraces();
        var figure = await (parsed.GetValue(kind) switch
        {
            "traces" => TraceFigures.TracesAsync(traces),
            "section" => SectionFigure.DrawAsync(traces),
            "spectrum" => TraceFigures.SpectraAsync(traces),
            _ => TraceFigures.OverviewAsync(traces),
        });
        await figure.SaveAsync(path);
        return ExitCodes.Done;
    }
}
