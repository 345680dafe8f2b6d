using System.Text.Json;
using System.Text.Json.Serialization;
using StreamSim.Store.Campaigns;
using StreamSim.Store.Live;

namespace StreamSim.Store.Runs;

[JsonSourceGenerationOptions(
    JsonSerializerDefaults.General,
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    WriteIndented = true,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(RunManifest))]
[JsonSerializable(typeof(Acquisition))]
[JsonSerializable(typeof(RunLabels))]
[JsonSerializable(typeof(CampaignManifest))]
[JsonSerializable(typeof(FusedBatches))]
[JsonSerializable(typeof(List<MemberCase>))]
[JsonSerializable(typeof(List<CampaignSummary>))]
[JsonSerializable(typeof(List<RunSummary>))]
[JsonSerializable(typeof(LiveStatus))]
public sealed partial class StoreJson : JsonSerializerContext
{
    /// <summary>For what only programs read.</summary>
    internal static StoreJson Compact => field ??= new StoreJson(new(Default.Options) { WriteIndented = false });
}
