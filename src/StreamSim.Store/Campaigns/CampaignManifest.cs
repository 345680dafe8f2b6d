using System.Text.Json.Serialization;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Campaigns;

/// <param name="Paths">The keys of the case that it sets.</param>
public sealed record CampaignParameter(string Name, IReadOnlyList<string> Paths);

/// <param name="Run">The id that its run has, or will have.</param>
/// <param name="Values">Of each parameter.</param>
public sealed record CampaignMember(string Run, IReadOnlyList<ParameterValue> Values);

/// <summary>What a campaign is. It never changes: how far it has come is told by its members' runs.</summary>
/// <param name="Fuses">Whether members may be stepped together.</param>
public sealed record CampaignManifest(
    int FormatVersion,
    string Id,
    string Name,
    DateTime Created,
    string ProductVersion,
    bool Fuses,
    IReadOnlyList<CampaignParameter> Parameters,
    IReadOnlyList<CampaignMember> Members
)
{
    /// <summary>The file of its members' cases, with its checksum; null in a campaign that release 0.1 wrote.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredFile? Cases { get; init; }

    public IEnumerable<KeyValuePair<string, ParameterValue>> ValuesOf(CampaignMember member) =>
        Parameters.Zip(member.Values, (parameter, value) => KeyValuePair.Create(parameter.Name, value));

    public string Describe(CampaignMember member) =>
        string.Join(
            ", ",
            ValuesOf(member).Select(pair => $"{pair.Key} = {pair.Value.Number?.ToString("g7") ?? pair.Value.Text}")
        );
}

/// <summary>Runs that are stepped together, in the lanes of vectors.</summary>
public sealed record FusedBatch(IReadOnlyList<string> Runs, int Lanes, int VectorBits);

/// <summary>A fused member rounds otherwise than a single run, so a campaign that is resumed keeps its batches.</summary>
public sealed record FusedBatches(IReadOnlyList<FusedBatch> Batches);

/// <summary>A member's resolved case, from which it can be run long after the user's files have changed.</summary>
public sealed record MemberCase(string Case, IReadOnlyList<StoredInput> Inputs);

/// <summary>A campaign as <c>sweep --json</c> shows it.</summary>
/// <param name="Pending">Members that have no run yet.</param>
public sealed record CampaignSummary(
    string Id,
    string Name,
    RunStatus Status,
    string Path,
    DateTime Created,
    IReadOnlyList<CampaignParameter> Parameters,
    int Members,
    int Completed,
    int Failed,
    int Pending
)
{
    /// <summary>The members that were complete already when this process took the campaign up.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Reused { get; init; }

    /// <summary>Of the members that have one, in the order of the sweep.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<RunSummary>? Runs { get; init; }
}
