using StreamSim.Store.Campaigns;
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

    /// <summary>A row per sample, with the fewest digits that give back each stored value exactly.</summary>
    public static async Task WriteAsync(ITraces traces, Stream file)
    {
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
}
