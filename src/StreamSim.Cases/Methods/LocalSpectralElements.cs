using StreamSim.Cases.Reading;
using StreamSim.Numerics.LocalStepping;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Methods;

/// <summary>Spectral elements whose small cells take substeps.</summary>
internal sealed class LocalSpectralElements() : SpectralElements(TimeScheme.Local)
{
    public override ModelForm Form { get; } = new([2, 3], ~(Features.FluidVelocity | Features.Sheets));

    public override bool Fuses => false;

    /// <summary>A fine tile holds a few more fields; this allows for a tenth of the mesh.</summary>
    public override double Bytes(WaveModel model, bool withFields) => 1.15 * base.Bytes(model, withFields);

    public override double StableStep(PreparedModel prepared, int threads) => double.PositiveInfinity;

    /// <summary>The levels rest on each element's own eigenvalue, so the step that they allow is put to a trial.</summary>
    public override TimeGrid? Settle(PreparedModel prepared, TimeGrid longest, Section time, int threads)
    {
        var demand = DemandOf(prepared, threads);
        bool IsUnstable(TimeGrid grid) =>
            prepared.HasRoomForFields
            && prepared.Once("trial", grid.Step, () =>
                Tiles(prepared, grid.Step, threads).AmplifiesNoise(grid.Step, prepared.Locator)
            );
        if (!time.Says("step", "auto"))
        {
            var fault =
                double.IsInfinity(demand.CostOf(longest.Step)) ? $"would need more than {LevelLadder.MostLevels} levels"
                : IsUnstable(longest) ? "is unstable on this model, even with local steps"
                : null;
            if (fault is not null)
            {
                time.Error("step", $"{longest.Step:G6} s {fault}; step = auto chooses one");
            }

            return fault is null ? longest : null;
        }

        var chosen = longest.Cheapest(demand.CostOf, demand.PlainStep);
        while (chosen.Step > demand.PlainStep / 2 && IsUnstable(chosen))
        {
            chosen = chosen.Shortened(0.8).Cheapest(demand.CostOf, demand.PlainStep);
        }

        // An element by itself is stiffer than in the mesh, so a small gain by the elements' own steps may be none.
        var cost = chosen.StepsPerSample * demand.CostOf(chosen.Step) / prepared.Model.Mesh.ElementCount;
        if (
            2 * cost > chosen.Interval / demand.PlainStep
            && PlainGrid(longest, base.StableStep(prepared, threads)).StepsPerSample < 1.1 * cost
        )
        {
            time.Report(Severity.Note, "scheme", "local steps gain little or nothing on this mesh, and leapfrog may be quicker");
        }

        return chosen;
    }

    public override Discretisation Discretise(PreparedModel prepared, double step, int threads) => Tiles(prepared, step, threads);

    public override IEnumerable<(string Label, string Text)> Describe(PreparedModel prepared, TimeGrid grid, int threads)
    {
        var levels = Tiles(prepared, grid.Step, threads).Levels!;
        return levels
            .OfElement.CountBy(level => level)
            .OrderBy(level => level.Key)
            .Select(
                (level, index) =>
                    (index == 0 ? "levels" : "", $"{level.Key}: {level.Value:N0} elements, {1 << level.Key:N0}× a step")
            )
            .Append(
                Gain(
                    grid,
                    (double)levels.Updates / levels.OfElement.Length,
                    base.StableStep(prepared, threads),
                    TimeScheme.Leapfrog.Name
                )
            );
    }

    private static StepDemand DemandOf(PreparedModel prepared, int threads) =>
        prepared.Once("demand", 0, () => new StepDemand(prepared.Model, prepared.Survey, threads));

    private static SpectralDiscretisation Tiles(PreparedModel prepared, double step, int threads) =>
        prepared.Once("levels", step, () =>
            SpectralDiscretisation.Of(
                prepared.Model,
                prepared.Survey,
                threads,
                levels: DemandOf(prepared, threads).LevelsFor(step)
            )
        );
}
