namespace StreamSim.Tests.Support;

/// <summary>The store in Fixtures/format-1-campaigns, which release 0.1 wrote. Its README says how.</summary>
public static class OldStore
{
    /// <summary>The campaign in which x is the source's place: 60, then 90.</summary>
    public const string Shots = "c7z4frc57v";

    /// <summary>The campaign in which x is the receiver's place: 230, then 260.</summary>
    public const string Receivers = "jgddtt5b43";

    /// <summary>A fused campaign of four, which was stopped.</summary>
    public const string Stopped = "qrwzgpp77g";

    /// <summary>The first run of <see cref="Shots"/>. Its labels have x = 1450, from a campaign that was deleted.</summary>
    public const string Stale = "hxjdwg6qks";

    /// <summary>The second run of <see cref="Shots"/>, and the first of <see cref="Receivers"/>.</summary>
    public const string Shared = "mfxzqcvsj5";

    public const string Killed = "nrb6fm4hxm";
    public const string Modes = "vxr43cdv7x";
    public const string Harmonic = "chfnbqb53q";

    private const string LastOfReceivers = "w6pjfx464x";

    private static string Fixtures => Path.Combine(Sandbox.Repository, "tests", "StreamSim.Tests", "Fixtures");

    /// <summary>What release 0.1 exported of a run, once that was complete.</summary>
    public static string Csv(string run) =>
        File.ReadAllText(Path.Combine(Fixtures, "format-1-campaigns", "expected", $"{run}.csv"));

    /// <summary>Copies a folder of the fixtures.</summary>
    public static void Copy(string fixture, string folder)
    {
        var source = Path.Combine(Fixtures, fixture);
        foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(folder, Path.GetRelativePath(source, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    /// <summary>Copies only the two campaigns that share a run.</summary>
    public static void CopyShared(string store)
    {
        string[] runs = [$"runs/{Stale}", $"runs/{Shared}", $"runs/{LastOfReceivers}"];
        foreach (var folder in runs.Concat([$"campaigns/{Shots}", $"campaigns/{Receivers}"]))
        {
            Copy($"format-1-campaigns/results/{folder}", Path.Combine(store, folder));
        }

        File.Copy(Path.Combine(Fixtures, "format-1-campaigns", "results", "store.json"), Path.Combine(store, "store.json"));
    }
}
