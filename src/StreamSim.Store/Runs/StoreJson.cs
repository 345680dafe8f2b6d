using System.Text.Json;
using System.Text.Json.Serialization;
using StreamSim.Store.Campaigns;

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
[JsonSerializable(typeof(List<MemberCase>))]
[JsonSerializable(typeof(List<CampaignSummary>))]
[JsonSerializable(typeof(List<RunSummary>))]
public sealed partial class StoreJson : JsonSerializerContext;
