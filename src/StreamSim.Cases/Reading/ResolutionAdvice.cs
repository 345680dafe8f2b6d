using StreamSim.Cases.Methods;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Cases.Reading;

/// <summary>Warns when a run would finish but mislead, and says what would do instead.</summary>
internal static class ResolutionAdvice
{
    /// <summary>A predicted misfit above this is worth a warning even if the case asks for no accuracy.</summary>
    private const double PoorMisfit = 0.1;

    /// <summary>The same for the misfit from jumps inside elements, which a user has less reason to expect.</summary>
    private const double NotableMisfit = 0.02;

    public static void OnMesh(
        Section mesh,
        WaveModel model,
        ModelSurvey survey,
        double highestFrequency,
        string cause = "wavelet",
        double? accuracy = null
    )
    {
        // A Ricker wavelet's band ends at 2.5 times its peak frequency.
        OnMaterials(mesh, model, survey.Sampling, cause == "wavelet" ? highestFrequency / 2.5 : highestFrequency, accuracy);
        var resolved = Dispersion.WavelengthsPerElement(model.ResolvesLike.Degree) / survey.Slowest.Seconds;
        if (resolved >= 0.97 * highestFrequency)
        {
            return;
        }

        var size = model.Mesh.ShapeOf(survey.Slowest.Element).Size.Longest;

        // A box has cells of about one size, which must suit its slowest material.
        var speed = mesh.Has("box") ? survey.SlowestSpeed / model.ResolvesLike.Cells : size / survey.Slowest.Seconds;
        var wanted = Dispersion.WavelengthsPerElement(model.ResolvesLike.Degree) * speed / highestFrequency;
        mesh.Warn(
            "",
            $"too coarse for the {cause}: elements of {Metres(size)} in {Spelling.Quote(model.MaterialOf(survey.Slowest.Element).Name)} "
                + $"resolve {resolved:G3} Hz at degree {model.Degree}, but it reaches {highestFrequency:G3} Hz; use an element size of {Metres(wanted)} or less"
                + (mesh.Has("box") ? $" (elements = [{string.Join(", ", BoxCounts(model, wanted))}])" : "")
        );
    }

    public static void OnSilence(Section time, IEnumerable<Wavelet> wavelets, double end)
    {
        if (
            wavelets.Any(wavelet =>
                (wavelet.Settles > end || wavelet.Settles < 0)
                && BoxMesher.Divide(0, end, 1000).All(t => Math.Abs(wavelet.At(t)) < 0.01 * wavelet.Peak)
            )
        )
        {
            time.Warn("end", $"a wavelet is all but silent from 0 to {end:G6} s; check its frequency and delay");
        }
    }

    public static void OnStep(
        Section time,
        ErrorBudget budget,
        TransientMethod method,
        TimeGrid grid,
        double stableStep,
        double? accuracy
    )
    {
        var (scheme, hasFourthOrder) = (method.Scheme, method.Scheme == TimeScheme.Leapfrog && !method.Form.IsCoupled);
        var misfit = budget.StepMisfit(scheme, grid.Step);
        if (misfit > (accuracy ?? PoorMisfit))
        {
            time.Warn(
                "step",
                $"at {grid.Step:G3} s, a wave that travels for the whole run drifts out of phase (misfit up to {100 * Math.Min(misfit, 1):F1}%); "
                    + $"use a step of {budget.LongestStep(scheme, (accuracy ?? 0.02) / 2):G2} s"
                    + (hasFourthOrder ? ", or scheme = fourth-order" : "")
                    + ". Waves that arrive sooner drift less, and check predicts the misfit at the receivers"
            );
        }
        else if (
            accuracy is not null
            && hasFourthOrder
            && Math.Min(Math.Min(stableStep, grid.Interval), budget.LongestStep(TimeScheme.FourthOrder, accuracy.Value / 2))
                / (2 * grid.Step)
                is > 1.5
                    and var gain
        )
        {
            time.Report(Severity.Note, "scheme", $"fourth-order would reach the same accuracy about {gain:F1} times sooner");
        }
    }

    private static void OnMaterials(Section mesh, WaveModel model, MaterialSampling sampling, double frequency, double? accuracy)
    {
        var misfit = sampling.MisfitAt(frequency);
        if (misfit > (accuracy ?? NotableMisfit))
        {
            mesh.Warn(
                "",
                $"{Spelling.Quote(model.MaterialOf(sampling.WorstElement).Name)} changes too sharply inside elements, such as the "
                    + $"{model.Mesh.Describe(sampling.WorstElement)}, which may put results about {Wording.Percent(Math.Min(1, misfit))} off; "
                    + "put element faces on its jumps, use smaller elements, or smooth it"
            );
        }
    }

    /// <summary>Rows follow a sloping layer, so there must be enough of them where it is thickest.</summary>
    private static IEnumerable<double> BoxCounts(WaveModel model, double size)
    {
        var (lengths, up) = ((model.Layers?.Interior ?? model.Mesh.Bounds()).Size.ToArray(model.Dimension), model.Dimension - 1);
        var isCut = model.Mesh.ShapeOf(0).IsTriangle;
        if (!isCut)
        {
            var heights = Enumerable
                .Range(0, model.InteriorElements)
                .Select(model.Mesh.ShapeOf)
                .Select(shape => (shape.Position(Vec.Unit(up)) - shape.Position(-1 * Vec.Unit(up))).Length)
                .ToList();
            lengths[up] *= heights.Max() / heights.Average();
        }

        return lengths.Select(length => Math.Ceiling(length * (isCut ? Math.Sqrt(2) : 1) / size));
    }

    private static string Metres(double length) => $"{double.Parse($"{length:G3}")} m";
}
