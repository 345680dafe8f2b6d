using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation;
using StreamSim.Validation.Exact;
using static StreamSim.Tests.Properties.HarmonicDraw;

namespace StreamSim.Tests.Properties;

/// <summary>Boundary elements, superposition and shape sensitivities, on random bodies.</summary>
public sealed class HarmonicSurfaceTests
{
    private static readonly Complex I = Complex.ImaginaryOne;

    public static TheoryData<int> Many => Seeds(10);

    public static TheoryData<int> Few => Seeds(4);

    public static TheoryData<int> Two => Seeds(2);

    [Theory]
    [MemberData(nameof(Many))]
    public void A_circle_scatters_a_line_source_as_its_series_says(int seed)
    {
        var draw = new HarmonicDraw(seed, 2);
        var ka = draw.LogUniform(0.003, 12);
        var source = (1 + draw.LogUniform(0.005, 20)) * draw.Direction();
        var (wall, admittance) = Wall(draw);
        var run = new HarmonicRun(
            $$"""
            harmonic { method = {{MethodOf(seed)}}, frequencies = {{draw.Hertz(ka)}}, field = scattered }
            mesh.circle { radius = {{draw.Size}}, centre = {{draw.At(default)}} }
            {{draw.Fluid}}
            boundaries.default = {{wall}}
            sources.s { type = monopole, position = {{draw.At(source)}} }
            {{draw.Receivers(Around(draw, 1.2, 50))}}
            """
        );
        Complex Series(Vec position)
        {
            var at = (position - draw.Origin) / draw.Size;
            var angle = Math.Atan2(at.Y, at.X) - Math.Atan2(source.Y, source.X);
            var sum = Complex.Zero;
            for (var n = 0; n < ka + 45; n++)
            {
                // The wall has ∂p/∂r = i k β p, where β is its admittance over the fluid's.
                var hankel = Radiators.Hankel(n, ka);
                var slope = n / ka * hankel - Radiators.Hankel(n + 1, ka);
                var incident = (slope.Real - I * admittance * hankel.Real) * Radiators.Hankel(n, ka * source.Length);
                var outgoing = Radiators.Hankel(n, ka * at.Length) / (slope - I * admittance * hankel);
                sum -= (n == 0 ? 1 : 2) * Math.Cos(n * angle) * incident * outgoing;
            }

            return sum / (4 * I);
        }

        run.AssertRightOrWarned(run.Misfit("p", Series), 0.01);
    }

    [Theory]
    [MemberData(nameof(Two))]
    [Trait("Duration", "Long")]
    public void A_sphere_scatters_a_plane_wave_as_its_series_says(int seed)
    {
        var draw = new HarmonicDraw(seed, 3);
        var ka = draw.LogUniform(0.02, 5);
        var direction = draw.Direction();
        var run = new HarmonicRun(
            $$"""
            harmonic { method = {{MethodOf(seed)}}, frequencies = {{draw.Hertz(ka)}}, field = scattered }
            mesh.sphere { radius = {{draw.Size}}, centre = {{draw.At(default)}} }
            {{draw.Fluid}}
            boundaries.default = rigid
            sources.s { type = plane-wave, direction = {{draw.List(direction)}} }
            {{draw.Receivers(Around(draw, 1.01, 100))}}
            """
        );
        var phaseAtCentre = Complex.Exp(-I * ka * direction.Dot(draw.Origin) / draw.Size);
        Complex Series(Vec at) => phaseAtCentre * Radiators.RigidSphere(ka, at.Length, at.Dot(direction) / at.Length);
        run.AssertRight(run.Misfit("p", position => Series((position - draw.Origin) / draw.Size)), 0.01);
    }

    [Theory]
    [MemberData(nameof(Many))]
    public void A_polygon_that_moves_as_a_source_s_field_does_radiates_that_field(int seed) =>
        RadiatesItsSource(new HarmonicDraw(seed, 2), MethodOf(seed), divisions: 20, highestKa: 5, tolerance: 0.01);

    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void A_polyhedron_that_moves_as_a_source_s_field_does_radiates_that_field(int seed) =>
        RadiatesItsSource(new HarmonicDraw(seed, 3), MethodOf(seed), divisions: 4, highestKa: 1.5, tolerance: 0.03);

