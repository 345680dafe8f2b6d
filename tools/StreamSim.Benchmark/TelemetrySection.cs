using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using static StreamSim.Benchmark.BenchmarkCases;
using static StreamSim.Benchmark.Sections;

namespace StreamSim.Benchmark;

/// <summary>
/// What telemetry costs a run on one core. Wall times differ by more than 1% by themselves, so the processor time of every
/// thread but the partition's is compared too: on one core, all of that is taken from the run.
/// </summary>
internal sealed class TelemetrySection(Runner runner)
{
    public void Print()
    {
        using var collector = new HttpListener();
        collector.Prefixes.Add($"http://127.0.0.1:{Runner.FreePort()}/");
        collector.Start();
        _ = Task.Run(async () =>
        {
            while (await collector.GetContextAsync() is var context)
            {
                await context.Request.InputStream.CopyToAsync(Stream.Null);
                context.Response.Close();
            }
        });
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();

        const string Otlp =
            "OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf OTEL_METRIC_EXPORT_INTERVAL=5000 OTEL_EXPORTER_OTLP_ENDPOINT=";
        (string Name, string Variables)[] ways =
        [
            ("off", ""),
            ("OTLP every 5 s", Otlp + collector.Prefixes.First()),
            ("OTLP to a collector that never answers", $"{Otlp}http://{silent.LocalEndpoint}"),
        ];
        var rounds = Enumerable.Range(0, 2).Select(_ => Array.ConvertAll(ways, way => Measure(way.Variables))).ToList();
        Header("Telemetry", "Loop, s", "Other threads during the loop", "Over off");
        foreach (var (index, way) in ways.Index())
        {
            var share = rounds.Min(round => round[index].Share);
            Row(
                way.Name,
                $"{rounds.Min(round => round[index].Loop):F1}",
                $"{100 * share:F2}%",
                index == 0 ? "" : $"{100 * (share - rounds.Min(round => round[0].Share)):+0.00;-0.00}%"
            );
        }
    }

    /// <summary>Brings each thread's nanoseconds up to date. One that has ended keeps its last. Linux alone has these files.</summary>
    private static void ReadThreads(Process process, Dictionary<string, (bool Computes, double Time)> threads)
    {
        try
        {
            foreach (var task in Directory.GetDirectories($"/proc/{process.Id}/task"))
            {
                threads[task] = (
                    File.ReadAllText($"{task}/comm").StartsWith("compute", StringComparison.Ordinal),
                    double.Parse(File.ReadAllText($"{task}/schedstat").Split(' ')[0])
                );
            }
        }
        catch (IOException)
        {
            // A thread or the process has just ended.
        }
    }

    /// <summary>The share is taken from 3 s into the loop until a second before its end. It includes the JIT's background thread.</summary>
    private (double Loop, double Share) Measure(string variables)
    {
        var threads = new Dictionary<string, (bool Computes, double Time)>();
        var looks = new List<(double All, double Computing)>();
        var run = runner.Run(Cube(true, steps: 1400) + "output.interval = 0.004", variable: variables, watch: process =>
        {
            ReadThreads(process, threads);
            var computing = threads.Values.Where(thread => thread.Computes).Sum(thread => thread.Time);
            looks.AddRange(computing > 3e9 ? [(threads.Values.Sum(thread => thread.Time), computing)] : []);
            Thread.Sleep(250);
        });
        return (
            run.Loop,
            looks.Count > 4 ? 1 - (looks[^4].Computing - looks[0].Computing) / (looks[^4].All - looks[0].All) : double.NaN
        );
    }
}
