using StreamSim.Cases;
using StreamSim.Cases.Sweeps;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Cases;

/// <summary>A position beside a depth has only the horizontal axes.</summary>
public sealed class SweepAxisTests
{
    private const string Plane = Samples.Tank + "sources.shot { position = [300], depth = 20 }\n";
    private const string Solid = Samples.Block + "mesh.degree = 1\nsources.quake { position = [300, 310], depth = 20 }\n";

    [Theory]
    [InlineData(Plane, "sources.shot.position.x", "[77, 280, 0]")]
    [InlineData(Plane + "sources.shot.position = 300\n", "sources.shot.position.x", "[77, 280, 0]")]
    [InlineData(Plane + "vars.at = [9]\nsources.shot.position = ${vars.at}\n", "vars.at.x", "[77, 280, 0]")]
    [InlineData(Solid, "sources.quake.position.y", "[300, 77, 480]")]
    [InlineData(Solid + "vars.at = [9, 8]\nsources.quake.position = ${vars.at}\n", "vars.at.y", "[9, 77, 480]")]
    public void An_axis_sets_its_own_coordinate(string text, string path, string expected)
    {
        var diagnostics = new Diagnostics();
        var member = (WaveCase)Load(text, path, diagnostics)!.Read(0, diagnostics)!.Prepare(1)!;
        Assert.Equal(expected, member.Experiment.Sources[0].Position.ToString());
    }

    [Theory]
    [InlineData(Plane, "sources.shot.position.z", Severity.Error, "sweep sources.shot.depth")]
    [InlineData(Solid, "sources.quake.position.z", Severity.Warning, "sets y, since a depth stands in for z")]
    public void Z_is_not_among_them(string text, string path, Severity severity, string message)
    {
        var diagnostics = new Diagnostics();
        Load(text, path, diagnostics);
        Assert.Contains(diagnostics.Items, item => item.Severity == severity && item.Message.Contains(message));
    }

    private static Sweep? Load(string text, string path, Diagnostics diagnostics)
    {
        using var box = new Sandbox();
        box.Write("case.conf", text + $"sweep.parameters.p {{ path = {path}, values = [77] }}");
        return Sweep.Load(box.PathOf("case.conf"), [], new SharedSetup(), diagnostics);
    }
}
