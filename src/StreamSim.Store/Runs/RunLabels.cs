using System.Text.Json;
using System.Text.Json.Serialization;

namespace StreamSim.Store.Runs;

/// <summary>A sweep parameter's value. In JSON it is a number if it can be, and otherwise text.</summary>
/// <param name="Number">In SI units.</param>
[JsonConverter(typeof(ParameterValueConverter))]
public sealed record ParameterValue(double? Number, string Text)
{
    public static ParameterValue Of(double? number, string text) => new(number, number?.ToString("R") ?? text);

    public override string ToString() => Text;
}

/// <summary>What is said of a run from outside. It has a file of its own, so that it can change while the run goes on.</summary>
/// <param name="Campaigns">That have it as a member, oldest first.</param>
/// <param name="IsMemberOnly">Whether a campaign made it, so that it goes when its last campaign does.</param>
public sealed record RunLabels(
    IReadOnlyList<string> Campaigns,
    IReadOnlyDictionary<string, ParameterValue> Parameters,
    IReadOnlyList<string> Tags,
    string? Note,
    bool IsMemberOnly
)
{
    public static RunLabels None { get; } = new([], new Dictionary<string, ParameterValue>(), [], null, false);

    /// <summary>Release 0.1 left a deleted campaign's values in the labels of a run that another campaign still has.</summary>
    internal bool MayHaveStaleValues { get; init; }

    /// <summary>A label that the run has already takes the new value.</summary>
    public RunLabels InCampaign(string campaign, IEnumerable<KeyValuePair<string, ParameterValue>> values) =>
        Campaigns.Contains(campaign)
            ? this
            : this with
            {
                Campaigns = [.. Campaigns, campaign],
                Parameters = values.Concat(Parameters).DistinctBy(pair => pair.Key).ToDictionary(),
            };

    internal RunSummary AddTo(RunSummary run) =>
        run with
        {
            Campaign = Campaigns.Count > 0 ? Campaigns[^1] : null,
            Campaigns = Campaigns,
            Parameters = Parameters,
            Tags = Tags,
            Note = Note,
        };
}

public sealed class ParameterValueConverter : JsonConverter<ParameterValue>
{
    public override ParameterValue Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number
            ? ParameterValue.Of(reader.GetDouble(), "")
            : ParameterValue.Of(null, reader.GetString() ?? "");

    public override void Write(Utf8JsonWriter writer, ParameterValue value, JsonSerializerOptions options)
    {
        if (value.Number is { } number)
        {
            writer.WriteNumberValue(number);
        }
        else
        {
            writer.WriteStringValue(value.Text);
        }
    }
}
