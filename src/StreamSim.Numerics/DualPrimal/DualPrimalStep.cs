using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Recurrences;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.DualPrimal;

/// <summary>
/// One coarse step of the scheme (19), (26) of Bécache, Joly and Rodríguez (2005). The fine side feels a, the coarse velocity's
/// mean over the step; the coarse side feels b, the fine pressure's. The staggered fields advance by half a step at each
/// end, so that all are known at one instant. The first variables are the grid's unknowns.
/// </summary>
internal sealed class DualPrimalStep(StaggeredGrid grid, Recurrence step, Experiment experiment)
{
    private readonly double length = experiment.Time.Step;
    private readonly Dictionary<(int Unknown, Wavelet Wavelet), double> sources = [];
    private readonly Dictionary<int, int> means = [];
    private ILookup<int, (Wavelet Wavelet, double Weight)>? loads;

    public ISolver Build(WaveModel model, PointLocator locator)
    {
        var (coarse, fine) = (
            grid.Unknowns.Where(unknown => !unknown.IsFine).ToLookup(unknown => unknown.IsRegular),
            grid.Unknowns.Where(unknown => unknown.IsFine).ToLookup(unknown => unknown.IsRegular)
        );
        grid.Unknowns.ForEach(unknown => step.AddVariable(step.BlockOf(unknown.Element), Initial(unknown)));
        AddSources(model, locator);
        var faces = coarse[true].Where(face => face.Coupling.Terms.Length > 0).ToList();
        faces.ForEach(face => means[face.Index] = step.AddVariable(step.BlockOf(faces[0].Element)));

        Update(coarse[false], cell => Kick(cell, 0, 0.5));
        Update(fine[false], edge => Kick(edge, 0, 0.25));
        step.NextStage();
        step.Solve(faces.ConvertAll(face => (means[face.Index], MeanResidual(face))));
        step.NextStage();
        Update(coarse[true], face =>
            means.TryGetValue(face.Index, out var mean) ? 2 * Row.Of(mean) - Row.Of(face.Index) : Drift(face, 0, 1)
        );
        Update(fine[true], node => Drift(node, 0, 0.5));
        step.NextStage();
        Update(fine[false], edge => Kick(edge, 0.5, 0.5));
        step.NextStage();
        Update(fine[true], node => Drift(node, 0.5, 0.5));
        step.NextStage();
        Update(coarse[false], cell => Kick(cell, 1, 0.5));
        Update(fine[false], edge => Kick(edge, 1, 0.25));
        return step.Finish(model, locator, Read, grid.Unknowns.Select(Energy));
    }

    private (Row Sum, int Derivatives) Read(MeshPoint point, Quantity quantity, int component) =>
        quantity == Quantity.Pressure ? (grid.At(point, null), 0) : (grid.At(point, component), quantity.Derivatives - 1);

    /// <summary>Equation (27): a staggered field counts as the product of its values half a step before and after.</summary>
    private (int Block, Row First, Row Second) Energy(Unknown unknown)
    {
        var (value, change) = (
            Row.Of(unknown.Index),
            unknown.IsRegular ? default : (unknown.IsFine ? 0.25 : 0.5) * length / unknown.Mass * unknown.Forces
        );
        return (step.BlockOf(unknown.Element), unknown.Mass / 2 * (value + change), value - change);
    }

    private double Initial(Unknown unknown) =>
        unknown.IsFixed
            ? 0
            : experiment
                .InitialFields.Where(field => field.Phase == Phase.Fluid == unknown.Axis is null)
                .Sum(field => field.At(unknown.Position)[unknown.Axis ?? 0]);

    /// <summary>A monopole is the flow A ∫s / ρ, and a force acts on the velocities.</summary>
    private void AddSources(WaveModel model, PointLocator locator)
    {
        var quadrature = new SourceQuadrature(model, locator);
        foreach (var source in experiment.Sources)
        {
            var wavelet =
                source.Mechanism is Monopole ? source.Wavelet.Integral(experiment.Time.End + 3 * length) : source.Wavelet;
            foreach (var (point, weight) in quadrature.PointsOf(source))
            {
                var row = source.Mechanism is Force { Direction: var direction }
                    ? Row.Sum(Enumerable.Range(0, model.Dimension).Select(axis => direction[axis] * grid.At(point, axis)))
                    : 1 / model.MaterialOf(point.Element).At(model.Mesh.CentroidOf(point.Element)).Density * grid.At(point, null);
                foreach (var (unknown, share) in row.Terms.Where(term => !grid.Unknowns[term.Variable].IsFixed))
                {
                    sources[(unknown, wavelet)] = sources.GetValueOrDefault((unknown, wavelet)) + weight * share;
                }
            }
        }

        loads = sources.ToLookup(pair => pair.Key.Unknown, pair => (pair.Key.Wavelet, pair.Value));
    }

    private void Update(IEnumerable<Unknown> unknowns, Func<Unknown, Row> next)
    {
        foreach (var unknown in unknowns)
        {
            step.Assign(unknown.Index, next(unknown));
        }
    }

    /// <param name="time">As a share of the step, like the durations below.</param>
    private Row Load(Unknown unknown, double time) =>
        Row.Sum(unknown.Loads.Concat(loads![unknown.Index]).Select(load => load.Weight * step.Sample(load.Wavelet, time)));

    private Row Kick(Unknown unknown, double time, double duration) =>
        Row.Of(unknown.Index) + duration * length / unknown.Mass * (unknown.Forces + Load(unknown, time));

    /// <summary>Damping is centred in time.</summary>
    private Row Drift(Unknown unknown, double start, double duration)
    {
        var inertia = unknown.Mass / (duration * length);
        var forces =
            unknown.Forces + unknown.Coupling.Substitute(face => Row.Of(means[face])) + Load(unknown, start + duration / 2);
        return unknown.IsFixed
            ? Load(unknown, start + duration)
            : 1 / (inertia + unknown.Damping / 2) * ((inertia - unknown.Damping / 2) * Row.Of(unknown.Index) + forces);
    }

    /// <summary>The face's equation for a, with b = (p + 2 p′ + p″) / 4 written out through the two fine steps.</summary>
    private Row MeanResidual(Unknown face)
    {
        Unknown? Fine(int variable) => variable < grid.Unknowns.Count ? grid.Unknowns[variable] : null;
        Row? Halfway(int variable) =>
            Fine(variable) switch
            {
                { IsRegular: true } node => Drift(node, 0, 0.5),
                { } edge => Kick(edge, 0.5, 0.5).Substitute(other => Fine(other) is { IsRegular: true } ? Halfway(other) : null),
                null => null,
            };
        var pressure = face.Coupling.Substitute(node =>
            0.25 * (Row.Of(node) + 2 * Halfway(node)!.Value + Drift(grid.Unknowns[node], 0.5, 0.5).Substitute(Halfway))
        );
        return 2 * face.Mass / length * (Row.Of(means[face.Index]) - Row.Of(face.Index))
            - face.Forces
            - Load(face, 0.5)
            - pressure;
    }
}
