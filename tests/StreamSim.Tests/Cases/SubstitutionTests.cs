using StreamSim.Cases;
using StreamSim.Cases.Hocon;
using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Materials;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Cases;

/// <summary>Substitutions and <c>+=</c>, against the rules of the HOCON specification.</summary>
public sealed class SubstitutionTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData("vars { L = 3, l = 4 }\nout = [${vars.L}, ${vars.l}]", "[3, 4]")]
    [InlineData("F = 3, f = 4\nout = [${F}, ${f}]", "[3, 4]")]
    [InlineData("materials { Clay.vp = 3, clay.vp = 4 }\nout = [${materials.Clay.vp}, ${MATERIALS.clay.VP}]", "[3, 4]")]
    [InlineData("vars.Length = 3\nout = ${vars.length}", "3")]
    [InlineData("time.end = 3\nTime.End = 4\nout = ${time.end}", "4")]
    [InlineData("Precision = double\nout = ${precision}", "double")]
    [InlineData("precision = double\nprecision = null\nout = ${precision}", "single")]
    public void Names_keep_their_letter_case_and_keywords_do_not(string text, string expected) =>
        Assert.Equal(expected, Out(text));

    [Theory]
    [InlineData("out = ${nowhere}\nout = 7", "7")]
    [InlineData("out = ${out}\nout = [7]", "[7]")]
    [InlineData("out { a = ${nowhere}, b = 1 }\nout.a = 2", "{ a = 2, b = 1 }")]
    [InlineData("out.a = [${nowhere}]\nout = null\nout.b = 1", "{ b = 1 }")]
    [InlineData("a = ${nowhere}\nout = ${a}\na = 5", "5")]
    [InlineData("a = 1\na = ${b}\na = 5\nb = ${a}\nout = ${b}", "5")]
    [InlineData("a = 1\nout = ${a}\na = 2", "2")]
    [InlineData("time.end = ${nowhere}\nTIME.END = 2\nout = ${time.end}", "2")]
    [InlineData("out = ${nowhere}\nb = 3\nout = ${b}", "3")]
    public void An_overridden_substitution_is_never_evaluated(string text, string expected) => Assert.Equal(expected, Out(text));

    [Theory]
    [InlineData("out = 1\nout = ${out}2\nout = ${out}3", "123")]
    [InlineData("out = ${?out}x", "x")]
    [InlineData("out { p { q = 1 } }\nout = ${out.p}\nout { p = 2 }", "{ p = 2, q = 1 }")]
    [InlineData("out { p = 1, q = ${out.p} }\nout.p = 2", "{ p = 2, q = 2 }")]
    [InlineData("a { p = ${out.q}, r = 1 }\na.r = 3\nout { s = ${a.r}, q = 2 }\nout.q = 4", "{ s = 3, q = 4 }")]
    [InlineData("base.p = 1\nout = ${base} { q = ${out.p} }", "{ p = 1, q = 1 }")]
    [InlineData("out.p = 1\nout = ${out} { p = ${out.p}0 }", "{ p = 10 }")]
    [InlineData("a = null\nout { p = 1, q = 2 }\nout.p = ${a}", "{ q = 2 }")]
    public void A_self_reference_looks_back_and_any_other_forward(string text, string expected) =>
        Assert.Equal(expected, Out(text));

    [Theory]
    [InlineData("out += 1", "[1]")]
    [InlineData("out = [1]\nout+=2 km\nout += [3]", "[1, 2 km, [3]]")]
    [InlineData("out.p = [1]\nout { p += ${a} }\na = 2", "{ p = [1, 2] }")]
    [InlineData("a = [1]\nout = ${a}\nout += 2\na += 3", "[1, 3, 2]")]
    [InlineData("a.p = [1]\nout = ${a} { p += 2 }", "{ p = [1, 2] }")]
    [InlineData("out += 1\nout = null\nout += { p = 2 }", "[{ p = 2 }]")]
    [InlineData("OUT = [1]\nout += 2", "[2]")]
    public void Plus_equals_adds_an_item(string text, string expected) => Assert.Equal(expected, Out(text));

    [Fact]
    public void A_list_may_be_built_from_hundreds_of_items() =>
        Assert.Equal(
            $"[{string.Join(", ", Enumerable.Range(0, 400))}]",
            Out(string.Concat(Enumerable.Range(0, 400).Select(item => $"out += {item}\n")))
        );

    [Theory]
    [InlineData("p = 9\nout { include \"part.conf\" }", "p = 1, q = ${p}", "{ p = 1, q = 1 }")]
    [InlineData("out { include \"part.conf\" }\nout.p = 5", "p = 1, q = ${p}", "{ p = 5, q = 5 }")]
    [InlineData("p = 9\nout { include \"part.conf\" }", "q = ${p}, p = ${p}", "{ q = 9, p = 9 }")]
    [InlineData("p = 9\nout { include \"part.conf\" }", "p.q = ${p}", "{ p = { q = 9 } }")]
    [InlineData("p = [9]\nout { p = [1], include \"part.conf\" }", "p += 2", "{ p = [1, 2] }")]
    [InlineData(
        "out.a { include \"part.conf\" }\nout.b { include \"part.conf\" }\nout.b.p = 2",
        "p = 1, q = ${p}",
        "{ a = { p = 1, q = 1 }, b = { p = 2, q = 2 } }"
    )]
    [InlineData("p = 9\nout { include \"part.conf\" }", "p = 8, a { include \"inner.conf\" }", "{ p = 8, a = { p = 1, q = 1 } }")]
    public void An_included_file_looks_in_itself_first(string text, string part, string expected)
    {
        box.Write("part.conf", part);
        box.Write("inner.conf", "p = 1, q = ${p}");
        Assert.Equal(expected, Out(text));
    }

    [Theory]
    [InlineData("out = 1\nout += 2", "case.conf:2: += adds an item to a list, but out is not a list")]
    [InlineData("out = [{ p += 2 }]", "inside a list")]
    [InlineData("out = ${out}\nout { p = 1 }", "has no earlier value")]
    [InlineData("out = ${nowhere}\nout.p = 1", "case.conf:1: ${nowhere} is not defined")]
    [InlineData("out = [{ p = ${nowhere} }]", "is not defined")]
    [InlineData("vars.A = ${nowhere}\nvars.a = 1", "is not defined")]
    [InlineData("out = [1]\nout = [${out}]", "cycle")]
    public void A_substitution_that_counts_must_resolve(string text, string cause)
    {
        var fault = Assert.Throws<InputException>(() => Out(text));
        Assert.Contains(cause, $"{fault.Origin}: {fault.Message}");
    }

    [Fact]
    public void The_environment_comes_before_a_key_in_another_letter_case()
    {
        box.Environment["PRECISION"] = "double";
        box.Write("case.conf", Samples.Tank + "precision = ${?PRECISION}");
        Assert.Contains("double precision", box.Run("check", "case.conf").Output);
    }

    [Fact]
    public void An_included_file_may_have_variables_of_its_own()
    {
        var part = Samples.File("sea.conf", "speed = 1440\nvars.rho = 1025\nvp = ${speed}\ndensity = ${vars.rho}");
        var loaded = Recording.Load(Samples.Tank + "speed = 1\nmaterials.water { include \"sea.conf\" }", part);
        Assert.Equal(new Fluid(1025, 1440), loaded.Model.Materials[0].Typical);
        Assert.Equal(new Fluid(1025, 1440), Recording.Load(loaded.Resolved.Text).Model.Materials[0].Typical);
    }

    [Fact]
    public void A_variable_without_effect_gets_a_note()
    {
        var diagnostics = new Diagnostics();
        box.Write("part.conf", "old = ${vars.used}, new = ${old}");
        box.Write("case.conf", "vars { used = 1, usde = 2 }\nold = 3\nout { include \"part.conf\" }");
        Document().Resolve([], diagnostics);
        Assert.Equal(["vars.usde", "old"], diagnostics.Items.Select(item => item.Key));
    }

    private CaseDocument Document() =>
        new(new InputFiles(box.PathOf("case.conf"), new SharedSetup()), box.PathOf("case.conf"), []);

    private string Out(string text)
    {
        box.Write("case.conf", text);
        return HoconWriter.Inline(Document().Resolve([]).Document.Merged().Single(field => field.Key == "out").Value);
    }
}
