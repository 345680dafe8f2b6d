using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Structures;

public sealed class StructureCommandTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void A_structure_from_files_is_checked_run_extended_and_drawn_without_them()
    {
        var files = SprungSphere.Files(4);
        Array.ForEach(files, file => File.WriteAllBytes(box.PathOf(file.Name), file.Contents));
        var text = SprungSphere.Case("matrices") + "output.interval = 0.5 ms\ntime.step = 0.05 ms\n";
        var (whole, half) = (box.Simulate(text), box.Simulate(text + "time.end = 12 ms"));
        Assert.Contains("294 unknowns, by its matrices", box.Run("check", "case.conf").Output);
        box.Refuses("sweep time.step", "converge", "case.conf");
        Array.ForEach(files, file => File.Delete(box.PathOf(file.Name)));
        box.Run("resume", half, "--end", "25ms");
        Assert.Equal(box.Csv(whole), box.Csv(half));
        box.Run("plot", half, "--kind", "model", "--output", "model.svg");
        Assert.Contains("receivers", box.Read("model.svg"));
    }

    [Fact]
    public void A_sweep_over_a_shell_s_thickness_finds_the_thinnest_the_fastest()
    {
        box.Write(
            "case.conf",
            Examples.Text("daa-acoustic")
                + "mesh.sphere.elements = 4\nsweep.parameters.wall { path = structure.thickness, values = [0.02, 0.005, 0.01] }"
        );
        box.Run("sweep", "case.conf");
        var fastest = box.Run(
            "query",
            "SELECT value FROM parameters JOIN peaks USING (run_id) WHERE receiver = 'front' AND channel = 'vz' ORDER BY peak DESC LIMIT 1",
            "--format",
            "csv"
        );
        Assert.EndsWith("0.005", fastest.Output.Trim());
    }

    [Theory]
    [InlineData("plate")]
    [InlineData("retarded")]
    public void A_sheet_s_snapshots_are_drawn_and_exported(string name)
    {
        var run = box.Simulate(StructureSamples.ByName[name]);
        box.Run("plot", run, "--kind", "snapshot", "--output", "field.svg");
        Assert.Contains("uy", box.Read("field.svg"));
        Assert.Contains(name == "plate" ? "r.uy,r.ay" : "off.p,on.vy", box.Csv(run));
    }
}
