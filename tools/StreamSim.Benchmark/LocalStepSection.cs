using System.Text.RegularExpressions;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation;

namespace StreamSim.Benchmark;

/// <summary>What local steps gain over leapfrog, beside what <c>check</c> predicts.</summary>
internal sealed partial class LocalStepSection(Runner runner)
{
    /// <param name="extra">A case file to add to the table, if any.</param>
    public void Print(string? extra)
    {
        Sections.Header("Case", "Elements", "Cores", "Predicted gain", "Leapfrog, s", "Local, s", "Gain", "Of the predicted");
        foreach (var (dimension, isSolid) in new[] { (2, false), (2, true), (3, false), (3, true) })
        {
            var (cells, radius) = dimension == 2 ? (240, 300) : (40, 1000);
            var centre = new Vec(2000, 2000, dimension == 3 ? 2000 : 0);
            Write(GradedMeshes.File(GradedMeshes.Spot(SampleMeshes.Cube(dimension, cells, 4000), centre, radius, 30)));
            Compare(
                $"{dimension}D {(isSolid ? "elastic" : "acoustic")}",
                $$"""
                mesh.file = cells.msh
                materials.m { density = 2700, vp = 3000, {{(isSolid ? "type = elastic, vs = 1732" : "type = acoustic")}} }
                sources.s { type = force, position = {{(0.9 * centre).Describe(dimension)}}, direction = {{Vec.Unit(0).Describe(
                    dimension
                )}} }
                sources.s.wavelet { type = ricker, frequency = {{(dimension == 2 ? 15 : 3)}} }
                receivers.r.position = {{(1.1 * centre).Describe(dimension)}}
                time.end = {{(dimension == 2 ? 0.2 : 0.1)}}

                """
            );
        }

        if (extra is not null)
        {
            Compare(Path.GetFileName(Path.GetDirectoryName(extra))!, $"include \"{extra}\"\n");
        }
    }

    [GeneratedRegex(@"predicted gain +([\d.]+)")]
    private static partial Regex PredictedGain();

    private void Write((string Name, byte[] Contents) file) =>
        File.WriteAllBytes(Path.Combine(runner.Folder, file.Name), file.Contents);

    private void Compare(string name, string text)
    {
        var predicted = double.Parse(
            PredictedGain()
                .Match(runner.Command("none", 2, ["check", runner.Write(text + "time.scheme = local")]))
                .Groups[1]
                .Value
        );
        foreach (var cores in new[] { 1, 2 })
        {
            var rounds = Enumerable
                .Range(0, 2)
                .Select(_ =>
                    (
                        Plain: runner.Run(text + "time.scheme = leapfrog", cores),
                        Local: runner.Run(text + "time.scheme = local", cores)
                    )
                )
                .ToList();
            var (plain, local) = (rounds.Min(round => round.Plain.Loop), rounds.Min(round => round.Local.Loop));
            Sections.Row(
                name,
                $"{rounds[0].Local.Elements:N0}",
                $"{cores}",
                $"{predicted:F2}",
                $"{plain:F2}",
                $"{local:F2}",
                $"{plain / local:F2}",
                $"{100 * plain / local / predicted:F0}%"
            );
        }
    }
}
