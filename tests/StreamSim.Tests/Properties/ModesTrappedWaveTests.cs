using System.Numerics;
using System.Text;
using MathNet.Numerics;
using StreamSim.Validation;

namespace StreamSim.Tests.Properties;

public sealed class ModesTrappedWaveTests
{
    public static TheoryData<int> Few => ModesDraw.Seeds(4);

    public static TheoryData<int> Many => ModesDraw.Seeds(16);

    [Theory]
    [MemberData(nameof(Many))]
    public void A_stack_has_the_propagators_waves_at_each_frequency(int seed)
    {
        var draw = new ModesDraw(seed);
        var stack = Stack(draw);
        var hertz = Enumerable.Range(0, 3).Select(_ => draw.Spread(0.2, 3) * stack.Slowest / stack.Height).Order().ToList();
        hertz.Add(hertz[^1] + 2 * stack.Slowest / stack.Layers.MinBy(layer => layer.Vs)!.Thickness);
        var text = $"{stack.Text}modes.frequencies = {ModesDraw.List(hertz)}\n";
        var run = new ModesRun(text + "modes.count = 1000");
        run.Require(run.IsComplete && run.Warnings.Count == 0, "the run is not clean");
        foreach (var frequency in hertz)
        {
            var speeds = Rows(run, "frequency", frequency).ConvertAll(row => run["phase_speed"][row]);
            AssertRoots(run, speeds, speed => stack.Dispersion(frequency, speed), 0.3 * stack.Slowest, (1 - 1e-8) * stack.Limit);
        }

        // Asking for fewer branches leaves those as they were.
        var fewer = new ModesRun(text + "modes.count = 2");
        var kept = run["phase_speed"].Where((_, row) => run["mode"][row] <= 2).ToList();
        fewer.Require(kept.Count == fewer.Hertz.Length, $"{fewer.Hertz.Length} points of two branches, not {kept.Count}");
        Assert.All(kept.Zip(fewer["phase_speed"]), pair => Assert.Equal(1, pair.First / pair.Second, 1e-8));
    }

    [Theory]
    [MemberData(nameof(Many))]
    public void A_stack_has_the_propagators_waves_at_each_speed(int seed)
    {
        var draw = new ModesDraw(1000 + seed);
        var stack = Stack(draw);
        var speed = double.Lerp(stack.Slowest, stack.Limit, draw.Between(0.2, 0.98));
        var run = new ModesRun($"{stack.Text}modes {{ count = 4, speeds = {speed} }}");
        run.Require(run.IsComplete && run.Warnings.Count == 0 && run["mode"].Distinct().Count() >= 4, "the run is not clean");
        var last = run.Hertz.Where((_, row) => run["mode"][row] == run["mode"].Max()).Min() * (1 + 1e-5);
        var found = run.Hertz.Where(hertz => hertz < last).ToList();
        AssertRoots(run, found, hertz => stack.Dispersion(hertz, speed), 1e-3 * run.Hertz.Min(), last);
    }

    /// <summary>
    /// Two roots are born where a branch has zero group speed, and they part as the root of the distance from there.
    /// </summary>
    [Theory]
    [MemberData(nameof(Few))]
    public void Both_roots_are_found_beside_a_point_of_zero_group_speed(int seed)
    {
        var stack = SoilOnRock(new ModesDraw(seed));
        var (hertz, speed) = Fold(stack);
        foreach (var offset in (double[])[1e-2, 1e-4, 1e-6, 1e-7])
        {
            var (before, after) = (hertz * (1 - offset), hertz * (1 + offset));
            var run = new ModesRun($"{stack.Text}modes.frequencies = [{before}, {after}]");
            var rows = Rows(run, "frequency", after);
            var speeds = rows.ConvertAll(row => run["phase_speed"][row]);
            AssertRoots(run, speeds, tried => stack.Dispersion(after, tried), 0.5 * stack.Slowest, (1 - 1e-8) * stack.Limit);
            if (offset < 1e-2)
            {
                var pair = rows.FindAll(row => Math.Abs(run["phase_speed"][row] / speed - 1) < 30 * Math.Sqrt(offset));
                run.Require(pair.Count == 2 && rows.Count == Rows(run, "frequency", before).Count + 2, $"no pair at {offset}");
                Assert.True(run["group_speed"][pair[0]] * run["group_speed"][pair[1]] < 0);
                Assert.Equal(run["mode"][pair[0]], run["mode"][pair[1]]);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Few))]
    public void A_backward_wave_has_the_propagators_group_speed(int seed)
    {
        var stack = SoilOnRock(new ModesDraw(100 + seed));
        var hertz = 1.002 * Fold(stack).Hertz;
        var run = new ModesRun($"{stack.Text}modes.frequencies = {hertz}");
        Assert.Contains(run["group_speed"], group => group < 0);
        foreach (var (speed, group) in run["phase_speed"].Zip(run["group_speed"]))
        {
            // The frequency of the same branch at a slightly different wavenumber.
            double HertzAt(double factor) =>
                FindRoots.OfFunction(ratio => stack.Dispersion(ratio * hertz, speed * ratio / factor), 1 - 1e-5, 1 + 1e-5, 1e-13);
            Assert.Equal(speed * (HertzAt(1 + 1e-6) - HertzAt(1 - 1e-6)) / 2e-6, group, 1e-4 * speed);
        }
    }

