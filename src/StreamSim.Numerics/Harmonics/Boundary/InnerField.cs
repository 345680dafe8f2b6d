using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Harmonics.Boundary;

public enum InnerSources
{
    Hybrid,
    Monopole,
    Dipole,
}

/// <summary>
/// The field of point sources inside a body at one frequency, and two ways to find their strengths. Monopoles fail at the
/// Dirichlet eigenvalues of the surface that they lie on, and dipoles at its Neumann ones; g − i L ∂g/∂n fails at none.
/// </summary>
/// <param name="length">L, which also brings a pressure to the size of a slope.</param>
internal sealed class InnerField(
    BoundaryModel model,
    Complex omega,
    Green green,
    InnerSources kind,
    double length,
    (Vec Position, Vec Normal)[] sources
)
{
    private const int PointsPerBlock = 256;

    /// <summary>This share is added to the diagonal of Galerkin's matrix, since deep sources are nearly dependent.</summary>
    private const double Ridge = 1e-12;

    /// <summary>The strengths for each mix that meet the boundary conditions at as many points as there are sources.</summary>
    public Complex[][] Collocate(BoundaryNode[] points, Complex[][] mixes, ParallelOptions parallel)
    {
        var matrix = new ComplexMatrix(points.Length, sources.Length);
        Parallel.For(0, points.Length, parallel, row =>
        {
            var condition = ConditionAt(points[row]);
            for (var column = 0; column < sources.Length; column++)
            {
                matrix[row][column] = condition(direction => Source(column, points[row].Position, direction));
            }
        });
        var factors = new ComplexLu(matrix, parallel);
        return Array.ConvertAll(mixes, mix => factors.Solve(Array.ConvertAll(points, point => Wanted(point, mix))));
    }

    /// <summary>
    /// The strengths for each mix by Galerkin's method. The residual is weighted by each source's pressure, or by minus its slope
    /// where the pressure is given. Reciprocity makes that form symmetric, so the error far from the body is of second order in
    /// the misfit, and the jumps of the normal between facets average out.
    /// </summary>
    /// <param name="points">A quadrature rule over the surface.</param>
    public Complex[][] Project(BoundaryNode[] points, Complex[][] mixes, ParallelOptions parallel)
    {
        var matrix = new ComplexMatrix(sources.Length, sources.Length);
        var rights = Array.ConvertAll(mixes, _ => new Complex[sources.Length]);
        foreach (var block in points.Chunk(PointsPerBlock))
        {
            var conditions = Array.ConvertAll(block, ConditionAt);
            var fixesPressure = Array.ConvertAll(block, point => model.LawOf(point.Patch, omega).FixesPressure);
            var wanted = Array.ConvertAll(mixes, mix => Array.ConvertAll(block, point => Wanted(point, mix)));
            var trials = new ComplexMatrix(sources.Length, block.Length);
            var tests = new ComplexMatrix(sources.Length, block.Length);
            Parallel.For(0, sources.Length, parallel, source =>
            {
                foreach (var (index, point) in block.Index())
                {
                    trials[source][index] = conditions[index](direction => Source(source, point.Position, direction));
                    tests[source][index] = fixesPressure[index]
                        ? point.Area * length * Source(source, point.Position, point.Normal)
                        : point.Area * Source(source, point.Position, null);
                }
            });
            Parallel.For(0, sources.Length, parallel, row =>
            {
                ComplexKernel.AddScaled(1, trials.Times(tests[row]), matrix[row]);
                foreach (var (right, values) in rights.Zip(wanted))
                {
                    right[row] += ComplexKernel.Dot(tests[row], values);
                }
            });
        }

        for (var row = 0; row < sources.Length; row++)
        {
            matrix[row][row] *= 1 + Ridge;
        }

        var factors = new ComplexLu(matrix, parallel);
        return Array.ConvertAll(rights, right => factors.Solve(right));
    }

    /// <summary>The pressure of the sources at a place; or with a direction, its slope along that.</summary>
    public Complex At(Complex[] strengths, Vec position, Vec? direction)
    {
        var sum = Complex.Zero;
        for (var source = 0; source < strengths.Length; source++)
        {
            sum += strengths[source] * Source(source, position, direction);
        }

        return sum;
    }

    /// <summary>The share of the boundary's data that the sources miss, in the root mean square over a quadrature rule.</summary>
    public double Misfit(BoundaryNode[] points, Complex[] strengths, Complex[] mix, ParallelOptions parallel)
    {
        var missed = new Complex[points.Length];
        var wanted = new Complex[points.Length];
        Parallel.For(0, points.Length, parallel, index =>
        {
            var point = points[index];
            var reached = ConditionAt(point)(direction => At(strengths, point.Position, direction));
            wanted[index] = Math.Sqrt(point.Area) * Wanted(point, mix);
            missed[index] = Math.Sqrt(point.Area) * reached - wanted[index];
        });
        return ComplexKernel.Norm(missed) / Math.Max(double.Epsilon, ComplexKernel.Norm(wanted));
    }

    /// <summary>
    /// ½ ∫ p v* over a quadrature rule. What the boundary condition gives is taken from it, and only the rest from the sources.
    /// </summary>
    public Complex Power(BoundaryNode[] points, Complex[] strengths, Complex[] mix)
    {
        var pressures = new Complex[points.Length];
        var slopes = new Complex[points.Length];
        foreach (var (index, point) in points.Index())
        {
            Complex Total(Vec? direction) =>
                At(strengths, point.Position, direction) + model.Incident(green, mix, point.Position, direction);
            var (fixesPressure, robin) = model.LawOf(point.Patch, omega);
            var given = model.GivenOn(point.Patch, mix, omega);
            pressures[index] = fixesPressure ? given : Total(null);
            slopes[index] = fixesPressure ? Total(-1 * point.Normal) : given - robin * pressures[index];
        }

        return model.Power(points, pressures, slopes, omega);
    }

    private Complex Source(int source, Vec position, Vec? direction) =>
        BoundaryModel.Multipole(
            green,
            position - sources[source].Position,
            kind == InnerSources.Dipole ? 0 : 1,
            sources[source].Normal,
            direction,
            kind == InnerSources.Monopole ? 0 : new Complex(0, -length)
        );

    /// <summary>The left side of the boundary condition at a point, as a function of a field.</summary>
    private Func<Func<Vec?, Complex>, Complex> ConditionAt(BoundaryNode point)
    {
        var (fixesPressure, robin) = model.LawOf(point.Patch, omega);
        if (fixesPressure)
        {
            return field => field(null) / length;
        }

        return field => field(-1 * point.Normal) + (robin == 0 ? 0 : robin * field(null));
    }

    /// <summary>The right side of the boundary condition, less what the incident field supplies.</summary>
    private Complex Wanted(BoundaryNode point, Complex[] mix) =>
        model.GivenOn(point.Patch, mix, omega) / (model.LawOf(point.Patch, omega).FixesPressure ? length : 1)
        - ConditionAt(point)(direction => model.Incident(green, mix, point.Position, direction));
}
