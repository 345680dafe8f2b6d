using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Recurrences;

namespace StreamSim.Numerics.Structures;

/// <summary>
/// The trapezoidal rule, which keeps the energy of an undamped structure. With h = Δt / 2, the mean rate y over a step solves
/// (M + h C + h² K) y = M x′ − h K x + h F.
/// </summary>
internal sealed class StructureStep(Structure structure, double step, IReadOnlyList<Load> loads)
{
    private readonly SparseOperator mass = new(structure.Size, structure.Size, structure.Mass);
    private readonly SparseOperator stiffness = new(structure.Size, structure.Size, structure.Stiffness);
    private readonly double[] right = new double[structure.Size];

    public double[] Positions { get; } = new double[structure.Size];

    public double[] Rates { get; } = new double[structure.Size];

    /// <summary>The mean forces over the step, besides those of the stiffness and the damping.</summary>
    public double[] Forces { get; } = new double[structure.Size];

    public double[] MeanRates { get; } = new double[structure.Size];

    /// <summary>
    /// The kinetic energy plus the magnitude of the strain energy. A mode of negative stiffness keeps their signed sum as it
    /// grows, which would hide the growth.
    /// </summary>
    public double Joules
    {
        get
        {
            var kinetic = 0.0;
            var strain = 0.0;
            for (var row = 0; row < right.Length; row++)
            {
                kinetic += Rates[row] * mass.Dot(row, Rates);
                strain += Positions[row] * stiffness.Dot(row, Positions);
            }

            return (kinetic + Math.Abs(strain)) / 2;
        }
    }

    /// <summary>Solves with M + h C + h² K, in place.</summary>
    public Action<double[]> Solve => field ??= structure.Factorise(step / 2);

    /// <summary>Starts a step with the forces of the loads.</summary>
    public void Begin(long index)
    {
        Array.Clear(Forces);
        for (var load = 0; load < loads.Count; load++)
        {
            loads[load].Add(index * step, (index + 1) * step, Forces);
        }

        for (var row = 0; row < right.Length; row++)
        {
            right[row] = mass.Dot(row, Rates) - step / 2 * stiffness.Dot(row, Positions);
        }
    }

    /// <summary>Finds the mean rates under the forces so far.</summary>
    public void Predict()
    {
        right.CopyTo(MeanRates, 0);
        DenseKernel.AddScaled(step / 2, Forces, MeanRates);
        Solve(MeanRates);
    }

    public void Finish()
    {
        Predict();
        for (var row = 0; row < right.Length; row++)
        {
            Positions[row] += step * MeanRates[row];
            Rates[row] = 2 * MeanRates[row] - Rates[row];
        }
    }
}
