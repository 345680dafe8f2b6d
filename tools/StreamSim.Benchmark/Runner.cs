using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using StreamSim.Numerics.Transient;

namespace StreamSim.Benchmark;

/// <summary>One run of the whole tool. Times are in seconds.</summary>
internal sealed record Measurement(
    double Loop,
    double Setup,
    double Process,
    double PeakBytes,
    long Elements,
    long Steps,
    int VectorBits,
    int Checkpoints,
    int Fused,
    int Threads
)
{
    public double Nanoseconds => 1e9 * Loop / Elements / Steps / Fused;
}

/// <summary>
/// Runs cases as processes in a temporary folder. Where taskset exists, a one-core run is held on one core, output and all.
/// </summary>
/// <param name="core">Which one, counted from the last.</param>
internal sealed class Runner(string tool, int core = 0) : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("streamsim-benchmark-").FullName;

    public static double TimeBareLoop(ISolver solver)
    {
        var (partitions, watch) = (solver.Split(1), Stopwatch.StartNew());
        for (var step = 0; step < solver.Time.Steps; step++)
        {
            SerialLoop.Step(partitions);
        }

        return watch.Elapsed.TotalSeconds;
    }

    public static int FreePort()
    {
        using var socket = new TcpListener(IPAddress.Loopback, 0);
        socket.Start();
        return ((IPEndPoint)socket.LocalEndpoint).Port;
    }

    public static Process Start(string[] command, int cores, string variable = "", int core = 0)
    {
        command =
            cores == 1 && File.Exists("/usr/bin/taskset")
                ? ["/usr/bin/taskset", "-c", $"{Environment.ProcessorCount - 1 - core}", .. command]
                : command;
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (
            var setting in variable.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(setting => setting.Split('=', 2))
        )
        {
            start.Environment[setting[0]] = setting[1];
        }

        return Process.Start(start)!;
    }

    /// <param name="watch">Is called again and again while the process runs.</param>
    public static string Execute(string[] command, int cores, string variable = "", int core = 0, Action<Process>? watch = null)
    {
        using var process = Start(command, cores, variable, core);
        var (errors, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEndAsync());
        while (watch is not null && !output.Wait(10))
        {
            try
            {
                process.Refresh();
                watch(process);
            }
            catch (InvalidOperationException)
            {
                // It has just exited.
            }
        }

        process.WaitForExit();
        return process.ExitCode == 0
            ? output.Result
            : throw new InvalidOperationException($"{string.Join(' ', command)}: {errors.Result}");
    }

    /// <param name="variable">NAME=VALUE settings with spaces between, for the process's environment.</param>
    /// <param name="command">With sweep, the first member is measured.</param>
    public Measurement Run(
        string text,
        int cores = 1,
        string variable = "",
        string command = "run",
        Action<Process>? watch = null,
        string[]? options = null
    )
    {
        var (store, clock) = (Path.Combine(Folder, "store"), Stopwatch.StartNew());
        var output = Execute(
            [tool, command, Write(text), "--store", store, "--json", "--threads", $"{cores}", .. options ?? []],
            cores,
            variable,
            core,
            watch
        );
        var (seconds, run) = (clock.Elapsed.TotalSeconds, JsonDocument.Parse(output).RootElement);
        run = command == "sweep" ? run.GetProperty("runs")[0] : run;
        Directory.Delete(store, recursive: true);
        double Field(string name) => run.GetProperty(name).GetDouble();
        return new Measurement(
            Field("loop_seconds"),
            Field("setup_seconds"),
            seconds,
            Field("peak_memory_bytes"),
            (long)Field("elements"),
            (long)Field("steps"),
            (int)Field("vector_bits"),
            (int)Field("checkpoints_written"),
            (int)Field("fused"),
            (int)Field("threads")
        );
    }

    /// <summary>Runs a command on a store that is kept.</summary>
    public string Command(string store, int cores, string[] arguments, Action<Process>? watch = null) =>
        Execute([tool, .. arguments, "--store", Path.Combine(Folder, store)], cores, watch: watch);

    public Runner OnAnotherCore() => new(tool, core + 1);

    public double Bare(string text) => double.Parse(Execute([Environment.ProcessPath!, "--bare", Write(text)], cores: 1));

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    public string Write(string text)
    {
        File.WriteAllText(Path.Combine(Folder, "case.conf"), text);
        return Path.Combine(Folder, "case.conf");
    }
}
