using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Structures;

namespace StreamSim.Numerics.Cylinders;

public static class HarmonicFrequencies
{
    /// <summary>
    /// The undamped natural frequencies in Hz of one order, lowest first, for a plate, a cavity or both. With the pressure in
    /// place of the potential the problem is A x = ω² B x, whose coupling is in the plate's rows of A and the fluid's of B. It is
    /// solved for 1 / (ω² + shift), which keeps the low ones accurate.
    /// </summary>
    /// <param name="structure">Of a plate with no sector of its own, so that its harmonics are apart.</param>
    /// <param name="typical">Roughly the lowest, in Hz.</param>
    public static double[] Of(Structure structure, CircularPlate? plate, CylindricalCavity? cavity, int order, double typical)
    {
        var harmonic = Math.Max(0, 2 * order - 1);
        IEnumerable<int> Between(int? first, int? end) => Enumerable.Range(first ?? 0, end - first ?? 0);
        var places = Between(plate?.First(harmonic), plate?.First(harmonic + 1))
            .Concat(Between(cavity?.First(harmonic), cavity?.First(harmonic + 1)))
            .Index()
            .ToDictionary(pair => pair.Item, pair => pair.Index);
        var (dry, omega) = (plate?.Size ?? 0, 2 * Math.PI * typical);
        Matrix<double> Block(IEnumerable<(int Row, int Column, double Value)> entries)
        {
            var block = CreateMatrix.Dense<double>(places.Count, places.Count);
            foreach (var (row, column, value) in entries.Where(entry => places.ContainsKey(entry.Row)))
            {
                block[places[row], places[column]] += value;
            }

            return block;
        }

        var b = Block(structure.Mass) + Block(structure.Damping.Where(entry => entry.Row >= dry && entry.Column < dry)) / omega;
        var a =
            Block(structure.Stiffness) + omega * Block(structure.Damping.Where(entry => entry.Row < dry && entry.Column >= dry));
        var scale = CreateMatrix.DiagonalOfDiagonalVector(b.Diagonal().Map(mass => 1 / Math.Sqrt(mass)));
        var inverses = (scale * (a / (omega * omega) + b) * scale)
            .Solve(scale * b * scale)
            .Evd(Symmetricity.Asymmetric)
            .EigenValues;

        // The constant potential has no frequency.
        return
        [
            .. inverses
                .Select(inverse => inverse.Real)
                .Where(inverse => inverse > 0)
                .OrderDescending()
                .Skip(cavity is not null && order == 0 ? 1 : 0)
                .Select(inverse => typical * Math.Sqrt(1 / inverse - 1)),
        ];
    }
}
