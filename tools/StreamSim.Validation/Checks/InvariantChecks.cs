using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Validation.Checks;

/// <summary>What must hold on any mesh. The models are distorted, arbitrarily oriented and made of two materials.</summary>
internal static class InvariantChecks
{
    private static readonly Wavelet Pulse = Wavelet.Ricker(2, 0.75);

    public static IEnumerable<Check> All =>
        [
            .. from dimension in new[] { 2, 3 }
            from isSolid in new[] { false, true }
            let name = $"{(isSolid ? "solid" : "fluid")}, {dimension}D"
            from check in new Check[]
            {
                new($"reciprocity, {name}", "source and receiver swapped", () => Reciprocity(dimension, isSolid))
                {
                    IsCrossCheck = true,
                },
                new($"energy drift over 10,000 steps, {name}", "conservation", () => Drift(dimension, isSolid)),
            }
            select check,
            new("energy left by a force, 2D", "its work, ∫ f·v dt", Work) { IsCrossCheck = true },
        ];

    private static WaveModel Model(int dimension, bool isSolid)
    {
        var mesh = SampleMeshes.Scrambled(SampleMeshes.Warped(dimension, dimension == 2 ? 10 : 5, 1, curved: false), seed: 1);
        Medium[] media = isSolid
            ? [new IsotropicSolid(1, 1, 0.5), new IsotropicSolid(3, 1.4, 0.9)]
            : [new Fluid(1, 1), new Fluid(3, 1.4)];
        return new WaveModel(
            mesh with
            {
                Materials = [.. mesh.Materials.Select((_, element) => mesh.CentroidOf(element).X > 0.55 ? 1 : 0)],
            },
            [.. media.Select(medium => new Material("m", medium))],
            [.. mesh.BoundaryNames.Select((_, side) => side % 3 == 0 ? BoundaryCondition.Rigid : BoundaryCondition.Free)],
            3,
            Precision.Double
        );
    }

    private static Recording Run(WaveModel model, Mechanism mechanism, Vec from, Vec to, Quantity quantity, int steps) =>
        Recording.Of(
            model,
            new Experiment(
                [new Source("s", mechanism, from, 1, Pulse)],
                [new Receiver("r", to, [quantity])],
                TimeScheme.Leapfrog,
                new TimeGrid(0.002, 1, steps)
            )
        );

    private static Outcome Reciprocity(int dimension, bool isSolid)
    {
        var (model, depth) = (Model(dimension, isSolid), dimension == 3 ? 1 : 0);
        var (a, b) = (new Vec(0.21, 0.33, 0.4 * depth), new Vec(0.83, 0.71, 0.9 * depth));

        // A monopole's load is divided by the density at the source, which is three times greater at b.
        return Outcome.AtMost(
            1e-11,
            isSolid
                ? Outcome.Misfit(
                    Run(model, new Force(Vec.Unit(0)), a, b, Quantity.Displacement, 1500).Traces[1],
                    Run(model, new Force(Vec.Unit(1)), b, a, Quantity.Displacement, 1500).Traces[0]
                )
                : Outcome.Misfit(
                    Run(model, new Monopole(), a, b, Quantity.Pressure, 1500)["r"],
                    [.. Run(model, new Monopole(), b, a, Quantity.Pressure, 1500)["r"].Select(pressure => 3 * pressure)]
                )
        );
    }

    private static Outcome Drift(int dimension, bool isSolid)
    {
        var at = new Vec(0.21, 0.33, dimension == 3 ? 0.4 : 0);
        var run = Run(Model(dimension, isSolid), new Force(Vec.Unit(0)), at, at, Quantity.Velocity, 11_000);
        return Outcome.AtMost(1e-11, run.EnergyDrift(after: 2));
    }

    private static Outcome Work()
    {
        var at = new Vec(0.21, 0.33);
        var run = Run(Model(2, true), new Force(Vec.Unit(0)), at, at, Quantity.Velocity, 1000);
        return Outcome.Value(
            run.Traces[0].Select((velocity, step) => 0.002 * velocity * Pulse.At(0.002 * step)).Sum(),
            run.Energies.Values.Last(),
            1e-3
        );
    }
}
