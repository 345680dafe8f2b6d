using StreamSim.Store.Modes;
using StreamSim.Store.Traces;

namespace StreamSim.Cli.Plots;

/// <summary>Something that each member of a campaign has one number for.</summary>
/// <param name="ValueOf">By run; NaN if that has none.</param>
internal sealed record Measured(string Label, string Unit, Func<string, double> ValueOf)
{
    /// <summary>One measure of up to so many traces, and a remark if there are more.</summary>
    public static (List<Measured> Shown, string Remark) OfTraces(
        CampaignChoice choice,
        IReadOnlyDictionary<string, IReadOnlyList<TracePeak>> peaks,
        int measure,
        int most
    )
    {
        var (channels, remark) = choice.Channels(most);
        return (
            channels.ConvertAll(channel => new Measured(
                channel.Label,
                TracePeak.Measures[measure].EndsWith("time", StringComparison.Ordinal) ? "s" : channel.Unit,
                run =>
                    peaks[run]
                        .Where(peak => peak.Receiver == channel.Receiver && peak.Channel == channel.Channel)
                        .Select(peak => peak[measure])
                        .FirstOrDefault(double.NaN)
            )),
            remark
        );
    }

    /// <summary>The same for the lowest modes.</summary>
    public static (List<Measured> Shown, string Remark) OfModes(
        IReadOnlyDictionary<string, ModeTable> tables,
        string measure,
        int most
    )
    {
        var ((_, unit, of), modes) = (
            ModeTable.Measures.Single(known => known.Name == measure),
            ModeTable.ModesOf(tables.Values)
        );
        return (
            [
                .. modes
                    .Take(most)
                    .Select(mode => new Measured($"mode {mode}", unit, run =>
                        tables[run].Rows.Where(row => row.Mode == mode).Select(of).FirstOrDefault(double.NaN)
                    )),
            ],
            modes.Count > most ? $"{most} of {modes.Count:N0} modes (--mode chooses others)" : ""
        );
    }
}
