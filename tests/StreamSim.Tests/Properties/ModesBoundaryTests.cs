using MathNet.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation;

namespace StreamSim.Tests.Properties;

/// <summary>The four boundary element methods, on fluids and solids.</summary>
public sealed class ModesBoundaryTests
{
    private const string Dual = "dual-reciprocity";
    private const string Cells = "internal-cells";
    private const string Search = "determinant-search";
    private const string Series = "multiple-reciprocity";

    public static TheoryData<string, int> Quick => Cases(1, Dual, Cells, Search, Series);

    public static TheoryData<string, int> OnSurfaces => Cases(1, Dual, Search, Series);

    public static TheoryData<string, int> WithInertia => Cases(1, Dual, Cells);

    public static TheoryData<string, int> Coarse => Cases(4, Dual, Cells, Search, Series);

    public static TheoryData<int> Few => ModesDraw.Seeds(2);

    public static TheoryData<int> Several => ModesDraw.Seeds(4);

    [Theory]
    [MemberData(nameof(Quick))]
    [Trait("Duration", "Long")]
    public void A_rectangle_has_its_exact_modes(string method, int seed)
    {
        var draw = new ModesDraw(seed);
        AssertCavity(ModesCavity.Box(draw, 2, 5), method, draw.Whole(1, 8), method == Cells ? 0.02 : 0.003);
    }

    [Theory]
    [MemberData(nameof(OnSurfaces))]
    public void A_disk_has_its_exact_modes(string method, int seed)
    {
        var draw = new ModesDraw(seed);
        AssertCavity(ModesCavity.Round(draw, 2), method, draw.Whole(1, 10), 0.003);
    }

    [Theory]
    [MemberData(nameof(Quick))]
    [Trait("Duration", "Long")]
    public void A_cuboid_has_its_exact_modes(string method, int seed)
    {
        var draw = new ModesDraw(seed);
        var box = ModesCavity.Box(draw, 3, 1.4);
        var mesh = method == Cells ? "" : "mesh.box.elements = [2, 2, 2]\nbem.degree = 2\n";
        AssertCavity(box with { Text = box.Text + mesh }, method, draw.Whole(1, 4), method == Cells ? 0.04 : 0.01);
    }

    [Theory]
    [MemberData(nameof(OnSurfaces))]
    [Trait("Duration", "Long")]
    public void A_ball_has_its_exact_modes(string method, int seed)
    {
        var draw = new ModesDraw(seed);
        var ball = ModesCavity.Round(draw, 3);
        AssertCavity(
            ball with
            {
                Text = ball.Text + "mesh.sphere.elements = 2\nbem.degree = 2\n",
            },
            method,
            draw.Whole(1, 5),
            0.01
        );
    }

    [Theory]
    [MemberData(nameof(Coarse))]
    [Trait("Duration", "Long")]
    public void A_coarse_model_gives_the_modes_or_a_warning(string method, int seed)
    {
        var draw = new ModesDraw(seed);
        var box = ModesCavity.Box(draw, 2, 6);
        var elements = $"mesh.box.elements = [{draw.Whole(3, 10)}, {draw.Whole(3, 10)}]\nbem.degree = {draw.Whole(0, 2)}\n";
        var points = method == Dual ? $"modes.inner-points = {draw.OneOf(0, 4, 15, 60)}\n" : "";
        new ModesRun(
            $"{box.Text}{elements}{points}modes {{ method = {method}, count = {draw.Whole(1, 8)} }}"
        ).AssertModesOrWarning(box.Hertz, 0.05);
    }

    /// <summary>In a square with one soft wall, a false root of the series falls close beside a true one.</summary>
    [Theory]
    [MemberData(nameof(Several))]
    public void A_false_root_of_the_series_neither_hides_nor_doubles_a_mode(int seed)
    {
        var draw = new ModesDraw(seed);
        var side = draw.Scale();
        double[] sides = [side, side * (seed % 2 == 1 ? 1 : draw.Between(0.99, 1.01))];
        var (fluid, speed, _) = ModesCavity.Fluid(draw);
        var mesh = $"mesh.box.elements = [{draw.Whole(9, 11)}, {draw.Whole(9, 11)}]\nbem.degree = 1\n";
        var text = $"{draw.Box(sides)}{fluid}{mesh}boundaries {{ default = rigid, zmin = free }}\n";
        new ModesRun($"{text}modes {{ method = {Series}, count = 5 }}").AssertModes(
            Ringing.OfBox(speed, sides, 5, 0, 0.5),
            0.005,
            zeros: 0
        );
    }

