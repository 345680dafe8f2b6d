using System.Net;
using System.Text.Json;
using StreamSim.Tests.Modes;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Watching;

public sealed class ServerTests : IDisposable
{
    private readonly Sandbox box = new();
    private readonly HttpClient client = new(new HttpClientHandler { UseProxy = false });

    public void Dispose()
    {
        client.Dispose();
        box.Dispose();
    }

    [Fact]
    public async Task It_serves_a_store_from_before_it_exists_and_changes_nothing()
    {
        Serve();
        Assert.Equal("[]", await client.GetStringAsync("api/runs"));
        Assert.False(Directory.Exists(box.PathOf("results")));
        using var events = new StreamReader(await client.GetStreamAsync("api/events"));
        var before = await events.ReadLineAsync();

        var id = box.Simulate(Samples.Tank);
        await events.ReadLineAsync();
        Assert.NotEqual(before, await events.ReadLineAsync());
        Assert.Equal(box.Run("runs", "--json").Output.Trim(), await client.GetStringAsync("api/runs"));
        Assert.Equal(box.Csv(id), await client.GetStringAsync($"api/runs/{id}/traces.csv"));
        box.Run("export", id, "--output", "traces.mseed");
        Assert.Equal(
            File.ReadAllBytes(box.PathOf("traces.mseed")),
            await client.GetByteArrayAsync($"api/runs/{id}/traces.mseed")
        );

        File.Delete(box.PathOf("results/index.db"));
        File.AppendAllText(box.PathOf($"results/runs/{id}/manifest.json"), " ");
        Assert.Equal(1, (await GetAsync("api/runs")).GetArrayLength());
        Assert.False(File.Exists(box.PathOf("results/index.db")));
    }

    [Fact]
    public async Task A_campaigns_download_has_the_measures_of_each_member()
    {
        box.Write("case.conf", Samples.Tank + "sweep.parameters.vp { path = materials.water.vp, values = [1400, 1600] }");
        box.Run("sweep", "case.conf");
        Serve();
        var runs = (await GetAsync("api/runs")).EnumerateArray().ToList();
        var csv = await client.GetStringAsync($"api/campaigns/{runs[0].GetProperty("campaign").GetString()}/peaks.csv");
        var lines = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Contains("vp", lines[0].Split(','));
        Assert.Contains("peak", lines[0].Split(','));
        Assert.Equal(2, runs.Count);
        Assert.Equal(
            runs.Select(run => run.GetProperty("id").GetString()).Order(),
            lines.Skip(1).Select(line => line.Split(',')[0]).Distinct().Order()
        );
    }

    [Fact]
    public async Task A_long_trace_is_reduced_with_its_peaks_kept_and_a_short_span_comes_whole()
    {
        var id = box.Simulate(
            Samples.Tank
                + "mesh.box.elements = [4, 2]\nsources.shot.wavelet.frequency = 4\ntime.end = 300\noutput.interval = 0.002"
        );
        double[] stored =
        [
            .. box.Csv(id, "--receiver", "a")
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Skip(1)
                .Select(line => double.Parse(line.Split(',')[1])),
        ];
        Serve();
        async Task<double[]> ValuesAsync(string query) =>
            (await GetAsync($"api/runs/{id}/traces?receiver=a&{query}"))
                .GetProperty("traces")[0]
                .GetProperty("values")
                .Deserialize<double[]>()!;

        var reduced = await ValuesAsync("bins=100");
        Assert.Equal(stored.Chunk(1501).SelectMany(bin => new[] { bin.Min(), bin.Max() }).Order(), reduced.Order());
        Assert.Equal(stored[65_000..66_001], await ValuesAsync("from=130&to=132"));
        Assert.Empty(await ValuesAsync("from=400"));
    }

    [Fact]
    public async Task A_rooms_mode_is_cut_off_its_nodal_plane_along_any_axis()
    {
        var id = box.Simulate(ModeSamples.Room + "mesh.box { min = [0, 0, 0], max = [4, 3, 2], elements = [2, 2, 1] }");
        Serve();
        async Task<(int, double)> CutAsync(string query)
        {
            var frame = await GetAsync($"api/runs/{id}/frames/0?{query}");
            return (frame.GetProperty("across").GetInt32(), Math.Round(frame.GetProperty("level").GetDouble(), 4));
        }

        Assert.Equal((2, 1.74), await CutAsync(""));
        Assert.Equal((0, 3.48), await CutAsync("axis=0"));
        Assert.Equal((0, 2.0), await CutAsync("axis=0&level=2"));
    }

    [Fact]
    public async Task Only_reads_by_id_from_its_own_host_are_answered()
    {
        var id = box.Simulate(Samples.Tank);
        Serve();
        Assert.Equal("127.0.0.1", client.BaseAddress!.Host);
        Assert.Equal(HttpStatusCode.OK, await StatusAsync("api/runs", request => request.Headers.Host = "localhost:9000"));
        Assert.Equal(
            HttpStatusCode.Forbidden,
            await StatusAsync("api/runs", request => request.Headers.Host = "localhost.example")
        );
        Assert.Equal(
            HttpStatusCode.MethodNotAllowed,
            await StatusAsync($"api/runs/{id}", request => request.Method = HttpMethod.Delete)
        );
        foreach (
            var path in new[]
            {
                $"api/runs/..%2Fruns%2F{id}",
                $"api/runs/{id}/manifest.json",
                $"api/campaigns/..%2Fruns%2F{id}",
                "assets/..%2Fstreamsim.dll",
                $"api/runs/{id}/frames/0",
                "api/runs/latest",
            }
        )
        {
            Assert.Equal(HttpStatusCode.NotFound, await StatusAsync(path));
        }

        Assert.Equal(HttpStatusCode.BadRequest, await StatusAsync("api/runs?where=id = (SELECT 1)"));
        box.Refuses("cannot listen", "serve", "--port", $"{client.BaseAddress.Port}");
    }

    /// <summary>The server is in a network namespace of its own, where loopback is all that there is.</summary>
    [FactNeeding("unshare")]
    public void Any_other_address_gets_a_token()
    {
        var server = box.StartProgram("unshare", "--map-root-user", "--net", Sandbox.Tool, "serve", "--listen", "0.0.0.0");
        Assert.Matches("[?]token=[0-9a-f]{32}$", server.StandardOutput.ReadLine());
    }

    [Fact]
    public async Task With_a_token_every_request_needs_it()
    {
        box.Environment["STREAMSIM_TOKEN"] = "short";
        box.Refuses("at least 16", "serve", "--port", "0");
        box.Environment["STREAMSIM_TOKEN"] = "a token of some length";
        Serve();
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync("/api/runs"));
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync("/?token=a token of some"));
        Assert.Equal(
            HttpStatusCode.OK,
            await StatusAsync("/api/runs", request => request.Headers.Add("Authorization", "Bearer a token of some length"))
        );
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(client.BaseAddress!.PathAndQuery));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync("/api/runs"));
    }

    private void Serve() => client.BaseAddress = new Uri(box.Start("serve", "--port", "0").StandardOutput.ReadLine()!);

    private async Task<JsonElement> GetAsync(string path) => JsonDocument.Parse(await client.GetStringAsync(path)).RootElement;

    private async Task<HttpStatusCode> StatusAsync(string path, Action<HttpRequestMessage>? change = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path);
        change?.Invoke(request);
        using var response = await client.SendAsync(request);
        return response.StatusCode;
    }
}
