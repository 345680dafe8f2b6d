using LiteDB;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace StreamSim.Store.Runs;

/// <summary>A run's summary, and when its manifest was written, by which a stale entry is known.</summary>
internal sealed record IndexEntry(RunSummary Run, long Stamp);

/// <summary>
/// The LiteDB index of a store. LiteDB's direct mode loses rows when processes share a file, so every use opens it briefly
/// under a lock of our own. The folders are the truth: an index that cannot be used is replaced, or done without.
/// </summary>
internal sealed class RunIndex(string root, Action<string> warn)
{
    public const string LockFile = "index.lock";

    private const int PageBytes = 8192;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private string FilePath => Path.Combine(root, "index.db");

    public Dictionary<string, IndexEntry> ReadAll() =>
        Use(runs =>
            runs.FindAll()
                .ToDictionary(
                    document => document["_id"].AsString,
                    document => new IndexEntry(
                        JsonSerializer.Deserialize(document["summary"].AsString, StoreJson.Default.RunSummary)!,
                        document["stamp"].AsInt64
                    )
                )
        ) ?? [];

    public void Update(IReadOnlyCollection<IndexEntry> changed, IReadOnlyCollection<string> removed) =>
        Use(runs =>
        {
            runs.Upsert(
                changed.Select(entry => new BsonDocument
                {
                    ["_id"] = entry.Run.Id,
                    ["stamp"] = entry.Stamp,
                    ["name"] = entry.Run.Name,
                    ["status"] = entry.Run.Status.ToString().ToLowerInvariant(),
                    ["summary"] = JsonSerializer.Serialize(entry.Run with { Path = null }, StoreJson.Default.RunSummary),
                })
            );
            foreach (var id in removed)
            {
                runs.Delete(id);
            }

            return runs;
        });

    public void Clear()
    {
        using var held = FileLock.Acquire(Path.Combine(root, LockFile), Patience);
        Discard();
    }

    private T? Use<T>(Func<ILiteCollection<BsonDocument>, T> action)
        where T : class
    {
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
            catch (Exception fault) when (fault is not (IOException or UnauthorizedAccessException or OutOfMemoryException))
            {
                warn($"{FilePath} is damaged, and will be rebuilt from the run folders: {fault.Message}");
                Discard();
                return Open(action);
            }
        }
        catch (Exception fault)
        {
            warn($"{FilePath} cannot be used, so the run folders are read instead: {fault.Message}");
            return null;
        }
    }

    private void Discard()
    {
        File.Delete(FilePath);
        File.Delete(Path.Combine(root, "index-log.db"));
    }

    private T Open<T>(Func<ILiteCollection<BsonDocument>, T> action)
    {
        using var database = new LiteDatabase(new ConnectionString { Filename = FilePath, Collation = Collation.Binary });
        return action(database.GetCollection("runs"));
    }
}
