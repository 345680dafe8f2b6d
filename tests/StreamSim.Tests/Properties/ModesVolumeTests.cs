using System.Numerics;
using StreamSim.Validation;

namespace StreamSim.Tests.Properties;

/// <summary>The methods that mesh a volume: spectral elements, by both Lanczos iterations, and Coons-Hermite elements.</summary>
public sealed class ModesVolumeTests
{
    private const string Spectral = "modes.method = spectral-elements\n";
    private const string Coons = "modes.method = coons-hermite\n";

    public static TheoryData<int> Few => ModesDraw.Seeds(2);

    public static TheoryData<int> Many => ModesDraw.Seeds(6);

    [Theory]
    [MemberData(nameof(Many))]
    public void Spectral_elements_size_a_box_for_its_exact_modes(int seed) => AssertSizedBox(seed, 1 + seed % 3, Spectral);

    [Theory]
    [MemberData(nameof(Many))]
    public void Coons_elements_size_a_rectangle_for_its_exact_modes(int seed) => AssertSizedBox(seed, 2, Coons);

    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void Coons_elements_size_a_cuboid_for_its_exact_modes(int seed) => AssertSizedBox(seed, 3, Coons);

    [Theory]
    [MemberData(nameof(Many))]
    public void A_coarse_mesh_gives_the_modes_or_a_warning(int seed)
    {
        var draw = new ModesDraw(seed);
        var dimension = draw.Whole(2, 3);
        var box = ModesCavity.Box(draw, dimension, 6);
        var elements = ModesDraw.List(Enumerable.Range(0, dimension).Select(_ => draw.Whole(2, 4)));
        var text = $"{box.Text}mesh.box.elements = {elements}\nmodes.count = {draw.Whole(1, 9)}\n";
        new ModesRun($"{text}{Spectral}mesh.degree = {draw.Whole(2, 4)}").AssertModesOrWarning(box.Hertz, 0.03);
        new ModesRun($"{text}{Coons}modes.intervals = 1").AssertModesOrWarning(box.Hertz, 0.03);
    }

    [Theory]
    [MemberData(nameof(Many))]
    [Trait("Duration", "Long")]
    public void One_Coons_element_gives_the_modes_or_a_warning(int seed)
    {
        var draw = new ModesDraw(seed);
        var dimension = 2 + seed % 2;
        var box = ModesCavity.Box(draw, dimension, 4);
        var elements = ModesDraw.List(Enumerable.Repeat(1, dimension));
        var settings = $"mesh.box.elements = {elements}\nmodes {{ count = {draw.Whole(1, 9)}, intervals = {draw.Whole(3, 4)} }}";
        new ModesRun(box.Text + Coons + settings).AssertModesOrWarning(box.Hertz, 0.03);
    }

    [Theory]
    [MemberData(nameof(Few))]
    public void A_file_of_skewed_and_turned_elements_has_its_boxs_modes(int seed)
    {
        var draw = new ModesDraw(seed);
        var dimension = 2 + seed % 2;
        var side = draw.Scale();
        var (fluid, speed, _) = ModesCavity.Fluid(draw);
        var mesh = SampleMeshes.Warped(dimension, dimension == 2 ? draw.Whole(4, 6) : 3, side, curved: false);
        var file = ("mesh.msh", GradedMeshes.File(SampleMeshes.Scrambled(mesh, seed)).Contents);
        var text = $"{fluid}mesh.file = mesh.msh\nboundaries.default = rigid\nmodes.count = {draw.Whole(3, 7)}\n";
        var exact = Ringing.OfBox(speed, [.. Enumerable.Repeat(side, dimension)], 7);
        new ModesRun(text + Spectral, file).AssertModes(exact, 1e-3, zeros: 1);
        new ModesRun($"{text}{Coons}modes.intervals = 2", file).AssertModes(exact, 1e-3, zeros: 1);
    }

    [Theory]
    [MemberData(nameof(Many))]
    public void A_free_rectangle_has_the_Ritz_modes(int seed) => AssertFreeBlock(seed, 2);

    [Theory]
    [MemberData(nameof(Few))]
    [Trait("Duration", "Long")]
    public void A_free_cuboid_has_the_Ritz_modes(int seed) => AssertFreeBlock(seed, 3);

    /// <summary>A slender body's bending waves are much shorter than its shear waves of the same frequency.</summary>
    [Theory]
    [MemberData(nameof(Many))]
    public void A_beam_on_a_few_elements_gives_the_modes_or_a_warning(int seed)
    {
        var draw = new ModesDraw(seed);
        var depth = draw.Scale();
        var (text, hertz, _) = ModesRitz.FreeBlock(draw, [depth * draw.Spread(8, 80), depth]);
        text += $"mesh.box.elements = [{draw.Whole(2, 8)}, 1]\nmodes.count = {draw.Whole(1, 6)}\n";
        new ModesRun($"{text}{Spectral}mesh.degree = {draw.Whole(1, 5)}").AssertModesOrWarning(hertz, 0.05);
        new ModesRun($"{text}{Coons}modes.intervals = [{draw.Whole(1, 3)}, 1]").AssertModesOrWarning(hertz, 0.05);
    }

    [Theory]
    [MemberData(nameof(Many))]
    public void A_lined_box_has_the_separable_roots(int seed)
    {
        var draw = new ModesDraw(seed);
        var (text, hertz) = ModesCavity.Lined(draw, 1 + seed % 3);
        new ModesRun($"{text}modes.count = {draw.Whole(1, 10)}").AssertModes(hertz, 3e-4, zeros: 1);
    }

