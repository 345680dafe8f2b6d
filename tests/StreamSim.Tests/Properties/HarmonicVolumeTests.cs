using System.Numerics;
using MathNet.Numerics.RootFinding;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation;
using StreamSim.Validation.Exact;
using static StreamSim.Tests.Properties.HarmonicDraw;

namespace StreamSim.Tests.Properties;

/// <summary>The methods that take a volume mesh, against exact fields. Boxes are left to size their own elements.</summary>
public sealed class HarmonicVolumeTests
{
    private static readonly Complex I = Complex.ImaginaryOne;
    private static readonly string[] Motion = ["ux", "uy", "uz"];
    private static readonly string[] SolidMethods = ["spectral-elements", "hdg", "dg", "ipdg"];

    public static TheoryData<int> Many => Seeds(12);

    public static TheoryData<int> Some => Seeds(8);

    public static TheoryData<int> Few => Seeds(4);

    [Theory]
    [MemberData(nameof(Many))]
    public void A_piston_drives_the_standing_wave_of_a_lossy_duct(int seed)
    {
        var draw = new HarmonicDraw(seed, 1 + seed % 3);
        var method = draw.Dimension == 2 && draw.Flip() ? "boundary-elements" : "spectral-elements";
        var corner = draw.Each(() => draw.Uniform(0.1, 0.3)).With(0, 1);
        var kl = draw.LogUniform(0.01, 25);
        var quality = draw.LogUniform(10, 1000);
        var impedance = draw.LogUniform(0.1, 10);
        var run = new HarmonicRun(
            $$"""
            harmonic { method = {{method}}, frequencies = {{draw.Hertz(kl)}} }
            {{draw.Box(corner)}}
            {{draw.Fluid}}
            materials.fluid { qp = {{quality}}, reference-frequency = {{draw.Hertz(3)}} }
            boundaries { default = rigid, xmin.type = velocity }
            boundaries.xmax { type = impedance, impedance = {{impedance * draw.Density * draw.Speed}} }
            {{draw.Receivers(Enumerable.Range(0, 6).Select(_ => draw.Within(corner, 0.01)))}}
            """
        );

        // Kjartansson's speed of constant Q, as a share of the phase speed at the reference frequency.
        var speed = Math.Cos(Math.Atan(1 / quality) / 2) * Complex.Pow(I * kl / 3, Math.Atan(1 / quality) / Math.PI);
        var k = kl / speed;
        var echo = (impedance - speed) / (impedance + speed) * Complex.Exp(-2 * I * k);
        Complex Pressure(double x) =>
            draw.Density * draw.Speed * speed * (Complex.Exp(-I * k * x) + echo * Complex.Exp(I * k * x)) / (1 - echo);
        run.AssertRight(run.Misfit("p", at => Pressure((at - draw.Origin).X / draw.Size)), 0.01);
    }

    [Theory]
    [MemberData(nameof(Some))]
    public void A_source_in_a_fluid_with_a_pml_has_the_field_of_free_space(int seed)
    {
        var draw = new HarmonicDraw(seed, 2);
        var kl = draw.LogUniform(0.3, 30);
        var (text, source) = OpenBox(draw, kl);
        var run = new HarmonicRun($"{text}\n{draw.Fluid}\nsources.s.type = monopole");
        run.AssertRightOrWarned(run.Misfit("p", at => new FullSpace(2).Scalar(kl / draw.Size, at - source)), 0.02);
    }

    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void A_force_in_a_solid_with_a_pml_has_the_field_of_free_space(int seed)
    {
        var draw = new HarmonicDraw(seed, 2);
        var kl = draw.LogUniform(0.5, 15);
        var (text, source) = OpenBox(draw, kl);
        var vp = draw.Speed * draw.Uniform(1.5, 3);
        var direction = draw.Direction();
        var run = new HarmonicRun($"{text}\n{Solid(draw, vp)}\nsources.s {{ type = force, direction = {draw.List(direction)} }}");
        var omega = kl * draw.Speed / draw.Size;
        Complex[] Exact(Vec at) => new FullSpace(2).Force(omega, draw.Density, vp, draw.Speed, direction, at - source);
        run.AssertRightOrWarned(run.Misfit(Motion, (at, axis) => Exact(at)[axis]), 0.02);
    }

