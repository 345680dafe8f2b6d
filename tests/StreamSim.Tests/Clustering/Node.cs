using System.Collections.Concurrent;
using System.Diagnostics;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Clustering;

/// <summary>A real node on loopback, in a folder of its own that it must leave empty.</summary>
public sealed class Node : IDisposable
{
    private readonly ConcurrentQueue<string> lines = [];

    /// <param name="memory">The bytes that it may use; null for all.</param>
    public Node(Node? join = null, long? memory = null, params string[] options)
    {
        Box.Environment["DOTNET_GCHeapHardLimit"] = $"{memory ?? 0:X}";
        Process = Box.Start([
            "node",
            "--listen",
            "127.0.0.1:0",
            .. options.Contains("--threads") ? [] : new[] { "--threads", "1" },
            .. join is null ? [] : new[] { "--join", join.Address },
            .. options,
        ]);
        Process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        Process.BeginErrorReadLine();
        Address = Process.StandardOutput.ReadLine()?.Split(' ')[2] ?? throw new InvalidOperationException(Log);
    }

    public Sandbox Box { get; } = new();

    public Process Process { get; }

    public string Address { get; }

    public string Log => string.Join('\n', lines);

    public void WaitFor(string text) => Sandbox.WaitUntil(() => Log.Contains(text, StringComparison.Ordinal));

    public void Dispose() => Box.Dispose();
}
