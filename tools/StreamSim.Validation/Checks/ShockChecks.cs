using MathNet.Numerics.Integration;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Validation.Checks;

/// <summary>The three tests of Xu, Xu and Shu (2010): L1 errors against the solutions without viscosity.</summary>
internal static class ShockChecks
{
    private const string Paper = "adaptive-streamline-diffusion-fem";
    private const string Burgers = "mesh.box { min = [0], max = [1] }\nflow { equation = burgers, left.velocity = 1 }\n";

    private static readonly double Root = (3 - Math.Sqrt(7)) / 2;

    private static readonly Test[] Tests =
    [
        new(
            "Burgers",
            Burgers + "flow.right.velocity = -1",
            0.5,
            x => new Vec(x < 0.5 ? 1 : -1, 0),
            [2.17e-1, 1.10e-1, 5.54e-2, 2.77e-2, 1.38e-2, 6.94e-3, 3.46e-3]
        ),
        new(
            "Burgers with a source",
            Burgers + "flow { right.velocity = -2, growth = [-3, 2] }",
            Root,
            x => new Vec(x * x - 3 * x + (x < Root ? 1 : 0), 0),
            [1.28e-1, 7.88e-2, 4.66e-2, 2.63e-2, 1.43e-2, 7.60e-3, 3.93e-3]
        ),
        new(
            "nozzle",
            Examples.Text("papers/adaptive-streamline-diffusion-fem"),
            0.5,
            Nozzle,
            [2.98e-1, 2.32e-1, 1.76e-1, 1.18e-1, 5.75e-2, 2.69e-2, 1.31e-2]
        ),
    ];

    public static IEnumerable<Check> All =>
        [
            .. Tests.SelectMany(test =>
                test.Published.Select(
                    (error, halvings) =>
                        new Check($"{Paper}: L1 error, {test.Name}, viscosity {Math.ScaleB(0.08, -halvings)}", "published", () =>
                            Outcome.Value(error, Error(test, 480, halvings), 0.02)
                        )
                )
            ),
            .. new[] { (Tests[1], 10, 14), (Tests[2], 10, 13) }.Select(row => new Check(
                $"{Paper}: the error's order from 80 to 320 cells, {row.Item1.Name}",
                "published, at its viscosities",
                () =>
                    Outcome.Order(1.5, 1, Math.Sqrt(Error(row.Item1, 320, row.Item3) / Error(row.Item1, 80, row.Item2))) with
                    {
                        Error = "",
                    }
            )),
        ];

    /// <summary>Isentropic flow of unit stagnation state, which loses stagnation pressure in a shock at Mach 1.3.</summary>
    private static Vec Nozzle(double x)
    {
        static double Area(double mach) => Math.Pow(1 + 0.2 * mach * mach, 3) / mach;
        var total = x < 0.5 ? 1 : Math.Pow(2.4 * 1.69 / (0.4 * 1.69 + 2), 3.5) * Math.Pow(2.4 / (2.8 * 1.69 - 0.4), 2.5);
        var mach = x < 0.5 ? 0.8 + x : MathNet.Numerics.FindRoots.OfFunction(m => Area(m) - total * Area(0.8 + x), 0.1, 1, 1e-13);
        var cooling = 1 + 0.2 * mach * mach;
        return Conserved(total * Math.Pow(cooling, -2.5), mach * Math.Sqrt(1.4 / cooling), total * Math.Pow(cooling, -3.5));
    }

    private static Vec Conserved(double density, double velocity, double pressure) =>
        new(density, density * velocity, pressure / 0.4 + density * velocity * velocity / 2);

    /// <summary>Summed over the conserved unknowns. The cell that holds the exact shock is split there.</summary>
    private static double Error(Test test, int cells, int halvings)
    {
        var traces = Recording
            .Of($"{test.Text}\nmesh.box.elements = [{cells}]\nflow.viscosity = {Math.ScaleB(0.08, -halvings)}")
            .Traces;
        Vec State(int node) =>
            traces.Length == 2 ? new Vec(traces[1][node], 0) : Conserved(traces[1][node], traces[2][node], traces[3][node]);
        return Enumerable
            .Range(0, cells)
            .Sum(cell =>
            {
                var (from, to) = (traces[0][cell], traces[0][cell + 1]);
                double Miss(double x) =>
                    (State(cell) + (x - from) / (to - from) * (State(cell + 1) - State(cell)) - test.Exact(x))
                        .ToArray(3)
                        .Sum(Math.Abs);
                return GaussLegendreRule.Integrate(Miss, from, Math.Clamp(test.Shock, from, to), 3)
                    + GaussLegendreRule.Integrate(Miss, Math.Clamp(test.Shock, from, to), to, 3);
            });
    }

    /// <param name="Published">With 480 cells, at a viscosity of 0.08 and each half of that.</param>
    private sealed record Test(string Name, string Text, double Shock, Func<double, Vec> Exact, double[] Published);
}
