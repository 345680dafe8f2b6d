using System.CommandLine;
using StreamSim.Cli.Terminal;
using StreamSim.Store.Exports;
using StreamSim.Store.Runs;
using StreamSim.Store.Snapshots;
using StreamSim.Store.Traces;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class ExportCommand : Command
{
    private static readonly Dictionary<string, string> Extensions = new(StringComparer.OrdinalIgnoreCase)
    {
        [""] = "csv",
        [".csv"] = "csv",
        [".mseed"] = "mseed",
        [".sac"] = "sac",
        [".sgy"] = "segy",
        [".segy"] = "segy",
        [".wav"] = "wav",
        [".pvd"] = "vtk",
    };

    private readonly Option<string?> format = new("--format")
    {
        Description = "The file format [default: from the output's name]",
    };
    private readonly Option<string> output = new("--output")
    {
        Description = "The file to write, or for sac and vtk a folder; - is standard output, for csv",
        HelpName = "PATH",
        DefaultValueFactory = _ => "-",
    };

    private readonly Option<string[]> band = new("--bandpass")
    {
        Description = "Keep this band, with causal four-pole Butterworth filters; a LOW of 0 keeps all below HIGH",
        HelpName = "LOW HIGH",
        Arity = new ArgumentArity(2, 2),
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<double?> interval = Time("--interval", "Resample to this interval");
    private readonly Option<string?> rate = new("--rate")
    {
        Description = "Resample to this rate, such as 48kHz",
        HelpName = "FREQUENCY",
    };

    public ExportCommand()
        : base("export", "Write a run's traces, responses, modes or snapshots for other tools")
    {
        format.Among("csv", "mseed", "sac", "segy", "wav", "vtk");
        Add(Run);
        Array.ForEach<Option>([format, output, Receiver, Channel, From, To, band, interval, rate], Add);
        SetAction(ExecuteAsync);
    }

    private async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(output);
        var kind = parsed.GetValue(format)
            ?? Extensions.GetValueOrDefault(Path.GetExtension(path))
            ?? throw new UsageException($"the name \"{path}\" does not tell the format; give --format");
        if (path == "-" && kind != "csv")
        {
            throw new UsageException($"{kind} needs --output");
        }

        if (kind == "vtk")
        {
            await WriteSnapshotsAsync(parsed, path);
            return ExitCodes.Done;
        }

        var (traces, losses) = Processed(parsed);
        if (kind != "csv")
        {
            traces.Run.Summary.RequireHistories(kind);
        }

        var isOneFile = kind == "sac" && path.EndsWith(".sac", StringComparison.OrdinalIgnoreCase) && traces.Channels.Count == 1;
        await (
            kind == "sac"
                ? OutputFile.WriteFolderAsync(isOneFile ? Path.GetDirectoryName(Path.GetFullPath(path))! : path, async folder =>
                {
                    await SacExport.WriteAsync(traces, folder, Messages.Note, Messages.Warning);
                    if (isOneFile)
                    {
                        File.Move(Directory.GetFiles(folder)[0], Path.Combine(folder, Path.GetFileName(path)));
                    }
                })
                : OutputFile.WriteAsync(path, file => kind switch
                    {
                        "csv" => CsvExport.WriteAsync(traces, file),
                        _ when !file.CanSeek => throw new UsageException($"{kind} must be written to a file, not a pipe"),
                        "mseed" => MiniSeedExport.WriteAsync(traces, file, Messages.Note),
                        "segy" => SegyExport.WriteAsync(traces, file, Messages.Note),
                        _ => WavExport.WriteAsync(traces, file, Messages.Note),
                    })
        );
        foreach (var loss in losses)
        {
            await loss.ReportAsync(Messages.Warning);
        }

        return ExitCodes.Done;
    }

    /// <summary>The traces to write, and a measure of what each step of the processing removes from them.</summary>
    private (ITraces Traces, List<SignalLoss> Losses) Processed(ParseResult parsed)
    {
        var stored = parsed.OpenTraces();
        if (parsed.GetValue(band) is [_, ..] || parsed.GetValue(interval) is not null || parsed.GetValue(rate) is not null)
        {
            stored.Run.Summary.RefuseFrequencies("filtering or resampling");
        }

        ITraces traces = stored;
        var losses = new List<SignalLoss>();
        if (parsed.GetValue(band) is [var low, var high])
        {
            losses.Add(SignalLoss.OfBandPass(stored, ParseFrequency(low), ParseFrequency(high)));
            traces = losses[^1].Output;
        }

        double? newInterval = (parsed.GetValue(interval), parsed.GetValue(rate)) switch
        {
            (var seconds, null) => seconds,
            (null, { } text) => 1 / ParseFrequency(text),
            _ => throw new UsageException("give --interval or --rate, not both"),
        };
        if (newInterval is not null)
        {
            losses.Add(SignalLoss.OfResampling(traces, newInterval.Value));
            traces = losses[^1].Output;
        }

        return (traces, losses);
    }

    private async Task WriteSnapshotsAsync(ParseResult parsed, string path)
    {
        if (
            Array.Find<Option>([Receiver, Channel, band, interval, rate], option =>
                parsed.GetResult(option) is { Implicit: false }
            ) is
            { } misplaced
        )
        {
            throw new UsageException($"{misplaced.Name} is for traces, and vtk holds snapshots");
        }

        if ((parsed.GetValue(From) ?? parsed.GetValue(To)) is not null)
        {
            parsed.OpenRun().Summary.RefuseFrequencies("a span of time");
        }

        var (snapshots, isNamed) = (
            await SnapshotReader.OpenAsync(parsed.OpenRun()),
            path.EndsWith(".pvd", StringComparison.OrdinalIgnoreCase)
        );
        await OutputFile.WriteFolderAsync(isNamed ? Path.GetDirectoryName(Path.GetFullPath(path))! : path, folder =>
            VtkExport.WriteAsync(
                snapshots,
                parsed.GetValue(From),
                parsed.GetValue(To),
                folder,
                isNamed ? Path.GetFileNameWithoutExtension(path)
                    : parsed.OpenRun().Summary.HasModes() ? "modes"
                    : "snapshots"
            )
        );
    }
}
