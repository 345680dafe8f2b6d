using StreamSim.Tests.Support;

namespace StreamSim.Tests.Commands;

/// <summary>With the runtime's hardware intrinsics switched off, every kernel must fall back to scalar code.</summary>
public sealed class ScalarFallbackTests : IDisposable
{
    private const string Cube = """
        mesh { box { min = [0, 0, 0], max = [300, 300, 300], elements = [3, 3, 3] }, degree = 3 }
        materials.rock { type = elastic, density = 2500, vp = 3000, vs = 1700 }
        sources.s { type = force, position = [130, 170, 140], direction = [1, 2, -1], wavelet { type = ricker, frequency = 8 } }
        receivers.r.position = [220, 90, 300]
        time.end = 0.4

        """;

    private const string Pond = """
        mesh.box { min = [0, 0], max = [300, 200], elements = [6, 4] }
        materials.water { type = acoustic, density = 1000, vp = 1500 }
        sources.s { type = monopole, position = [110, 90], wavelet { type = ricker, frequency = 10 } }
        receivers.r.position = [220, 130]
        time.end = 0.3

        """;

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    /// <summary>A 3D solid in single precision is the model whose nodes are transposed by the instructions of SSE.</summary>
    [Fact]
    public void A_solid_gives_the_same_traces() => AssertSameResults(Cube, 1e-4);

    [Theory]
    [Trait("Duration", "Long")]
    [InlineData(Samples.Sea + "time.end = 0.4\nreceivers.b.record = [pressure, velocity]", 1e-4)]
    [InlineData(Cube + "precision = double", 1e-10)]
    [InlineData(Pond + "method = dg\nmesh.degree = 2", 1e-4)]
    [InlineData(Pond + "study = harmonic\nharmonic.frequencies = [7, 11]", 1e-8)]
    public void The_other_kernels_give_the_same_results(string text, double tolerance) => AssertSameResults(text, tolerance);

    private void AssertSameResults(string text, double tolerance)
    {
        var usual = box.Simulate(text, "--threads", "1");
        box.Environment["DOTNET_EnableHWIntrinsic"] = "0";
        var scalar = box.Run("run", "case.conf", "--json", "--threads", "1").Json;
        box.Environment.Clear();
        Assert.Equal(128, scalar.GetProperty("vector_bits").GetInt32());

        var misfit = box.Run("compare", scalar.GetProperty("id").GetString()!, usual, "--json").Json.GetProperty("misfit");
        Assert.InRange(misfit.GetDouble(), 0, tolerance);
    }
}
