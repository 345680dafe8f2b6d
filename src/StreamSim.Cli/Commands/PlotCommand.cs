using System.CommandLine;
using StreamSim.Cases;
using StreamSim.Cli.Plots;
using StreamSim.Cli.Terminal;
using StreamSim.Runtime;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Modes;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;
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
        Description = "What to draw [default: traces for a few receivers, a section for many, the model for a network]",
    };
    private readonly Option<double?> time = Time("--time", "Draw the snapshot nearest this time [default: the middle one]");

    private readonly Option<string?> frequency = new("--frequency")
    {
        Description = "Draw the directivity or the field nearest this frequency",
        HelpName = "FREQUENCY",
    };

    private readonly Option<int[]> modes = new("--mode")
    {
        Description = "Draw this mode; may be repeated [default: the lowest that fit]",
        HelpName = "N",
    };

    private readonly Option<string?> measure = new("--measure")
    {
        Description = "Draw this measure of a campaign's traces or modes against its parameters",
    };
    private readonly Option<string[]> against = new("--against")
    {
        Description = "A parameter to draw the measure against; give it twice for a map [default: the first two]",
        HelpName = "NAME",
    };

    public PlotCommand()
        : base("plot", "Draw a run's traces, record section, spectrum, snapshot, model, responses or modes, or a campaign's")
    {
        kind.Among(
            "traces",
            "section",
            "spectrum",
            "snapshot",
            "model",
            "response",
            "directivity",
            "field",
            "shapes",
            "frequencies"
        );
        Add(Run);
        Array.ForEach<Option>(
            [output, kind, Receiver, Channel, From, To, time, frequency, modes, Cut, measure, against, Where],
            Add
        );
        measure.Among([.. TracePeak.Measures, .. ModeTable.Measures.Select(known => known.Name)]);
        SetAction(ExecuteAsync);
    }

    private static PreparedCase Reload(ParseResult parsed)
    {
        var (run, diagnostics) = (parsed.OpenRun(), new Diagnostics());
        return CaseLoader.Load(
            Path.Combine(run.Folder, StoredRun.CaseFile),
            [],
            Environment.ProcessorCount,
            diagnostics,
            RunMember.GridOf(run.Summary)
        )
            ?? throw new UsageException(
                $"run {run.Summary.Id} has a case that cannot be read: {string.Join("; ", diagnostics.Items.Where(item => item.Severity == Severity.Error))}"
            );
    }

    /// <summary>Options that choose among its traces ask for those instead.</summary>
    private static bool IsNetwork(ParseResult parsed) =>
        parsed.ChosenTraces() is { Receivers.Count: 0, Channels.Count: 0, From: null, To: null }
        && parsed.OpenRun() is { Summary.Dimension: 1, Acquisition.Frequencies: null } run
        && ResolvedCase
            .SettingsOf(File.ReadAllText(Path.Combine(run.Folder, StoredRun.CaseFile)), [])
            .Keys.Any(key => key.StartsWith("mesh.network", StringComparison.OrdinalIgnoreCase));

    private static CampaignChoice Choose(ParseResult parsed, RunStore store, StoredCampaign campaign)
    {
        var runs = parsed
            .Filter([.. store.Summarise(campaign).Runs!])
            .Where(run => run.Status == RunStatus.Completed)
            .ToDictionary(run => run.Id);
        if (parsed.GetValue(Where) is null && runs.Count > 0 && runs.Count < campaign.Manifest.Members.Count)
        {
            Messages.Note(
                $"only the {Format.Count(runs.Count, "completed member")} of {campaign.Manifest.Members.Count:N0} can be drawn"
            );
        }

        return runs.Count > 0
            ? new CampaignChoice(
                campaign.Manifest,
                [
                    .. campaign
                        .Manifest.Members.Where(member => runs.ContainsKey(member.Run))
                        .Select(member => (member, runs[member.Run])),
                ],
                parsed.ChosenTraces()
            )
            : throw new UsageException(
                $"campaign {campaign.Id} has no completed member{(parsed.GetValue(Where) is null ? "" : " that meets --where")}"
            );
    }

    private async Task<Figure> DrawMeasureAsync(ParseResult parsed, RunStore store, CampaignChoice choice)
    {
        var tables = (await ModeTable.ReadAllAsync(choice.Members.Select(member => member.Run))).ToDictionary(
            pair => pair.Key,
            pair => pair.Value.Of(parsed.GetValue(modes) ?? [])
        );
        var name = parsed.GetValue(measure) ?? (tables.Count > 0 ? "frequency" : "peak");
        if (TracePeak.Measures.Contains(name))
        {
            choice.Members[0].Run.RefuseFrequencies($"--measure {name}");
        }
        else if (tables.Count < choice.Members.Count)
        {
            throw new UsageException($"--measure {name} is for a campaign whose members all hold modes");
        }
        else if (tables.Values.Any(table => table.HasCurves))
        {
            return ModeFigures.Curves(choice, tables);
        }

        var names = choice.Campaign.Parameters.Select(parameter => parameter.Name).ToList();
        var varied = names
            .Where((_, index) => choice.Members.DistinctBy(member => member.Member.Values[index]).Skip(1).Any())
            .DefaultIfEmpty(names[0]);
        var chosen = (parsed.GetValue(against) is [_, ..] given ? given.Distinct() : varied.Take(2)).ToList();
        var fault =
            chosen.Except(names).FirstOrDefault() is { } unknown
                ? $"the campaign has no parameter {Spelling.Quote(unknown)}; {Spelling.Suggest(unknown, names)}"
            : chosen.Count > 2 ? "a measure can be drawn against one parameter or two"
            : choice.Filter is not { From: null, To: null }
                ? "a measure is of the whole trace, so --from and --to do not apply; a query on traces can take a window"
            : null;
        var peaks = fault is null
            ? await store.PeaksAsync(choice.Members.Select(member => member.Run.Id))
            : throw new UsageException(fault);
        return new MeasureFigure(choice, name, most =>
            TracePeak.Measures.ToList().IndexOf(name) is >= 0 and var index
                ? Measured.OfTraces(choice, peaks, index, most)
                : Measured.OfModes(tables, name, most)
        ).Draw(chosen.ConvertAll(names.IndexOf));
    }

    private async Task<Figure> DrawModesAsync(ParseResult parsed)
    {
        var table = (await ModeTable.ReadAsync(parsed.OpenRun())).Of(parsed.GetValue(modes) ?? []);
        var (cut, channels) = (parsed.GetValue(Cut), parsed.GetValue(Channel) ?? []);
        if (
            parsed.GetValue(kind) is not (null or "shapes" or "frequencies")
            || parsed.GetValue(Receiver) is [_, ..]
            || (parsed.GetValue(time) ?? parsed.GetValue(From) ?? parsed.GetValue(To)) is not null
        )
        {
            throw new UsageException("modes are drawn as shapes or frequencies, and have no times or receivers");
        }

        return parsed.GetValue(kind) == "frequencies" ? ModeFigures.Frequencies(table)
            : parsed.GetValue(kind) == "shapes" || cut is not null || channels.Length > 0
                ? await ShapeFigures.DrawAsync(table, cut, channels)
            : await ModeFigures.OverviewAsync(table);
    }

    private Figure DrawResponses(ParseResult parsed, Responses responses)
    {
        double? hertz = parsed.GetValue(frequency) is { } text ? ParseFrequency(text) : null;
        return parsed.GetValue(kind) switch
        {
            "directivity" => new PatternFigures(responses).Directivity(hertz),
            "field" => new PatternFigures(responses).Field(hertz),
            _ => ResponseFigures.Draw(responses),
        };
    }

    private async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(output);
        Figure.CheckName(path);
        var (store, isMeasure) = (
            parsed.OpenStore(),
            parsed.GetValue(measure) is not null || parsed.GetValue(against) is [_, ..]
        );
        var needsRun =
            parsed.GetValue(kind) is not (null or "traces" or "response")
            || parsed.GetValue(time) is not null
            || parsed.GetValue(Cut) is not null;
        if (!needsRun && store.FindCampaign(parsed.GetRequiredValue(Run)) is { } campaign)
        {
            var choice = Choose(parsed, store, campaign);
            isMeasure |= choice.Members.Any(member => member.Run.HasModes());
            await (await (isMeasure ? DrawMeasureAsync(parsed, store, choice) : CampaignFigures.TracesAsync(choice))).SaveAsync(
                path
            );
            return ExitCodes.Done;
        }

        if (isMeasure || parsed.GetValue(Where) is not null)
        {
            throw new UsageException(
                "--measure, --against and --where are for a campaign's traces; \"streamsim runs --campaigns\" lists campaigns"
            );
        }

        if (parsed.GetValue(kind) is "response" or "directivity" or "field")
        {
            await DrawResponses(parsed, await Responses.ReadAsync(parsed.OpenTraces())).SaveAsync(path);
            return ExitCodes.Done;
        }

        if (parsed.GetValue(frequency) is not null)
        {
            throw new UsageException("--frequency is for --kind directivity or field");
        }

        if (
            parsed.GetValue(kind) is "shapes" or "frequencies"
            || parsed.GetValue(modes) is [_, ..]
            || (parsed.GetValue(kind) is null && parsed.OpenRun().Summary.HasModes())
        )
        {
            await (await DrawModesAsync(parsed)).SaveAsync(path);
            return ExitCodes.Done;
        }

        if (parsed.GetValue(kind) is { } chosen && (chosen != "model" || parsed.OpenRun().Summary.IsProfile()))
        {
            parsed.OpenRun().Summary.RequireHistories($"--kind {chosen}");
        }

        var figure = await (
            (parsed.GetValue(kind) ?? (parsed.GetValue(time) is null && parsed.GetValue(Cut) is null ? null : "snapshot")) switch
            {
                "traces" => TraceFigures.TracesAsync(parsed.OpenTraces()),
                "section" => SectionFigure.DrawAsync(parsed.OpenTraces()),
                "spectrum" => TraceFigures.SpectraAsync(parsed.OpenTraces()),
                "model" => Task.FromResult(ModelFigure.Draw(Reload(parsed), parsed.GetValue(Cut))),
                null when IsNetwork(parsed) => Task.FromResult(ModelFigure.Draw(Reload(parsed), null)),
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
