using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Sparse;
using StreamSim.Numerics.Transient;
using StreamSim.Validation;

namespace StreamSim.Tests.Modes;

public sealed class ModeSolvingTests
{
    private static readonly ParallelOptions Two = new() { MaxDegreeOfParallelism = 2 };

    [Fact]
    public void A_checkpoint_is_whole_when_modes_are_missing()
    {
        var solver = Recording.LoadAny(ModeSamples.Room + "modes.tolerance = 1e-20").Solver;
        var (partitions, saved) = (solver.Split(1), 0L);
        SerialLoop.Step(partitions);
        partitions[0].Save((_, bytes) => saved += bytes.Length);
        Assert.Equal(solver.Members[0].StateBytes, saved);
    }

    [Theory]
    [InlineData("modes.method = spectral-elements", 1e-4)]
    [InlineData("modes.method = coons-hermite", 1e-5)]
    [InlineData("modes.method = dual-reciprocity", 0.01)]
    [InlineData("modes.method = determinant-search", 0.003)]
    [InlineData("modes.method = internal-cells\nmesh.box.elements = [20, 15]", 0.15)]
    public void A_room_s_third_mode_has_the_exact_shape(string method, double tolerance) =>
        AssertShape(ModeSamples.Room + method, 3, at => double.CosPi(at.X / 4) * double.CosPi(at.Y / 3), tolerance);

    [Theory]
    [InlineData("modes.method = spectral-elements", 2e-3)]
    [InlineData("modes.method = perturbation", 1e-6)]
    [InlineData(
        "modes.method = perturbation\nboundaries { xmin = roller, xmax = roller }\nmesh.box { min = [1, 0], max = [3, 3] }",
        1e-6
    )]
    public void So_has_a_plate_s_second(string method, double tolerance) =>
        AssertShape(ModeSamples.Plate + method, 2, at => double.SinPi(at.X / 2) * double.SinPi(at.Y / 3), tolerance);

    [Fact]
    public void A_love_wave_is_a_cosine_in_its_zone_and_dies_away_outside()
    {
        var (omega, speed) = (2 * Math.PI * 17.509401, 2750.0);
        var (inside, outside) = (
            omega * Math.Sqrt(Math.Pow(2500, -2) - Math.Pow(speed, -2)),
            omega * Math.Sqrt(Math.Pow(speed, -2) - Math.Pow(3000, -2))
        );
        AssertShape(
            ModeSamples.Fault + "modes { frequencies = null, speeds = 2750 }",
            1,
            at => Math.Cos(inside * Math.Min(50, Math.Abs(at.X))) * Math.Exp(-outside * Math.Max(0, Math.Abs(at.X) - 50)),
            1e-6
        );
    }

    [Fact]
    public void Fronts_solve_a_symmetric_system_and_count_its_negative_eigenvalues()
    {
        var (blocks, random) = (Blocks(), new Random(3));
        var matrices = blocks
            .ConvertAll(own => MathNet.Numerics.LinearAlgebra.CreateMatrix.Random<double>(own.Length, own.Length, random.Next()))
            .ConvertAll(half => half + half.Transpose());
        var whole = MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense<double>(450, 450);
        foreach (var (own, matrix) in blocks.Zip(matrices))
        {
            matrix.EnumerateIndexed().ToList().ForEach(entry => whole[own[entry.Item1], own[entry.Item2]] += entry.Item3);
        }

        var fronts = new SymmetricFronts(TreeOf(blocks), block => matrices[block].ToRowMajorArray(), keepsFactors: true, Two);
        double[][] columns = [whole.Column(7).ToArray(), whole.Column(449).ToArray()];
        fronts.Solve(columns, Two);
        Assert.Equal(whole.Evd().EigenValues.Count(value => value.Real < 0), fronts.Negative);
        Assert.All(Enumerable.Range(0, 450), row =>
            Assert.Equal((row == 7 ? 1 : 0) + (row == 449 ? 2 : 0), columns[0][row] + 2 * columns[1][row], 1e-6)
        );
    }

    [Fact]
    public void Complex_fronts_solve_with_the_transpose()
    {
        var (blocks, random) = (Blocks(), new Random(4));
        var matrices = blocks.ConvertAll(own => new ComplexMatrix(own.Length, own.Length));
        var firstRow = new Complex[450];
        foreach (var (own, matrix) in blocks.Zip(matrices))
        {
            for (var entry = 0; entry < matrix.Entries.Length; entry++)
            {
                matrix.Entries[entry] = new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
                firstRow[own[entry % own.Length]] += own[entry / own.Length] == 0 ? matrix.Entries[entry] : 0;
            }
        }

        var solution = new ComplexFronts(TreeOf(blocks), block => matrices[block], Two).Solve(firstRow, isTransposed: true);
        Assert.All(solution.Index(), pair => Assert.InRange((pair.Item - (pair.Index == 0 ? 1 : 0)).Magnitude, 0, 1e-9));
    }

    private static List<int[]> Blocks() =>
        [.. ((int[])[0, 120, 270]).Select((first, block) => Enumerable.Range(first, block == 1 ? 300 : 180).Reverse().ToArray())];

    private static FrontalTree TreeOf(List<int[]> blocks) => new(450, blocks, [.. blocks.Select(own => new Vec(own[0], 0))]);

    /// <summary>Its peak is one, and its sign is free.</summary>
    private static void AssertShape(string text, int mode, Func<Vec, double> exact, double tolerance)
    {
        var solver = Recording.LoadAny(text).Solver;
        var partitions = solver.Split(1);
        for (var step = 0; step < mode; step++)
        {
            SerialLoop.Step(partitions);
        }

        var (values, expected) = (
            partitions[0].Snapshot()![0].Values,
            solver.Members[0].Snapshots!.Points.Select(exact).ToList()
        );
        var sign = Math.Sign(values.Zip(expected, (a, b) => a * b).Sum());
        Assert.Equal((expected.Count, 1), (values.Length, Math.Round(values.Max(), 5)));
        Assert.InRange(values.Zip(expected, (a, b) => Math.Abs(sign * a - b)).Max(), 0, tolerance);
    }
}
