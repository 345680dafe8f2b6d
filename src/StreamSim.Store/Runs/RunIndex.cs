using LiteDB;
using StreamSim.Store.Files;
using StreamSim.Store.Traces;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace StreamSim.Store.Runs;

/// <summary>
/// The LiteDB index of a store. LiteDB's direct mode loses rows when processes share a file, so every use opens it briefly
/// under a lock of our own. The folders are the truth: an index that cannot be used is replaced, or done without.
/// </summary>
internal sealed class RunIndex(string root, Action<string> warn, bool isReadOnly = false)
{
    public const string LockFile = "index.lock";

    private const int PageBytes = 8192;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private string FilePath => Path.Combine(root, "index.db");

    public Dictionary<string, IndexEntry> ReadAll() =>
        Use(database =>
            database
                .GetCollection("runs")
                .FindAll()
                .ToDictionary(
                    document => document["_id"].AsString,
                    document => new IndexEntry(
                        JsonSerializer.Deserialize(document["summary"].AsString, StoreJson.Default.RunSummary)!,
                        document["stamp"].AsInt64,
                        document["parts"].IsNumber ? document["parts"].AsInt32 : 0,
                        document["has_peaks"] == true
                    )
                )
        ) ?? [];

    public Dictionary<(string Id, long Stamp), IReadOnlyList<TracePeak>> ReadPeaks() =>
        Use(database =>
            database
                .GetCollection("peaks")
                .FindAll()
                .ToDictionary(
                    document => (document["_id"].AsString, document["stamp"].AsInt64),
                    document => Unpack(document["rows"].AsBinary)
                )
        ) ?? [];

    public void Update(IReadOnlyCollection<IndexEntry> changed, IReadOnlyCollection<string> removed) =>
        Use(database =>
        {
            var (runs, peaks) = (database.GetCollection("runs"), database.GetCollection("peaks"));
            database.BeginTrans();
            runs.Upsert(
                changed.Select(entry => new BsonDocument
                {
                    ["_id"] = entry.Run.Id,
                    ["stamp"] = entry.Stamp,
                    ["parts"] = entry.Parts,
                    ["has_peaks"] = entry.HasPeaks,
                    ["summary"] = JsonSerializer.Serialize(entry.Run with { Path = null }, StoreJson.Compact.RunSummary),
                })
            );
            peaks.Upsert(
                changed
                    .Where(entry => entry.Peaks is not null)
                    .Select(entry => new BsonDocument
                    {
                        ["_id"] = entry.Run.Id,
                        ["stamp"] = entry.Stamp,
                        ["rows"] = Pack(entry.Peaks!),
                    })
            );
            foreach (var id in removed)
            {
                runs.Delete(id);
                peaks.Delete(id);
            }

            database.Commit();
            return runs;
        });

    public void Clear(IDisk disk)
    {
        using var held = FileLock.Acquire(Path.Combine(root, LockFile), Patience);
        Discard(disk);
    }

    private static byte[] Pack(IReadOnlyList<TracePeak> peaks)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (var peak in peaks)
        {
            Array.ForEach([peak.Receiver, peak.Channel], writer.Write);
            Array.ForEach([peak.Peak, peak.PeakTime, peak.ArrivalTime, peak.Rms], writer.Write);
        }

        return bytes.ToArray();
    }

    private static IReadOnlyList<TracePeak> Unpack(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        var peaks = new List<TracePeak>();
        while (reader.BaseStream.Position < bytes.Length)
        {
            peaks.Add(
                new TracePeak(
                    reader.ReadString(),
                    reader.ReadString(),
                    reader.ReadDouble(),
                    reader.ReadDouble(),
                    reader.ReadDouble(),
                    reader.ReadDouble()
                )
            );
        }

        return peaks;
    }

    private T? Use<T>(Func<LiteDatabase, T> action)
        where T : class
    {
        if (isReadOnly && !File.Exists(FilePath))
        {
            return null;
        }

        try
        {
            using var held = FileLock.Acquire(Path.Combine(root, LockFile), Patience)
                ?? throw new IOException("another process holds it");
            try
            {
                // LiteDB would quietly take a file that was cut short for a new or a smaller one.
                return new FileInfo(FilePath) is { Exists: true } file && (file.Length == 0 || file.Length % PageBytes != 0)
                    ? throw new InvalidDataException("it is cut short")
                    : Open(action);
            }
            catch (Exception fault)
                when (!isReadOnly && fault is not (IOException or UnauthorizedAccessException or OutOfMemoryException))
            {
                warn($"{FilePath} is damaged, and will be rebuilt from the run folders: {fault.Message}");
                Discard(SystemDisk.Instance);
                return Open(action);
            }
        }
        catch (Exception fault)
        {
            warn($"{FilePath} cannot be used, so the run folders are read instead: {fault.Message}");
            return null;
        }
    }

    /// <summary>The log goes first, because a new index would take a log that is left for its own.</summary>
    private void Discard(IDisk disk)
    {
        foreach (var path in new[] { Path.Combine(root, "index-log.db"), FilePath }.Where(File.Exists))
        {
            disk.Delete(path);
        }
    }

    private T Open<T>(Func<LiteDatabase, T> action)
    {
        using var database = new LiteDatabase(
            new ConnectionString
            {
                Filename = FilePath,
                Collation = Collation.Binary,
                ReadOnly = isReadOnly,
            }
        );
        return action(database);
    }
}