    [Theory]
    [MemberData(nameof(Many))]
    public void A_plane_wave_crosses_a_box_of_solid(int seed) =>
        PlaneWave(new HarmonicDraw(seed, 2), SolidMethods[seed % 4], cells: null);

    [Theory]
    [MemberData(nameof(Many))]
    public void A_plane_wave_crosses_uneven_triangles(int seed) =>
        PlaneWave(new HarmonicDraw(seed, 2), SolidMethods[seed % 4], cells: 3);

    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void A_plane_wave_crosses_uneven_tetrahedra(int seed) =>
        PlaneWave(new HarmonicDraw(seed, 3), SolidMethods[seed % 2], cells: 2);

    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void Triangles_and_spectral_elements_agree_on_a_force_in_two_lossy_layers(int seed)
    {
        var draw = new HarmonicDraw(seed, 2);
        var corner = new Vec(1, draw.Uniform(0.5, 1));
        var source = draw.Within(corner, 0.15);
        var kl = draw.LogUniform(0.3, 8);
        var losses = $"qp = {draw.LogUniform(10, 50)}, qs = {draw.LogUniform(5, 20)}, reference-frequency = {draw.Hertz(kl)}";
        var stiffer = draw.Speed * draw.LogUniform(1, 4);
        var text = $$"""
            harmonic.frequencies = {{draw.Hertz(kl)}}
            {{draw.Box(corner)}}
            {{Solid(draw, draw.Speed * draw.Uniform(1.5, 4))}}
            materials.solid { {{losses}} }
            materials.base { type = elastic, density = {{2 * draw.Density}}, vp = {{2 * stiffer}}, vs = {{stiffer}}, {{losses}} }
            materials.base.region.zmax = {{draw.Place(draw.Uniform(0.3, 0.7) * corner).Y}}
            boundaries { default = absorbing, zmax = free }
            sources.s { type = force, position = {{draw.At(source)}}, direction = {{draw.List(draw.Direction())}} }
            {{draw.Receivers(AwayFrom(draw, corner, source))}}
            """;
        var run = new HarmonicRun($"{text}\nharmonic.method = {SolidMethods[1 + seed % 3]}");
        var spectral = new HarmonicRun($"{text}\nmesh.degree = 6\naccuracy = 1e-6");
        run.AssertRightOrWarned(Sounding.Misfit(spectral.Values(Motion), run.Values(Motion)), 0.02);
    }

    /// <summary>The error of phase grows with distance, so a mesh that resolves each wave may still be too coarse.</summary>
    [Theory]
    [MemberData(nameof(Many))]
    public void A_mesh_that_the_case_gives_is_fine_enough_or_warned_of(int seed)
    {
        var draw = new HarmonicDraw(seed, 2);
        var degree = draw.Whole(1, 4);
        var elements = (int)draw.LogUniform(3, 60);
        var corner = new Vec(1, 1.0 / elements);
        var kl = 2 * Math.PI * elements * degree * degree / 16 * draw.LogUniform(0.25, 1.2);
        var ratio = draw.Uniform(1.5, 2);
        var run = new HarmonicRun(
            $$"""
            harmonic { method = {{SolidMethods[seed % 4]}}, frequencies = {{draw.Hertz(kl)}} }
            {{draw.Box(corner)}}
            mesh { degree = {{degree}}, box.elements = [{{elements}}, 1] }
            materials.solid { type = anisotropic, density = {{draw.Density}} }
            materials.solid.stiffness { c11 = {{Modulus(1)}}, c22 = {{Modulus(1)}}, c33 = {{Modulus(ratio)}} }
            materials.solid.stiffness { c44 = {{Modulus(1)}}, c55 = {{Modulus(1)}}, c66 = {{Modulus(1)}} }
            boundaries { xmin.type = pressure, xmax = absorbing }
            {{draw.Receivers(Enumerable.Range(0, 8).Select(_ => draw.Within(corner, 0.01)))}}
            """
        );

        // With no coupling between the axes, a free strip carries a plane wave along its length.
        double Modulus(double speed) => draw.Density * Math.Pow(speed * draw.Speed, 2);
        var k = kl / draw.Size;
        run.AssertRightOrWarned(run.Misfit("ux", at => Complex.Exp(-I * k * (at - draw.Origin).X) / (I * k * Modulus(1))), 0.1);
    }