    /// <summary>With constant Q the speed is c cos(πγ / 2) (iω / ω₀)^γ, where tan(πγ) = 1 / Q (Kjartansson 1979).</summary>
    [Theory]
    [MemberData(nameof(Many))]
    [Trait("Duration", "Long")]
    public void A_lossy_box_has_Kjartanssons_modes(int seed)
    {
        var draw = new ModesDraw(seed);
        var box = ModesCavity.Box(draw, 1 + seed % 3, 3);
        var quality = draw.Spread(5, 2000);
        var reference = box.Hertz[0] * draw.Spread(0.1, 10);
        var gamma = Math.Atan(1 / quality) / Math.PI;
        var factor = double.CosPi(gamma / 2) * Complex.Pow(Complex.ImaginaryOne, gamma);
        var exact = box.Hertz.Select(hertz => reference * Complex.Pow(hertz / reference * factor, 1 / (1 - gamma)));
        var losses = $"materials.fluid {{ qp = {quality}, reference-frequency = {reference} }}\n";
        new ModesRun($"{box.Text}{losses}modes.count = {draw.Whole(1, 10)}").AssertModes(exact, 3e-4, box.Zeros);
    }

    /// <summary>The column is held at one end and free at the other, and its modes are the roots of a transfer matrix.</summary>
    [Theory]
    [MemberData(nameof(Many))]
    public void A_column_of_fluids_and_solids_has_the_transfer_matrixs_modes(int seed)
    {
        var draw = new ModesDraw(seed);
        var scale = draw.Scale();
        var layers = Enumerable
            .Range(0, draw.Whole(2, 5))
            .Select(_ => (Length: scale * draw.Spread(0.1, 1), Speed: draw.Spread(300, 6000), Density: draw.Spread(50, 8000)))
            .ToList();
        var text = "";
        var end = 0.0;
        foreach (var (index, layer) in layers.Index())
        {
            var type = draw.Chance(0.5) ? "type = acoustic" : $"type = elastic, vs = {layer.Speed / 2}";
            text += $"materials.layer{index} {{ {type}, vp = {layer.Speed}, density = {layer.Density}, region.xmin = {end} }}\n";
            end += layer.Length;
        }

        double EndStress(double hertz)
        {
            var (motion, stress) = (0.0, 1.0);
            foreach (var (length, speed, density) in layers)
            {
                var (sin, cos) = Math.SinCos(2 * Math.PI * hertz * length / speed);
                (motion, stress) = (
                    motion * cos + stress * sin / (density * speed),
                    stress * cos - motion * sin * density * speed
                );
            }

            return stress;
        }

        var exact = ModesCavity.Roots(EndStress, 0, 8 / layers.Sum(layer => layer.Length / layer.Speed), 40_000);
        text += $"mesh.box {{ min = [0], max = [{end}] }}\nboundaries.xmin = rigid\nmodes.count = {draw.Whole(2, 10)}";
        new ModesRun(text).AssertModes(exact, 1e-3, zeros: null);
    }

    /// <summary>At the junction of closed ducts, the flows A tan(kL) add up to zero.</summary>
    [Theory]
    [MemberData(nameof(Few))]
    public void A_star_of_ducts_has_its_junctions_roots(int seed)
    {
        var draw = new ModesDraw(seed);
        var scale = draw.Scale();
        var (fluid, speed, _) = ModesCavity.Fluid(draw);
        var ducts = Enumerable
            .Range(0, draw.Whole(3, 6))
            .Select(_ => (Length: scale * draw.Spread(0.3, 1), Area: scale * scale * draw.Spread(1e-4, 1e-2)))
            .ToList();
        double Flow(double k) =>
            ducts.Sum(duct => duct.Area * Math.Tan(k * duct.Length))
            * ducts.Aggregate(1.0, (product, duct) => product * Math.Cos(k * duct.Length));
        var edges = ducts.Select(
            (duct, index) => $"e{index} {{ from = hub, to = n{index}, length = {duct.Length}, section = {duct.Area} }}"
        );
        var exact = ModesCavity.Roots(Flow, 0.1 / scale, 40 / scale, 40_000).Select(k => k * speed / (2 * Math.PI));
        new ModesRun(
            $"{fluid}mesh.network.edges {{ {string.Join(", ", edges)} }}\nboundaries.default = rigid\nmodes.count = 8"
        ).AssertModes(exact, 3e-4, zeros: 1);
    }

    private static void AssertSizedBox(int seed, int dimension, string method)
    {
        var draw = new ModesDraw(seed);
        var box = ModesCavity.Box(draw, dimension, dimension == 3 ? 4 : 20);
        var count = draw.Whole(1, dimension == 3 ? 12 : 22);
        new ModesRun($"{box.Text}{method}modes.count = {count}").AssertModes(box.Hertz, 5e-4, box.Zeros);
    }

    private static void AssertFreeBlock(int seed, int dimension)
    {
        var draw = new ModesDraw(seed);
        var (text, hertz, zeros) = ModesRitz.FreeBlock(draw, draw.Sides(dimension, dimension == 2 ? 30 : 3));
        text += $"modes.count = {draw.Whole(1, 8)}\n";
        new ModesRun(text + Spectral).AssertModes(hertz, 2e-3, zeros);
        new ModesRun(text + Coons).AssertModes(hertz, 2e-3, zeros);
    }
}
