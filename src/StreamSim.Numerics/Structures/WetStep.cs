using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Recurrences;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Structures;

/// <summary>The fluids on a structure's surface, and the waves that arrive in the outer one.</summary>
/// <param name="Normals">Takes the structure's unknowns to each panel's outward displacement.</param>
/// <param name="Fluids">All of one order.</param>
public sealed record Wetting(
    SurfaceMesh Surface,
    SparseOperator Normals,
    IReadOnlyList<(SurfaceFluid Operators, Fluid Medium)> Fluids,
    IReadOnlyList<IncidentWave> Waves
);

/// <summary>
/// Steps a structure and its <see cref="SurfaceFluid">fluids</see> together by the trapezoidal rule. A fluid's state is a = cH ∫p
/// and b = cD (s + D)⁻¹ p / c, so that ρc v = a + p − b. With h = Δt / 2 and E = (I + h cD)⁻¹, the means over a step obey ρc v =
/// a − E b + (h cH + E) p; and the structure's velocity falls by W = h G (M + h C + h² K)⁻¹ Gᵀ times the pressures.
/// </summary>
internal sealed class WetStep
{
    private readonly Wetting wetting;
    private readonly StructureStep structure;
    private readonly double step;
    private readonly int count;
    private readonly bool isSecondOrder;
    private readonly double[] roots;
    private readonly double[] flows;
    private readonly double[] lags;
    private readonly double[] pressures;
    private readonly double[] incident;
    private readonly double[] velocities;

    public WetStep(Wetting wetting, StructureStep structure, double step, ParallelOptions parallel)
    {
        (this.wetting, this.structure, this.step, count) = (wetting, structure, step, wetting.Surface.Panels.Length);
        var (fluids, size) = (wetting.Fluids, wetting.Fluids.Count * count);
        (roots, isSecondOrder) = (
            Array.ConvertAll(wetting.Surface.Panels, panel => Math.Sqrt(panel.Area)),
            fluids[0].Operators.Decay is not null
        );
        (flows, lags, pressures, incident, velocities) = (
            new double[size],
            new double[size],
            new double[size],
            new double[count],
            new double[count]
        );
        var (system, compliance) = (new DenseMatrix(size, size), Compliance(parallel));
        var relaxations = fluids
            .Select(fluid => fluid.Operators.Decay?.Scaled(step / 2 * fluid.Medium.Speed, _ => 1).Invert(parallel))
            .ToList();
        foreach (var (side, (operators, medium)) in fluids.Index())
        {
            system.Add(step / 2 / medium.Density, operators.Inertance, side * count, side * count);
            system.Add(1 / Impedance(side), relaxations[side] ?? compliance.Scaled(0, _ => 1), side * count, side * count);
            for (var other = 0; other < fluids.Count; other++)
            {
                system.Add(Sign(side) * Sign(other), compliance, side * count, other * count);
            }
        }

        var solve = new BlockDiagonal([system.Invert(parallel)]);
        Products = isSecondOrder
            ? [new BlockDiagonal(relaxations!), solve, new BlockDiagonal([.. fluids.Select(fluid => fluid.Operators.Inertance)])]
            : [solve];
    }

    /// <summary>E b, the solve for the pressures, and H p; at first order only the solve.</summary>
    public IReadOnlyList<IRowProduct> Products { get; }

    public double[][] States => [flows, lags];

    /// <summary>On a panel, between steps. Outside, it is the incident and the scattered pressure together.</summary>
    public double Pressure(bool isOutside, int panel, double time)
    {
        var side = wetting.Fluids[0].Operators.IsOutside == isOutside ? 0 : 1;
        var (pressure, velocity) = isOutside ? Incident(panel, time, 0) : default;
        return pressure
            + Impedance(side) * (Sign(side) * wetting.Normals.Dot(panel, structure.Rates) - velocity)
            + (lags[side * count + panel] - flows[side * count + panel]) / roots[panel];
    }