    /// <summary>The plate lies on a half-space that is too light to load it, so its slowest wave is the A₀ wave.</summary>
    [Theory]
    [MemberData(nameof(Many))]
    public void A_slow_bending_wave_solves_the_Rayleigh_Lamb_equation(int seed)
    {
        var draw = new ModesDraw(seed);
        var vs = draw.Spread(300, 4000);
        var plate = new ModesLayer(draw.Scale(), draw.Spread(1000, 8000), vs * draw.Between(1.5, 3), vs);
        var speed = vs * draw.Spread(0.003, 0.7);
        double Antisymmetric(double phase)
        {
            var p = Math.Sqrt(1 - Math.Pow(speed / plate.Vp, 2));
            var s = Math.Sqrt(1 - Math.Pow(speed / vs, 2));
            return (Math.Pow(1 + s * s, 2) * Math.Tanh(p * phase / 2) - 4 * p * s * Math.Tanh(s * phase / 2)) / phase;
        }

        var (kh, above) = (0.5 * speed / vs, 20.0);
        while (above - kh > 1e-12 * kh)
        {
            var middle = (kh + above) / 2;
            (kh, above) = Antisymmetric(middle) * Antisymmetric(kh) > 0 ? (middle, above) : (kh, middle);
        }

        var light = new ModesLayer(0, 1e-22 * plate.Density, 4 * vs, 2 * vs);
        var stack = new ModesLayerPropagator(light, [plate], "free", light, IsLove: false);
        var run = new ModesRun($"{stack.Text}modes.frequencies = {kh * speed / (2 * Math.PI * plate.Thickness)}");
        run.Require(run.IsComplete && run.Warnings.Count == 0, "the run is not clean");
        run.Require(Math.Abs(run["phase_speed"][0] / speed - 1) < 1e-5, $"{run["phase_speed"][0]} m/s, not {speed}");
    }

    /// <summary>A stiff crust on a softer half-space traps a wave that is slower than either, at low frequencies alone.</summary>
    [Theory]
    [MemberData(nameof(Few))]
    public void A_pavement_has_the_propagators_wave(int seed)
    {
        var draw = new ModesDraw(seed);
        var ground = Layer(draw, 0, draw.Spread(80, 400));
        var crust = Layer(draw, draw.Scale(), ground.Vs * draw.Spread(2.5, 15));
        var stack = new ModesLayerPropagator(ground, [crust], "free", ground, IsLove: false);
        var hertz = 1e-5 * ground.Vs / crust.Thickness;
        var run = new ModesRun($"{stack.Text}modes.frequencies = {hertz}");
        AssertRoots(
            run,
            [.. run["phase_speed"]],
            speed => stack.Dispersion(hertz, speed),
            0.1 * ground.Vs,
            0.9999999 * ground.Vs
        );
    }

    [Theory]
    [MemberData(nameof(Few))]
    public void A_thin_bed_in_a_table_traps_the_propagators_waves(int seed)
    {
        var draw = new ModesDraw(seed);
        var rock = Layer(draw, 0, draw.Spread(1000, 3000));
        var bed = Layer(draw, draw.Scale(), rock.Vs * draw.Between(0.3, 0.7));
        var stack = new ModesLayerPropagator(rock, [bed], "absorbing", rock, draw.Chance(0.5));
        var (bottom, top) = (-draw.Between(100, 400) * bed.Thickness, draw.Between(100, 400) * bed.Thickness);
        (double Z, ModesLayer Layer)[] rows =
        [
            (bottom, rock),
            (0, rock),
            (0, bed),
            (bed.Thickness, bed),
            (bed.Thickness, rock),
            (top, rock),
        ];
        var table = "z,vp,vs,density\n";
        table += string.Concat(rows.Select(row => $"{row.Z},{row.Layer.Vp},{row.Layer.Vs},{row.Layer.Density}\n"));
        var hertz = draw.Between(1, 2) * bed.Vs / bed.Thickness;
        var run = new ModesRun(
            $$"""
            {{stack.Text}}
            materials = null
            materials.ground { type = elastic, table = beds.csv }
            mesh.box { min = [0, {{bottom}}], max = [{{top}}, {{top}}] }
            modes.frequencies = {{hertz}}
            """,
            ("beds.csv", Encoding.UTF8.GetBytes(table))
        );
        AssertRoots(run, [.. run["phase_speed"]], speed => stack.Dispersion(hertz, speed), 0.5 * bed.Vs, 0.99999 * rock.Vs, 1e-3);
    }

