using System.Runtime.Intrinsics.X86;
using static StreamSim.Benchmark.BenchmarkCases;

namespace StreamSim.Benchmark;

/// <summary>The benchmark's tables. What is compared is run in turn, several times over, and the best of each is kept.</summary>
internal sealed class Sections(Runner runner, Peer peer)
{
    private const int Rounds = 3;

    public void Speed()
    {
        var baseline = runner.Run(Tiny).PeakBytes;
        Header("Case", "Peer, ns", "One core, ns", "Times the peer", "Peer, bytes", "Bytes");
        foreach (var (name, text) in Standard)
        {
            var rounds = Enumerable
                .Range(0, Rounds)
                .Select(_ =>
                    (
                        Peer: peer.Measure(name),
                        One: runner.Run(text),
                        Narrow: name == "3d-elastic" && Avx512F.IsSupported
                            ? runner.Run(text, variable: "DOTNET_EnableAVX512=0")
                            : null
                    )
                )
                .ToList();
            var (theirs, ours) = (
                rounds.Min(round => round.Peer.Loop),
                rounds.Select(round => round.One).MinBy(run => run.Loop)!
            );
            var peerNanoseconds = $"{1e9 * theirs / ours.Elements / ours.Steps:N0}";
            Row(
                name,
                peerNanoseconds,
                $"{ours.Nanoseconds:N0}",
                $"{theirs / ours.Loop:F1}",
                $"{rounds[0].Peer.PeakBytes / ours.Elements:N0}",
                $"{(rounds.Max(round => round.One.PeakBytes) - baseline) / ours.Elements:N0}"
            );
            if (rounds.Select(round => round.Narrow).MinBy(run => run?.Loop) is { } narrow)
            {
                Row(
                    $"{name}, {narrow.VectorBits}-bit vectors",
                    peerNanoseconds,
                    $"{narrow.Nanoseconds:N0}",
                    $"{theirs / narrow.Loop:F1}",
                    "",
                    ""
                );
            }
        }
    }

    /// <summary>Two separate runs at once exchange nothing, so they show what the machine's memory and cores allow.</summary>
    public void Cores()
    {
        using var other = runner.OnAnotherCore();
        double TwoAtOnce(string text)
        {
            var second = Task.Run(() => other.Run(text).Loop);
            return Math.Max(runner.Run(text).Loop, second.Result);
        }

        Header("Case", "Two cores over one", "Two separate runs at once, over one");
        foreach (var (name, text) in Standard)
        {
            var rounds = Enumerable
                .Range(0, 5)
                .Select(_ => (One: runner.Run(text).Loop, Two: runner.Run(text, cores: 2).Loop, Pair: TwoAtOnce(text)))
                .ToList();
            var one = rounds.Min(round => round.One);
            Row(name, $"{one / rounds.Min(round => round.Two):F2}", $"{2 * one / rounds.Min(round => round.Pair):F2}");
        }
    }

    public void Media()
    {
        var deformed = Cube(true, steps: 100) + Deformed;
        (string Name, string Text)[] cases =
        [
            ("deformed box", deformed),
            ("split tetrahedra from a Gmsh file", Unstructured(runner.Folder, 3)),
            ("deformed box with Q = 100", deformed + "materials.m { qp = 200, qs = 100, reference-frequency = 5 }"),
            ("20³ cubes in a pml on every side", Cube(true, 20, 100) + "boundaries.default = pml"),
            ("deformed box, fourth order", deformed + "time.scheme = fourth-order"),
            ("deformed box, double precision", deformed + "precision = double"),
        ];
        var best = Best(Rounds, [.. cases.Select(entry => entry.Text)]);
        Header("3D elastic, one core", "Elements", "ns", "Over the deformed box");
        foreach (var (entry, run) in cases.Zip(best))
        {
            Row(entry.Name, $"{run.Elements:N0}", $"{run.Nanoseconds:N0}", $"{run.Nanoseconds / best[0].Nanoseconds:F2}");
        }
    }

