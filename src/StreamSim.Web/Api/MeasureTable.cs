using StreamSim.Store.Modes;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Web.Api;

/// <summary>The measures of one trace or one mode, over a campaign's members.</summary>
/// <param name="Of">By run; null if that has none.</param>
internal sealed record MeasureTable(
    IEnumerable<string> Choices,
    string? Chosen,
    string? Unit,
    IEnumerable<string> Names,
    Func<string, double?[]?> Of
)
{
    public static MeasureTable OfTraces(
        IReadOnlyList<ChannelInfo> channels,
        Dictionary<string, IReadOnlyList<TracePeak>> peaks,
        string? wanted
    )
    {
        var chosen = channels
            .Where(channel => channel.Label == wanted)
            .Concat(channels.Where(channel => channel.Quantity != "position"))
            .FirstOrDefault();
        return new MeasureTable(
            channels.Select(channel => channel.Label),
            chosen?.Label,
            chosen?.Unit,
            TracePeak.Measures,
            run =>
                peaks
                    .GetValueOrDefault(run)
                    ?.Where(peak => peak.Receiver == chosen?.Receiver && peak.Channel == chosen.Channel)
                    .Select(peak =>
                        TracePeak
                            .Measures.Select((_, measure) => double.IsFinite(peak[measure]) ? peak[measure] : (double?)null)
                            .ToArray()
                    )
                    .FirstOrDefault()
        );
    }

    /// <summary>A dispersion curve goes by its point of lowest frequency.</summary>
    public static MeasureTable OfModes(Dictionary<string, ModeTable> tables, string? wanted)
    {
        var choices = ModeTable.ModesOf(tables.Values).ConvertAll(mode => $"mode {mode}");
        var chosen = choices.Find(choice => choice == wanted) ?? choices.FirstOrDefault();
        return new MeasureTable(
            choices,
            chosen,
            "Hz",
            ModeTable.Measures.Select(measure => measure.Name),
            run =>
                tables.GetValueOrDefault(run)?.Rows.FirstOrDefault(row => $"mode {row.Mode}" == chosen) is { } found
                    ? [.. ModeTable.Measures.Select(measure => (double?)measure.Of(found))]
                    : null
        );
    }
}
