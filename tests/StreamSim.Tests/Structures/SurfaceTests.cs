using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Structures;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Tests.Structures;

public sealed class SurfaceTests
{
    private static readonly SurfaceMesh Cube = SurfaceMesh.OfBox(new Box(default, new Vec(1, 2, 3)), [2, 2, 3]);

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(301)]
    public void A_matrix_times_its_inverse_is_the_identity_on_any_number_of_threads(int size)
    {
        // The diagonal is zero, so every column needs a pivot.
        DenseMatrix Random() =>
            DenseMatrix.ByRows(size, size, new ParallelOptions(), (row, entries) =>
            {
                var random = new Random(row * row + 17);
                for (var column = 0; column < size; column++)
                {
                    entries[column] = column == row && size > 1 ? 0 : Math.Sin(1e4 * random.NextDouble());
                }
            });
        var (inverse, alone) = (
            Random().Invert(new ParallelOptions()),
            Random().Invert(new ParallelOptions { MaxDegreeOfParallelism = 1 })
        );
        var product = Random().Times(inverse, new ParallelOptions());
        for (var row = 0; row < size; row++)
        {
            Assert.Equal(alone[row], inverse[row]);
            Assert.All(product[row].ToArray().Index(), entry => Assert.Equal(entry.Index == row ? 1 : 0, entry.Item, 1e-9));
        }
    }

    [Fact]
    public void A_panel_s_closed_forms_agree_with_quadrature_near_it_and_on_it()
    {
        Panel[] panels =
        [
            new([new(0, 0, 0), new(2, 0.2, 1), new(1.5, 1, 0.75), new(0.2, 1.4, 0.1)]),
            new([new(0, 0, 0), new(1, 0, 1), new(0, 2, 1)]),
        ];
        foreach (var panel in panels)
        {
            foreach (
                var target in new[]
                {
                    panel.Centroid,
                    panel.Centroid + 1e-3 * panel.Normal,
                    panel.Corners[1] - 0.05 * panel.Normal,
                    2 * panel.Corners[1],
                    new Vec(9, -7, 5),
                }
            )
            {
                var (single, angle) = (0.0, 0.0);
                panel.Integrate(target, (point, area) =>
                    (single, angle) = (
                        single + area / (point - target).Length,
                        angle + area * panel.Normal.Dot(point - target) / Math.Pow((point - target).Length, 3)
                    )
                );
                Assert.Equal(single, panel.Potentials(target).Single, 1e-3 * single);
                Assert.True(target == panel.Centroid || Math.Abs(angle - panel.Potentials(target).Angle) < 3e-3);
            }
        }

        Assert.Equal(4 * Math.Log(1 + Math.Sqrt(2)), Cube.Panels[0].Potentials(Cube.Panels[0].Centroid).Single, 1e-13);
        Assert.Equal(4 * Math.PI, Cube.Panels.Sum(panel => panel.Potentials(new Vec(0.01, 1, 0.3)).Angle), 1e-12);
    }

    [Theory]
    [InlineData(0.3, 0.2, 0.1)]
    [InlineData(0.3, 0.2, 0.7)]
    [InlineData(1.5, 1, 1.2)]
    [InlineData(-0.5, 0, 1)]
    [InlineData(0.3, 0.2, 5)]
    public void The_moments_of_a_triangle_inside_a_circle_agree_with_a_sum_along_rays(double x, double y, double radius)
    {
        var (point, corners) = (new Vec(x, y), new Vec[] { new(0, 0), new(1, 0), new(0.2, 1.1) });
        var exact = corners
            .Select((corner, index) => new Wedge(point, corner, corners[(index + 1) % 3]).Within(radius))
            .Aggregate((a, b) => a + b);
        DiscMoments sum = default;
        const int Rays = 20_000;
        foreach (
            var ray in Enumerable
                .Range(0, Rays)
                .Select(index => 2 * Math.PI * (index + 0.5) / Rays)
                .Select(angle => new Vec(Math.Cos(angle), Math.Sin(angle)))
        )
        {
            var (from, to) = (0.0, radius);
            foreach (var (index, corner) in corners.Index())
            {
                var inward = Vec.Unit(2).Cross(corners[(index + 1) % 3] - corner);
                var crossing = inward.Dot(corner - point) / inward.Dot(ray);
                (from, to) = inward.Dot(ray) > 0 ? (Math.Max(from, crossing), to) : (from, Math.Min(to, crossing));
            }

            double Power(int n) => to > from ? 2 * Math.PI / Rays * (Math.Pow(to, n) - Math.Pow(from, n)) / n : 0;
            sum += new DiscMoments(Power(1), Power(2), Power(3), Power(2) * ray);
        }

        var miss = exact - sum;
        Assert.All([miss.Inverse, miss.Area, miss.Linear, miss.Direction.Length], error => Assert.Equal(0, error, 1e-6));
    }

    /// <summary>They are (n + 1) / a outside and n / a inside, 2n + 1 times each.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_sphere_s_operator_has_the_eigenvalues_of_its_harmonics(bool isOutside)
    {
        var sphere = SurfaceMesh.OfSphere(new Vec(5, 0, 1), 2, 9);
        var matrix = new SurfaceFluid(sphere, isOutside, 1, new ParallelOptions()).Inertance;
        var lowest = CreateMatrix
            .Dense(matrix.Rows, matrix.Rows, (row, column) => matrix[row][column])
            .Evd(Symmetricity.Symmetric)
            .EigenValues.Select(value => 2 * value.Real)
            .Order();
        Assert.All(lowest.Zip([0, 1, 1, 1, 2, 2, 2, 2, 2]), pair =>
            Assert.Equal(pair.Second + (isOutside ? 1 : 0), pair.First, 0.02 * (pair.Second + 1))
        );
        Assert.All(sphere.Curvatures(), curvature => Assert.Equal(0.5, curvature, 1e-3));
    }

    [Fact]
    public void Faces_that_point_inwards_or_do_not_share_their_nodes_are_mended()
    {
        var loose = Cube
            .Faces.SelectMany(face => face)
            .Select((vertex, index) => Cube.Vertices[vertex] + 1e-12 * index * Vec.Unit(0))
            .ToArray();
        var mender = Mend(
            loose,
            Cube.Faces.Select(
                (_, face) => Enumerable.Range(4 * face, 4).OrderBy(vertex => face % 3 == 0 ? -vertex : vertex).ToArray()
            )
        );
        Assert.Equal((loose.Length - Cube.Vertices.Length, 11), (mender.Joined, mender.Turned));
        Assert.Equal(6, mender.Mesh!.Volume, 1e-8);
        Assert.All(mender.Mesh.Curvatures().Zip(Cube.Curvatures()), pair => Assert.Equal(pair.Second, pair.First, 1e-6));
        Assert.Equal(Cube.Faces.Length, Mend(Cube.Vertices, Cube.Faces.Select(face => face.Reverse().ToArray())).Turned);
    }

    [Fact]
    public void What_cannot_be_mended_is_named()
    {
        string Fault(Vec[] vertices, IEnumerable<int[]> faces) => Assert.Single(Mend(vertices, faces).Faults);
        int[][] twice =
        [
            .. Cube.Faces,
            .. Cube.Faces.Select(face => Array.ConvertAll(face, vertex => vertex + Cube.Vertices.Length)),
        ];
        Assert.StartsWith("the surface is open: 4 edges", Fault(Cube.Vertices, Cube.Faces[1..]));
        Assert.StartsWith("the surface branches: 4 edges", Fault(Cube.Vertices, [.. Cube.Faces, Cube.Faces[0]]));
        Assert.Contains("element 33 at", Fault(Cube.Vertices, [.. Cube.Faces, [0, 1, 1]]));
        Assert.Contains(
            "inside another",
            Fault([.. Cube.Vertices, .. Cube.Vertices.Select(vertex => 0.5 * vertex + new Vec(0.2, 0.2, 0.2))], twice)
        );
        Assert.Equal(
            2,
            Mend([.. Cube.Vertices, .. Cube.Vertices.Select(vertex => vertex + new Vec(4, 0, 0))], twice).Mesh!.Bodies
        );

        // The projective plane, on six vertices.
        Vec[] points = [.. Enumerable.Range(1, 6).Select(t => new Vec(t, t * t, t * t * t))];
        Assert.Contains(
            "only one side",
            Fault(
                points,
                "012 023 034 045 051 124 235 341 452 513".Split(' ').Select(face => face.Select(digit => digit - '0').ToArray())
            )
        );
    }

    private static SurfaceMender Mend(Vec[] vertices, IEnumerable<int[]> faces) =>
        new(vertices, faces, [.. Enumerable.Range(1, 100).Select(id => (long)id)]);
}
