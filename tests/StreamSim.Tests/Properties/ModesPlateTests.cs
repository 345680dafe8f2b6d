using System.Numerics;

namespace StreamSim.Tests.Properties;

/// <summary>Rectangular plates, by perturbation, by internal cells and by spectral elements.</summary>
public sealed class ModesPlateTests
{
    private const string Hinged = "simply-supported";

    public static TheoryData<int> Few => ModesDraw.Seeds(3);

    public static TheoryData<int> Many => ModesDraw.Seeds(12);

    [Theory]
    [MemberData(nameof(Many))]
    public void The_perturbation_method_finds_every_Ritz_mode(int seed)
    {
        var draw = new ModesDraw(seed);
        var plate = SeparablePlate.Random(draw, 30, hasRollers: true);
        var run = new ModesRun($"{plate.Text}modes {{ method = perturbation, count = {draw.Whole(1, 15)} }}");
        run.AssertModes(plate.Hertz(), 2e-6, plate.Zeros);
    }

    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void Internal_cells_find_every_Ritz_mode(int seed)
    {
        var draw = new ModesDraw(seed);
        var plate = SeparablePlate.Random(draw, 4, hasRollers: false);
        var run = new ModesRun($"{plate.Text}modes {{ method = internal-cells, count = {draw.Whole(1, 8)} }}");
        run.AssertModes(plate.Hertz(), 0.02, zeros: 0);
    }

    [Theory]
    [MemberData(nameof(Few))]
    public void A_few_cells_give_the_modes_or_a_warning(int seed)
    {
        var draw = new ModesDraw(seed);
        var plate = SeparablePlate.Random(draw, 4, hasRollers: false);
        var cells = $"mesh.box.elements = [{draw.Whole(3, 10)}, {draw.Whole(3, 10)}]\n";
        new ModesRun($"{plate.Text}{cells}modes {{ method = internal-cells, count = {draw.Whole(1, 8)} }}").AssertModesOrWarning(
            plate.Hertz(),
            0.05
        );
    }

    [Theory]
    [MemberData(nameof(Few))]
    public void Spectral_elements_find_every_Ritz_mode_of_a_thin_plate(int seed)
    {
        var draw = new ModesDraw(seed);
        var plate = SeparablePlate.Random(draw, 4, hasRollers: false);
        var loss = seed % 2 == 0 ? draw.Spread(0.001, 0.2) : 0;
        var run = new ModesRun($"{plate.Text}materials.plate.loss-factor = {loss}\nmodes.count = {draw.Whole(1, 8)}");
        run.AssertModes(plate.Hertz().Select(hertz => hertz * Complex.Sqrt(new Complex(1, loss))), 2e-3, zeros: 0);
    }

    /// <summary>Spectral elements have Mindlin's theory, which holds for a thick plate.</summary>
    [Theory]
    [MemberData(nameof(Few))]
    public void A_thick_plate_has_Mindlins_modes_or_a_warning(int seed)
    {
        var draw = new ModesDraw(seed);
        var plate = SeparablePlate.Random(draw, 2, hasRollers: false) with { Sides = [Hinged, Hinged] };
        var text = $"{(plate with { Thickness = plate.Width * draw.Spread(0.02, 0.2) }).Text}modes.count = 4\n";
        new ModesRun(text + "modes.method = perturbation").AssertModesOrWarning(new ModesRun(text).Hertz, 0.051);
    }

    /// <summary>
    /// With ε = exp(−b √(2r² + k²)), the estimate leaves out terms of order ε before any pass, and of order ε² after one or more.
    /// The width is varied to vary ε.
    /// </summary>
    [Theory]
    [InlineData("clamped", "clamped")]
    [InlineData("clamped", "free")]
    [InlineData("free", "free")]
    public void The_passes_take_the_error_from_first_to_second_order(string low, string high)
    {
        var draw = new ModesDraw(low.Length + high.Length);
        var square = SeparablePlate.Random(draw, 1, hasRollers: false) with { Sides = [low, high], Poisson = 0.3 };

        // The lowest mode between two free edges clings to them, and has no estimate.
        var mode = low == "free" ? 1 : 0;
        (double Epsilon, double[] Errors) Measure(double aspect)
        {
            var plate = square with { Width = aspect * square.Length };
            var lambda = plate.Lambdas().ElementAt(mode);
            var epsilon = Math.Exp(-plate.Width * Math.Sqrt(lambda + Math.Pow(Math.PI / plate.Length, 2)));
            var exact = plate.Hertz().ElementAt(mode);
            var errors = Array.ConvertAll([0, 1, 3], passes =>
            {
                var run = new ModesRun($"{plate.Text}modes {{ method = perturbation, passes = {passes}, tolerance = 0.1 }}");
                var error = Math.Abs(run.Hertz[mode] / exact - 1);
                Assert.Equal(error, run["residual"][mode], 1e-10 + 0.01 * error);
                return error;
            });
            return (epsilon, errors);
        }

        var (narrow, wide) = (Measure(1), Measure(1.7));
        double Order(int index) => Math.Log(narrow.Errors[index] / wide.Errors[index]) / Math.Log(narrow.Epsilon / wide.Epsilon);

        // The factor before each power of ε changes with the width too, and that of ε² can pass through zero.
        Assert.InRange(Order(0), 0.9, 1.5);
        Assert.All([Order(1), Order(2)], order => Assert.True(order > 1.8, $"the order is {order}"));
        Assert.All([narrow, wide], each =>
        {
            Assert.InRange(each.Errors[0], 0.01 * each.Epsilon, each.Epsilon);
            Assert.All(each.Errors[1..], error => Assert.InRange(error, 1e-12, 2 * Math.Pow(each.Epsilon, 2)));
        });
    }

