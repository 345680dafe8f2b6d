using System.Text;
using StreamSim.Cases;
using StreamSim.Numerics.Materials;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Cases;

public sealed class CaseSyntaxTests
{
    public static TheoryData<string, string> Encodings =>
        new()
        {
            { "utf-8", "\n" },
            { "utf-8 marked", "\r\n" },
            { "utf-16 marked", "\r\n" },
            { "utf-16", "\n" },
            { "utf-16BE", "\r" },
            { "utf-32 marked", "\n" },
            { "windows-1252", "\r\n" },
        };

    [Theory]
    [MemberData(nameof(Encodings))]
    public void Any_encoding_and_line_end_reads_the_same(string name, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name.Split(' ')[0])
            ?? Encoding.GetEncoding(name.Split(' ')[0]);
        byte[] bytes =
        [
            .. name.EndsWith("marked", StringComparison.Ordinal) ? encoding.Preamble : [],
            .. encoding.GetBytes((Samples.Tank + "name = \"Étang\" # é\ntime.step = 500 µs").Replace("\n", lineEnd)),
        ];
        var loaded = Recording.Load("", ("case.conf", bytes));
        Assert.Equal(("Étang", 0.0005), (loaded.Name, loaded.Solver.Time.Step));
    }

    [Theory]
    [InlineData("MATERIALS.water { Type = ACOUSTIC, VP : 1400 }")]
    [InlineData("materials\n{\n  water.vp = \"1.4 km/s\"  // a comment\n}")]
    [InlineData("materials.water { vp = 1.4d3, density = 1 g/cm3, }")]
    [InlineData("materials.water { vp = 1.4 mm/µs, density = 1000 kg/m^3 }")]
    [InlineData("vars.speed = 1.4\nmaterials.water.vp = ${vars.speed} km/s")]
    [InlineData(
        "vars.sea { type = acoustic, density = 1000 }\nmaterials.water = null\nmaterials.water = ${vars.sea} { vp = 1400 }"
    )]
    [InlineData("materials.water.vp = 14\nmaterials.water.vp = ${materials.water.vp}00")]
    [InlineData("materials.water.vp = 1400\nmaterials.water.vp = ${?not.there}")]
    [InlineData("materials.water { include \"speed.conf\" }")]
    [InlineData("materials.water { include required(file(\"speed.conf\")) }")]
    [InlineData("speed = 1400\nmaterials.water.vp = ${speed}")]
    public void These_say_the_same_and_so_does_their_resolved_case(string change)
    {
        var loaded = Recording.Load(Samples.Tank + change, Samples.File("speed.conf", "vp = 1400"));
        Assert.Equal(new Fluid(1000, 1400), loaded.Model.Materials[0].Typical);
        Assert.Equal(new Fluid(1000, 1400), Recording.Load(loaded.Resolved.Text).Model.Materials[0].Typical);
    }

    [Fact]
    public void Units_give_the_same_bits_as_plain_numbers() =>
        Assert.Equal(
            Recording.Of(Samples.Tank + "time.end = 0.6").Traces,
            Recording
                .Of(
                    Samples.Tank
                        + "time.end = 600 ms\noutput.interval = 2000us\nmesh.box.max = [0.6 km, 30000 cm]\nsources.shot.wavelet.frequency = 0.02 KHZ"
                )
                .Traces
        );

    [Theory]
    [InlineData("time.end = 1,5", "case.conf:9: time.end: write a decimal point, not a decimal comma")]
    [InlineData("time.end = \"1,5\"", "not a decimal comma")]
    [InlineData("receivers.a.position = [450,5, 210,5]", "a decimal comma would split a number in two")]
    [InlineData("receivers.a.position = [450 210]", "put commas between the numbers")]
    [InlineData("}\ntime.end = 1", "case.conf:9: this \"}\" closes nothing, in \"}\"")]
    [InlineData("time {\nend = 1", "case.conf:9: the \"{\" on this line is never closed")]
    [InlineData("receivers.a.position = [1, 2\ntime.end = 1", "case.conf:9: the \"[\" on this line is never closed")]
    [InlineData("name = \"tank", "no closing quote, in \"name = \"tank\"")]
    [InlineData("name = “tank”", "straight quotes")]
    [InlineData("time.end =\nname = x", "case.conf:9: \"time.end\" needs \"=\" and a value")]
    [InlineData("time { end = 1 step = 2 }", "a comma or a new line must come between two keys")]
    [InlineData("mesh.file = \"C:\\meshes\\a.msh\"", "write a path with /")]
    [InlineData("time.end = 5 km", "\"km\" is a unit of a length, but this is a time")]
    [InlineData("time.end = 5 fortnights", "is not a unit of a time")]
    [InlineData("sources.shot.wavelet.frequency = 2 mhz", "could be milli or mega")]
    [InlineData("time.end = ${nowhere}", "${nowhere} is not defined")]
    [InlineData("vars { a = ${vars.b}, b = ${vars.a} }", "cycle")]
    [InlineData("vars.a { b = ${vars.a} }", "cycle")]
    [InlineData("include \"case.conf\"", "includes itself")]
    [InlineData("include \"absent.conf\"", "there is no such file")]
    [InlineData("unused = 1400", "unused: unknown key")]
    [InlineData(
        "materials.water = null\nmaterials.m { type = anisotropic, density = 1, stiffness { c11 = 1e9, c33 = 1e9, c13 = 2e9, c55 = 1e9 } }",
        "not positive definite"
    )]
    public void What_could_be_misread_is_refused(string change, string cause) =>
        Assert.Contains(cause, Samples.Errors(Samples.Tank + change));

    [Theory]
    [InlineData("density = 2.7", "write 2.7 g/cm3")]
    [InlineData("vp = 3, vs = 1.7", "write 3 km/s")]
    [InlineData("vp = null, vs = null, young = 210, poisson = 0.3", "if GPa is meant")]
    public void A_value_that_looks_like_another_unit_gets_a_warning(string change, string warning) =>
        Assert.Contains(warning, Samples.Warnings(Samples.Block + $"materials.rock {{ {change} }}"));

    [Fact]
    public void Absurd_sizes_are_refused_before_they_are_allocated()
    {
        var laughs =
            "vars.a0 = [1, 1]\n"
            + string.Concat(Enumerable.Range(1, 60).Select(n => $"vars.a{n} = [${{vars.a{n - 1}}}, ${{vars.a{n - 1}}}]\n"));
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("nested more than 64 deep", Samples.Errors("a = " + new string('[', 200_000)));
        Assert.Contains("nested more than 64 deep", Samples.Errors(string.Concat(Enumerable.Repeat("a.", 200_000)) + "a = 1"));
        Assert.Contains(
            "claims 2,147,483,648 nodes",
            Samples.Errors(
                Samples.Tank + "mesh { box = null, file = m.msh }",
                Samples.File("m.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2147483648\n1 0 0 0\n")
            )
        );
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000_000);
        Assert.Contains("expands to more than", Samples.Errors(laughs));
        Assert.Contains("larger than the limit of 16 MB", Samples.Errors(new string('#', 17 << 20)));
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        using var box = new Sandbox();
        var expected = box.Csv(box.Simulate(Samples.Tank));
        box.Environment["LC_ALL"] = box.Environment["LANG"] = "tr_TR.UTF-8";
        Assert.Equal(
            expected,
            box.Csv(box.Simulate(Samples.Tank.ToUpperInvariant().Replace("A.POS", "a.POS").Replace(", B {", ", b {")))
        );
    }

    [Fact]
    public void Every_example_is_valid_and_has_no_warning()
    {
        foreach (
            var path in Directory.GetFiles(Path.Combine(Sandbox.Repository, "configs"), "*.conf", SearchOption.AllDirectories)
        )
        {
            var diagnostics = new Diagnostics();
            CaseLoader.Load(path, [], 1, diagnostics);
            Assert.DoesNotContain(diagnostics.Items, item => item.Severity != Severity.Note);
        }
    }
}
