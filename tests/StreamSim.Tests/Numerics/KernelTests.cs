using System.Numerics;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Tiles;
using StreamSim.Numerics.Transient;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Numerics;

public sealed class KernelTests
{
    public static TheoryData<int, int, bool> Elements()
    {
        var data = new TheoryData<int, int, bool>();
        for (var index = 0; index < 4 * ReferenceElement.MaxDegree; index++)
        {
            data.Add(2 + index % 2, 1 + index / 4, index / 2 % 2 == 0);
        }

        return data;
    }

    [Theory]
    [MemberData(nameof(Elements))]
    public void Every_width_and_precision_matches_the_scalar_reference(int dimension, int degree, bool isSolid)
    {
        Medium At(Vec x) => isSolid ? new IsotropicSolid(2 + x.X, 3 + x.Y, 1.5 - 0.2 * x.Z) : new Fluid(1 + x.X, 2 + x.Y);
        foreach (var kind in Enum.GetValues<ShapeKind>())
        {
            var mesh =
                kind == ShapeKind.Brick
                    ? StreamSim.Numerics.Meshes.BoxMesher.FromLines([
                        .. Enumerable.Range(1, dimension).Select(axis => new[] { 0, 0.1 * axis, 0.7, 1 }),
                    ])
                    : SampleMeshes.Warped(dimension, 3, 1, kind == ShapeKind.Curved);
            var model = SampleMeshes.Model(mesh, At(default), BoundaryCondition.Free, degree);
            model = kind == ShapeKind.Multilinear ? model : model with { Materials = [new Material("graded", At(default), At)] };
            var expected = new Dictionary<int, Vec[]>();
            foreach (var bits in VectorWidth.Supported)
            {
                Assert.InRange(Misfit<double>(model, bits, kind, expected), 0, 1e-11);
                Assert.InRange(Misfit<float>(model, bits, kind, expected), 0, 1e-4);
            }
        }
    }

    /// <summary>Each process of a cluster divides the model by itself.</summary>
    [Theory]
    [InlineData("mesh.box.elements = [67, 53]")]
    [InlineData("mesh.box.elements = [67, 53]\nboundaries.xmax = pml\nprecision = double")]
    public void Every_width_gives_the_same_partitions(string change)
    {
        var loaded = Recording.Load(Samples.Tank + change);
        double[] CostsAt(int bits) =>
            [
                .. SpectralDiscretisation
                    .Of(loaded.Model, loaded.Survey, 1, bits)
                    .Start(loaded.Experiment, loaded.Placed.Locator)
                    .Split(3)
                    .Select(partition => partition.Cost),
            ];
        Assert.All(VectorWidth.Supported, bits => Assert.Equal(CostsAt(128), CostsAt(bits)));
    }

    [Theory]
    [InlineData(Samples.Tank)]
    [InlineData(Samples.Block)]
    [InlineData(Samples.Sea)]
    [InlineData(Samples.Lake)]
    public void Every_width_gives_the_same_traces_to_rounding(string text)
    {
        var loaded = Recording.Load(text + "precision = double");
        var widest = new Recording(loaded.Solver).Traces[0];
        foreach (var bits in VectorWidth.Supported)
        {
            foreach (var (precision, rounding) in new[] { (Precision.Double, 1e-12), (Precision.Single, 1e-4) })
            {
                var solver = SpectralDiscretisation
                    .Of(loaded.Model with { Precision = precision }, loaded.Survey, 1, bits)
                    .Start(loaded.Experiment, new StreamSim.Numerics.Meshes.PointLocator(loaded.Model.Mesh));
                Assert.InRange(Outcome.Misfit(widest, new Recording(solver).Traces[0]), 0, rounding);
            }
        }
    }

