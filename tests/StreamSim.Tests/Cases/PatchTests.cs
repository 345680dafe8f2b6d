using System.Numerics;
using StreamSim.Cases;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Tests.Support;
using StreamSim.Validation;
using StreamSim.Validation.Exact;

namespace StreamSim.Tests.Cases;

/// <summary>A boundary patch acts with the size that is written, whatever the mesh.</summary>
public sealed class PatchTests
{
    private const string Baffle = """
        mesh.box { min = [-300, 0], max = [300, 350] }
        materials.water { type = acoustic, density = 1000, vp = 1500 }
        boundaries { default = pml, zmin = rigid, piston { on = zmin, type = velocity, wavelet { type = ricker, frequency = 10 } } }
        receivers.r.position = [60, 240]
        time { end = 0.5, scheme = fourth-order }

        """;

    private const string Floor = """
        mesh.box { min = [-150, -150, 0], max = [150, 150, 100], elements = [6, 6, 2] }
        materials.water { type = acoustic, density = 1000, vp = 1500 }
        boundaries { default = rigid, disc { on = zmin, centre = [0, 0, 0], type = velocity, wavelet { type = ricker, frequency = 5 } } }
        receivers.r.position = [0, 0, 50]
        time.end = 0.5

        """;

    /// <summary>Rayleigh's integral: p = 2ρ ∫ g ∂v/∂t over the piston.</summary>
    [Theory]
    [InlineData(1, false, "")]
    [InlineData(2, true, "")]
    [InlineData(3, false, "mesh.box.elements = [20, 11]")]
    public void A_piston_of_any_width_radiates_as_Rayleighs_integral_says(int seed, bool isRound, string mesh)
    {
        var random = new Random(seed);
        var centre = -50 + 100 * random.NextDouble();
        var width = 8 + 100 * random.NextDouble();
        var outline = isRound
            ? $"centre = [{centre}, 0], radius = {width / 2}"
            : $"region {{ xmin = {centre - width / 2}, xmax = {centre + width / 2} }}";
        var run = Recording.Of($"{Baffle}boundaries.piston {{ {outline} }}\n{mesh}");
        var offsets = Enumerable.Range(0, 60).Select(n => new Vec(60 - centre - width * ((n + 0.5) / 60 - 0.5), 240)).ToList();
        var exact = Synthesis.Histories(
            Synthesis.Wavelet("ricker", 10),
            run.Time,
            Synthesis.Differentiated(
                omega => [offsets.Select(offset => new FullSpace(2).Scalar(omega / 1500, offset)).Aggregate(Complex.Add)],
                1,
                2 * 1000 * width / 60
            )
        );
        Assert.InRange(Outcome.Misfit(exact, run["r"]), 0, 0.005);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(60)]
    [InlineData(110)]
    public void A_disc_on_square_faces_keeps_its_volume_velocity(double radius)
    {
        var model = Recording.Load($"{Floor}boundaries.disc.radius = {radius}").Model;
        var driven = model.Mesh.BoundaryFaces.Where(face => model.Boundaries[face.Boundary] is VelocityBoundary).ToList();
        var area = driven.Select(face => model.Mesh.BoundsOf(face.Element).Size).Sum(size => size.X * size.Y);
        var amplitude = ((VelocityBoundary)model.Boundaries[driven[0].Boundary]).Amplitude;
        Assert.InRange(amplitude * area / (Math.PI * radius * radius), 0.99, 1.01);
    }

    [Fact]
    public void A_patch_that_the_faces_cannot_follow_is_warned_of()
    {
        Assert.Contains("to keep its total strength", Samples.Warnings($"{Floor}boundaries.disc.radius = 60"));

        // A prescribed pressure has no total, so it is left as it is.
        var held = Samples.Warnings($"{Floor}boundaries.disc {{ radius = 60, type = pressure }}");
        Assert.Contains("whole faces of 10000 m² for the 11300 m² that are written", held);
        Assert.DoesNotContain("multiplied", held);
    }

    [Fact]
    public void A_patch_on_even_faces_changes_nothing()
    {
        var diagnostics = new Diagnostics();
        const string Aligned = Baffle + "mesh.box.elements = [12, 7]\nboundaries.piston.region { xmin = -50, xmax = 100 }";
        Assert.False(((WaveCase)Recording.Load(Aligned, diagnostics)!).Model.HasFittedFaces);
        Assert.Empty(diagnostics.Items);
    }
}