    public void Pipeline()
    {
        Header("Measure", "Result");
        foreach (
            var (name, text) in new[]
            {
                ("2d-acoustic", Square(false, 3000) + Receivers(2, 10)),
                ("3d-elastic", Cube(true) + Receivers(3, 10)),
            }
        )
        {
            var rounds = Enumerable.Range(0, 5).Select(_ => (Bare: runner.Bare(text), Whole: runner.Run(text).Loop)).ToList();
            Row(
                $"Actors, streams and output over the bare loop, 100 receivers at every step, {name}",
                Percent(rounds.Min(round => round.Whole) / rounds.Min(round => round.Bare))
            );
        }

        var pair = Best(Rounds, [Cube(true), Cube(true) + "checkpoint.every = 100 ms"], cores: 2);
        var each = (pair[1].Loop - pair[0].Loop) / pair[1].Checkpoints;
        Row("One checkpoint of 3d-elastic on two cores", $"{each:F2} s, or {100 * each / 300:F2}% of the default interval");
        Row("A tiny case, process start to exit", $"{Enumerable.Range(0, 5).Min(_ => runner.Run(Tiny, cores: 2).Process):F2} s");
    }

    public void Scale()
    {
        Header("Measure", "Small", "Large", "Change");
        void Compare(string name, double small, double large, string unit) =>
            Row(name, $"{small:N0} {unit}", $"{large:N0} {unit}", Percent(large / small));
        var sizes = Best(2, [Cube(true), Cube(true, 69, 40)]);
        Compare(
            $"Time per element and step, {sizes[0].Elements:N0} and {sizes[1].Elements:N0} elements",
            sizes[0].Nanoseconds,
            sizes[1].Nanoseconds,
            "ns"
        );
        var lengths = Best(2, [Square(false), Square(false, 10_000)]);
        Compare("Time per element and step, 1,000 and 10,000 steps", lengths[0].Nanoseconds, lengths[1].Nanoseconds, "ns");
        var arrays = Best(2, [Square(false), Square(false) + Receivers(2, 32), Square(false) + Receivers(2, 100)]);
        Compare(
            "Time per receiver and step, 1,024 and 10,000 receivers",
            1e6 * (arrays[1].Loop - arrays[0].Loop) / 1024,
            1e6 * (arrays[2].Loop - arrays[0].Loop) / 10_000,
            "ns"
        );
        const string Dense = Tiny + "receivers.l.line { from = [10, 10], to = [90, 90], count = 20 }\noutput.interval = 0.001\n";
        var memories = Best(1, [Dense + "time.end = 100", Dense + "time.end = 1000"]);
        Compare(
            "Peak memory, 100,000 and 1,000,000 steps of 21 receivers",
            memories[0].PeakBytes / 1e6,
            memories[1].PeakBytes / 1e6,
            "MB"
        );
        var million = runner.Run(Cube(true, 100, 10), cores: 2);
        Row(
            "Set-up of 1,000,000 elastic elements on two cores",
            "",
            $"{million.Setup:F1} s, {million.PeakBytes / 1e9:F1} GB",
            ""
        );
    }

    internal static void Header(params string[] cells) =>
        Console.WriteLine($"| {string.Join(" | ", cells)} |\n{string.Concat(cells.Select(_ => "|---"))}|");

    internal static void Row(params string[] cells) =>
        Console.WriteLine($"| {string.Join(" | ", cells.Select(cell => cell.Replace("NaN", "–")))} |");

    private static string Percent(double ratio) => $"{100 * (ratio - 1):+0.0;-0.0}%";

    private Measurement[] Best(int rounds, string[] cases, int cores = 1) =>
        Enumerable
            .Range(0, rounds)
            .Select(_ => Array.ConvertAll(cases, text => runner.Run(text, cores)))
            .Aggregate((best, next) => [.. best.Zip(next, (a, b) => a.Loop <= b.Loop ? a : b)]);
}
