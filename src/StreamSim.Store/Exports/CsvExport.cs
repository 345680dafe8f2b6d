using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Exports;

public static class CsvExport
{
    /// <summary>Text that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
    internal static CsvConfiguration Settings => new(CultureInfo.InvariantCulture) { NewLine = "\n", InjectionOptions = InjectionOptions.Escape };

    /// <summary>A row per sample, with the fewest digits that give back each stored value exactly.</summary>
    public static async Task WriteAsync(ITraces traces, TextWriter output)
    {
        await using (var header = new CsvWriter(output, Settings, leaveOpen: true))
        {
            foreach (var label in traces.Channels.Select(channel => channel.Label).Prepend("time"))
            {
                header.WriteField(label);
            }

            await header.NextRecordAsync();
        }

        var clock = new SampleClock(traces.Interval);
        await foreach (var block in traces.ReadAsync())
        {
            for (var sample = 0; sample < block.Count; sample++)
            {
                output.Write(clock.TimeOf(block.FirstSample + sample));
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
