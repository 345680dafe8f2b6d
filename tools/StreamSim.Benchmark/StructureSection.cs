using StreamSim.Validation;

namespace StreamSim.Benchmark;

/// <summary>Structures in fluids, as whole runs of the tool.</summary>
internal sealed class StructureSection(Runner runner)
{
    /// <summary>The meshes of Grob (2006, §3.4.2.1), with its wavelet, at steps within 1% of its own.</summary>
    private static readonly (string Name, string Text)[] Cases =
    [
        Thesis("1,499,872", 3, 5, "31, 31, 12", 1.09e-5),
        Thesis("800,522", 4, 6, "21, 21, 8", 1e-5),
        Thesis("214,286", 6, 7, "12, 12, 4", 0.94e-5),
        ("retarded potentials, 2,401 unknowns", Examples.Text("retarded-potential-fem-coupling")),
        ("doubly asymptotic at order 2, 1,536 panels", Examples.Text("daa-acoustic") + "mesh.sphere.elements = 16"),
        ("the same, 4,056 panels", Examples.Text("daa-acoustic") + "mesh.sphere.elements = 26"),
    ];

    public void Print()
    {
        Sections.Header("Case", "Steps", "One core: set-up, s", "loop, s", "Two cores: set-up, s", "loop, s", "Peak memory, MB");
        foreach (var (name, text) in Cases)
        {
            var (one, two) = (runner.Run(text), runner.Run(text, cores: 2));
            Sections.Row(
                name,
                $"{two.Steps:N0}",
                $"{one.Setup:F1}",
                $"{one.Loop:F1}",
                $"{two.Setup:F1}",
                $"{two.Loop:F1}",
                $"{two.PeakBytes / 1e6:N0}"
            );
        }
    }

    private static (string, string) Thesis(string nodes, int plate, int fluid, string elements, double step) =>
        (
            $"plate at degree {plate} in air at degree {fluid}, {nodes} nodes",
            $$"""
            {{Examples.Text("vibroacoustic-plate-fluid-spectral")}}
            mesh { degree = {{fluid}}, box.elements = [{{elements}}] }
            materials.aluminium.degree = {{plate}}
            sources.hammer.wavelet.frequency = 340
            time.step = {{step}}
            """
        );
}
