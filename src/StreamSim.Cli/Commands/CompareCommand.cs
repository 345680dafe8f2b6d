using System.CommandLine;
using StreamSim.Cases;
using StreamSim.Cases.Inputs;
using StreamSim.Cli.Analysis;
using StreamSim.Cli.Terminal;
using StreamSim.Store.Runs;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class CompareCommand : Command
{
    private readonly Argument<string> reference = new("REFERENCE")
    {
        Description = "Another run, or a table of observed traces with a header such as time,h1.p",
    };

    public CompareCommand()
        : base("compare", "Give each trace's misfit and time shift against a reference, and the settings that differ")
    {
        Add(Run);
        Add(reference);
        Array.ForEach<Option>([Receiver, Channel, From, To, Json], Add);
        SetAction(ExecuteAsync);
    }

    private static void Print(Comparison result, RunSummary run, bool hasSettings)
    {
        var unit = run.HasTraces() ? "s" : "Hz";
        Console.WriteLine(
            $"{result.Run} against {Format.Printable(result.Reference)}, from {Format.Si(result.From, unit)} to {Format.Si(result.To, unit)}: misfit {Format.Percent(result.Misfit)}\n"
        );
        Format.Table(
            result
                .Traces.Select(trace =>
                    new[]
                    {
                        run.HasModes() ? trace.Receiver : $"{trace.Receiver}.{trace.Channel}",
                        Format.Percent(trace.Misfit),
                        trace.TimeShift is { } shift ? Format.Si(shift, "s") : Format.None,
                        trace.Correlation?.ToString("F4") ?? Format.None,
                        trace.AmplitudeRatio?.ToString("G4") ?? Format.None,
                    }
                )
                .Prepend(["trace", "misfit", "later by", "correlation", "amplitude ratio"])
                .Select(row => run.HasModes() ? [row[0] == "trace" ? "" : row[0], row[1]] : row)
        );
        if (hasSettings)
        {
            Console.WriteLine(result.Settings.Count == 0 ? "\nTheir settings are the same." : "");
        }

        if (result.Settings.Count > 0)
        {
            Format.Table(
                result
                    .Settings.Select(setting =>
                        new[] { setting.Key, setting.Run ?? Format.None, setting.Reference ?? Format.None }
                    )
                    .Prepend(["setting", result.Run, result.Reference])
            );
        }
    }

    private async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var (traces, name, diagnostics) = (parsed.OpenTraces(), parsed.GetRequiredValue(reference), new Diagnostics());
        var isFile = File.Exists(name) || name.AsSpan().ContainsAny("./\\");
        if (isFile)
        {
            traces.Run.Summary.RefuseFrequencies("a table of observed traces");
        }

        var observed = isFile
            ? ObservedTraces.Read(
                name,
                traces.Run.Acquisition.Channels.Select(channel => (channel.Label, channel.Unit)),
                diagnostics
            )
            : null;
        Messages.Report(diagnostics);
        if (isFile && observed is null)
        {
            return ExitCodes.BadInput;
        }

        var result = await (
            observed is null
                ? Comparison.OfAsync(traces, parsed.OpenStore().Open(name))
                : Comparison.OfAsync(traces, name, observed)
        );
        if (result.Unmatched.Count > 0)
        {
            Messages.Note(
                $"the reference lacks {Format.Count(result.Unmatched.Count, "trace")}: {string.Join(", ", result.Unmatched.Take(8))}"
            );
        }

        if (parsed.GetValue(Json))
        {
            WriteJson(result, AnalysisJson.Default.Comparison);
        }
        else
        {
            Print(result, traces.Run.Summary, hasSettings: !isFile);
        }

        return ExitCodes.Done;
    }
}
