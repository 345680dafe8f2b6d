using System.Diagnostics;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Dense;
using StreamSim.Validation;

namespace StreamSim.Benchmark;

/// <summary>
/// One frequency of each harmonic method as a whole run on two cores, and our factorisations beside the libraries'.
/// </summary>
internal sealed class HarmonicSection(Runner runner)
{
    private const int DenseSize = 1500;

    private static readonly (string Name, string Text)[] Cases =
    [
        (
            "boundary elements on a sphere, degree 2",
            Examples.Text("bem-helmholtz-harmonic") + "mesh.sphere.elements = 10\nharmonic.frequencies = 1000"
        ),
        (
            "the same at degree 0",
            Examples.Text("bem-helmholtz-harmonic") + "mesh.sphere.elements = 29\nbem.degree = 0\nharmonic.frequencies = 500"
        ),
        Square("spectral-elements", 80, 4),
        Square("spectral-elements", 30, 4, "frontal"),
        Square("spectral-elements", 30, 4, "csparse"),
        Square("hdg", 40, 3),
        Square("ipdg", 40, 3),
        Square("dg", 40, 3),
    ];

    public void Print()
    {
        Sections.Header("Case", "Unknowns", "Whole process, s", "Solving, s", "Peak memory, MB");
        foreach (var (name, text) in Cases)
        {
            var run = runner.Run(text, cores: 2);
            Sections.Row(
                name,
                $"{Recording.LoadAny(text).Size.Unknowns:N0}",
                $"{run.Process:F1}",
                $"{run.Loop:F1}",
                $"{run.PeakBytes / 1e6:N0}"
            );
        }

        var (random, ours) = (new Random(1), new ComplexMatrix(DenseSize, DenseSize));
        var theirs = CreateMatrix.Dense(DenseSize, DenseSize, (row, column) =>
            ours[row][column] = new Complex(random.NextDouble(), random.NextDouble())
        );
        var (library, own) = (
            Seconds(() => theirs.LU()),
            Seconds(() => new ComplexLu(ours, new ParallelOptions { MaxDegreeOfParallelism = 2 }))
        );
        Console.WriteLine(
            $"\nA dense complex LU of {DenseSize:N0} rows takes {library:F1} s with MathNet and {own:F2} s with ours: {library / own:F0} times as long."
        );
    }

    private static double Seconds(Func<object> work)
    {
        var watch = Stopwatch.StartNew();
        GC.KeepAlive(work());
        return watch.Elapsed.TotalSeconds;
    }

    private static (string, string) Square(string method, int cells, int degree, string solver = "auto") =>
        (
            $"{method}, elastic, {cells} × {cells} at degree {degree}{(solver == "auto" ? "" : $", solver = {solver}")}",
            Examples.Text("elastic-hdg-frequency-domain")
                + $"harmonic {{ method = {method}, solver = {solver} }}\nmesh {{ degree = {degree}, box.elements = [{cells}, {cells}] }}\nreceivers.map.grid.count = [10, 10]"
        );
}
