using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Lines;

public sealed class ColumnTests
{
    private static readonly string TwoMedia = Examples.Text("papers/symmetric-fourth-order-fd");

    [Theory]
    [InlineData("materials.second.region.xmin = 950", "the layer of \"second\" from x = 950 m has 4 cells")]
    [InlineData("materials.second { qp = 30, reference-frequency = 2 }", "takes no attenuation")]
    [InlineData("materials.second { type = elastic, vs = 1 }", "takes no fluids together with solids")]
    [InlineData("time.step = 0.01", "is unstable")]
    [InlineData("boundaries.xmin = rigid", "a plane wave enters through the absorbing")]
    [InlineData("sources.more { type = moment, position = [0], tensor.xx = 1 }", "\"moment\" is not known")]
    public void What_is_wrong_is_named(string change, string message) =>
        Assert.Contains(message, Samples.Errors($"{TwoMedia}\n{change}"));

    [Theory]
    [InlineData("")]
    [InlineData("differences.mass = consistent")]
    [InlineData("time { scheme = leapfrog, step = 0.0005 }")]
    [InlineData("mesh.box.elements = null, materials.third { type = acoustic, density = 1300, vp = 2000, region.xmin = 990 }")]
    [InlineData("method = spectral-elements, time.scheme = fourth-order")]
    [InlineData("method = linear-elements, mesh.refine = 8, time.step = 0.001")]
    public void Every_method_reflects_four_ninths_and_transmits_thirteen(string change)
    {
        var run = Recording.Of($"{TwoMedia}\noutput.interval = 0.002\n{change}");
        Assert.Equal(4.0 / 9, run["before"][800..].Max(), 0.002);
        Assert.Equal(13.0 / 9, run["after"].Max(), 0.002);
    }

    /// <summary>
    /// The differences are checked against the spectral elements, which their own checks hold to exact answers.
    /// </summary>
    [Theory]
    [InlineData("xmin { type = pressure, wavelet { type = ricker, frequency = 1.5 } }, xmax = rigid")]
    [InlineData("xmin { type = velocity, wavelet { type = ricker, frequency = 1.5 } }, xmax = free")]
    [InlineData(
        "xmin { type = pressure, wavelet { type = ricker, frequency = 1.5 } }, xmax { type = impedance, impedance = 9e6 }"
    )]
    public void Differences_take_every_kind_of_end(string ends)
    {
        var text =
            $"{TwoMedia}\nsources = null\nboundaries {{ {ends} }}\nreceivers.after.record = [pressure, velocity]\ntime {{ end = 5, step = 0.002 }}\n";
        Assert.InRange(
            Outcome.Misfit(
                Recording.Of(text + "method = spectral-elements, time.scheme = fourth-order, mesh.box.elements = [40]")[""],
                Recording.Of(text)[""]
            ),
            0,
            1e-3
        );
    }

    [Fact]
    public void A_depth_table_counts_down_from_the_upper_end()
    {
        var soil =
            Examples.Text("soil")
            + "\nmaterials.soil { qs = null, qp = null, reference-frequency = null }\nmesh.box.elements = [10]\ntime { step = 0.0005, end = 2 }\n";
        var table = Samples.File("soil.csv", "depth,vp,vs,density\n0,400,200,1800\n30,400,200,1800\n30.1,2000,1000,2200\n");
        Assert.InRange(
            Outcome.Misfit(
                Recording.Of(soil)[""],
                Recording.Of(soil + "materials.soil { vs = null, density = null, table = soil.csv }", table)[""]
            ),
            0,
            1e-6
        );
    }
}
