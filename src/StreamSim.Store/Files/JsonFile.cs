using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Files;

/// <summary>The store's JSON files, which are read only if they are of a known format and still say what was written.</summary>
internal static class JsonFile
{
    /// <summary>The bytes of an object's file, with its <see cref="Seal"/>.</summary>
    public static byte[] Encode<T>(T value, JsonTypeInfo<T> type) => Seal.Add(JsonSerializer.SerializeToUtf8Bytes(value, type));

    public static T Read<T>(string path, JsonTypeInfo<T> type) => Read(path, type, out _);

    /// <param name="isSealed">False for a file from release 0.1, which has no checksum.</param>
    public static T Read<T>(string path, JsonTypeInfo<T> type, out bool isSealed)
    {
        try
        {
            using var stream = DurableFile.OpenShared(path);
            using var document = JsonDocument.Parse(stream);
            CheckFormat(document.RootElement, Path.GetDirectoryName(path)!);
            isSealed = Seal.IsOn(document.RootElement);
            return Seal.IsBroken(document.RootElement)
                ? throw new DamagedFileException(path, "it was changed after it was written, so its checksum differs")
                : document.Deserialize(type) ?? throw new JsonException("it is empty");
        }
        catch (JsonException fault)
        {
            throw new DamagedFileException(path, $"it is not the JSON that was written (line {fault.LineNumber + 1})");
        }
        catch (InvalidOperationException)
        {
            throw new DamagedFileException(path, "it holds bytes that are not text");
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
                $"{place} has format version {version}, and this StreamSim reads up to {RunManifest.CurrentFormat}; "
                    + "use a newer release"
            );
        }
    }
}
