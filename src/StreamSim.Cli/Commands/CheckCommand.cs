using System.CommandLine;
using System.Diagnostics;
using StreamSim.Cases;
using StreamSim.Cases.Flows;
using StreamSim.Cases.Harmonics;
using StreamSim.Cases.Modes;
using StreamSim.Cases.Structures;
using StreamSim.Cli.Plots;
using StreamSim.Cli.Terminal;
using StreamSim.Numerics.Geometry;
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

    private readonly Option<string?> picture = new("--output", "--plot")
    {
        Description = "Draw the model into this .png or .svg file",
        HelpName = "FILE",
    };

    public CheckCommand()
        : base("check", "Validate a case, and show its mesh, resolution, time step and cost")
    {
        Add(Case);
        Array.ForEach<Option>([Set, Partitions, Threads, picture, Cut], Add);
        SetAction(ExecuteAsync);
    }

    private async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var path = parsed.GetValue(picture);
        Figure.CheckName(path ?? ".png");
        var readback = new Readback();
        if (parsed.LoadCase(readback) is not { } problem)
        {
            return ExitCodes.BadInput;
        }

        var figure = path is null ? null : ModelFigure.Draw(problem, parsed.GetValue(Cut));
        string[][] rows = problem switch
        {
            WaveCase waves => [.. Describe(waves), .. Output(waves, parsed), .. Misfit(waves), .. Costs(waves, parsed)],
            StructureCase structure => [.. Describe(structure), .. Output(structure, parsed), .. Costs(structure, parsed)],
            HarmonicCase harmonic => Describe(harmonic),
            ModesCase modes => Describe(modes),
            _ => Describe((FlowCase)problem),
        };
        Console.WriteLine($"{Format.Printable(problem.Name)} is valid.");
        Format.Table(
            [
                ["method", problem.Outline.Method],
                .. rows,
            ],
            indent: "  "
        );
        PrintReadback(problem, readback);
        if (figure is not null)
        {
            await figure.SaveAsync(path!);
        }
        else if (problem is not FlowCase)
        {
            Messages.Line("Add --output model.png to see the model.");
        }

        return ExitCodes.Done;
    }

    private static void PrintReadback(PreparedCase problem, Readback readback)
    {
        // The channels of these two studies are columns of a table, and belong to no receiver.
        if (problem is not (ModesCase or FlowCase))
        {
            readback.AddPlacesOf(problem);
        }

        string[] blocks = ["materials", "boundaries", "sources", "receivers"];
        foreach (var block in blocks.Where(block => readback.Of(block).Any()))
        {
            Console.WriteLine(block);
            Format.Table(
                readback
                    .Of(block)
                    .SelectMany(entry => entry.Facts.Select((fact, line) => new[] { line == 0 ? entry.Name : "", fact })),
                indent: "  "
            );
        }
    }

    private static string[][] Describe(WaveCase problem)
    {
        var (model, survey) = (problem.Model, problem.Survey);
        var limiting = problem.LimitingCells.Select(crossing =>
            $"{model.Mesh.Describe(crossing.Element)}, {Format.Si(model.Mesh.ShapeOf(crossing.Element).Size.Thinnest, "m")} across"
        );
        return
        [
            [
                "mesh",
                $"{Format.Count(model.Mesh.ElementCount, "element")} in {model.Dimension}D at degree {model.Degree}, "
                    + $"{Format.Count(problem.Discretisation.Unknowns, "unknown")}, {model.Precision.ToString().ToLowerInvariant()} precision",
            ],
            [
                "mesh quality",
                $"sizes {Format.Si(survey.Thinnest, "m")} to {Format.Si(survey.Longest, "m")}, "
                    + $"worst scaled Jacobian {survey.WorstSkew:F2} (1 is square)",
            ],
            [
                "resolved frequency",
                $"{Format.Si(Dispersion.WavelengthsPerElement(model.ResolvesLike.Degree) / survey.Slowest.Seconds, "Hz")}; "
                    + $"the wavelets reach {Format.Si(problem.HighestFrequency, "Hz")}",
            ],
            [
                "time step",
                $"{Format.Si(problem.Time.Step, "s")}, {problem.Experiment.Scheme.Name}"
                    + (
                        double.IsFinite(problem.StableStep)
                            ? $"; the stability limit is {Format.Si(problem.StableStep, "s")}"
                            : ""
                    ),
            ],
            .. problem.Details.Select(detail => new[] { detail.Label, detail.Text }),
            .. limiting.Select((cell, index) => new[] { index == 0 ? "limiting cells" : "", cell }),
            .. (model.Layers?.Sides ?? []).Select(
                (side, index) =>
                    new[]
                    {
                        index == 0 ? "absorbing layers" : "",
                        $"{Axes.SideNames(model.Dimension)[side.Side]}: {Format.Count(side.Elements, "element")}, {Format.Si(side.Thickness, "m")}, {(side.Caveat is null ? "matched" : "damping")}",
                    }
            ),
        ];
    }

    private static string[][] Describe(StructureCase problem) =>
        [
            .. problem.Details.Select(detail => new[] { detail.Label, detail.Text }),
            ["unknowns", $"{problem.Size.Unknowns:N0}, double precision"],
            ["time step", $"{Format.Si(problem.Time.Step, "s")}, {problem.Outline.Scheme}"],
        ];

    private static string[][] Describe(HarmonicCase problem) =>
        [
            .. problem.Details.Select(detail => new[] { detail.Label, detail.Text }),
            ["unknowns", $"{problem.Size.Unknowns:N0}, complex, double precision"],
            ["frequencies", Format.Band(problem.Solved)],
            [
                "output",
                problem.Frequencies is null
                    ? $"{Format.Count(problem.Channels.Count, "channel")} of {Format.Count(problem.Time.Samples, "sample")}, {Format.Si(problem.Time.Interval, "s")} apart"
                    : Format.Count(problem.Channels.Count / 2, "response"),
            ],
            ["estimated memory", Bytes(BaseMemory + problem.Bytes.Whole)],
        ];

    private static string[][] Describe(ModesCase problem) =>
        [
            .. problem.Details.Select(detail => new[] { detail.Label, detail.Text }),
            .. problem.Size.Unknowns > 0
                ?
                [
                    ["unknowns", $"{problem.Size.Unknowns:N0}, double precision"],
                ]
                : Array.Empty<string[]>(),
            ["output", Format.Sought(problem)],
            ["estimated memory", Bytes(BaseMemory + problem.Bytes.Whole)],
        ];

    private static string[][] Describe(FlowCase problem) =>
        [
            [
                "mesh",
                $"{Format.Count(problem.Flow.Cells, "element")}, {Format.Count(problem.Size.Unknowns, "unknown")}, {(problem.Flow.Adaptations > 0 ? "adapted" : "uniform")}",
            ],
            [
                "viscosity",
                $"{problem.Flow.Viscosity:G4} m²/s, reached from {problem.Flow.Viscosities[0]:G4} in {Format.Count(problem.Flow.Viscosities.Count, "stage")}",
            ],
            ["output", $"a profile of {string.Join(", ", problem.Channels.Select(channel => channel.Name))}"],
            ["estimated memory", Bytes(BaseMemory + problem.Bytes.Whole)],
        ];

    private static string[][] Output(PreparedCase problem, ParseResult parsed)
    {
        var (time, partitions) = (problem.Time, problem.Solver.Split(parsed.GetValue(Partitions) ?? parsed.ThreadCount()));
        var costs = partitions.Select(partition => partition.Cost).ToList();
        return
        [
            [
                "partitions",
                $"{costs.Count} from {Format.Count(problem.Size.Tiles, "tile")}; "
                    + $"the costliest is {100 * (costs.Max() / costs.Average() - 1):F1}% above the mean",
            ],
            ["duration", $"{Format.Si(time.End, "s")} in {Format.Count(time.Steps, "step")}"],
            [
                "output",
                $"{Format.Count(problem.Solver.Channels.Count, "channel")} of {Format.Count(time.Samples, "sample")}, {Format.Si(time.Interval, "s")} apart",
            ],
        ];
    }

    private static IEnumerable<string[]> Misfit(WaveCase problem)
    {
        var misfit = problem.PredictedMisfit.Value;
        var scope = misfit.Receiver is { } receiver
            ? $"roughly, at the worst receiver, {receiver}; converge measures it"
            : "at worst: the slowest wave, in the coarsest element, for the whole run";
        yield return
        [
            "predicted misfit",
            $"{Percent(misfit.Mesh)} from the mesh and {Percent(misfit.Step)} from the step, {scope}",
        ];
        if (misfit.Materials > misfit.Mesh / 2)
        {
            yield return ["", "most of the mesh's part is from materials that change sharply inside elements"];
        }
    }

    private static string[][] Costs(PreparedCase problem, ParseResult parsed)
    {
        var threads = Math.Min(Math.Min(parsed.ThreadCount(), Environment.ProcessorCount), problem.Size.Tiles);
        return
        [
            ["estimated memory", Bytes(BaseMemory + problem.Bytes.Whole)],
            [
                "estimated disk",
                $"{Bytes(DiskBytes(problem))}, and two checkpoints of {Bytes(problem.Solver.Members[0].StateBytes)} "
                    + $"if it runs for over {Format.Duration(problem.CheckpointEvery.TotalSeconds)}",
            ],
            [
                "estimated time",
                $"{Format.Duration(SecondsPerStep(problem) * problem.Time.Steps / threads)} on {Format.Count(threads, "core")}",
            ],
        ];
    }

    private static string Bytes(double count) => Format.Si(double.Parse($"{count:G2}"), "B");

    private static string Percent(double share) =>
        share > 1 ? "over 100%"
        : share < 1e-6 ? "under 0.0001%"
        : $"{double.Parse($"{100 * share:G2}"):0.#####}%";

    private static double SnapshotBytes(WaveCase problem) =>
        problem.Solver.Members[0].Snapshots is not { } grid
            ? 0
            : 4.0
                * problem.Model.InteriorElements
                * Axes.Power(grid.Plan.PointsPerEdge, problem.Model.Dimension)
                * (grid.Fields.Count * (1 + problem.Solver.Time.Steps / grid.Plan.StepsBetween) + problem.Model.Dimension);

    private static double DiskBytes(PreparedCase problem) =>
        (problem is WaveCase waves ? SnapshotBytes(waves) : 0)
        + BytesPerValue * problem.Solver.Time.Samples * problem.Solver.Channels.Count
        + problem.Resolved.Inputs.Sum(input => (double)input.Bytes.Length)
        + 100e3;

    /// <summary>Times a few real steps on one core, and takes the quickest.</summary>
    private static double SecondsPerStep(PreparedCase problem)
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
