using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Flows;

/// <summary>
/// Moves a fixed number of nodes until the cells have equal shares of the Johnson-Szepessy estimate ‖h² R / ε‖.
/// </summary>
internal static class Equidistribution
{
    /// <summary>The share of the cells that is spread evenly, for the smooth parts.</summary>
    private const double Floor = 0.25;

    /// <summary>No cell is to be more than about this much longer than its neighbour.</summary>
    private const double Growth = 1.3;

    /// <param name="defects">The size of R in each cell.</param>
    public static double Estimate(double[] nodes, double[] defects) =>
        Math.Sqrt(defects.Select((defect, cell) => Math.Pow(nodes[cell + 1] - nodes[cell], 5) * defect * defect).Sum());

    /// <summary>Goes halfway to equal shares of h |R|^0.4, and interpolates the states.</summary>
    public static void Move(double[] nodes, Vec[] states, double[] defects)
    {
        double[] sizes = [.. defects.Select((_, cell) => nodes[cell + 1] - nodes[cell])],
            shares = [.. sizes.Zip(defects, (size, defect) => size * Math.Pow(defect, 0.4))];
        var (total, length) = (shares.Sum(), nodes[^1] - nodes[0]);
        if (!(total > 0))
        {
            return;
        }

        // The sizes wanted, which may grow only so fast with the distance from a small one.
        double[] wanted =
        [
            .. sizes.Zip(shares, (size, share) => size / (sizes.Length * (Floor * size / length + (1 - Floor) * share / total))),
        ];
        for (var cell = 1; cell < wanted.Length; cell++)
        {
            wanted[cell] = Math.Min(wanted[cell], wanted[cell - 1] + (Growth - 1) * (sizes[cell] + sizes[cell - 1]) / 2);
        }

        for (var cell = wanted.Length - 2; cell >= 0; cell--)
        {
            wanted[cell] = Math.Min(wanted[cell], wanted[cell + 1] + (Growth - 1) * (sizes[cell] + sizes[cell + 1]) / 2);
        }

        double[] counts = [.. sizes.Zip(wanted, (size, goal) => Math.Sqrt(size / goal))];
        var (before, known, each, passed) = ((double[])nodes.Clone(), (Vec[])states.Clone(), counts.Sum() / counts.Length, 0.0);
        for (int node = 1, cell = 0; node < counts.Length; node++)
        {
            for (; passed + counts[cell] < node * each; cell++)
            {
                passed += counts[cell];
            }

            var along = (node * each - passed) / counts[cell];
            (nodes[node], states[node]) = (
                before[cell] + along * sizes[cell],
                known[cell] + along * (known[cell + 1] - known[cell])
            );
        }
    }
}
