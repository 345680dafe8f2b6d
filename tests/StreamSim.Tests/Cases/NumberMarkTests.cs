using StreamSim.Numerics.Geometry;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Cases;

public sealed class NumberMarkTests
{
    [Theory]
    [InlineData("depth,vp,density\n0,\"1,500.5\",\"1,020\"\n\"1,000\",\"1,600.5\",\"1,020\"")]
    [InlineData("depth;vp;density\n0;1.500,5;1.020\n1.000;1.600,5;1.020")]
    [InlineData("depth,vp,density\n０,１５００．５,1020\n1000,1600.5,1020")]
    public void A_spreadsheets_numbers_have_their_plain_values(string table)
    {
        var text = Samples.Tank + "materials.water { vp = null, density = null, table = sea.csv }";
        var water = Recording.Load(text, Samples.File("sea.csv", table)).Model.Materials[0].At(new Vec(10, 100));
        Assert.Equal(1520.5, water.FastestSpeed, 1e-9);
        Assert.Equal(1020, water.Density, 1e-9);
    }
}