    [Theory]
    [InlineData(Samples.Tank)]
    [InlineData(Samples.Block + "time.scheme = fourth-order")]
    [InlineData(Samples.Sea)]
    [InlineData(Samples.Lake)]
    public void A_step_allocates_nothing(string text)
    {
        var solver = Recording.Load(text).Solver;
        var (partitions, row) = (solver.Split(3), new double[solver.Channels.Count]);
        var allocated = new long[2];
        for (var round = 0; round < 2; round++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var step = 0; step < 70; step++)
            {
                SerialLoop.Step(partitions);
                for (var index = 0; index < partitions.Count; index++)
                {
                    partitions[index].Record(row);
                }
            }

            allocated[round] = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, allocated[1]);
    }

    private static Vec Field(Vec x) =>
        new(Math.Sin(7 * x.X + 3 * x.Y * x.Z), Math.Cos(5 * x.Y - 4 * x.X), Math.Sin(6 * x.Z + x.X * x.Y));

    private static double Misfit<T>(WaveModel model, int bits, ShapeKind kind, Dictionary<int, Vec[]> known)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var tiled = new TiledOperator<T>(model, new ModelSurvey(model), bits, new ParallelOptions { MaxDegreeOfParallelism = 1 });
        var (tile, workspace) = (Assert.Single(tiled.Tiles), Tile<T>.WorkspaceFor(tiled.Tiles));
        Assert.Equal(kind, tile.Batches.Shape);
        var (field, expected) = (new AlignedArray<T>(tile.Length), new double[tile.Length]);
        foreach (var (slot, element) in tile.Layout.Elements.Index())
        {
            var forces = known.TryGetValue(element, out var found)
                ? found
                : known[element] = ScalarForces(model, tiled.Reference, element);
            foreach (var (point, xi) in tiled.Reference.Points.Index())
            {
                for (var component = 0; component < tile.Kernel.Components; component++)
                {
                    field.Span[tile.EntryAt(slot, point, component)] = T.CreateTruncating(
                        Field(model.Mesh.ShapeOf(element).Position(xi))[component]
                    );
                    expected[tile.EntryAt(slot, point, component)] +=
                        forces[point][component] / tiled.Scales.Stiffness(tile.Phase);
                }
            }
        }

        tile.Kernel.AddForces(tile.Batches, null, field, workspace, ..);
        return Outcome.Misfit(expected, [.. workspace.Forces.Span.ToArray().Select(double.CreateTruncating)]);
    }

    /// <summary>−∫ σ·∇φ for each basis function φ, straight from the definition.</summary>
    private static Vec[] ScalarForces(WaveModel model, ReferenceElement reference, int element)
    {
        var shape = model.Mesh.ShapeOf(element);
        var (values, forces) = (
            reference.Points.Select(xi => Field(shape.Position(xi))).ToArray(),
            new Vec[reference.PointCount]
        );
        foreach (var (q, xi) in reference.Points.Index())
        {
            // At a quadrature point, only the basis functions on the lines through it have a gradient.
            var jacobian = shape.Jacobian(xi);
            var gradients = Enumerable
                .Range(0, model.Dimension)
                .SelectMany(axis =>
                    Enumerable
                        .Range(0, reference.Degree + 1)
                        .Select(m =>
                            (
                                Point: q + (m - reference.IndexAlong(axis, q)) * reference.Stride(axis),
                                Slope: reference.Rule.Derivative[reference.IndexAlong(axis, q)][m]
                                    / jacobian.Determinant
                                    * jacobian.Cofactors[axis]
                            )
                        )
                )
                .ToList();
            Vec[] rows =
            [
                .. Enumerable
                    .Range(0, 3)
                    .Select(i =>
                        i < model.Dimension
                            ? gradients.Aggregate(default(Vec), (sum, term) => sum + values[term.Point][i] * term.Slope)
                            : default
                    ),
            ];
            Vec[] flux = model.MaterialOf(element).Inside(shape, xi) switch
            {
                IsotropicSolid solid =>
                [
                    .. rows.Select(
                        (row, i) =>
                            solid.Lambda * (rows[0].X + rows[1].Y + rows[2].Z) * Vec.Unit(i)
                            + solid.Mu * (row + new Vec(rows[0][i], rows[1][i], rows[2][i]))
                    ),
                ],
                var fluid => [rows[0] / fluid.Density, default, default],
            };
            foreach (var (point, slope) in gradients)
            {
                forces[point] -=
                    reference.Weights[q]
                    * jacobian.Determinant
                    * new Vec(flux[0].Dot(slope), flux[1].Dot(slope), flux[2].Dot(slope));
            }
        }

        return forces;
    }
}