    /// <summary>
    /// Unequal elements along the two axes split a square's double root, by about as much as the search's own precision.
    /// </summary>
    [Theory]
    [MemberData(nameof(Several))]
    public void A_double_root_that_the_mesh_barely_splits_is_found_twice(int seed)
    {
        var draw = new ModesDraw(seed);
        var side = draw.Scale();
        var (fluid, speed, _) = ModesCavity.Fluid(draw);
        var mesh = $"mesh.box.elements = [{9 + seed % 4}, {8 + seed / 4 % 4}]\nbem.degree = 1\n";
        new ModesRun(
            $"{draw.Box([side, side])}{fluid}{mesh}boundaries.default = free\nmodes {{ method = {Series}, count = 3 }}"
        ).AssertModes(Ringing.OfBox(speed, [side, side], 3, 1, 1), 0.001, zeros: 0);
    }

    /// <summary>
    /// The boundary equations are also singular at the hole's own resonances, which are not modes of the fluid round it.
    /// </summary>
    [Theory]
    [MemberData(nameof(Quick))]
    [Trait("Duration", "Long")]
    public void A_room_with_a_pillar_or_a_notch_has_the_modes_of_spectral_elements(string method, int seed)
    {
        const int Across = 16;
        var draw = new ModesDraw(seed);
        var sides = draw.Sides(2, 1.5);
        var first = draw.OneOf(0, 3, 4);
        var (lastX, lastZ) = (draw.Whole(8, 12), draw.Whole(8, 12));
        var cells = (
            from i in Enumerable.Range(0, Across)
            from j in Enumerable.Range(0, Across)
            where i < first || i >= lastX || j < first || j >= lastZ
            let corner = j * (Across + 1) + i
            select new[] { corner, corner + 1, corner + Across + 2, corner + Across + 1 }
        ).ToArray();
        var vertices = Enumerable
            .Range(0, (Across + 1) * (Across + 1))
            .Select(index => new Vec(index % (Across + 1) * sides[0] / Across, index / (Across + 1) * sides[1] / Across));
        var file = ("room.msh", GradedMeshes.Gmsh(2, [.. vertices], cells));
        var isSoft = draw.Chance(0.4);
        var text = $"{ModesCavity.Fluid(draw).Text}mesh.file = room.msh\nboundaries.default = {(isSoft ? "free" : "rigid")}\n";
        text += $"modes.count = {(isSoft ? 3 : 10)}\n";
        var reference = new ModesRun(text, file).Hertz;
        new ModesRun($"{text}modes.method = {method}", file).AssertModesOrWarning(reference, method == Cells ? 0.05 : 0.01);
    }

    [Theory]
    [MemberData(nameof(WithInertia))]
    [Trait("Duration", "Long")]
    public void A_lined_rectangle_has_the_separable_roots(string method, int seed)
    {
        var draw = new ModesDraw(seed);
        var (text, hertz) = ModesCavity.Lined(draw, 2);
        new ModesRun($"{text}modes {{ method = {method}, count = {draw.Whole(1, 8)} }}").AssertModes(
            hertz,
            method == Cells ? 0.02 : 0.003,
            zeros: 1
        );
    }

    [Theory]
    [MemberData(nameof(WithInertia))]
    [Trait("Duration", "Long")]
    public void A_free_solid_rectangle_has_the_Ritz_modes(string method, int seed) => AssertSolid(method, seed, 2);

    [Theory]
    [MemberData(nameof(WithInertia))]
    [Trait("Duration", "Long")]
    public void A_free_solid_cuboid_has_the_Ritz_modes(string method, int seed) => AssertSolid(method, seed, 3);

