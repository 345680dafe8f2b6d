using StreamSim.Validation;

namespace StreamSim.Benchmark;

/// <summary>The lowest 50 modes of about 100,000 unknowns, with their shapes, as whole runs on two cores.</summary>
internal sealed class ModesSection(Runner runner)
{
    private const string Air = "materials.air { type = acoustic, density = 1.2, vp = 343 }\nboundaries.default = rigid\n";
    private const string Rock = "materials.rock { type = elastic, density = 2700, vp = 3000, vs = 1732 }\n";
    private const string Steel =
        "materials.steel { type = plate, density = 7850, young = 210 GPa, poisson = 0.3, thickness = 0.01 }\nboundaries.default = clamped\n";

    private static readonly (string Name, string Text)[] Cases =
    [
        ("2D fluid", Air + Box(90, 70)),
        ("2D solid", Rock + Box(64, 49)),
        ("plate", Steel + Box(53, 40)),
        ("3D fluid", Air + Box(13, 12, 10)),
        ("3D solid", Rock + Box(9, 8, 7)),
        ("2D fluid with a lined wall, two-sided", Air + Box(90, 70) + "boundaries.xmax { type = impedance, impedance = 4000 }"),
    ];

    public void Print()
    {
        Sections.Header("Case", "Unknowns", "Whole process, s", "Peak memory, MB");
        foreach (var (name, model) in Cases)
        {
            var text = $"study = modes\nmodes.count = 50\n{model}";
            var run = runner.Run(text, cores: 2);
            Sections.Row(name, $"{Recording.LoadAny(text).Size.Unknowns:N0}", $"{run.Process:F1}", $"{run.PeakBytes / 1e6:N0}");
        }
    }

    private static string Box(params int[] cells) =>
        $"mesh.box {{ {(cells.Length == 2 ? "min = [0, 0], max = [4, 3]" : "min = [0, 0, 0], max = [4, 3, 2.5]")}, elements = [{string.Join(", ", cells)}] }}\n";
}
