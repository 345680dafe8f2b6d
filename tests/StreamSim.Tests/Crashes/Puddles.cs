namespace StreamSim.Tests.Crashes;

/// <summary>Cases so small that a test can store and compute them thousands of times.</summary>
internal static class Puddles
{
    /// <summary>It takes 300 steps, and so passes two of a workbench's checkpoints.</summary>
    public const string Plain = """
        precision = double
        mesh { box { min = [0, 0], max = [200, 100], elements = [2, 1] }, degree = 3 }
        materials.water { type = acoustic, density = 1000, vp = 1480 }
        sources.shot { type = monopole, position = [70, 40], wavelet { type = ricker, frequency = 4 } }
        receivers.far.position = [160, 70]
        time { end = 0.6, step = 0.002 }
        output.interval = 0.02

        """;

    public const string Brief = Plain + "time.end = 0.2\n";

    public const string Filmed = Plain + "output.snapshots.interval = 0.4\n";

    /// <summary>The members are fused on vectors of any width, and pass one checkpoint.</summary>
    public const string FourSources =
        Plain + "time.end = 0.4\nsweep.parameters.x { path = sources.shot.position.x, values = [30, 50, 70, 90] }\n";

    public const string TwoSources = Brief + "sweep.parameters.x { path = sources.shot.position.x, values = [50, 70] }\n";

    /// <summary>Its first member is the second of <see cref="TwoSources"/>.</summary>
    public const string TwoReceivers = Brief + "sweep.parameters.x { path = receivers.far.position.x, values = [160, 180] }\n";
}
