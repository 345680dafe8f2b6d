using StreamSim.Store.Campaigns;
using StreamSim.Store.Modes;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Exports;

public static class CsvExport
{
    /// <summary>A row per member and trace, with the member's parameters and the trace's measures.</summary>
    /// <param name="peaks">By run.</param>
    public static async Task WritePeaksAsync(
        CampaignManifest campaign,
        IReadOnlyDictionary<string, IReadOnlyList<TracePeak>> peaks,
        Stream file
    )
    {
        await using var csv = new FieldWriter(new StreamWriter(file, leaveOpen: true, bufferSize: 1 << 16));
        csv.WriteRow(
            (
                (string[])
                    [
                        "run_id",
                        .. campaign.Parameters.Select(parameter => parameter.Name),
                        "receiver",
                        "channel",
                        .. TracePeak.Measures,
                    ]
            ).Select(name => ((string?)name, false))
        );
        foreach (
            var (member, peak) in campaign.Members.SelectMany(
                member => peaks.GetValueOrDefault(member.Run) ?? [],
                (member, peak) => (member, peak)
            )
        )
        {
            await csv.NextRecordAsync();
            csv.WriteRow([
                (member.Run, false),
                .. member.Values.Select(value => (value.Text, value.Number is not null)),
                (peak.Receiver, false),
                (peak.Channel, false),
                .. TracePeak.Measures.Select((_, measure) => (double.IsNaN(peak[measure]) ? "" : $"{peak[measure]}", true)),
            ]);
        }

        await csv.NextRecordAsync();
    }

    /// <summary>A row per member and mode, with the member's parameters.</summary>
    /// <param name="tables">By run.</param>
    public static Task WriteModesAsync(CampaignManifest campaign, IReadOnlyDictionary<string, ModeTable> tables, Stream file) =>
        WriteModesAsync(
            ["run_id", .. campaign.Parameters.Select(parameter => parameter.Name)],
            [
                .. campaign
                    .Members.Where(member => tables.ContainsKey(member.Run))
                    .Select(member =>
                        (
                            member
                                .Values.Select(value => ((string?)value.Text, value.Number is not null))
                                .Prepend((member.Run, false))
                                .ToArray(),
                            tables[member.Run]
                        )
                    ),
            ],
            file
        );

    /// <summary>A row per sample, with the fewest digits that give back each stored value exactly.</summary>
    public static async Task WriteAsync(ITraces traces, Stream file)
    {
        if (traces.Run.Summary.HasModes())
        {
            await WriteModesAsync([], [([], await ModeTable.ReadAsync(traces.Run))], file);
            return;
        }

        var frequencies = traces.Run.Acquisition.Frequencies;
        await using var output = new StreamWriter(file, leaveOpen: true, bufferSize: 1 << 16);
        await using (var header = new FieldWriter(output, leaveOpen: true))
        {
            header.WriteRow(
                traces
                    .Channels.Select(channel => channel.Label)
                    .Prepend(frequencies is null ? "time" : "frequency")
                    .Select(label => ((string?)label, false))
            );
            await header.NextRecordAsync();
        }

        var clock = new SampleClock(traces.Interval);
        await foreach (var block in traces.ReadAsync())
        {
            for (var sample = 0; sample < block.Count; sample++)
            {
                output.Write(frequencies?[(int)block.FirstSample + sample] ?? clock.TimeOf(block.FirstSample + sample));
                for (var entry = sample; entry < block.Values.Length; entry += block.Count)
                {
                    output.Write(',');
                    output.Write(block.Values[entry]);
                }

                output.Write('\n');
            }
        }
    }

    /// <param name="leading">The names of some columns that come first, for which each table has its fields.</param>
    private static async Task WriteModesAsync(
        string[] leading,
        List<((string?, bool)[] Fields, ModeTable Table)> tables,
        Stream file
    )
    {
        await using var csv = new FieldWriter(new StreamWriter(file, leaveOpen: true, bufferSize: 1 << 16));
        string[] speeds = tables.Exists(each => each.Table.HasCurves) ? ["phase_speed", "group_speed"] : [];
        csv.WriteRow(
            leading.Concat(["mode", "frequency", "decay", "residual", .. speeds]).Select(name => ((string?)name, false))
        );
        foreach (var (fields, row) in tables.SelectMany(each => each.Table.Rows, (each, row) => (each.Fields, row)))
        {
            await csv.NextRecordAsync();
            double?[] numbers = [row.Mode, row.Frequency, row.Decay, row.Residual, row.PhaseSpeed, row.GroupSpeed];
            csv.WriteRow([.. fields, .. numbers.Take(4 + speeds.Length).Select(number => ($"{number}", true))]);
        }

        await csv.NextRecordAsync();
    }
}
