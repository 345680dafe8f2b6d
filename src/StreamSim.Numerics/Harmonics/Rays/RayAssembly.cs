using System.Numerics;
using MathNet.Numerics.Integration;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Harmonics.Rays;

/// <summary>A force across one rectangle of an assembly.</summary>
internal readonly record struct RayForce(int Element, Vec Position, double Amplitude);

/// <summary>
/// The variational form of Ladevèze and Riou (2005, eq. 3) on coplanar rectangles, at one frequency. Where m of them meet, each
/// pair of a motion U and its force T adds mean(δU)* ΣT − Σ δT* (U − mean U); where the motion is held, it adds −Σ δT* U.
/// </summary>
internal sealed class RayAssembly
{
    private static readonly GaussLegendreRule Gauss = new(0, 1, 12);

    private readonly WaveModel model;
    private readonly IReadOnlyList<RayForce> forces;
    private readonly int[] firsts;

    public RayAssembly(WaveModel model, IReadOnlyList<RayForce> forces, Complex omega, double design, double richness)
    {
        (this.model, this.forces) = (model, forces);
        Plates =
        [
            .. Enumerable
                .Range(0, model.Mesh.ElementCount)
                .Select(element => new RayPlate(
                    model.Mesh.BoundsOf(element),
                    (Plate)model.MaterialOf(element).Typical,
                    omega,
                    design,
                    richness
                )),
        ];
        firsts = [.. Enumerable.Range(0, Plates.Length + 1).Select(count => Plates.Take(count).Sum(plate => plate.Count))];
    }

    public RayPlate[] Plates { get; }

    public int Size => firsts[^1];

    /// <summary>K, with a further column for each force: what its own field leaves of the conditions.</summary>
    public ComplexMatrix Matrix()
    {
        var (mesh, matrix) = (model.Mesh, new ComplexMatrix(Size, Size + forces.Count));
        int SideAt(int element, Vec centre) =>
            Enumerable
                .Range(0, 4)
                .MinBy(side =>
                    Math.Abs((side % 2 == 0 ? Plates[element].Box.Min : Plates[element].Box.Max)[side / 2] - centre[side / 2])
                );
        var conditions = mesh.BoundaryFaces.ToDictionary(
            face => (face.Element, face.Side),
            face => model.Boundaries[face.Boundary]
        );
        var held = conditions
            .Where(pair => pair.Value != BoundaryCondition.Free)
            .SelectMany(pair => mesh.VerticesOf(pair.Key.Element, pair.Key.Side))
            .ToHashSet();
        foreach (
            var edge in Enumerable
                .Range(0, 4 * Plates.Length)
                .Select(index => Math.DivRem(index, 4))
                .GroupBy(side => VertexKey.Of(mesh.VerticesOf(side.Quotient, side.Remainder)))
        )
        {
            var (ends, condition) = (
                Array.ConvertAll(mesh.VerticesOf(edge.First().Quotient, edge.First().Remainder), vertex => mesh.Vertices[vertex]),
                conditions.GetValueOrDefault(edge.First(), BoundaryCondition.Free)
            );
            var sides = edge.Select(side => (Element: side.Quotient, Side: SideAt(side.Quotient, 0.5 * (ends[0] + ends[1]))))
                .ToList();
            foreach (var (at, weight) in Points(ends[0], ends[1], 4 / sides.Max(side => Plates[side.Element].Highest)))
            {
                foreach (var isSlope in (bool[])[false, true])
                {
                    var isHeld = isSlope ? condition == BoundaryCondition.Rigid : condition != BoundaryCondition.Free;
                    Join(
                        matrix,
                        weight,
                        isHeld,
                        sides.ConvertAll(side => Trace(side.Element, at, w => Plates[side.Element].OnSide(w, side.Side, isSlope)))
                    );
                }
            }
        }

        foreach (var vertex in mesh.Corners.Index().GroupBy(corner => corner.Item, corner => corner.Index / 4))
        {
            var at = mesh.Vertices[vertex.Key];
            int CornerOf(Box box) => (2 * at.X > box.Min.X + box.Max.X ? 1 : 0) + (2 * at.Y > box.Min.Y + box.Max.Y ? 2 : 0);
            Join(
                matrix,
                1,
                held.Contains(vertex.Key),
                [.. vertex.Select(element => Trace(element, at, w => Plates[element].AtCorner(w, CornerOf(Plates[element].Box))))]
            );
        }

        return matrix;
    }

