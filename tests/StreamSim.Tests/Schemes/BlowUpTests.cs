using System.Text;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime;
using StreamSim.Tests.Structures;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Schemes;

/// <summary>A run that blows up must fail, say why, and store only finite samples, whichever solver steps it.</summary>
public sealed class BlowUpTests : IDisposable
{
    private const string Gaining = Samples.Gaining + "materials.m.qp = 900\nprecision = double\ntime.end = 8\n";

    /// <summary>The hum lasts longer than any run here, so the sources are never steady.</summary>
    private const string Humming = "sources.s.wavelet { type = file, file = hum.csv, frequency = null }\n";

    /// <summary>
    /// A sphere on springs, in which two unknowns are coupled so strongly that their joint stiffness is negative.
    /// </summary>
    private static readonly string Buckling = SprungSphere.Case("matrices") + "structure.stiffness = buckling.mtx\n";

    private static readonly Dictionary<string, (string Text, string Symptom, string Cause)> Cases = new()
    {
        ["spectral elements"] = (Gaining, "though the sources are steady", "a qp so far above qs"),
        ["spectral elements, driven"] = (Gaining + Humming, "which its sources cannot explain", "a qp so far above qs"),
        ["local leapfrog"] = (Gaining + "time.scheme = local", "the energy has grown", "a qp so far above qs"),
        ["dg, driven"] = (Gaining + Humming + "method = dg", "which its sources cannot explain", "a qp so far above qs"),
        ["overflow"] = (
            Gaining + "precision = single\ntime.end = 4000\noutput.interval = 0.002",
            "(no longer finite|the energy has grown)",
            "It is worst in the element at"
        ),
        ["domain splitting"] = (
            Examples.Text("domain-splitting-crank-nicolson") + "time { step = 0.005, end = 100 }\noutput.interval = 0.05",
            "the energy has grown",
            "a larger splitting.overlap"
        ),
        ["structure"] = (Buckling + "time.end = 0.1", "the energy has grown", "a negative stiffness"),
        ["structure, in 200 steps"] = (
            Buckling + "time { step = 0.5 ms, end = 0.1 }",
            "which its sources cannot explain",
            "a negative stiffness"
        ),
    };

    private readonly Sandbox box = new();

    public static TheoryData<string> Quick => ["spectral elements, driven", "structure, in 200 steps"];

    public static TheoryData<string> Others => [.. Cases.Keys.Except(Quick)];

    public void Dispose() => box.Dispose();

    [Theory]
    [MemberData(nameof(Quick))]
    public void The_command_fails_a_run_that_blows_up(string name) => Verify(name);

    [Theory]
    [Trait("Duration", "Long")]
    [MemberData(nameof(Others))]
    public void The_command_fails_a_run_that_blows_up_in_any_solver(string name) => Verify(name);

    /// <summary>
    /// No case makes these solvers unstable, since a step above the limit is refused. So the step is changed later.
    /// </summary>
    [Theory]
    [InlineData("immersed", "")]
    [InlineData("retarded", "mesh.box.elements = [3, 3]")]
    [InlineData("tank", "method = dg, mesh { box.elements = [6, 3], degree = 2 }")]
    [InlineData("tank", "method = dual-primal, dual-primal.fine.xmin = 400", 1.2)]
    [InlineData("soil", "")]
    public async Task A_step_above_the_limit_raises_the_alarm(string name, string settings, double overLimit = 2)
    {
        var text = name switch
        {
            "tank" => Samples.Tank,
            "soil" => Examples.Text(name),
            _ => StructureSamples.ByName[name],
        };
        var loaded = Recording.Load($"{text}\n{settings}");
        var time = new TimeGrid(overLimit * loaded.StableStep, 1, 400);
        var unstable = loaded with { Experiment = loaded.Experiment with { Time = time } };
        await Assert.ThrowsAsync<BlowUpException>(() => new Pipeline(unstable.Solver).RunAsync(unstable.Solver.Split(1)));
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void Slow_exponential_growth_completes_with_a_warning()
    {
        box.Write("case.conf", Gaining + "materials.m.qp = 14\ntime.end = 2.9");
        Assert.Contains("exponentially, though the sources are steady", box.Run("run", "case.conf").Errors);
    }

    private void Verify(string name)
    {
        var (text, symptom, cause) = Cases[name];
        box.Write("case.conf", text);
        WriteInputs();
        var exit = box.Try("run", "case.conf", "--json");
        Assert.Equal(1, exit.Code);
        Assert.Equal("failed", exit.Json.GetProperty("status").GetString());
        Assert.DoesNotContain("   at ", exit.Errors);

        var error = box.Run("show", "latest", "--json").Json.GetProperty("error").GetString()!;
        Assert.Matches(symptom, error);
        Assert.Contains(cause, error);
        Assert.Contains(error, exit.Errors);

        if (exit.Json.GetProperty("stored_samples").GetInt64() > 0)
        {
            var rows = box.Csv("latest").Split('\n', StringSplitOptions.RemoveEmptyEntries);
            var values = rows.Skip(1).SelectMany(row => row.Split(','));
            Assert.All(values, value => Assert.True(double.IsFinite(double.Parse(value))));
        }
    }

    private void WriteInputs()
    {
        var hum = Enumerable.Range(0, 1000).Select(n => $"{0.02 * n},{Math.Min(1, n / 40.0) * Math.Sin(0.5 * n)}\n");
        box.Write("hum.csv", string.Concat(hum));
        foreach (var (name, contents) in SprungSphere.Files(perEdge: 2))
        {
            box.Write(name, Encoding.UTF8.GetString(contents));
        }

        // The springs' matrix is diagonal. One further entry, a little larger than its neighbours, makes it indefinite.
        var lines = box.Read("k.mtx").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        var rows = lines.Length - 2;
        var coupling = 1.5 * Math.Sqrt(double.Parse(lines[2].Split(' ')[2]) * double.Parse(lines[3].Split(' ')[2]));
        box.Write("buckling.mtx", string.Join('\n', [lines[0], $"{rows} {rows} {rows + 1}", .. lines[2..], $"2 1 {coupling}\n"]));
    }
}
