using StreamSim.Numerics.Accuracy;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Reading;

/// <summary>The misfit that <c>check</c> predicts for a transient case.</summary>
internal static class MisfitPrediction
{
    private const int MostElementsSearched = 20_000;

    /// <param name="budget">Gives the bound that stands in where there is no forecast.</param>
    public static Misfit Of(PreparedModel prepared, Experiment experiment, IEnumerable<InitialEntry> initial, ErrorBudget budget)
    {
        var model = prepared.Model;

        // Straight rays describe neither a network's branches nor a sheet's bending waves.
        if (model is { Mesh.Network: null, Immersed: null } && model.Materials[0].Typical is not Sheet)
        {
            var forecast = new MisfitForecast(
                model,
                prepared.Locator,
                prepared.Survey.Sampling,
                experiment.Scheme,
                experiment.Time
            );
            List<Emitter> emitters =
            [
                .. experiment.Sources.Select(source => Emitter.Of(source, model, prepared.Locator)),
                .. experiment.PlaneWaves.Select(wave => Emitter.Of(wave, forecast.Bounds)),
                .. Emitter.OfBoundaries(model, forecast.Bounds),
                .. initial.Select(entry => EmitterOf(entry, model)),
            ];
            if (forecast.Worst(emitters, experiment.Receivers) is { } misfit)
            {
                return misfit;
            }
        }

        var materials = prepared.Survey.Sampling.MisfitAt(experiment.TypicalFrequency);
        var mesh = budget.MeshMisfit(model.ResolvesLike.Degree, prepared.Survey.Slowest.Seconds);
        return new Misfit(mesh + materials, budget.StepMisfit(experiment.Scheme, experiment.Time.Step)) { Materials = materials };
    }

    /// <summary>An initial field's waves are taken to start in the element where it is largest.</summary>
    private static Emitter EmitterOf(InitialEntry entry, WaveModel model)
    {
        var count = Math.Min(model.InteriorElements, MostElementsSearched);
        var strongest = Enumerable
            .Range(0, count)
            .Select(index => (int)((long)index * model.InteriorElements / count))
            .MaxBy(element => entry.Field.At(model.Mesh.CentroidOf(element)).Length);
        var position = model.Mesh.CentroidOf(strongest);
        return Emitter.OfInitialField(position, entry.Equivalent(model.MaterialOf(strongest).At(position)), model);
    }
}
