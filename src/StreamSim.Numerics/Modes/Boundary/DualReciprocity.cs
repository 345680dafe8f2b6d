using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Modes.Boundary;

/// <summary>
/// The modes of a fluid or a solid from its surface (Ali and Rajakumar 2004, chapters 8 to 10). In the inertia the field is Σ (R − r) φ,
/// centred on the nodes and on points inside, and each term has a particular solution D with a flux T. So the mass is
/// (H D − G T) C⁻¹, where C holds R − r between the centres.
/// </summary>
public sealed class DualReciprocity
{
    /// <summary>The radians of a wave between two centres at which its frequency is about 4% too high.</summary>
    private const double MostPhase = 1.2;

    private readonly BoundedBody body;
    private readonly WallCoupling? wall;
    private readonly Vec[] inner;

    /// <param name="innerPoints">About how many.</param>
    /// <param name="structure">That a fluid's walls belong to, if any.</param>
    public DualReciprocity(BoundedBody body, int innerPoints, WallStructure? structure)
    {
        (this.body, wall, inner) = (body, structure is null ? null : new WallCoupling(body, structure), []);
        if (innerPoints > 0)
        {
            // An axis that is thinner than the spacing still has a layer of points, so the spacing is widened to match.
            var (sides, dimension) = (body.Bounds.Size.ToArray(body.Space.Dimension), body.Space.Dimension);
            var spacing = Math.Pow(body.Volume / innerPoints, 1.0 / dimension);
            for (var pass = 0; pass < 30; pass++)
            {
                spacing = Math.Pow(
                    sides.Aggregate(body.Volume / innerPoints, (volume, side) =>
                        volume * Math.Max(1, Math.Min(spacing, sides.Max()) / side)
                    ),
                    1.0 / dimension
                );
            }

            var ((grid, inside), clearance) = (body.Fill(spacing), 0.2 * Math.Min(spacing, sides.Min()));
            inner =
            [
                .. inside
                    .Select(grid.CentroidOf)
                    .Where(point => body.Space.Nodes.All(node => (node.Position - point).Length > clearance)),
            ];
        }
    }

    public int InnerPoints => inner.Length;

    private ShapeGrid Grid =>
        field ??= (wall?.Round(body.Grid()) ?? body.Grid()) with
        {
            IsComplex = Array.Exists(body.Walls, own => own.Dissipates) || wall?.IsDamped == true,
        };

    public ModeProblem For(ModeRequest request)
    {
        var size = body.Components * (body.Space.Nodes.Length + inner.Length) + (wall?.Size ?? 0);
        var spacing = CentreSpacing();
        return new ModeProblem(size, DensePencil.Bytes(size), () => Grid, parallel => Solve(request, parallel))
        {
            Resolves = spacing > 0 ? ModeScales.Hertz(body.Medium, MostPhase / spacing) : double.PositiveInfinity,
            Remedy = "raise modes.inner-points",
        };
    }

    /// <summary>
    /// The spacing h of an even grid that is as near to the body's points as the centres are: h √(d / 12) in the mean square.
    /// </summary>
    private double CentreSpacing()
    {
        Vec[] centres = [.. body.Space.Nodes.Select(node => node.Position), .. inner];
        var dimension = body.Space.Dimension;
        var sides = body.Bounds.Size.ToArray(dimension);
        var random = new Random(1);
        var squares = Enumerable
            .Range(0, 5000)
            .Select(_ => body.Bounds.Min + Vec.From([.. sides.Select(side => side * random.NextDouble())]))
            .Where(point => body.Space.Winding(point) > 0.5)
            .Take(200)
            .Select(point => centres.Min(centre => (centre - point).Dot(centre - point)));
        return Math.Sqrt(12 * squares.DefaultIfEmpty().Average() / dimension);
    }

    private ModeSet Solve(ModeRequest request, ParallelOptions parallel)
    {
        var system = new StaticSystem(body, inner, parallel);
        var (points, size, count) = (system.Points, system.Size, body.Components);
        var weights = DenseMatrix
            .ByRows(size, size, parallel, (row, line) =>
            {
                for (var column = row % count; column < size; column += count)
                {
                    line[column] = body.Diameter - (points[row / count] - points[column / count]).Length;
                }
            })
            .Invert(parallel);
        var inertia = Loads(system, parallel).Times(weights, parallel);
        var damping = system.ApplyWalls(inertia);
        var pencil = wall?.Join(system, damping, inertia) ?? system.PencilOf(damping, inertia);
        var set = ModeSet.Of(pencil.Lowest(request.Count, request.HasOverdamped, parallel), mode =>
        {
            var (strengths, rim) = (
                weights.Times([.. mode.Take(size).Select((value, unknown) => system.IsHeld(unknown) ? 0 : value)]),
                Grid.Cells.Count - (wall?.Cells ?? 0)
            );
            return Grid.Sample(
                (cell, point, component) =>
                {
                    var (position, sum) = (Grid.PositionOf(cell, point), Complex.Zero);
                    for (var (centre, diameter) = (0, body.Diameter); cell < rim && centre < points.Length; centre++)
                    {
                        sum += (diameter - (position - points[centre]).Length) * strengths[centre * count + component];
                    }

                    return cell < rim ? sum : wall!.MotionAt(cell - rim, Grid.Lattice[point], component, mode.AsSpan(size));
                }
            );
        });
        return set with { Remark = $"only {set.Modes.Count} modes could be found; ask for fewer, or raise modes.inner-points" };
    }

    /// <summary>H D − G T, times the inertia.</summary>
    private DenseMatrix Loads(StaticSystem system, ParallelOptions parallel)
    {
        var (points, nodes, inertia) = (system.Points, body.Space.Nodes, body.Medium.Inertia);
        var (fields, fluxes) = (new DenseMatrix(system.Size, system.Size), new DenseMatrix(system.G.Columns, system.Size));
        Parallel.For(0, points.Length, parallel, row =>
        {
            for (var centre = 0; centre < points.Length; centre++)
            {
                var (field, flux) = system.Kernel.Particular(
                    points[row] - points[centre],
                    row < nodes.Length ? nodes[row].Normal : default
                );
                system.Add(fields, row, centre, inertia * field);
                if (row < nodes.Length)
                {
                    system.Add(fluxes, row, centre, inertia * flux);
                }
            }
        });
        var loads = system.H.Times(fields, parallel);
        loads.Add(-1, system.G.Times(fluxes, parallel));
        return loads;
    }
}
