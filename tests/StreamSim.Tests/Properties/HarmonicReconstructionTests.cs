using System.Numerics;
using System.Text;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation.Exact;
using static StreamSim.Tests.Properties.HarmonicDraw;

namespace StreamSim.Tests.Properties;

/// <summary>The microphones hear two point sources from beyond the surface, so the surface's exact velocity is known.</summary>
public sealed class HarmonicReconstructionTests
{
    public static TheoryData<int> Many => Seeds(12);

    public static TheoryData<int> Few => Seeds(4);

    [Theory]
    [InlineData(20, 0.001, 2.2)]
    [InlineData(32, 0.01, 2.2)]
    [InlineData(64, 0.015, 2.2)]
    [InlineData(80, 0.015, 2.2)]
    [InlineData(80, 0, 2.2)]
    [InlineData(160, 0.03, 2.2)]
    [InlineData(48, 0.005, 2.404825558)]
    [InlineData(48, 0.005, 3.831705970)]
    public void An_even_ring_gives_a_circle_s_velocity_even_at_the_resonances_of_its_inside(int count, double noise, double ka)
    {
        var scene = new Scene(new HarmonicDraw(count, 2), ka, IsOutside: true);
        var (run, misfit) = scene.Recover(null, Even(2, count).Select(direction => 1.2 * direction), noise, elements: 40);
        run.AssertRight(misfit, 0.04);
    }

    [Theory]
    [MemberData(nameof(Many))]
    public void Enough_microphones_give_a_curve_s_velocity(int seed)
    {
        var draw = new HarmonicDraw(seed, 2);
        var (run, misfit) = RandomArray(draw, draw.Whole(40, 120), draw.LogUniform(1e-5, 0.01), draw.Uniform(0.1, 0.25), 4);
        run.AssertWithin(misfit, 0.1);
    }

    [Theory]
    [MemberData(nameof(Many))]
    public void Any_array_round_a_curve_is_right_or_warned_of(int seed)
    {
        var draw = new HarmonicDraw(seed, 2);
        var count = (int)draw.LogUniform(4, 100);
        var (run, misfit) = RandomArray(draw, count, draw.LogUniform(1e-4, 0.3), draw.LogUniform(0.05, 0.6), 6);
        run.AssertRightOrWarned(misfit, 0.2);
        run.AssertWithin(misfit, 1.5);
    }

    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void Any_array_round_a_surface_is_right_or_warned_of(int seed)
    {
        var draw = new HarmonicDraw(seed, 3);
        var count = (int)draw.LogUniform(12, 250);
        var (run, misfit) = RandomArray(draw, count, draw.LogUniform(1e-4, 0.05), draw.Uniform(0.15, 0.4), 3);
        run.AssertRightOrWarned(misfit, 0.2);
        run.AssertWithin(misfit, 1.5);
    }

    [Fact]
    public void Microphones_on_one_side_get_a_warning()
    {
        var scene = new Scene(new HarmonicDraw(1, 2), 4, IsOutside: true);
        var (run, _) = scene.Recover(null, Even(2, 90).Take(30).Select(direction => 1.2 * direction), 0.01, elements: 40);
        Assert.Contains(run.Warnings, warning => warning.Contains("the 30 microphones leave the result uncertain"));
    }

    /// <summary>Directions spread evenly round a circle, or over a sphere on Fibonacci's spiral.</summary>
    private static IEnumerable<Vec> Even(int dimension, int count) =>
        Enumerable
            .Range(0, count)
            .Select(index =>
            {
                var height = dimension == 2 ? 0 : 1 - (2 * index + 1.0) / count;
                var angle = index * Math.PI * (dimension == 2 ? 2.0 / count : 3 - Math.Sqrt(5));
                return Math.Sqrt(1 - height * height) * new Vec(Math.Cos(angle), Math.Sin(angle)) + height * Vec.Unit(2);
            });

