using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Validation.Checks;

/// <summary>The solver's Runge-Kutta coefficients and ghost stages, on the small systems that have tabulated results.</summary>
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

    private static double NormOfSteps(double step, int count)
    {
        var (method, rates) = (RungeKutta.Fourth, -CreateMatrix.DenseOfRowArrays<double>([1, 2, 2], [0, 1, 2], [0, 0, 1]));
        var (identity, slope, sum) = (CreateMatrix.DenseIdentity<double>(3), 0 * rates, CreateMatrix.DenseIdentity<double>(3));
        for (var stage = 0; stage < method.Stages; stage++)
        {
            slope = rates * (identity + method.Nodes[stage] * step * slope);
            sum += method.Weights[stage] * step * slope;
        }

        return sum.Power(count).L2Norm();
    }

    /// <summary>x′ = −y r² takes the long steps and y′ = x r² the short ones, from (1, 0) to time one.</summary>
    private static double RotationError(RungeKutta method, int steps)
    {
        var step = 1.0 / steps;
        static (double X, double Y) Rates(double x, double y) => (-y * (x * x + y * y), x * (x * x + y * y));
        (double X, double Y) Advance((double X, double Y) start, double length, Taylor? x = null, Taylor? y = null)
        {
            var (end, slope) = (start, (X: 0.0, Y: 0.0));
            for (var stage = 0; stage < method.Stages; stage++)
            {
                var (lead, ghost) = (method.Nodes[stage] * length, method.Ghost(stage, length));
                slope = Rates(x?.Dot(ghost) ?? start.X + lead * slope.X, y?.Dot(ghost) ?? start.Y + lead * slope.Y);
                end = (end.X + method.Weights[stage] * length * slope.X, end.Y + method.Weights[stage] * length * slope.Y);
            }

            return end;
        }

        var (before, now) = ((X: new Slope(1, 0), Y: new Slope(0, 1)), Advance(Advance((1, 0), step / 2), step / 2));
        for (var taken = 1; taken < steps; taken++)
        {
            var slopes = (X: new Slope(now.X, Rates(now.X, now.Y).X), Y: new Slope(now.Y, Rates(now.X, now.Y).Y));
            now.X = Advance(now, step, y: method.Extrapolate(before.Y, slopes.Y, step)).X;
            now.Y = Advance(now, step / 2, x: method.Interpolate(before.X, slopes.X, now.X, step, 0)).Y;
            now.Y = Advance(now, step / 2, x: method.Interpolate(before.X, slopes.X, now.X, step, step / 2)).Y;
            before = slopes;
        }

        return double.Hypot(now.X - Math.Cos(1), now.Y - Math.Sin(1));
    }
}