    /// <summary>As <see cref="IHub.Advance"/>.</summary>
    public void Advance(long index, int product, ReadOnlySpan<double> result, Span<double> input)
    {
        switch (isSecondOrder ? product : product + 1)
        {
            case 0:
                lags.CopyTo(input);
                break;
            case 1:
                Predict(index, isSecondOrder ? result : lags, input);
                break;
            case 2:
                Correct(result);
                if (isSecondOrder)
                {
                    pressures.CopyTo(input);
                    break;
                }

                for (var entry = 0; entry < flows.Length; entry++)
                {
                    flows[entry] += 2 * (Drive(entry) - pressures[entry]);
                }

                break;
            default:
                for (var entry = 0; entry < flows.Length; entry++)
                {
                    var gain = step * wetting.Fluids[entry / count].Medium.Speed * result[entry];
                    lags[entry] = 2 * (pressures[entry] - Drive(entry)) + gain - lags[entry];
                    flows[entry] += gain;
                }

                break;
        }
    }

    private int Sign(int side) => wetting.Fluids[side].Operators.IsOutside ? 1 : -1;

    private double Impedance(int side) => wetting.Fluids[side].Medium.Density * wetting.Fluids[side].Medium.Speed;

    /// <summary>ρc v − a, with v the mean velocity into the fluid, less the incident wave's.</summary>
    private double Drive(int entry)
    {
        var (side, panel) = Math.DivRem(entry, count);
        return Impedance(side) * roots[panel] * (Sign(side) > 0 ? velocities[panel] - incident[panel] : -velocities[panel])
            - flows[entry];
    }

    private (double Pressure, double Velocity) Incident(int panel, double time, double duration)
    {
        var (pressure, velocity) = (0.0, 0.0);
        for (var wave = 0; wave < wetting.Waves.Count; wave++)
        {
            var own = wetting.Waves[wave].At(panel, time, duration);
            (pressure, velocity) = (pressure + own.Pressure, velocity + own.Velocity);
        }

        return (pressure, velocity);
    }

    /// <summary>
    /// Moves the structure under all but the fluids' reaction, and writes what the pressures must then make up.
    /// </summary>
    private void Predict(long index, ReadOnlySpan<double> relaxed, Span<double> right)
    {
        structure.Begin(index);
        for (var panel = 0; panel < count; panel++)
        {
            (var pressure, incident[panel]) = Incident(panel, (index + 0.5) * step, step);
            wetting.Normals.AddRow(-roots[panel] * roots[panel] * pressure, panel, structure.Forces);
        }

        structure.Predict();
        wetting.Normals.Multiply(structure.MeanRates, velocities);
        for (var entry = 0; entry < flows.Length; entry++)
        {
            right[entry] = (Drive(entry) + relaxed[entry]) / Impedance(entry / count);
        }
    }

    private void Correct(ReadOnlySpan<double> solved)
    {
        for (var entry = 0; entry < flows.Length; entry++)
        {
            pressures[entry] = Math.Abs(solved[entry]) < SparseRows.Negligible ? 0 : solved[entry];
            wetting.Normals.AddRow(
                -Sign(entry / count) * roots[entry % count] * pressures[entry],
                entry % count,
                structure.Forces
            );
        }

        structure.Finish();
        wetting.Normals.Multiply(structure.MeanRates, velocities);
    }

    /// <summary>W. It is symmetric, since the structure's skew terms join two blocks that are.</summary>
    private DenseMatrix Compliance(ParallelOptions parallel)
    {
        var solve = structure.Solve;
        return DenseMatrix.ByRows(count, count, parallel, (row, entries) =>
        {
            var motion = new double[structure.Positions.Length];
            wetting.Normals.AddRow(step / 2 * roots[row], row, motion);
            lock (solve)
            {
                solve(motion);
            }

            for (var column = 0; column < count; column++)
            {
                entries[column] = roots[column] * wetting.Normals.Dot(column, motion);
            }
        });
    }
}
