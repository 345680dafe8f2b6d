using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Recurrences;
using StreamSim.Numerics.Surfaces;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Structures;

/// <summary>
/// The wall of a cavity in an elastic whole space, at first order (Geers, Zhang and Lewis 1992, §9): the traction is
/// Z u′ + B⁻¹ G u, with Z the plane waves' impedance and B t = G u the static boundary elements. Unknown 3i + k is the motion of
/// panel i along axis k, and a load on it is a traction.
/// </summary>
public sealed class ElasticCavity : IHub
{
    private readonly Panel[] panels;
    private readonly IsotropicSolid solid;
    private readonly IReadOnlyList<Load> loads;
    private readonly double step;
    private readonly double[] displacements;
    private readonly double[] springs;
    private readonly double[] tractions;
    private readonly ProbeRecorder recorder;
    private readonly SavedArrays state;
    private bool hasTractions;

    private ElasticCavity(
        SurfaceMesh surface,
        IsotropicSolid solid,
        IReadOnlyList<Load> loads,
        IReadOnlyList<Probe> probes,
        TimeGrid time
    )
    {
        (panels, this.solid, this.loads, step) = (surface.Panels, solid, loads, time.Step);
        (displacements, springs, tractions) = (
            new double[3 * panels.Length],
            new double[3 * panels.Length],
            new double[3 * panels.Length]
        );
        recorder = new ProbeRecorder(probes, time, (part, index, now) =>
            part == Part.Position ? displacements[index] : Velocity(index, now)
        );
        state = new SavedArrays([displacements, springs, .. recorder.States]);
    }

    /// <summary>That of the static strain.</summary>
    double IHub.Joules
    {
        get
        {
            var sum = 0.0;
            for (var entry = 0; entry < springs.Length; entry++)
            {
                sum += panels[entry / 3].Area * springs[entry] * displacements[entry] / 2;
            }

            return sum;
        }
    }

    /// <summary>
    /// By the trapezoidal rule, the mean velocity over a step is (B Z + h G)⁻¹ B (t − B⁻¹ G u), with h = Δt / 2.
    /// </summary>
    public static ISolver Start(
        SurfaceMesh surface,
        IsotropicSolid solid,
        IReadOnlyList<Load> loads,
        IReadOnlyList<Probe> probes,
        TimeGrid time,
        int threads
    )
    {
        var (panels, size, parallel) = (
            surface.Panels,
            3 * surface.Panels.Length,
            new ParallelOptions { MaxDegreeOfParallelism = threads }
        );
        DenseMatrix single = new(size, size),
            system = new(size, size);
        var gradients = surface.Gradients();
        Parallel.For(0, panels.Length, parallel, row =>
        {
            var (displacements, tractions) = KelvinRow.Of(panels, gradients, row, solid);
            for (var column = 0; column < panels.Length; column++)
            {
                var impedance = solid.Impedance(panels[column].Normal);
                for (var entry = 0; entry < 9; entry++)
                {
                    var (i, j) = Math.DivRem(entry, 3);
                    single[3 * row + i][3 * column + j] = displacements[column][j][i];
                    system[3 * row + i][3 * column + j] =
                        (displacements[column] * impedance[j])[i] + time.Step / 2 * tractions[column][j][i];
                }
            }
        });
        var hub = new ElasticCavity(surface, solid, loads, probes, time);
        return StructureSolver.Of(
            hub,
            hub.state,
            probes,
            time,
            [.. loads.Select(load => load.Drive)],
            [new BlockDiagonal([system.Invert(parallel).Times(single, parallel)])]
        );
    }

    void IHub.Restore(long step, StateTransfer? read) => state.Restore(read);

    void IHub.Advance(long index, int product, ReadOnlySpan<double> result, Span<double> input)
    {
        if (product == 0)
        {
            FindTractions(index * step, (index + 1) * step);
            tractions.CopyTo(input);
            return;
        }

        for (var panel = 0; panel < panels.Length; panel++)
        {
            var velocity = new Vec(result[3 * panel], result[3 * panel + 1], result[3 * panel + 2]);
            var drag = solid.Impedance(panels[panel].Normal) * velocity;
            for (int axis = 0, entry = 3 * panel; axis < 3; axis++, entry++)
            {
                var spring = springs[entry] + 2 * (tractions[entry] - drag[axis]);
                displacements[entry] += step * velocity[axis];
                springs[entry] = Math.Abs(spring) < SparseRows.Negligible ? 0 : spring;
            }
        }
    }

    void IHub.Record(long step, Span<double> sample)
    {
        hasTractions = false;
        recorder.Record(step, sample);
    }

    void IHub.Save(StateTransfer write) => state.Save(write);

    /// <summary>The loads' mean over some time, less what the static stiffness bears.</summary>
    private void FindTractions(double from, double to)
    {
        Array.Clear(tractions);
        for (var load = 0; load < loads.Count; load++)
        {
            loads[load].Add(from, to, tractions);
        }

        DenseKernel.AddScaled(-1, springs, tractions);
        hasTractions = true;
    }

    private double Velocity(int entry, double time)
    {
        if (!hasTractions)
        {
            FindTractions(time, time);
        }

        var (panel, axis) = Math.DivRem(entry, 3);
        return solid
            .Impedance(panels[panel].Normal)
            .Solve(new Vec(tractions[3 * panel], tractions[3 * panel + 1], tractions[3 * panel + 2]))[axis];
    }
}