    [Fact]
    public void Points_that_miss_the_tolerance_are_left_out_with_a_warning()
    {
        var stack = SoilOnRock(new ModesDraw(1));
        var hertz = stack.Slowest / stack.Height;
        var text = $"{stack.Text}modes.frequencies {{ from = {hertz}, to = {2 * hertz}, count = 9 }}\n";
        var residuals = new ModesRun(text)["residual"];
        var tolerance = residuals.Order().ElementAt(residuals.Length * 2 / 3);
        var run = new ModesRun($"{text}modes.tolerance = {tolerance}");
        Assert.True(run.IsComplete);
        Assert.Equal(residuals.Where(residual => residual <= tolerance), run["residual"]);
        Assert.Contains(
            $"{residuals.Length - run.Hertz.Length} of {residuals.Length} points have not",
            Assert.Single(run.Warnings)
        );
    }

    /// <summary>At low frequencies the bending wave has thin-plate theory's speed, until rounding hides it.</summary>
    [Fact]
    public void A_frequency_that_is_lost_in_rounding_gets_a_warning_and_no_wrong_point()
    {
        var plate = new ModesLayer(0.002, 7800, 5900, 3200);
        var light = new ModesLayer(0, 1e-20, 12_000, 6000);
        var stack = new ModesLayerPropagator(light, [plate], "free", light, IsLove: false);
        var run = new ModesRun($"{stack.Text}modes {{ count = 1, frequencies = [0.001, 0.1, 1, 3, 10, 100] }}");
        Assert.True(run.IsComplete);
        Assert.Contains(run.Warnings, warning => warning.Contains("rounding spoils the search"));
        Assert.Equal(100, run.Hertz[^1], 1e-9);
        Assert.Distinct(run.Hertz);
        var plateSpeed = 2 * plate.Vs * Math.Sqrt(1 - Math.Pow(plate.Vs / plate.Vp, 2));
        double ThinPlate(double hertz) => Math.Sqrt(2 * Math.PI * hertz * plateSpeed * plate.Thickness / Math.Sqrt(12));
        Assert.All(run.Hertz.Zip(run["phase_speed"]), point => Assert.Equal(1, point.Second / ThinPlate(point.First), 1e-3));
    }

    [Fact]
    public void A_speed_that_no_branch_reaches_leaves_the_others()
    {
        var stack = SoilOnRock(new ModesDraw(2)) with { IsLove = true };
        var run = new ModesRun(
            $"{stack.Text}modes {{ count = 2, speeds = [{stack.Slowest * (1 + 1e-10)}, {2 * stack.Slowest}] }}"
        );
        Assert.True(run.IsComplete);
        Assert.Equal([1, 2], run["mode"]);
        Assert.Contains("not found at 1 of the 2 speeds", Assert.Single(run.Warnings));
    }

    /// <summary>The losses let a finite box stand for the endless one. Without its backward wave, the sum is far off.</summary>
    [Fact]
    [Trait("Duration", "Long")]
    public void The_modal_sum_sends_a_backward_waves_energy_away_from_the_source()
    {
        const string Text = """
            study = harmonic
            harmonic.frequencies = 34
            mesh { box { min = [-2400, -5], max = [2400, 0], elements = [960, 1] }, degree = 7 }
            materials.soil { type = elastic, density = 1700, vp = 750, vs = 250, qp = 300, qs = 300, reference-frequency = 34 }
            boundaries { default = absorbing, zmin = rigid, zmax = free }
            sources.hammer { type = force, position = [0, 0], direction = [0.6, 0.8] }
            receivers { r1.position = [50, 0], r2.position = [-65, -1], r3.position = [80, -2] }

            """;
        const string Sum = """
            harmonic.method = modal-sum
            mesh.box { min = [-2400, -10], elements = [1, 2] }
            materials.rock { type = elastic, density = 1e6, vp = 60000, vs = 30000, region.zmax = -5 }
            boundaries.zmin = absorbing
            """;
        static Complex[] Field(Sounding run) => [.. run.Values("r", "ux"), .. run.Values("r", "uz")];
        var (meshed, summed) = (Field(new Sounding(Text)), Field(new Sounding(Text + Sum)));
        var curves = new ModesRun($"{Text}{Sum}\nmodes {{ method = trapped-waves, frequencies = 34 }}");
        Assert.Contains(curves["group_speed"], group => group < 0);
        var misfit = meshed.Zip(summed, (a, b) => (a - b).MagnitudeSquared()).Sum() / meshed.Sum(a => a.MagnitudeSquared());
        Assert.InRange(Math.Sqrt(misfit), 0, 0.02);
    }

