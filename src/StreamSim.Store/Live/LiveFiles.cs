using System.Runtime.InteropServices;
using System.Text.Json;
using StreamSim.Store.Files;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Live;

/// <summary>
/// What a run shows to other processes between its commits: its status, and the samples that are not in a part yet. A run
/// never waits for a reader, and a file that cannot be written or read is done without.
/// </summary>
public static class LiveFiles
{
    private const string StatusFile = "live.json";
    private const string TailFile = "live.samples";

    public static void WriteStatus(string folder, LiveStatus status) =>
        Replace(Path.Combine(folder, StatusFile), file => JsonSerializer.Serialize(file, status, StoreJson.Compact.LiveStatus));

    public static LiveStatus? ReadStatus(string folder) =>
        Read(Path.Combine(folder, StatusFile), bytes => JsonSerializer.Deserialize(bytes, StoreJson.Compact.LiveStatus));

    /// <summary>The samples that follow those in the run's manifest; null if there are none.</summary>
    public static SampleBlock? ReadTail(StoredRun run) =>
        run.Summary.Status != RunStatus.Running
            ? null
            : Read(run.PathOf(TailFile), bytes =>
                MemoryMarshal.Cast<byte, double>(bytes) is [var first, .. var values]
                && values.Length % run.Summary.Channels == 0
                && first <= run.Summary.StoredSamples
                    ? new SampleBlock((long)first, values.Length / run.Summary.Channels, [.. values]).From(
                        run.Summary.StoredSamples
                    )
                    : null
            );

    /// <summary>Changes whenever anything that a watcher shows of a run does.</summary>
    public static long StampOf(string folder) =>
        IndexEntry.StampOf(folder)
        + File.GetLastWriteTimeUtc(Path.Combine(folder, StatusFile)).Ticks
        + (OwnedFolder.IsOwned(folder) ? 1 : 0);

    /// <summary>The file is doubles: the number of the first sample, and then the values.</summary>
    internal static void WriteTail(string folder, SampleBlock samples) => Replace(Path.Combine(folder, TailFile), file =>
        {
            file.Write(BitConverter.GetBytes((double)samples.FirstSample));
            file.Write(MemoryMarshal.AsBytes(samples.Values.AsSpan()));
        });

    internal static void RemoveTail(string folder) => Quietly(() => File.Delete(Path.Combine(folder, TailFile)));

    private static void Replace(string path, Action<Stream> write)
    {
        var temporary = path + DurableFile.TemporarySuffix;
        Quietly(() =>
        {
            try
            {
                using (var file = File.Create(temporary))
                {
                    write(file);
                }

                SystemDisk.Instance.Rename(temporary, path);
            }
            finally
            {
                File.Delete(temporary);
            }
        });
    }

    private static T? Read<T>(string path, Func<byte[], T?> decode)
        where T : class
    {
        T? result = null;
        Quietly(() =>
        {
            result = File.Exists(path) ? decode(DurableFile.ReadShared(path)) : null;
        });
        return result;
    }

    private static void Quietly(Action action)
    {
        try
        {
            action();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or JsonException or ArgumentException)
        {
            // Watchers see the state before, or none.
        }
    }
}
