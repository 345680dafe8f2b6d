using StreamSim.Cases;
using StreamSim.Cases.Sweeps;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Campaigns;

public sealed class SweepReadingTests : IDisposable
{
    private const string Speed = "sweep.parameters.vp.path = materials.water.vp\n";
    private const string Both = Speed + "sweep.parameters.f_0.path = sources.shot.wavelet.frequency\n";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData(
        Both + "sweep.parameters { vp.values = [1400, 1.5 km/s], f_0 { from = 5, to = 10, count = 3 } }",
        "1400 5|1400 7.5|1400 10|1500 5|1500 7.5|1500 10"
    )]
    [InlineData(
        Both
            + "sweep { mode = zip, parameters { vp { from = 1 km/s, to = 2000, count = 3 }, f_0 { from = 1, to = 100, count = 3, scale = log } } }",
        "1000 1|1500 10|2000 100"
    )]
    [InlineData(Speed + "sweep.parameters.vp { from = -0.3, to = 0.3, count = 7 }", "-0.3|-0.2|-0.1|0|0.1|0.2|0.3")]
    [InlineData(
        "sweep.parameters.at { path = sources.shot.position, from = [100, 50], to = [0.3 km, 50], count = 2 }",
        "[0.1 km, 50]|[0.3 km, 50]"
    )]
    [InlineData("sweep.parameters.edge { path = [boundaries.xmin, boundaries.xmax], values = [free, pml] }", "free|pml")]
    public void A_sweep_expands_to_its_members(string sweep, string expected) => Assert.Equal(expected, Describe(Load(sweep)));

    [Theory]
    [InlineData("vp,f_0\n1400,10\n1500.5,20\n")]
    [InlineData("\uFEFFf_0 [Hz];remark;VP (km/s)\r\n10;soft;1,4\r\n20;hard;1,5005\r\n")]
    [InlineData("# members\nvp\tf_0\n1.4 km/s\t10\n1500.5\t0.02 kHz\n")]
    [InlineData("# vp f_0\n  1400   10\n  1500.5 20\n")]
    [InlineData("vp, f_0\n1.4 km/s, 10\n1500.5, 20")]
    public void A_table_gives_a_member_per_row(string table)
    {
        box.Write("members.csv", table);
        Assert.Equal("1400 10|1500.5 20", Describe(Load(Both + "sweep.file = members.csv")));
    }

    [Fact]
    public void A_latin_hypercube_uses_each_part_of_each_range_once_and_follows_its_seed()
    {
        const string Cube =
            Both
            + "sweep { mode = latin-hypercube, samples = 20, parameters { vp { from = 1000, to = 2000 }, f_0 { from = 1, to = 100, scale = log } } }\n";
        var sweep = Load(Cube);
        var rows = Enumerable
            .Range(0, sweep.Count)
            .Select(member => sweep.ValuesOf(member).Select(value => value.Number!.Value).ToArray())
            .ToList();
        Assert.Equal(Enumerable.Range(0, 20), rows.Select(row => (int)((row[0] - 1000) / 50)).Order());
        Assert.Equal(Enumerable.Range(0, 20), rows.Select(row => (int)(10 * Math.Log10(row[1]))).Order());
        Assert.NotEqual(rows.OrderBy(row => row[0]), rows.OrderBy(row => row[1]));
        Assert.Equal(Describe(sweep), Describe(Load(Cube)));
        Assert.NotEqual(Describe(sweep), Describe(Load(Cube + "sweep.seed = 2")));
    }

    [Fact]
    public void A_member_is_the_case_with_its_values_set()
    {
        const string Variable = "vars.f = 20\nsources.shot.wavelet.frequency = ${vars.f}\n";
        var sweep = Load(
            Variable
                + """
                sweep.parameters {
                  f { path = vars.f, values = [12] }
                  x { path = sources.shot.position.x, values = [110] }
                  z { path = "sources.shot.position[1]", values = [70] }
                }
                """
        );
        box.Write("case.conf", Samples.Tank + "sources.shot { position = [110, 70], wavelet.frequency = 12 }");
        var single = CaseLoader.Load(box.PathOf("case.conf"), [], 1, new Diagnostics())!;
        Assert.Equal(single.Resolved.Fingerprint("1"), sweep.Read(0, new Diagnostics())!.Resolved.Fingerprint("1"));
        Assert.NotEqual(single.Resolved.Fingerprint("1"), single.Resolved.Fingerprint("2"));
    }

    [Fact]
    public void Members_share_a_model_unless_it_depends_on_what_they_change()
    {
        int Models(string text)
        {
            var sweep = Load(text + "\nsweep.parameters.f { path = sources.shot.wavelet.frequency, values = [10, 20] }");
            return Enumerable
                .Range(0, sweep.Count)
                .Select(member => ((WaveCase)sweep.Read(member, new Diagnostics())!.Prepare(1)!).Discretisation)
                .Distinct()
                .Count();
        }

        Assert.Equal(1, Models(""));
        Assert.Equal(2, Models("boundaries.xmax = pml"));
        Assert.Equal(2, Models("mesh.box.elements = null"));
        Assert.Equal(2, Models(Speed + "sweep.parameters.vp.values = [1400, 1500]"));
    }

    [Theory]
    [InlineData("", "it has no sweep")]
    [InlineData("sweep.mode = grid", "sweep.parameters: needs at least one entry")]
    [InlineData(Speed, "needs either values, or from and to")]
    [InlineData(Speed + "sweep.parameters.vp { values = [1], from = 1, to = 2 }", "has both values and a range")]
    [InlineData(Speed + "sweep.parameters.vp { from = 1 kmps, to = 2 kmps, count = 3 }", "the unit \"kmps\" is not known")]
    [InlineData(Speed + "sweep.parameters.vp.values = []", "values: needs at least one entry")]
    [InlineData(Speed + "sweep.parameters.vp { from = 1, to = 2 }", "count: is missing")]
    [InlineData(Speed + "sweep.parameters.vp { from = 0, to = 2, count = 3, scale = log }", "neither can be zero")]
    [InlineData(Speed + "sweep.parameters.vp { from = 1 km/s, to = 2 s, count = 3 }", "is a unit of a time")]
    [InlineData(Speed + "sweep.parameters.vp { from = fast, to = 2, count = 3 }", "is not a finite number")]
    [InlineData(Speed + "sweep { mod = zip, parameters.vp.values = [1] }", "did you mean \"mode\"")]
    [InlineData(
        Both + "sweep { mode = zip, parameters { vp.values = [1], f_0.values = [1, 2] } }",
        "has 2 values and \"vp\" has 1"
    )]
    [InlineData(
        Both + "sweep.parameters { vp { from = 1, to = 2, count = 1000 }, f_0 { from = 1, to = 2, count = 1000 } }",
        "1,000,000 members"
    )]
    [InlineData(
        "sweep.parameters { a { path = time.end, values = [1] }, b { path = time.end, values = [2] } }",
        "is set by \"a\" already"
    )]
    [InlineData("sweep.parameters.a { path = vars.typo, values = [1] }", "is not defined")]
    [InlineData("sweep.parameters.a { path = \"a = b\", values = [1] }", "is not a key")]
    [InlineData("sweep.parameters.a { path = sources.shot.position.y, values = [1] }", "not one of that list's 2 items")]
    [InlineData(Both + "sweep.file = members.csv", "members.csv:3: f_0: the value is missing")]
    [InlineData(
        Speed + "sweep { file = members.csv, parameters.rho.path = materials.water.density }",
        "found no header that names vp, rho"
    )]
    public void A_wrong_sweep_is_named(string sweep, string cause)
    {
        var diagnostics = new Diagnostics();
        box.Write("members.csv", "vp,f_0\n1400,10\n1500,\n1600,12\n");
        box.Write("case.conf", Samples.Tank + sweep);
        Assert.Null(Sweep.Load(box.PathOf("case.conf"), [], new SharedSetup(), diagnostics));
        Assert.Contains(cause, string.Join('\n', diagnostics.Items));
    }

    private static string Describe(Sweep sweep) =>
        string.Join(
            '|',
            Enumerable
                .Range(0, sweep.Count)
                .Select(member =>
                    string.Join(' ', sweep.ValuesOf(member).Select(value => value.Number?.ToString() ?? value.Text))
                )
        );

    private Sweep Load(string sweep)
    {
        var diagnostics = new Diagnostics();
        box.Write("case.conf", Samples.Tank + sweep);
        return Sweep.Load(box.PathOf("case.conf"), [], new SharedSetup(), diagnostics)
            ?? throw new InvalidOperationException(string.Join('\n', diagnostics.Items));
    }
}