    /// <summary>The rays for each mix of the forces, from a factorisation at this frequency.</summary>
    public Complex[][] Solve(Complex[][] mixes, ParallelOptions parallel)
    {
        var matrix = Matrix();
        var solve = new RaySolve(matrix, parallel);
        return Array.ConvertAll(mixes, mix => solve.Cancel(matrix.Times([.. new Complex[Size], .. mix])));
    }

    /// <param name="amplitudes">Of the rays, and then of the forces.</param>
    public Complex Deflection(int element, Vec at, Complex[] amplitudes) =>
        ComplexKernel.Dot(
            [.. Plates[element].Factors(0, at.X).Zip(Plates[element].Factors(1, at.Y), Complex.Multiply)],
            amplitudes.AsSpan(firsts[element])
        ) + Forced(element, at, amplitudes);

    /// <summary>∫ |w| over a rectangle, by the midpoint rule with twenty or more points to a wavelength.</summary>
    public double Magnitude(int element, Complex[] amplitudes)
    {
        var plate = Plates[element];
        double[] Line(int axis) =>
            (int)Math.Max(100, 3.2 * plate.Wavenumber.Magnitude * plate.Box.Size[axis]) is var count
                ?
                [
                    .. Enumerable
                        .Range(0, count)
                        .Select(index => plate.Box.Min[axis] + (index + 0.5) / count * plate.Box.Size[axis]),
                ]
                : [];
        var columns = Line(0).Select(x => (X: x, Factors: plate.Factors(0, x))).ToList();
        return plate.Box.Size.X
            * plate.Box.Size.Y
            * Line(1)
                .Average(y =>
                {
                    Complex[] row = [.. plate.Factors(1, y).Select((factor, ray) => factor * amplitudes[firsts[element] + ray])];
                    return columns.Average(column =>
                        (ComplexKernel.Dot(row, column.Factors) + Forced(element, new Vec(column.X, y), amplitudes)).Magnitude
                    );
                });
    }

    private Complex Forced(int element, Vec at, Complex[] amplitudes) =>
        forces
            .Select(
                (force, index) =>
                    force.Element == element
                        ? force.Amplitude * amplitudes[Size + index] * Plates[element].ForcedDeflection(at - force.Position)
                        : 0
            )
            .Aggregate(Complex.Zero, Complex.Add);

    /// <summary>Gauss points on pieces that are no longer than some length, nor than their distance from a force.</summary>
    private IEnumerable<(Vec At, double Weight)> Points(Vec from, Vec to, double longest)
    {
        var (middle, length) = (0.5 * (from + to), (to - from).Length);
        return length > longest || (length > 1e-6 * longest && forces.Any(force => (force.Position - middle).Length < length))
            ? Points(from, middle, longest).Concat(Points(middle, to, longest))
            : Gauss.Abscissas.Zip(Gauss.Weights, (share, weight) => (from + share * (to - from), weight * length));
    }

    /// <summary>A pair's values for a rectangle's rays, and for the forces.</summary>
    private (int First, (Complex Motion, Complex Force)[] Rays, (Complex Motion, Complex Force)[] Forces) Trace(
        int element,
        Vec at,
        Func<Jet, (Complex, Complex)> pair
    )
    {
        Jet Scaled(Jet jet, double factor) => (x, y) => factor * jet(x, y);
        return (
            firsts[element],
            [.. Enumerable.Range(0, Plates[element].Count).Select(ray => pair(Plates[element].Ray(ray, at)))],
            [
                .. forces.Select(force =>
                    force.Element == element
                        ? pair(Scaled(Plates[element].Forced(at - force.Position), force.Amplitude))
                        : default
                ),
            ]
        );
    }

    private void Join(
        ComplexMatrix matrix,
        double weight,
        bool isHeld,
        List<(int First, (Complex Motion, Complex Force)[] Rays, (Complex Motion, Complex Force)[] Forces)> sides
    )
    {
        var share = isHeld ? 0 : 1.0 / sides.Count;
        foreach (var (test, trial) in sides.SelectMany(_ => sides, (test, trial) => (test, trial)))
        {
            foreach (var (first, pairs) in new[] { (trial.First, trial.Rays), (Size, trial.Forces) })
            {
                var (motions, loads) = (
                    Array.ConvertAll(pairs, pair => pair.Motion),
                    Array.ConvertAll(pairs, pair => pair.Force)
                );
                foreach (var (ray, (motion, force)) in test.Rays.Index())
                {
                    ComplexKernel.AddScaled(weight * share * Complex.Conjugate(motion), loads, matrix[test.First + ray][first..]);
                    ComplexKernel.AddScaled(
                        weight * (share - (test.First == trial.First ? 1 : 0)) * Complex.Conjugate(force),
                        motions,
                        matrix[test.First + ray][first..]
                    );
                }
            }
        }
    }
}