    [Theory]
    [MemberData(nameof(Many))]
    public void Superposition_agrees_with_boundary_elements_on_polygons(int seed)
    {
        var draw = new HarmonicDraw(seed, 2);
        MethodsAgree(draw, new HarmonicBody(draw, draw.Flip(), draw.Whole(4, 16), draw.LogUniform(0.05, 1)), highestKa: 5);
    }

    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void Superposition_agrees_with_boundary_elements_on_polyhedra(int seed)
    {
        var draw = new HarmonicDraw(seed, 3);
        MethodsAgree(draw, new HarmonicBody(draw, seed % 3 == 0, draw.Whole(3, 4), draw.Uniform(0.3, 1)), highestKa: 2.2);
    }

    [Theory]
    [InlineData(2, 12)]
    [InlineData(3, 4)]
    [Trait("Duration", "Long")]
    public void A_stout_faceted_body_needs_no_boundary_elements(int dimension, int divisions)
    {
        var draw = new HarmonicDraw(1, dimension);
        var body = new HarmonicBody(draw, isBlock: false, divisions, thinnest: 0.9);
        var text = Scattering(draw, 1.4, "rigid", Around(draw, 4, 10));
        var run = new HarmonicRun($"{text}\nharmonic.method = superposition", body.File);
        run.AssertRight(Sounding.Misfit(new HarmonicRun(text, body.File).Values("p"), run.Values("p")), 0.01);
    }

    /// <summary>A thin body has no irregular frequency this low, so the plain equations are a reference.</summary>
    [Theory]
    [MemberData(nameof(Few))]
    public void The_null_field_points_stay_inside_a_thin_body(int seed)
    {
        var draw = new HarmonicDraw(seed, 2);
        var body = new HarmonicBody(draw, isBlock: true, draw.Whole(3, 8), draw.LogUniform(0.0005, 0.005));
        var text = Scattering(draw, draw.Uniform(0.5, 3), "free", Around(draw, 2, 10));
        var run = new HarmonicRun(text, body.File);
        var plain = new HarmonicRun($"{text}\nbem.null-field = false", body.File);
        run.AssertRight(Sounding.Misfit(plain.Values("p"), run.Values("p")), 0.01);
    }

    [Theory]
    [MemberData(nameof(Many))]
    public void A_sensitivity_is_the_slope_of_the_response(int seed)
    {
        const double Step = 1e-4;
        var draw = new HarmonicDraw(seed, 2);
        var body = new HarmonicBody(draw, draw.Flip(), draw.Whole(3, 6));
        var shift = draw.Each(draw.Normal);
        var stretch = draw.Each(draw.Normal);
        Vec Moved(Vec node, double step) => node + step * (shift + new Vec(stretch.X * node.X, stretch.Y * node.Y));
        var text = Scattering(draw, draw.LogUniform(0.1, 4), Wall(draw).Text, Around(draw, 1.5, 10));
        var parameter = draw.Flip()
            ? $"shift = {draw.List(shift)}, stretch = {draw.List(stretch / draw.Size)}, centre = {draw.At(default)}"
            : $"file = moved.msh, step = {0.01 * draw.Size}";
        var moved = body.Moved(node => Moved(node, 0.01), "moved.msh");
        var run = new HarmonicRun($"{text}\nsensitivities.a {{ {parameter} }}", body.File, moved);
        Complex[] After(double step) => new HarmonicRun(text, body.Moved(node => Moved(node, step), "body.msh")).Values("p");
        var slopes = After(Step).Zip(After(-Step), (ahead, behind) => (ahead - behind) / (2 * Step * draw.Size));
        run.AssertRight(Sounding.Misfit(slopes, run.Values("dp/da")), 0.005);
    }

    [Theory]
    [MemberData(nameof(Two))]
    [Trait("Duration", "Long")]
    public void A_pulsating_sphere_has_its_exact_power_and_sensitivity(int seed)
    {
        var draw = new HarmonicDraw(seed, 3);
        var ka = draw.LogUniform(0.02, 4);
        var run = new HarmonicRun(
            $$"""
            harmonic { method = boundary-elements, frequencies = {{draw.Hertz(ka)}}, power = true }
            mesh.sphere { radius = {{draw.Size}}, centre = {{draw.At(default)}} }
            bem.degree = 2
            {{draw.Fluid}}
            boundaries.default.type = velocity
            sensitivities.radius { stretch = {{draw.List(new Vec(1, 1, 1) / draw.Size)}}, centre = {{draw.At(default)}} }
            {{draw.Receivers(Around(draw, 1.05, 100))}}
            """
        );
        Complex Pressure(double distance) => draw.Density * draw.Speed * Radiators.PulsatingSphere(ka, 1, distance);
        var logarithmicSlope = (2 + I * ka - I * ka / (1 + I * ka)) / draw.Size;
        run.AssertRight(run.Misfit("power", _ => 2 * Math.PI * draw.Size * draw.Size * Pressure(1)), 0.005);
        Complex Slope(Vec at) => logarithmicSlope * Pressure((at - draw.Origin).Length / draw.Size);
        run.AssertRight(run.Misfit("dp/dradius", Slope), 0.005);
    }

