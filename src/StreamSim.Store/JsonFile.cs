using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using StreamSim.Store.Runs;

namespace StreamSim.Store;

internal static class JsonFile
{
    public static T Read<T>(string path, JsonTypeInfo<T> type)
    {
        try
        {
            using var stream = DurableFile.OpenShared(path);
            using var document = JsonDocument.Parse(stream);
            CheckFormat(document.RootElement, Path.GetDirectoryName(path)!);
            return document.Deserialize(type) ?? throw new JsonException("it is empty");
        }
        catch (JsonException fault)
        {
            throw new DamagedFileException(path, $"it is not the JSON that was written (line {fault.LineNumber + 1})");
        }
    }

    public static void CheckFormat(JsonElement document, string place)
    {
        if (
            document.ValueKind == JsonValueKind.Object
            && document.TryGetProperty("format_version", out var version)
            && version.ValueKind == JsonValueKind.Number
            && version.GetDouble() > RunManifest.CurrentFormat
        )
        {
            throw new StoreRequestException(
                $"{place} has format version {version}, and this StreamSim reads up to {RunManifest.CurrentFormat}; use a newer release"
            );
        }
    }
}
