using System.CommandLine;
using StreamSim.Cli.Plots;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class PlotCommand : Command
{
    private readonly Option<string> output = new("--output")
    {
        Description = "A .png or .svg file",
        HelpName = "FILE",
        Required = true,
    };
    private readonly Option<string?> kind = new("--kind")
    {
        Description = "What to draw [default: traces for a few receivers, a section for many]",
    };
    private readonly Option<double?> time = Time("--time", "Draw the snapshot nearest this time [default: the middle one]");

    public PlotCommand()
        : base("plot", "Draw a run's traces, record section, spectrum or snapshot")
    {
        kind.AcceptOnlyFromAmong("traces", "section", "spectrum", "snapshot");
        Add(Run);
        Array.ForEach<Option>([output, kind, Receiver, Channel, From, To, time, Cut], Add);
        SetAction(ExecuteAsync);
    }

    private async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(output);
        Figure.CheckName(path);
        var figure = await (
            (parsed.GetValue(kind) ?? (parsed.GetValue(time) is null && parsed.GetValue(Cut) is null ? null : "snapshot")) switch
            {
                "traces" => TraceFigures.TracesAsync(parsed.OpenTraces()),
                "section" => SectionFigure.DrawAsync(parsed.OpenTraces()),
                "spectrum" => TraceFigures.SpectraAsync(parsed.OpenTraces()),
                "snapshot" => SnapshotFigure.DrawAsync(
                    parsed.OpenRun(),
                    parsed.GetValue(time),
                    parsed.GetValue(Cut),
                    parsed.GetValue(Channel) ?? []
                ),
                _ => TraceFigures.OverviewAsync(parsed.OpenTraces()),
            }
        );
        await figure.SaveAsync(path);
        return ExitCodes.Done;
    }
}
