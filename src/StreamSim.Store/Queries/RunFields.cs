using System.Text.Json.Serialization.Metadata;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Queries;

/// <summary>The fields of a run's summary by their names in JSON, which filters and SQL use too.</summary>
internal static class RunFields
{
    /// <summary>All but the parameters, which are not one value or a list.</summary>
    public static IReadOnlyList<JsonPropertyInfo> All { get; } =
    [.. StoreJson.Default.RunSummary.Properties.Where(field => field.Name is not ("parameters" or "parameters_by_campaign"))];

    public static object? ValueOf(JsonPropertyInfo field, RunSummary run) =>
        field.Get!(run) is var value && value is RunStatus status ? status.Word() : value;

    public static Type TypeOf(JsonPropertyInfo field) =>
        field.PropertyType == typeof(RunStatus)
            ? typeof(string)
            : Nullable.GetUnderlyingType(field.PropertyType) ?? field.PropertyType;
}
