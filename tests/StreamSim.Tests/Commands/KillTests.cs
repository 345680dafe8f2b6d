using StreamSim.Tests.Support;

namespace StreamSim.Tests.Commands;

public sealed class KillTests : IDisposable
{
    private const string Long = Samples.Sea + "time.end = 8\noutput.snapshots.interval = 1\n";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    [Trait("Duration", "Long")]
    public void Fifty_kills_at_random_instants_change_no_bit()
    {
        var expected = Results(box.Simulate(Long));
        box.Write("case.conf", Long + "checkpoint.every = 40 ms");
        var random = new Random(2026);
        for (var kills = 0; kills < 50;)
        {
            box.Run("delete", "latest");
            for (var inThisRun = 0; inThisRun < 10 && Status() != "completed"; inThisRun++)
            {
                string[] command = Status() is null ? ["run", "case.conf"] : ["resume", "latest"];
                using var process = box.Start([.. command, "--partitions", $"{random.Next(1, 6)}"]);

                // One kill in five is timed from the start of the process, and the others from the start of the run.
                var isEarly = random.Next(5) == 0;
                while (
                    !isEarly && process.StandardError.ReadLine() is { } line && !line.StartsWith("Run ", StringComparison.Ordinal)
                )
                {
                    Assert.DoesNotContain("damaged", line);
                }

                kills += process.WaitForExit(random.Next(isEarly ? 900 : 250)) ? 0 : 1;
                process.Kill();
                process.WaitForExit();
                Assert.Contains(Status(), new[] { null, "interrupted", "completed" });
            }

            box.Run("resume", "latest", "--partitions", $"{random.Next(1, 6)}");
            Assert.Equal(expected, Results("latest"));
        }
    }

    [TheoryNeeding("/bin/sh")]
    [InlineData("INT", 130)]
    [InlineData("TERM", 143)]
    [InlineData("HUP", 129)]
    public void A_signal_leaves_a_checkpoint_and_the_inputs_are_not_needed_again(string signal, int code)
    {
        box.Write("pulse.csv", "0,0\n0.05,1\n0.1,-2\n0.15,1\n0.2,0\n");
        var text = Long + "sources.shot.wavelet { type = file, frequency = null, file = pulse.csv }\n";
        var expected = Results(box.Simulate(text));
        box.Write("case.conf", text + "checkpoint.every = 50 ms");

        // A shell's background jobs ignore Ctrl-C, and their children with them, so the default is put back.
        var process = box.StartProgram(
            "/usr/bin/env",
            "--default-signal=INT,HUP",
            Sandbox.Tool,
            "run",
            "case.conf",
            "--store",
            "other"
        );
        Sandbox.WaitUntil(() =>
            Directory.Exists(box.PathOf("other"))
            && Directory.GetFiles(box.PathOf("other"), "*.state", SearchOption.AllDirectories).Length > 0
        );
        box.Signal(process, signal);
        var stopped = Sandbox.Finish(process);
        Assert.Equal(code, stopped.Code);
        Assert.Contains("streamsim resume", stopped.Output);

        File.Delete(box.PathOf("pulse.csv"));
        box.Write("case.conf", "nonsense");
        Assert.Contains(
            "its last checkpoint is at step",
            box.Run("resume", "latest", "--store", "other", "--threads", "1").Errors
        );
        Assert.Equal(expected.Csv, box.Csv("latest", "--store", "other"));
    }

    [FactNeeding("/usr/bin/python3")]
    public void A_terminal_that_closes_leaves_a_checkpoint()
    {
        const string Terminal = """
            import glob, os, pty, signal, subprocess, sys, time
            signal.signal(signal.SIGHUP, signal.SIG_DFL)
            window, line = pty.openpty()
            run = subprocess.Popen(sys.argv[1:], stdin=line, stdout=line, stderr=line)
            while run.poll() is None and not glob.glob("results/runs/*/live.json"):
                time.sleep(0.05)
            os.close(window)
            time.sleep(0.6)  # The progress is drawn again before the signal comes.
            run.send_signal(signal.SIGHUP)
            sys.exit(run.wait())
            """;
        box.Write("case.conf", Samples.Tank + "time.end = 10000");
        box.Environment["TERM"] = "xterm";
        var process = box.StartProgram("/usr/bin/python3", "-c", Terminal, Sandbox.Tool, "run", "case.conf", "--threads", "1");
        Assert.Equal(129, Sandbox.Finish(process).Code);
        Assert.Single(Directory.GetFiles(box.PathOf("results"), "*.state", SearchOption.AllDirectories));
    }

    /// <param name="withoutLocks">1 makes .NET take no locks, as it does on a file system that has none.</param>
    [TheoryNeeding("/bin/sh")]
    [InlineData("0")]
    [InlineData("1")]
    public void A_run_in_progress_can_be_read_but_not_taken(string withoutLocks)
    {
        box.Environment["DOTNET_SYSTEM_IO_DISABLEFILELOCKING"] = withoutLocks;
        box.Write("case.conf", Samples.Sea + "time.end = 10000\noutput.snapshots = null\ncheckpoint.every = 100 ms");
        using var process = box.Start("run", "case.conf", "--threads", "1");
        try
        {
            Sandbox.WaitUntil(() =>
                Status() is not null && box.Run("show", "latest", "--json").Json.GetProperty("stored_samples").GetInt64() > 20
            );
            Assert.Equal("running", Status());
            box.Refuses("in use by another process", "resume", "latest");
            box.Refuses("in use by another process", "delete", "latest");
            box.Run("plot", "latest", "--output", "so-far.png");
            Assert.Equal(22, box.Csv("latest", "--to", "0.08").Count('\n'));
        }
        finally
        {
            process.Kill();
            process.WaitForExit();
        }

        Assert.Equal("interrupted", box.Run("runs", "--json").Json[0].GetProperty("status").GetString());
        Assert.Equal(22, box.Csv("latest", "--to", "0.08").Count('\n'));
    }

    private string? Status() =>
        new StreamSim.Store.Runs.RunStore(box.PathOf("results"), Assert.Fail)
            .List()
            .FirstOrDefault()
            ?.Status.ToString()
            .ToLowerInvariant();

    private (string Csv, string Snapshots) Results(string run)
    {
        var stored = new StreamSim.Store.Runs.RunStore(box.PathOf("results"), Assert.Fail).Open(run);
        Assert.Equal(stored.Manifest.Parts.Count, Directory.GetFiles(stored.PathOf("traces")).Length);
        return (box.Csv(run), string.Join(' ', stored.Manifest.Snapshots!.Frames.Select(frame => frame.File.Sha256)));
    }
}
