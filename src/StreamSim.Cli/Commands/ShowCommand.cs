using System.CommandLine;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Harmonics;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Runs;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class ShowCommand : Command
{
    private const int ListedReceivers = 10;
    private const int ListedMembers = 40;

    public ShowCommand()
        : base("show", "Describe a run or a campaign")
    {
        Add(Run);
        Add(Json);
        SetAction(parsed =>
            parsed.OpenStore() is var store && parsed.NamedCampaign(store) is { } campaign
                ? Describe(parsed, store.Summarise(campaign))
                : Execute(parsed)
        );
    }

    private static int Describe(ParseResult parsed, CampaignSummary campaign)
    {
        if (parsed.GetValue(Json))
        {
            WriteJson(campaign, StoreJson.Default.CampaignSummary);
            return ExitCodes.Done;
        }

        Format.Table([
            ["campaign", campaign.Id],
            ["name", campaign.Name],
            ["status", $"{campaign.Status.Word()}: {Format.Tally(campaign)}"],
            ["started", $"{campaign.Created.ToLocalTime():yyyy-MM-dd HH:mm:ss}"],
            .. campaign.Parameters.Select(parameter =>
                new[] { "parameter", $"{parameter.Name} sets {string.Join(", ", parameter.Paths)}" }
            ),
            .. campaign
                .Runs!.Where(run => run.Error is not null)
                .Take(ListedReceivers)
                .Select(run => new[] { "failed", $"{run.Id} ({Format.Parameters(run)}): {run.Error}" }),
            ["folder", Format.Near(campaign.Path)],
        ]);
        if (campaign.Runs!.Count > 0)
        {
            Console.WriteLine();
            RunsCommand.Print(campaign.Runs.Take(ListedMembers));
        }

        if (campaign.Runs.Count > ListedMembers)
        {
            Console.WriteLine(
                $"and {campaign.Runs.Count - ListedMembers:N0} more: streamsim runs --where \"campaign = {campaign.Id}\"{parsed.StoreSuffix()}"
            );
        }

        return ExitCodes.Done;
    }

    private static string Spacing(StoredRun run) =>
        run.Summary.HasModes() ? ""
        : run.Summary.IsProfile() ? ", one for each node"
        : run.Acquisition.Frequencies is { } hertz ? $", {Format.Band(hertz)}"
        : $", {Format.Si(run.Summary.Interval, "s")} apart";

    private static int Execute(ParseResult parsed)
    {
        var stored = parsed.OpenRun();
        var run = stored.Summary;
        if (parsed.GetValue(Json))
        {
            WriteJson(run, StoreJson.Default.RunSummary);
            return ExitCodes.Done;
        }

        var receivers = stored.Acquisition.Channels.Where(_ => !run.HasModes()).GroupBy(channel => channel.Receiver).ToList();
        string[][] rows =
        [
            ["id", run.Id],
            ["name", run.Name],
            ["status", run.Status.Word()],
            ["error", run.Error ?? ""],
            ["campaign", string.Join(", ", run.Campaigns!)],
            ["parameters", Format.Parameters(run)],
            ["tags", string.Join(", ", run.Tags!)],
            ["note", run.Note ?? ""],
            ["started", $"{run.Created.ToLocalTime():yyyy-MM-dd HH:mm:ss}"],
            [
                "mesh",
                $"{Format.Count(run.Elements, "element")} in {run.Dimension}D at degree {run.Degree}, {run.Precision} precision",
            ],
            ["method", run.Method ?? ""],
            [
                "steps",
                run.IsProfile() || run.HasModes() || run.Study == HarmonicSolver.Study
                    ? ""
                    : $"{run.Steps:N0} of {Format.Si(run.TimeStep, "s")}, {run.Scheme}",
            ],
            [run.HasModes() ? "modes" : "samples", $"{run.StoredSamples:N0} of {run.Samples:N0} stored{Spacing(stored)}"],
            [
                run.HasModes() ? "shapes" : "snapshots",
                stored.Manifest.Snapshots is { } series ? $"{series.Frames.Count:N0} of {string.Join(' ', series.Fields)}" : "",
            ],
            ["checkpoints", string.Join(", ", stored.Manifest.Checkpoints.Select(checkpoint => $"step {checkpoint.Step:N0}"))],
            [
                "computed by",
                $"{Format.Count(run.Partitions, "partition")} on {Format.Count(run.Threads, "thread")}, {run.VectorBits}-bit vectors"
                    + (run.Fused > 1 ? $", fused with {Format.Count(run.Fused - 1, "other")}" : ""),
            ],
            ["nodes", string.Join(", ", run.Nodes ?? [])],
            [
                "wall time",
                run.LoopSeconds > 0
                    ? $"{Format.Duration(run.SetupSeconds)} of set-up, {Format.Duration(run.LoopSeconds)} of {(run.HasTraces() ? "stepping" : "solving")}"
                    : "",
            ],
            .. receivers
                .Take(ListedReceivers)
                .Select(receiver =>
                    new[]
                    {
                        "receiver",
                        $"{receiver.Key} at [{string.Join(", ", receiver.First().Position.Select(x => $"{x:G7}"))}]: "
                            + string.Join(' ', receiver.Select(channel => channel.Channel)),
                    }
                ),
            ["", receivers.Count > ListedReceivers ? $"and {receivers.Count - ListedReceivers:N0} more" : ""],
            ["folder", Format.Near(stored.Folder)],
            ["case", Format.Near(stored.PathOf(StoredRun.CaseFile))],
            ["picture", StoredRun.PictureOf(stored.Summary) is var picture && File.Exists(picture) ? Format.Near(picture) : ""],
        ];
        Format.Table(rows.Where(row => row[1].Length > 0));
        if (run.HasModes() && run.StoredSamples > 0)
        {
            Console.WriteLine();
            ModeListing.Write(stored, Console.Out);
        }

        return ExitCodes.Done;
    }
}
