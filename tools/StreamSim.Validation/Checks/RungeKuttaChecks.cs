using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Discontinuous;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Validation.Checks;

/// <summary>The Runge-Kutta stepper of discontinuous Galerkin, on the small systems that have tabulated results.</summary>
internal static class RungeKuttaChecks
{
    public static IEnumerable<Check> All =>
        [
            .. new[]
            {
                (0.5, 1.27942e-3, -1.04281e-3),
                (0.1, 2.21733e-7, -6.67188e-7),
                (0.02, 6.15046e-11, -2.32536e-10),
            }.SelectMany(row =>
                new Check[]
                {
                    new(
                        $"rk4-strong-stability: the norm of one step of {row.Item1}, less one",
                        "computed, for Sun and Shu's Proposition 1.1",
                        () => Outcome.Value(row.Item2, NormOfSteps(row.Item1, 1) - 1, 1e-4)
                    ),
                    new(
                        $"rk4-strong-stability: the norm of two steps of {row.Item1}, less one",
                        "computed, for Sun and Shu's Proposition 1.1",
                        () => Outcome.Value(row.Item3, NormOfSteps(row.Item1, 2) - 1, 1e-4)
                    ),
                }
            ),
            .. new[]
            {
                (RungeKutta.Third, 20, 1.1189e-5),
                (RungeKutta.Third, 160, 2.3743e-8),
                (RungeKutta.Fourth, 20, 1.0900e-7),
                (RungeKutta.Fourth, 160, 2.5804e-11),
            }.Select(row => new Check(
                $"rk-local-time-stepping: a rotation in {row.Item2} steps of RK{row.Item1.Stages}, 2:1",
                "computed",
                () => Outcome.Value(row.Item3, RotationError(row.Item1, row.Item2), 1e-3)
            )),
        ];

    /// <summary>The norm of the matrix whose columns are what the steps make of each unit vector.</summary>
    private static double NormOfSteps(double step, int count)
    {
        var plan = new StagePlan(RungeKutta.Fourth, Ratio: 1, step);
        static double[] Rates(double[] y) => [-y[0] - 2 * y[1] - 2 * y[2], -y[1] - 2 * y[2], -y[2]];
        var columns = CreateMatrix
            .DenseIdentity<double>(3)
            .ToColumnArrays()
            .Select(unit => OdeSystem.Solve(plan, count, Rates, unit, firstFine: 3));
        return CreateMatrix.DenseOfColumnArrays(columns).L2Norm();
    }

    /// <summary>x′ = −y r² takes the long steps and y′ = x r² the short ones, from (1, 0) to time one.</summary>
    private static double RotationError(RungeKutta method, int steps)
    {
        static double[] Rates(double[] point)
        {
            var square = point[0] * point[0] + point[1] * point[1];
            return [-point[1] * square, point[0] * square];
        }

        var end = OdeSystem.Solve(new StagePlan(method, Ratio: 2, 1.0 / steps), steps, Rates, [1, 0], firstFine: 1);
        return double.Hypot(end[0] - Math.Cos(1), end[1] - Math.Sin(1));
    }
}
