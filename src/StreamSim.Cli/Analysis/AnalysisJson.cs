using System.Text.Json.Serialization;

namespace StreamSim.Cli.Analysis;

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, WriteIndented = true)]
[JsonSerializable(typeof(Comparison))]
[JsonSerializable(typeof(Convergence))]
internal sealed partial class AnalysisJson : JsonSerializerContext;