    private static ModesLayer Layer(ModesDraw draw, double thickness, double vs) =>
        new(thickness, draw.Spread(1200, 3500), vs * draw.Spread(1.5, 5), vs);

    private static ModesLayerPropagator Stack(ModesDraw draw)
    {
        var scale = draw.Scale();
        var vs = draw.Spread(100, 3000);
        var contrast = draw.Spread(1.3, 20);
        var layers = Enumerable
            .Range(0, draw.Whole(0, 4))
            .Select(_ => Layer(draw, scale * draw.Spread(0.1, 1), vs * draw.Spread(1.2, 1.3 * contrast)))
            .Select(layer =>
                draw.Chance(0.3)
                    ? layer with
                    {
                        Thomsen = (draw.Between(0.1, 0.3), draw.Between(0, 0.1), draw.Between(0, 0.3)),
                    }
                    : layer
            )
            .ToList();
        layers.Insert(draw.Whole(0, layers.Count), Layer(draw, scale * draw.Spread(0.3, 1), vs));
        return new ModesLayerPropagator(
            Layer(draw, 0, vs * contrast),
            [.. layers],
            draw.OneOf("free", "free", "rigid", "absorbing"),
            Layer(draw, 0, vs * contrast * draw.Spread(1, 2)),
            IsLove: draw.Chance(0.25)
        );
    }

    private static ModesLayerPropagator SoilOnRock(ModesDraw draw)
    {
        var vs = draw.Spread(100, 500);
        var soil = new ModesLayer(draw.Scale(), draw.Between(1500, 2000), vs * draw.Between(2.8, 3.2), vs);
        var rock = new ModesLayer(0, 2600, 40 * vs, draw.Between(18, 25) * vs);
        return new ModesLayerPropagator(rock, [soil], "free", rock, IsLove: false);
    }

    /// <summary>
    /// The least frequency of the branch that starts at the soil's thickness resonance, and the phase speed there.
    /// </summary>
    private static (double Hertz, double Speed) Fold(ModesLayerPropagator stack)
    {
        var unit = stack.Slowest / stack.Height;
        double HertzAt(double kh)
        {
            double Dispersion(double ratio) => stack.Dispersion(ratio * unit, 2 * Math.PI * ratio * stack.Slowest / kh);
            var start = Enumerable
                .Range(0, 40)
                .Select(step => 0.58 + 0.005 * step)
                .First(at => Dispersion(at) * Dispersion(at + 0.005) <= 0);
            return unit * MathNet.Numerics.RootFinding.Brent.FindRoot(Dispersion, start, start + 0.005, 1e-13);
        }

        var (low, high) = (0.5, 1.8);
        while (high - low > 1e-6)
        {
            var third = (high - low) / 3;
            (low, high) = HertzAt(low + third) < HertzAt(high - third) ? (low, high - third) : (low + third, high);
        }

        return (HertzAt(low), 2 * Math.PI * HertzAt(low) * stack.Height / low);
    }

    private static List<int> Rows(ModesRun run, string column, double value) =>
        [.. run[column].Index().Where(row => row.Item == value).Select(row => row.Index)];

    /// <summary>
    /// On a fine grid that also brackets each root found, the function changes its sign over just those intervals that hold an
    /// odd number of the roots.
    /// </summary>
    private static void AssertRoots(
        ModesRun run,
        List<double> roots,
        Func<double, double> function,
        double low,
        double high,
        double tolerance = 1e-6
    )
    {
        const int Steps = 400;
        low = Math.Min(low, 0.9 * roots.DefaultIfEmpty(high).Min());
        var grid = Enumerable
            .Range(0, Steps + 1)
            .Select(step => low * Math.Pow(high / low, (double)step / Steps))
            .Concat(roots.SelectMany(root => new[] { root * (1 - tolerance), root * (1 + tolerance) }))
            .Where(place => place <= high * (1 + 1e-12) && !roots.Exists(root => Math.Abs(place / root - 1) < 0.9 * tolerance))
            .Order()
            .ToList();
        var values = grid.ConvertAll(place => function(place));
        Assert.All(values, value => Assert.True(double.IsFinite(value)));
        for (var index = 1; index < grid.Count; index++)
        {
            var inside = roots.Count(root => root > grid[index - 1] && root <= grid[index]);
            run.Require(
                (values[index - 1] * values[index] < 0) == (inside % 2 == 1),
                $"{inside} roots between {grid[index - 1]} and {grid[index]} is wrong; found {string.Join(' ', roots.Order())}"
            );
        }
    }
}