    private static (HarmonicRun Run, double Misfit) RandomArray(
        HarmonicDraw draw,
        int count,
        double noise,
        double gap,
        double highestKa
    )
    {
        var scene = new Scene(draw, draw.Uniform(0.3, highestKa), draw.Flip());
        var shape = draw.Whole(0, 2);
        var body = shape == 0 ? null : new HarmonicBody(draw, shape == 1, draw.Dimension == 2 ? 14 : 4, draw.Uniform(0.6, 1));
        var jitter = draw.OneOf(0, 2.0) * Math.Pow(count, -1.0 / (draw.Dimension - 1));
        var microphones = Even(draw.Dimension, count)
            .Select(direction => direction + jitter * draw.Direction())
            .Select(ray => (scene.IsOutside ? 1 + gap : 1 - gap) * (body?.Along(ray) ?? ray / ray.Length));
        return scene.Recover(body, microphones, noise, draw.Dimension == 2 ? 48 : 4);
    }

    private sealed record Scene(HarmonicDraw Draw, double Ka, bool IsOutside)
    {
        /// <param name="body">Null for a circle or a sphere.</param>
        /// <param name="noise">As a share of the root mean square pressure.</param>
        public (HarmonicRun Run, double Misfit) Recover(HarmonicBody? body, IEnumerable<Vec> array, double noise, int elements)
        {
            var space = new FullSpace(Draw.Dimension);
            var sources = Enumerable
                .Range(0, 2)
                .Select(_ => Draw.Direction())
                .Select(ray => (IsOutside ? Draw.Uniform(0.1, 0.5) : Draw.Uniform(1.8, 3)) * (body?.Along(ray) ?? ray))
                .Select(place => (At: place, Strength: new Complex(Draw.Normal(), Draw.Normal())))
                .ToList();
            Vec[] places = [.. array];
            var pressures = Array.ConvertAll(places, place =>
                sources.Select(source => source.Strength * space.Scalar(Ka, place - source.At)).Aggregate(Complex.Add)
            );
            var deviation = noise * Math.Sqrt(pressures.Average(pressure => Math.Pow(pressure.Magnitude, 2)) / 2);
            var table = new StringBuilder(Draw.Dimension == 2 ? "frequency,x,z,re,im\n" : "frequency,x,y,z,re,im\n");
            foreach (var (place, pressure) in places.Zip(pressures))
            {
                var heard = pressure + deviation * new Complex(Draw.Normal(), Draw.Normal());
                var coordinates = Draw.Place(place).ToArray(Draw.Dimension);
                table.AppendJoin(',', [Draw.Hertz(Ka), .. coordinates, heard.Real, heard.Imaginary]).Append('\n');
            }

            var faces = body?.Faces.Where((_, index) => index % (2 * Draw.Dimension - 2) == 0);
            var points = faces?.Select(face => (face.Centre, face.Normal)).ToList()
                ?? [.. Even(Draw.Dimension, 30).Select(direction => (direction, direction))];
            var shape = Draw.Dimension == 2 ? "circle" : "sphere";
            var round = $"{shape} {{ radius = {Draw.Size}, centre = {Draw.At(default)}, elements = {elements} }}";
            var run = new HarmonicRun(
                $"""
                # ka = {Ka:G3}, with {places.Length} microphones {(IsOutside ? "outside" : "inside")} and noise of {noise:G2}
                mesh.{(body is null ? round : "file = body.msh")}
                {Draw.Fluid}
                reconstruction.microphones = array.csv
                {Draw.Receivers(points.Select(point => point.Centre))}
                """,
                [("array.csv", Encoding.UTF8.GetBytes(table.ToString())), .. body is null ? [] : new[] { body.File }]
            );
            Complex Velocity(Vec position)
            {
                var (centre, normal) = points.MinBy(point => (Draw.Place(point.Centre) - position).Length);
                var slope = sources
                    .SelectMany(source =>
                        space.Gradient(Ka, centre - source.At).Select((part, axis) => source.Strength * part * normal[axis])
                    )
                    .Aggregate(Complex.Add);
                return (IsOutside ? 1 : -1) * Complex.ImaginaryOne * slope / (Ka * Draw.Density * Draw.Speed);
            }

            return (run, run.Misfit("vn", Velocity));
        }
    }
}
