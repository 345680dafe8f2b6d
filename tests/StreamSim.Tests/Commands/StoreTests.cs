using StreamSim.Store.Runs;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Commands;

public sealed class StoreTests : IDisposable
{
    private const string Checkpointed = Samples.Sea + "time.end = 4\ncheckpoint.every = 20 ms\noutput.snapshots.interval = 1\n";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void Eight_processes_at_once_lose_no_run()
    {
        box.Write("case.conf", Samples.Tank);
        var processes = Enumerable
            .Range(0, 8)
            .Select(n => box.Start("run", "case.conf", "--json", "--set", $"name=run{n}"))
            .ToList();
        var ids = processes.Select(Sandbox.Finish).Select(done => done.Json.GetProperty("id").GetString()).Order().ToList();

        // The index is read directly, since listing would mend it.
        var indexed = new RunIndex(box.PathOf("results"), Assert.Fail).ReadAll();
        Assert.Equal(ids, indexed.Keys.Order());
        Assert.All(indexed.Values, entry => Assert.Equal(RunStatus.Completed, entry.Run.Status));
        Assert.Equal(8, box.Run("runs", "--json").Json.GetArrayLength());
    }

    [Theory]
    [InlineData("traces/part-000001.parquet", "export", "--format", "csv")]
    [InlineData("snapshots/frame-000002.parquet", "plot", "--time", "2", "--output", "a.png")]
    [InlineData("manifest.json", "show")]
    [Trait("Duration", "Long")]
    public void A_truncated_file_is_named_and_resume_mends_it(string file, params string[] command)
    {
        var id = box.Simulate(Checkpointed);
        var expected = box.Csv(id);
        Truncate($"results/runs/{id}/{file}");
        var failed = box.Try([command[0], id, .. command[1..]]);
        Assert.Equal(1, failed.Code);
        Assert.Contains($"{file} is damaged", failed.Errors);
        Assert.Contains($"{file} is damaged", box.Run("resume", id).Errors);
        box.Run([command[0], id, .. command[1..]]);
        Assert.Equal(expected, box.Csv(id));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [Trait("Duration", "Long")]
    public void Extending_a_run_equals_a_longer_one_even_with_damaged_checkpoints(int damaged)
    {
        var (expected, id) = (box.Csv(box.Simulate(Checkpointed + "time.end = 4.5")), box.Simulate(Checkpointed));
        var checkpoints = new StoredRun(box.PathOf($"results/runs/{id}")).Manifest.Checkpoints;
        Assert.Equal(2, Directory.GetFiles(box.PathOf($"results/runs/{id}/checkpoints")).Length);
        foreach (var checkpoint in checkpoints.TakeLast(damaged))
        {
            Truncate($"results/runs/{id}/{checkpoint.File.Path}");
        }

        box.Refuses("can only extend", "resume", id, "--end", "3");
        var resumed = box.Run("resume", id, "--end", "4500ms", "--json");
        Assert.Equal(
            damaged < 2,
            resumed.Errors.Contains(
                $"last checkpoint is at step {checkpoints[Math.Max(0, 1 - damaged)].Step:N0}",
                StringComparison.Ordinal
            )
        );
        Assert.Equal("completed", resumed.Json.GetProperty("status").GetString());
        Assert.Equal(expected, box.Csv(id));
    }

    [Fact]
    public void A_damaged_checkpoint_is_named()
    {
        var id = box.Simulate(Checkpointed);
        var newest = Directory.GetFiles(box.PathOf($"results/runs/{id}/checkpoints")).Max()!;
        var bytes = File.ReadAllBytes(newest);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(newest, bytes);
        Assert.Contains($"{newest} is damaged: its checksum differs; falling back", box.Run("resume", id, "--end", "4.1").Errors);
    }

    [Fact]
    public void The_index_is_rebuilt_unasked_and_never_ends_a_run()
    {
        string[] ids = [box.Simulate(Samples.Tank), box.Simulate(Samples.Tank)];
        Action[] harms =
        [
            () => Truncate("results/index.db"),
            () => File.WriteAllBytes(box.PathOf("results/index.db"), [.. Enumerable.Repeat((byte)'x', 3 * 8192)]),
            () => File.WriteAllBytes(box.PathOf("results/index.db"), File.ReadAllBytes(box.PathOf("results/index.db"))[..16384]),
        ];
        foreach (var harm in harms)
        {
            harm();
            var listed = box.Run("runs", "--json");
            Assert.Contains("index.db is damaged", listed.Errors);
            Assert.Equal(2, listed.Json.GetArrayLength());
            Assert.Equal("", box.Run("runs").Errors);
        }

        File.Delete(box.PathOf("results/index.db"));
        Assert.Equal(2, box.Run("runs", "--json").Json.GetArrayLength());
        box.Run("delete", ids[0]);
        Assert.Equal("Indexed 1 run.\n", box.Run("reindex").Output);
        File.Delete(box.PathOf("results/index.db"));
        Directory.CreateDirectory(box.PathOf("results/index.db"));
        Assert.Contains("index.db cannot be used", box.Run("run", "case.conf").Errors);
        Assert.Equal(2, box.Run("runs", "--json").Json.GetArrayLength());
    }

    [FactNeeding("/dev/full")]
    public void A_full_disk_fails_the_run_with_that_message_and_it_resumes()
    {
        const string Long = Checkpointed + "time.end = 10\n";
        var expected = box.Csv(box.Simulate(Long));
        var process = box.Start("run", "case.conf", "--store", "small");
        string? traces = null;
        Sandbox.WaitUntil(() =>
            (
                traces = Directory.Exists(box.PathOf("small/runs"))
                    ? Directory
                        .GetDirectories(box.PathOf("small/runs"))
                        .Where(run => !run.EndsWith(".tmp", StringComparison.Ordinal))
                        .Select(run => $"{run}/traces")
                        .FirstOrDefault(Directory.Exists)
                    : null
            )
                is not null
        );
        var links = Enumerable
            .Range(Directory.GetFiles(traces!).Length + 2, 200)
            .Select(part => $"{traces}/part-{part:D6}.parquet.tmp")
            .ToList();
        links.ForEach(link => File.CreateSymbolicLink(link, "/dev/full"));

        var failed = Sandbox.Finish(process);
        Assert.Equal(1, failed.Code);
        Assert.Contains("No space left on device", failed.Errors);
        Assert.Equal("failed", box.Run("runs", "--json", "--store", "small").Json[0].GetProperty("status").GetString());
        Assert.StartsWith(box.Csv("latest", "--store", "small"), expected);
        links.ForEach(File.Delete);
        box.Run("resume", "latest", "--store", "small");
        Assert.Equal(expected, box.Csv("latest", "--store", "small"));
    }

    [Fact]
    public void A_store_that_cannot_be_made_fails_with_the_cause()
    {
        box.Write("case.conf", Samples.Tank);
        var failed = box.Try("run", "case.conf", "--store", "case.conf/results");
        Assert.Equal(1, failed.Code);
        Assert.Contains("case.conf/results", failed.Errors);
        Assert.DoesNotContain("   at ", failed.Errors);
    }

    [Theory]
    [InlineData("store.json")]
    [InlineData("runs/*/manifest.json")]
    public void A_newer_format_is_refused(string file)
    {
        var id = box.Simulate(Samples.Tank);
        file = $"results/{file.Replace("*", id)}";
        box.Write(file, box.Read(file).Replace("\"format_version\": 1", "\"format_version\": 2"));
        Assert.All<string[]>(
            [
                ["runs"],
                ["export", id],
                ["resume", id],
            ],
            command => box.Refuses("has format version 2, and this StreamSim reads up to 1", command)
        );
    }

    /// <summary>The fixture must never be written again: it stands for what users have on their disks.</summary>
    [Fact]
    public void A_store_of_format_1_opens_whole_and_resumes()
    {
        OldStore.Copy("format-1", box.Folder);
        var listed = box.Run("runs", "--json");
        Assert.Equal("", listed.Errors);
        Assert.Equal(
            ["interrupted", "completed"],
            listed.Json.EnumerateArray().Select(run => run.GetProperty("status").GetString())
        );
        var completed = listed.Json[1].GetProperty("id").GetString()!;
        Assert.Equal(box.Read("completed.csv"), box.Csv(completed));
        box.Run("export", completed, "--format", "vtk", "--output", "vtk");
        Assert.DoesNotContain("damaged", box.Run("resume", "latest").Errors);

        static double[] Values(string csv) =>
            [.. csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => double.Parse(line.Split(',')[1]))];
        Assert.InRange(Outcome.Misfit(Values(box.Read("completed.csv")), Values(box.Csv("latest"))), 0, 1e-9);
    }

    private void Truncate(string name)
    {
        using var file = File.OpenWrite(box.PathOf(name));
        file.SetLength(file.Length / 2 + 1);
    }
}
