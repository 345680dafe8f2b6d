using System.Text.RegularExpressions;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Campaigns;

public sealed partial class WalkthroughTests : IDisposable
{
    /// <summary>Debian has no Parquet engine for pandas. Without one, DuckDB reads the files that pandas is pointed at.</summary>
    private const string ParquetEngine = """
        import importlib.util, io, os, subprocess, pandas
        if not importlib.util.find_spec("pyarrow"):
            pandas.read_parquet = lambda path: pandas.read_csv(io.BytesIO(subprocess.check_output(
                ["streamsim", "query", f"FROM read_parquet('{path}{'/*' if os.path.isdir(path) else ''}')", "--format", "csv"])))

        """;

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    /// <summary>Runs the page's shell and Python blocks in order. A text block is what the block before it prints.</summary>
    [FactNeeding("/usr/lib/python3/dist-packages/pandas")]
    [Trait("Duration", "Long")]
    public void The_walk_through_does_what_it_says()
    {
        var (page, printed) = (File.ReadAllText(Path.Combine(Sandbox.Repository, "docs", "walkthrough.md")), "");
        box.Environment["PATH"] = $"{Path.GetDirectoryName(Sandbox.Tool)}:{Environment.GetEnvironmentVariable("PATH")}";
        foreach (var (kind, code) in Block().Matches(page).Select(block => (block.Groups[1].Value, block.Groups[2].Value)))
        {
            if (kind is "sh" or "python")
            {
                var exit = Sandbox.Finish(
                    kind == "sh"
                        ? box.StartProgram("sh", "-ec", code)
                        : box.StartProgram("/usr/bin/python3", "-c", ParquetEngine + code)
                );
                printed = exit.Code == 0 ? exit.Output : throw new InvalidOperationException(code + exit.Errors);
            }
            else
            {
                Assert.Contains(code, kind == "hocon" ? box.Read("basin-sweep.conf") : printed);
            }
        }

        Assert.All(["peaks.png", "traces.png"], name => Assert.InRange(new FileInfo(box.PathOf(name)).Length, 10_000, 1_000_000));
    }

    [GeneratedRegex("^```(\\w+)\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Block();
}