    /// <summary>Each Love wave adds U(z) U(z₀) exp(−ik|x|) / (2ik ∫ μ U² dz) to the response to a line force.</summary>
    [Theory]
    [MemberData(nameof(Some))]
    public void A_modal_sum_has_every_Love_wave_of_a_layer_on_a_half_space(int seed)
    {
        var draw = new HarmonicDraw(seed, 2);
        var faster = draw.Uniform(1.1, 3);
        var denser = draw.Uniform(0.8, 2);
        var kh = draw.LogUniform(0.5, 25);
        var sourceDepth = draw.Uniform(0, 1);
        Vec Far() => new(draw.OneOf(-1, 1) * draw.Uniform(20, 29), -draw.Uniform(0, 1));
        var run = new HarmonicRun(
            $$"""
            harmonic { method = modal-sum, frequencies = {{draw.Hertz(kh)}} }
            motion = antiplane
            mesh.box { min = {{draw.At(new Vec(-30, -2))}}, max = {{draw.At(new Vec(30, 0))}} }
            materials.base { type = elastic, density = {{denser * draw.Density}}, vs = {{faster * draw.Speed}} }
            materials.layer { type = elastic, density = {{draw.Density}}, vs = {{draw.Speed}} }
            materials.layer.region.zmin = {{draw.Place(new Vec(0, -1)).Y}}
            boundaries { default = absorbing, zmax = free }
            sources.s { type = force, position = {{draw.At(new Vec(0, -sourceDepth))}} }
            {{draw.Receivers(Enumerable.Range(0, 6).Select(_ => Far()))}}
            """
        );

        // In the layer U = cos(q z), and below it U decays at the rate γ, with q tan q = γ times the ratio of the moduli.
        var stiffer = denser * faster * faster;
        var highest = kh * Math.Sqrt(1 - 1 / (faster * faster));
        double Decay(double q) => Math.Sqrt(Math.Max(0, highest * highest - q * q));
        var roots = Enumerable
            .Range(0, (int)(highest / Math.PI) + 1)
            .Select(n => Bisection.FindRoot(q => q - n * Math.PI - Math.Atan2(stiffer * Decay(q), q), 0, highest, 1e-11, 200))
            .ToList();
        Complex Wave(double q, Vec at)
        {
            var k = Math.Sqrt(kh * kh - q * q);
            var energy = 0.5 + Math.Sin(2 * q) / (4 * q) + stiffer * Math.Pow(Math.Cos(q), 2) / (2 * Decay(q));
            var modulus = draw.Density * draw.Speed * draw.Speed;
            var shapes = Math.Cos(q * at.Y) * Math.Cos(q * sourceDepth);
            return shapes * Complex.Exp(-I * k * Math.Abs(at.X)) / (2 * I * k * modulus * energy);
        }

        Complex Sum(Vec at) => roots.Select(q => Wave(q, (at - draw.Origin) / draw.Size)).Aggregate(Complex.Add);
        run.AssertRight(run.Misfit("uy", Sum), 0.005);
    }

    /// <summary>The Rayleigh pole of Lamb's problem, for a vertical line force and vertical motion on the surface.</summary>
    [Theory]
    [MemberData(nameof(Few))]
    public void A_modal_sum_has_the_Rayleigh_wave_of_a_half_space(int seed)
    {
        var draw = new HarmonicDraw(seed, 2);
        var ratio = draw.Uniform(1.45, 5);
        var ks = draw.LogUniform(1, 30);
        var run = new HarmonicRun(
            $$"""
            harmonic { method = modal-sum, frequencies = {{draw.Hertz(ks)}} }
            mesh.box { min = {{draw.At(new Vec(-30, -1))}}, max = {{draw.At(new Vec(30, 0))}} }
            {{Solid(draw, ratio * draw.Speed)}}
            boundaries { default = absorbing, zmax = free }
            sources.s { type = force, position = {{draw.At(default)}}, direction = [0, 1] }
            {{draw.Receivers([new Vec(draw.Uniform(20, 29), 0), new Vec(-draw.Uniform(20, 29), 0)])}}
            """
        );
        double Compression(double k) => Math.Sqrt(k * k - 1 / (ratio * ratio));
        double Rayleigh(double k) => Math.Pow(2 * k * k - 1, 2) - 4 * k * k * Compression(k) * Math.Sqrt(k * k - 1);
        var root = Bisection.FindRoot(Rayleigh, 1, 1.5, 1e-12, 200);
        var slope = (Rayleigh(root + 1e-6) - Rayleigh(root - 1e-6)) / 2e-6;
        var amplitude = I * Compression(root) / (slope * draw.Density * draw.Speed * draw.Speed);
        Complex Wave(Vec at) => amplitude * Complex.Exp(-I * root * ks * Math.Abs((at - draw.Origin).X) / draw.Size);
        run.AssertRight(run.Misfit("uz", Wave), 0.005);
    }