    private static string MethodOf(int seed) => seed % 2 == 0 ? "boundary-elements" : "superposition";

    private static Vec[] Around(HarmonicDraw draw, double nearest, double farthest) =>
        [.. Enumerable.Range(0, 6).Select(_ => draw.LogUniform(nearest, farthest) * draw.Direction())];

    /// <summary>A wall's condition, and its admittance over the fluid's.</summary>
    private static (string Text, double Admittance) Wall(HarmonicDraw draw)
    {
        var admittance = draw.LogUniform(0.05, 20);
        var impedance = $"{{ type = impedance, impedance = {draw.Density * draw.Speed / admittance} }}";
        return draw.OneOf(("rigid", 0.0), ("free", 1e15), (impedance, admittance));
    }

    private static string Scattering(HarmonicDraw draw, double ka, string wall, Vec[] receivers) =>
        $$"""
            harmonic { method = boundary-elements, frequencies = {{draw.Hertz(ka)}}, field = scattered }
            mesh.file = body.msh
            {{draw.Fluid}}
            boundaries.default = {{wall}}
            sources.s { type = plane-wave, direction = {{draw.List(draw.Direction())}} }
            {{draw.Receivers(receivers)}}
            """;

    private static void MethodsAgree(HarmonicDraw draw, HarmonicBody body, double highestKa)
    {
        var nearest = draw.OneOf(1.02, 2, 4);
        Vec[] receivers = [.. Enumerable.Range(0, 6).Select(_ => nearest * draw.Uniform(1.05, 2) * body.Along(draw.Direction()))];
        var text = Scattering(draw, draw.LogUniform(0.05, highestKa), Wall(draw).Text, receivers);
        var run = new HarmonicRun($"{text}\nharmonic.method = superposition", body.File);
        run.AssertWithin(Sounding.Misfit(new HarmonicRun(text, body.File).Values("p"), run.Values("p")), 0.02);
    }

    /// <summary>Each face is a piston with the mean normal velocity of the field of a source inside the body.</summary>
    private static void RadiatesItsSource(HarmonicDraw draw, string method, int divisions, double highestKa, double tolerance)
    {
        var body = new HarmonicBody(draw, draw.Flip(), divisions, draw.Uniform(0.6, 1));
        var ka = draw.LogUniform(0.05, highestKa);
        var source = 0.15 * draw.Direction();
        var space = new FullSpace(draw.Dimension);
        var pistons = body.Faces.Select(
            (face, index) =>
            {
                // These points are Gauss's rule on a segment or a triangle.
                var reach = draw.Dimension == 2 ? 1 / Math.Sqrt(3) : 0.5;
                var slope = face
                    .Corners.Select(corner => space.Gradient(ka, face.Centre + reach * (corner - face.Centre) - source))
                    .SelectMany(gradient => gradient.Select((component, axis) => component * face.Normal[axis]))
                    .Aggregate(Complex.Add);
                var velocity = I * slope / (draw.Dimension * ka * draw.Density * draw.Speed);
                var phase = double.RadiansToDegrees(velocity.Phase);
                return $"boundaries.{index + 1} {{ type = velocity, amplitude = {velocity.Magnitude}, phase = {phase} }}";
            }
        );
        var run = new HarmonicRun(
            $$"""
            harmonic { method = {{method}}, frequencies = {{draw.Hertz(ka)}} }
            mesh.file = body.msh
            {{draw.Fluid}}
            {{string.Join('\n', pistons)}}
            {{draw.Receivers(Around(draw, 2, 30))}}
            """,
            body.File
        );
        run.AssertWithin(run.Misfit("p", at => space.Scalar(ka, (at - draw.Origin) / draw.Size - source)), tolerance);
    }
}
