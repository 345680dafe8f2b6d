using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Lines;

public sealed class LineCommandTests : IDisposable
{
    private static readonly string Nozzle =
        Examples.Text("papers/adaptive-streamline-diffusion-fem") + "\nmesh.box.elements = [100]\n";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    /// <summary>The branch stops 343 Hz when it is a quarter of a wavelength long.</summary>
    [Fact]
    public void A_network_is_swept_queried_and_drawn()
    {
        box.Write(
            "case.conf",
            Examples.Text("silencer")
                + """
                sources.speaker.wavelet { type = file, file = tone.csv, frequency = null }
                sweep.parameters.length { path = mesh.network.edges.branch.length, values = [0.15, 0.25, 0.35] }
                """
        );
        box.Write(
            "tone.csv",
            string.Concat(
                Enumerable
                    .Range(0, 500)
                    .Select(row =>
                        $"{row * 1e-4},{Math.Pow(Math.Sin(Math.PI * row / 500), 2) * Math.Sin(2 * Math.PI * 0.0343 * row)}\n"
                    )
            )
        );
        box.Run("sweep", "case.conf");
        var quietest = box.Run(
            "query",
            "SELECT value FROM parameters JOIN peaks USING (run_id) WHERE receiver = 'after' ORDER BY peak LIMIT 1",
            "--format",
            "csv"
        );
        Assert.EndsWith("0.25", quietest.Output.Trim());
        var run = box.Run("runs", "--json").Json[0].GetProperty("id").GetString()!;
        box.Run("plot", run, "--output", "network.svg");
        Assert.Contains("cap (closed)", box.Read("network.svg"));
        box.Run("plot", run, "--receiver", "after", "--output", "trace.svg");
        Assert.Contains("after.p", box.Read("trace.svg"));
    }

    [Fact]
    public void Profiles_are_swept_stored_exported_and_drawn()
    {
        box.Write("case.conf", Nozzle);
        Assert.Contains("a profile of x, rho, w, p, mach", box.Run("check", "case.conf").Output);
        var campaign = box.Run("sweep", "case.conf", "--json").Json;
        var run = campaign.GetProperty("runs")[2].GetProperty("id").GetString()!;
        var rows = box.Csv(run).Trim().Split('\n');
        Assert.Equal(("time,profile.x,profile.rho,profile.w,profile.p,profile.mach", 102), (rows[0].Trim(), rows.Length));
        var fastest = box.Run(
            "query",
            $"SELECT x, mach FROM (PIVOT (SELECT * FROM traces WHERE run_id = '{run}') ON channel IN ('x', 'mach') USING first(value)) ORDER BY mach DESC LIMIT 1",
            "--format",
            "json"
        ).Json[0];
        Assert.Equal(0.47, fastest.GetProperty("x").GetDouble(), 0.02);
        box.Run("plot", campaign.GetProperty("id").GetString()!, "--output", "profiles.svg");
        Assert.Contains("viscosity = 0.005", box.Read("profiles.svg"));
        box.Refuses("is a steady profile", "export", run, "--output", "profile.wav");
        box.Refuses("converge is for waves", "converge", "case.conf");
        box.Refuses("output.interval: unknown key", "run", "case.conf", "--set", "output.interval=1");
        box.Refuses("no later time", "resume", run, "--end", "2");
    }

    [Fact]
    public void A_newton_iteration_that_does_not_converge_fails_once_with_its_history()
    {
        box.Write("case.conf", Nozzle + "flow.iterations = 2");
        var exit = box.Try("run", "case.conf", "--json");
        Assert.Equal((1, "failed"), (exit.Code, exit.Json.GetProperty("status").GetString()));
        Assert.Matches(
            @"^Newton's method has not converged in 2 iterations .* residuals were (\d\.\de-\d+(, |\. )){3}",
            exit.Json.GetProperty("error").GetString()
        );
        Assert.DoesNotContain("going back", exit.Errors);
    }
}
