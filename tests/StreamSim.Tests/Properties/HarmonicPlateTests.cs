using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation;
using static StreamSim.Tests.Properties.HarmonicDraw;

namespace StreamSim.Tests.Properties;

/// <summary>Complex rays on random rectangular plates.</summary>
public sealed class HarmonicPlateTests
{
    public static TheoryData<int> Some => Seeds(6);

    public static TheoryData<int> Few => Seeds(3);

    [Theory]
    [MemberData(nameof(Some))]
    public void A_supported_plate_has_the_response_of_Levy_s_series(int seed)
    {
        var plate = new RandomPlate(new HarmonicDraw(seed, 2));
        var kl = plate.Draw.LogUniform(0.5, 50);
        var cut = plate.Draw.Whole(1, 3) == 1 ? "mesh.box.elements = [2, 1]" : "";
        var run = new HarmonicRun($"{plate.Text}\nharmonic.frequencies = {plate.Hertz(kl)}\n{cut}");
        run.AssertRightOrWarned(run.Misfit("uy", at => plate.Levy(kl, (at - plate.Draw.Origin) / plate.Draw.Size)), 0.01);
    }

    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void A_narrow_plate_under_long_waves_is_right_or_warned_of(int seed)
    {
        var plate = new RandomPlate(new HarmonicDraw(seed, 2), widest: 0.2);
        var kl = plate.Draw.LogUniform(0.1, 10);
        var run = new HarmonicRun($"{plate.Text}\nharmonic.frequencies = {plate.Hertz(kl)}");
        run.AssertRightOrWarned(run.Misfit("uy", at => plate.Levy(kl, (at - plate.Draw.Origin) / plate.Draw.Size)), 0.02);
    }

    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void Clamped_and_free_edges_act_as_on_thin_spectral_plates(int seed)
    {
        var plate = new RandomPlate(new HarmonicDraw(seed, 2), leastLoss: 0.05);
        string Edge() => plate.Draw.OneOf("clamped", "free");
        var text = $$"""
            {{plate.Text}}
            harmonic.frequencies = {{plate.Hertz(plate.Draw.LogUniform(1, 14))}}
            boundaries { xmin = clamped, xmax = {{Edge()}}, zmin = {{Edge()}}, zmax = {{Edge()}} }
            """;
        var run = new HarmonicRun(text);
        const string Spectral = "harmonic.method = spectral-elements\nmesh { box.elements = [7, 6], degree = 7 }";
        var spectral = new HarmonicRun($"{text}\n{Spectral}");
        run.AssertRightOrWarned(Sounding.Misfit(spectral.Values("uy"), run.Values("uy")), 0.02);
    }

    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void Any_band_gives_the_direct_responses(int seed)
    {
        var plate = new RandomPlate(new HarmonicDraw(seed, 2));
        var lowest = plate.Hertz(plate.Draw.LogUniform(2, 20));
        var width = lowest * plate.Draw.LogUniform(0.0005, 0.3);
        var text = $"{plate.Text}\nharmonic.frequencies {{ from = {lowest}, to = {lowest + width}, count = 16 }}";
        var band = width * plate.Draw.LogUniform(0.4, 5);
        var run = new HarmonicRun($"{text}\nrays {{ band = {band}, order = {plate.Draw.Whole(0, 5)} }}");
        var direct = new HarmonicRun(text);
        run.AssertWithin(Sounding.Misfit(direct.Values("uy"), run.Values("uy")), 0.002);
        run.AssertWithin(Sounding.Misfit(direct.Values("mean"), run.Values("mean")), 0.002);
    }

    private sealed class RandomPlate
    {
        private readonly Vec corner;
        private readonly Vec force;
        private readonly double rigidity;
        private readonly double inertia;
        private readonly double loss;

        public RandomPlate(HarmonicDraw draw, double leastLoss = 0.002, double widest = 1)
        {
            Draw = draw;
            corner = new Vec(1, widest * draw.LogUniform(0.15, 1));
            force = draw.Within(corner, 0.03);
            force = draw.Flip() ? force : force with { X = draw.LogUniform(0.005, 0.1) };
            loss = draw.LogUniform(leastLoss, 0.2);
            var thickness = draw.Size * draw.LogUniform(2e-4, 5e-4);
            var young = draw.Density * draw.Speed * draw.Speed;
            var poisson = draw.Uniform(0, 0.45);
            rigidity = young * Math.Pow(thickness, 3) / (12 * (1 - poisson * poisson));
            inertia = draw.Density * thickness;
            Text = $$"""
                harmonic.method = complex-rays
                {{draw.Box(corner)}}
                materials.plate { type = plate, thickness = {{thickness}}, density = {{draw.Density}} }
                materials.plate { young = {{young}}, poisson = {{poisson}}, loss-factor = {{loss}} }
                boundaries.default = simply-supported
                sources.s { type = force, position = {{draw.At(force)}} }
                {{draw.Receivers(Enumerable.Range(0, 8).Select(_ => draw.Within(corner, 0.02)))}}
                """;
        }

        public HarmonicDraw Draw { get; }

        public string Text { get; }

        /// <summary>The frequency at which the bending wavenumber times the plate's length has some value.</summary>
        public double Hertz(double kl) => Math.Pow(kl / Draw.Size, 2) * Math.Sqrt(rigidity / inertia) / (2 * Math.PI);

        /// <summary>
        /// A sine series along x. Across it, 1 / (∇⁴ − k⁴) is the difference of two strings' Green's functions.
        /// </summary>
        public Complex Levy(double kl, Vec at)
        {
            var low = Math.Min(at.Y, force.Y);
            var high = Math.Max(at.Y, force.Y);
            Complex Across(Complex squared)
            {
                var decay = Complex.Sqrt(squared);
                Complex Mirrored(double distance) => 1 - Complex.Exp(-2 * decay * distance);
                var ends = Mirrored(low) * Mirrored(corner.Y - high) / Mirrored(corner.Y);
                return ends * Complex.Exp(-decay * (high - low)) / (2 * decay);
            }

            var stiffening = new Complex(1, loss);
            var k2 = kl * kl / Complex.Sqrt(stiffening);
            var sum = Complex.Zero;
            for (var m = 1; m <= 1000; m++)
            {
                var along = Math.Pow(m * Math.PI, 2);
                sum += double.SinPi(m * at.X) * double.SinPi(m * force.X) * (Across(along - k2) - Across(along + k2)) / k2;
            }

            return sum * Draw.Size * Draw.Size / (rigidity * stiffening);
        }
    }
}