    /// <summary>A piston at the end of a closed tube feels the stiffness ρ c ω A cot(kL).</summary>
    [Theory]
    [MemberData(nameof(Few))]
    public void A_tube_with_a_sprung_piston_has_its_exact_modes(int seed)
    {
        var draw = new ModesDraw(seed);
        var length = draw.Scale();
        var width = length / draw.Between(8, 20);
        var (fluid, speed, density) = ModesCavity.Fluid(draw);
        var mass = density * length * width * draw.Spread(0.03, 30);
        var stiffness = mass * Math.Pow(speed / length * draw.Spread(0.3, 10), 2);
        double Balance(double omega) =>
            (stiffness - mass * omega * omega) * Math.Sin(omega * length / speed)
            + density * speed * omega * width * Math.Cos(omega * length / speed);
        var exact = ModesCavity.Roots(Balance, 0.01 * speed / length, 25 * speed / length, 5000);
        new ModesRun(
            $$"""
            {{fluid}}{{draw.Box([length, width])}}
            boundaries.default = rigid
            structure { type = piston, on = xmin, mass = {{mass}}, stiffness = {{stiffness}} }
            modes { method = dual-reciprocity, count = 5, inner-points = 200 }
            """
        ).AssertModes(exact.Select(omega => omega / (2 * Math.PI)), 0.003, zeros: 1);
    }

    /// <summary>
    /// A thin ring bends without stretching, and the fluid adds ρ Jₙ(ka) / k Jₙ′(ka) to the mass of its radial motion.
    /// </summary>
    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void A_thin_ring_full_of_fluid_has_its_exact_modes(int seed)
    {
        var draw = new ModesDraw(seed);
        var radius = draw.Scale();
        var thickness = radius * draw.Spread(0.01, 0.03);
        var (young, density) = (draw.Spread(1e9, 3e11), draw.Spread(1000, 9000));
        var fluidDensity = draw.Spread(10, 1500);
        var rigidity = young * Math.Pow(thickness, 3) / (12 * 0.91);
        double HertzOf(int n)
        {
            double Balance(double omega)
            {
                var ka = omega * radius / 1500;
                var added =
                    fluidDensity * radius / (n - ka * SpecialFunctions.BesselJ(n + 1, ka) / SpecialFunctions.BesselJ(n, ka));
                var mass = density * thickness * (1 + 1.0 / (n * n)) + added;
                return rigidity * Math.Pow(n * n - 1, 2) / Math.Pow(radius, 4) - omega * omega * mass;
            }

            return ModesCavity.Roots(Balance, 0.1 / radius, 3000 / radius, 100)[0] / (2 * Math.PI);
        }

        new ModesRun(
            $$"""
            mesh.circle { radius = {{radius}}, elements = 64 }
            materials.fluid { type = acoustic, density = {{fluidDensity}}, vp = 1500 }
            structure { type = wall, density = {{density}}, young = {{young}}, poisson = 0.3, thickness = {{thickness}} }
            modes { method = dual-reciprocity, count = 4, inner-points = 200 }
            """
        ).AssertModes([HertzOf(2), HertzOf(2), HertzOf(3), HertzOf(3)], 0.01, zeros: 4);
    }

    private static TheoryData<string, int> Cases(int seeds, params string[] methods)
    {
        var cases = new TheoryData<string, int>();
        foreach (var (index, method) in methods.Index())
        {
            foreach (var seed in ModesDraw.Seeds(seeds).Cast<int>())
            {
                cases.Add(method, 100 * index + seed);
            }
        }

        return cases;
    }

    private static void AssertCavity(ModesCavity cavity, string method, int count, double tolerance) =>
        new ModesRun($"{cavity.Text}modes {{ method = {method}, count = {count} }}").AssertModes(
            cavity.Hertz,
            tolerance,
            cavity.Zeros
        );

    private static void AssertSolid(string method, int seed, int dimension)
    {
        var draw = new ModesDraw(seed);
        var (text, hertz, zeros) = ModesRitz.FreeBlock(draw, draw.Sides(dimension, dimension == 2 ? 5 : 2));
        new ModesRun($"{text}modes {{ method = {method}, count = {draw.Whole(1, 6)} }}").AssertModes(
            hertz,
            method == Cells ? 0.05 : 0.01,
            zeros
        );
    }
}
