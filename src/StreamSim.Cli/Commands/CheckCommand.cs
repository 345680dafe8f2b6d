using System.CommandLine;
using System.Diagnostics;
using StreamSim.Cases;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class CheckCommand : Command
{
    /// <summary>A stored value with its time and names, compressed.</summary>
    private const double BytesPerValue = 8;

    /// <summary>The process before it holds any model.</summary>
    private const double BaseMemory = 130e6;

    public CheckCommand()
        : base("check", "Validate a case, and show its mesh, resolution, time step and cost")
    {
        Add(Case);
        Add(Set);
        Add(Threads);
        SetAction(Execute);
    }

    private static int Execute(ParseResult parsed)
    {
        if (parsed.LoadCase() is not { } problem)
        {
            return ExitCodes.BadInput;
        }

        var (model, survey, time) = (problem.Model, problem.Survey, problem.Solver.Time);
        var threads = Math.Min(Math.Min(parsed.ThreadCount(), Environment.ProcessorCount), problem.Discretisation.TileCount);
        var limiting = survey.Quickest.Select(crossing =>
            $"{Format.Si(model.Mesh.ShapeOf(crossing.Element).Size.Thinnest, "m")} at {model.Mesh.CentroidOf(crossing.Element).Describe(model.Dimension)}");
        Console.WriteLine($"{Format.Printable(problem.Name)} is valid.");
        Format.Table(
        [
            ["mesh", $"{Format.Count(model.Mesh.ElementCount, "element")} in {model.Dimension}D at degree {model.Degree}, "
                + $"{Format.Count(problem.Discretisation.Unknowns, "unknown")}, {model.Precision.ToString().ToLowerInvariant()} precision"],
            ["mesh quality", $"sizes {Format.Si(survey.Thinnest, "m")} to {Format.Si(survey.Longest, "m")}, "
                + $"worst scaled Jacobian {survey.WorstSkew:F2} (1 is square)"],
            ["resolved frequency", $"{Format.Si(Dispersion.WavelengthsPerElement(model.Degree) / survey.Slowest.Seconds, "Hz")}; "
                + $"the wavelets reach {Format.Si(problem.HighestFrequency, "Hz")}"],
            ["time step", $"{Format.Si(time.Step, "s")}, {problem.Experiment.Scheme.Name}; the stability limit is {Format.Si(problem.StableStep, "s")}"],
            ["limiting cells", string.Join("; ", limiting)],
            ["duration", $"{Format.Si(time.End, "s")} in {Format.Count(time.Steps, "step")}"],
            ["output", $"{Format.Count(problem.Solver.Channels.Count, "channel")} of {Format.Count(time.Samples, "sample")}, {Format.Si(time.Interval, "s")} apart"],
            ["predicted misfit", $"{Percent(problem.PredictedMisfit.Mesh)} from the mesh and {Percent(problem.PredictedMisfit.Step)} from the step, "
                + "for a wave that travels for the whole run"],
            ["estimated memory", Format.Si(double.Parse($"{BaseMemory + problem.MemoryBytes:G2}"), "B")],
            ["estimated disk", Format.Si(double.Parse($"{DiskBytes(problem):G2}"), "B")],
            ["estimated time", $"{Format.Duration(SecondsPerStep(problem) * time.Steps / threads)} on {Format.Count(threads, "core")}"],
        ], indent: "  ");
        return ExitCodes.Done;
    }

    private static string Percent(double share) => share > 1 ? "over 100%" : share < 1e-6 ? "under 0.0001%" : $"{double.Parse($"{100 * share:G2}"):0.#####}%";

    private static double DiskBytes(TransientCase problem) =>
        BytesPerValue * problem.Solver.Time.Samples * problem.Solver.Channels.Count + problem.Inputs.Sum(input => (double)input.Bytes.Length) + 100e3;

    /// <summary>Times a few real steps on one core, and takes the quickest.</summary>
    private static double SecondsPerStep(TransientCase problem)
    {
        var (partitions, total, quickest) = (problem.Solver.Split(1), Stopwatch.StartNew(), double.MaxValue);
        for (var step = 0; step < 2 || (step < 100 && total.ElapsedMilliseconds < 200); step++)
        {
            var start = total.Elapsed;
            SerialLoop.Step(partitions);
            quickest = Math.Min(quickest, (total.Elapsed - start).TotalSeconds);
        }

        return quickest;
    }
}