    /// <summary>
    /// Between clamped edges the determinant is g₀ + ε g₁, with g₀ = 2r² sin(kb) − 2ks cos(kb) and g₁ = 4ks (Coleman and
    /// McSweeney 2006).
    /// </summary>
    [Theory]
    [MemberData(nameof(Few))]
    public void Each_pass_is_the_closed_forms(int seed)
    {
        var draw = new ModesDraw(seed);
        var plate = SeparablePlate.Random(draw, 1, hasRollers: false) with { Sides = ["clamped", "clamped"] };
        plate = plate with { Width = plate.Length * draw.Between(0.3, 0.8) };
        var r = Math.PI * plate.Width / plate.Length;
        double Rate(double k) => Math.Sqrt(2 * r * r + k * k);
        double Leading(double k) => 2 * r * r * Math.Sin(k) - 2 * k * Rate(k) * Math.Cos(k);
        var first = ModesCavity.Roots(Leading, 3, 6, 3).Single();
        var correction = -4 * first * Rate(first) * 2e-5 / (Leading(first + 1e-5) - Leading(first - 1e-5));
        var wavenumber = first;
        for (var passes = 0; passes <= 4; passes++)
        {
            var run = new ModesRun(
                $"{plate.Text}modes {{ method = perturbation, count = 1, passes = {passes}, tolerance = 0.1 }}"
            );
            run.AssertModes([plate.HertzOf((r * r + wavenumber * wavenumber) / Math.Pow(plate.Width, 2))], 1e-10, zeros: 0);
            wavenumber = first + correction * Math.Exp(-Rate(wavenumber));
        }
    }

    [Fact]
    public void An_estimate_that_is_replaced_is_reported()
    {
        var plate = SeparablePlate.Random(new ModesDraw(1), 1, hasRollers: false) with
        {
            Sides = ["free", "free"],
            Poisson = 0.3,
        };
        var text = $"{plate.Text}modes {{ method = perturbation, count = 3 }}\n";
        var chosen = new ModesRun(text + "modes.passes = 0");
        Assert.Collection(
            chosen.Warnings,
            warning => Assert.Contains("replaces the estimate of modes 2, 3: at passes = 0 the error is up to 1.9e-3", warning),
            warning => Assert.Contains("the exact root is given for mode 1,", warning)
        );
        Assert.All(plate.Hertz().Zip(chosen.Hertz), pair => Assert.Equal(1, pair.First / pair.Second, 1e-8));

        var usual = new ModesRun(text);
        Assert.Empty(usual.Warnings);
        Assert.Contains(usual.Notes, note => note.Contains("the exact root is given for mode 1,"));
    }

    /// <summary>A thin plate whose <c>Ends</c>, a <c>Length</c> apart, are simply supported or on rollers.</summary>
    private sealed record SeparablePlate(double Length, double Width, string[] Ends, string[] Sides, bool IsTurned)
    {
        public double Thickness { get; init; }

        public double Young { get; init; }

        public double Density { get; init; }

        public double Poisson { get; init; }

        public string Text
        {
            get
            {
                var (along, across) = IsTurned ? ('z', 'x') : ('x', 'z');
                return $$"""
                    mesh.box { min = [0, 0], max = {{ModesDraw.List<double>(IsTurned ? [Width, Length] : [Length, Width])}} }
                    materials.plate { type = plate, density = {{Density}}, young = {{Young}}, poisson = {{Poisson}} }
                    materials.plate.thickness = {{Thickness}}
                    boundaries { {{along}}min = {{Ends[0]}}, {{along}}max = {{Ends[1]}} }
                    boundaries { {{across}}min = {{Sides[0]}}, {{across}}max = {{Sides[1]}} }

                    """;
            }
        }

        /// <summary>
        /// Between two rollers the plate moves as a beam, which can shift unless it is held, and turn unless it is guided.
        /// </summary>
        public int Zeros
        {
            get
            {
                var held = Sides.Count(side => side is Hinged or "clamped");
                var guided = Sides.Any(side => side is "roller" or "clamped") ? 1 : 0;
                return Ends.Contains(Hinged) ? 0 : Math.Max(0, 2 - held - guided);
            }
        }

        public static SeparablePlate Random(ModesDraw draw, double mostAspect, bool hasRollers)
        {
            var sizes = draw.Sides(2, mostAspect);
            string[] ends = hasRollers ? [Hinged, "roller"] : [Hinged];
            string[] sides = [.. ends, "clamped", "free"];
            string[] TwoOf(string[] edges) => [draw.OneOf(edges), draw.OneOf(edges)];
            return new(sizes[0], sizes[1], TwoOf(ends), TwoOf(sides), draw.Chance(0.5))
            {
                Thickness = sizes.Min() * draw.Spread(5e-4, 2e-3),
                Young = draw.Spread(1e9, 3e11),
                Density = draw.Spread(500, 9000),
                Poisson = draw.Chance(0.15) ? 0 : draw.Between(-0.5, 0.49),
            };
        }

        public IEnumerable<double> Lambdas() =>
            Enumerable
                .Range(0, 17)
                .Select(n => (n + Ends.Count(end => end == Hinged) / 2.0) * Math.PI / Length)
                .SelectMany(r => ModesRitz.Strip(r, Width, Poisson, Sides[0], Sides[1]))
                .Order();

        public IEnumerable<double> Hertz() => Lambdas().Select(HertzOf);

        public double HertzOf(double lambda) =>
            lambda * Thickness * Math.Sqrt(Young / (12 * (1 - Poisson * Poisson) * Density)) / (2 * Math.PI);
    }
}