    private static string Solid(HarmonicDraw draw, double vp) =>
        $"materials.solid {{ type = elastic, density = {draw.Density}, vp = {vp}, vs = {draw.Speed} }}";

    private static IEnumerable<Vec> AwayFrom(HarmonicDraw draw, Vec corner, Vec source) =>
        Enumerable.Range(0, 1000).Select(_ => draw.Within(corner, 0.02)).Where(place => (place - source).Length > 0.3).Take(6);

    private static (string Text, Vec Source) OpenBox(HarmonicDraw draw, double kl)
    {
        var corner = new Vec(1, draw.Uniform(0.4, 1));
        var source = draw.Within(corner, 0.1);
        var text = $"""
            harmonic.frequencies = {draw.Hertz(kl)}
            {draw.Box(corner)}
            boundaries.default = pml
            sources.s.position = {draw.At(source)}
            {draw.Receivers(AwayFrom(draw, corner, source))}
            """;
        return (text, draw.Place(source));
    }

    /// <param name="cells">Along each side of a mesh file of simplices with shaken vertices; null for a box.</param>
    private static void PlaneWave(HarmonicDraw draw, string method, int? cells)
    {
        var corner = draw.Each(() => draw.Uniform(0.4, 1));
        var ks = draw.LogUniform(0.02, cells is null ? 12 : 2 * cells.Value);
        var ratio = draw.LogUniform(1.45, 8);
        var direction = draw.Direction();
        var isShear = draw.Dimension == 2 && draw.Flip();
        var mesh = cells is null ? draw.Box(corner) : $"mesh {{ file = cells.msh, degree = {6 - draw.Dimension} }}";
        var run = new HarmonicRun(
            $$"""
            harmonic { method = {{method}}, frequencies = {{draw.Hertz(ks)}} }
            {{mesh}}
            {{Solid(draw, ratio * draw.Speed)}}
            boundaries.default = absorbing
            sources.s { type = plane-wave, wave = {{(isShear ? "sv" : "p")}}, direction = {{draw.List(direction)}} }
            {{draw.Receivers(Enumerable.Range(0, 8).Select(_ => draw.Within(corner, 0.01)))}}
            """,
            cells is null ? [] : [Simplices(draw, corner, cells.Value)]
        );
        var polarisation = isShear ? new Vec(direction.Y, -direction.X) : direction;
        var k = ks / draw.Size / (isShear ? 1 : ratio);
        run.AssertRight(run.Misfit(Motion, (at, axis) => polarisation[axis] * Complex.Exp(-I * k * direction.Dot(at))), 0.01);
    }

    private static (string Name, byte[] Contents) Simplices(HarmonicDraw draw, Vec corner, int cells)
    {
        var cube = SampleMeshes.Cube(draw.Dimension, cells, 1);
        double Shaken(double share) => share is > 0.01 and < 0.99 ? share + draw.Uniform(-0.2, 0.2) / cells : share;
        var nodes = cube.Vertices.Select(at =>
            draw.Place(new Vec(corner.X * Shaken(at.X), corner.Y * Shaken(at.Y), corner.Z * Shaken(at.Z)))
        );
        return HarmonicBody.Gmsh([.. nodes], [.. SampleMeshes.Simplices(cube)], draw.Dimension, "cells.msh");
    }
}
