using System.Security.Cryptography;
using StreamSim.Cases.Inputs;
using StreamSim.Store;
using StreamSim.Store.Queries;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Campaigns;

/// <summary>A store with a sweep over vp and a side's kind, and one run with too many channels for the index.</summary>
public sealed class SweptStore : IDisposable
{
    public const string Folder = "it's [a] run_id=store";

    public SweptStore()
    {
        Wide = Box.Simulate(
            Samples.Tank + "name = \"=wide\"\nreceivers.l.line { from = [10, 10], to = [590, 10], count = 70 }",
            "--store",
            Folder
        );
        Box.Write(
            "case.conf",
            Samples.Tank
                + "sweep.parameters { vp { path = materials.water.vp, from = 1400, to = 1.7 km/s, count = 4 }, side { path = boundaries.xmin, values = [free, rigid] } }"
        );
        Box.Run("sweep", "case.conf", "--store", Folder);
        Box.Run("tag", Wide, "keep", "it's good", "--store", Folder);
        Box.Run("note", Wide, "A line of hydrophones.", "--store", Folder);
    }

    public Sandbox Box { get; } = new();

    public string Wide { get; }

    public RunStore Store => new(Box.PathOf(Folder), Assert.Fail);

    public void Dispose() => Box.Dispose();
}

public sealed class QueryTests(SweptStore swept) : IClassFixture<SweptStore>
{
    [Fact]
    public async Task The_views_hold_the_stored_values()
    {
        var run = swept.Store.Open(swept.Wide);
        var trace = (await TraceReader.Of(run).ReadWholeAsync())[0];
        Assert.Equal(
            trace,
            (await AskAsync($"SELECT value FROM traces WHERE run_id = '{swept.Wide}' AND receiver = 'a' ORDER BY time")).Select(
                double.Parse
            )
        );
        Assert.Equal(
            ["9 9 8"],
            await AskAsync("SELECT count(DISTINCT id), count(*) FILTER (status = 'completed'), count(campaign) FROM runs")
        );
        Assert.Equal(
            ["side  free", "vp 1400.0 1400"],
            await AskAsync("SELECT name, min(value), min(text) FROM parameters GROUP BY name ORDER BY name")
        );
        Assert.Equal(
            ["[\"keep\",\"it's good\"] A line of hydrophones."],
            await AskAsync("SELECT tags, note FROM runs WHERE name = '=wide'")
        );
    }

    [Fact]
    public async Task Peaks_are_what_SQL_makes_of_the_samples() =>
        Assert.Equal(
            ["106 106"],
            await AskAsync(
                """
                SELECT count(*), count(*) FILTER (peak = top AND peak_time = top_time AND abs(rms / mean - 1) < 1e-12 AND arrival_time BETWEEN early AND late)
                FROM peaks JOIN (
                  SELECT run_id, receiver, channel, any_value(top) AS top, min(time) FILTER (abs(value) = top) AS top_time, sqrt(avg(value ** 2)) AS mean,
                    min(time) FILTER (abs(value) >= 0.05 * top) AS early, min(time) FILTER (abs(value) >= 0.0505 * top) AS late
                  FROM (SELECT *, max(abs(value)) OVER (PARTITION BY run_id, receiver, channel) AS top FROM traces) GROUP BY ALL
                ) USING (run_id, receiver, channel)
                """
            )
        );

    /// <summary>Each query needs only the runs with vp = 1700, so it must not notice that all others are damaged.</summary>
    [Theory]
    [InlineData("FROM traces WHERE run_id IN (#)")]
    [InlineData(
        "FROM traces t JOIN parameters p USING (run_id) WHERE name = 'vp' AND p.value > 1650 AND t.value > 0 AND time < 0.3"
    )]
    [InlineData("FROM traces WHERE run_id IN (SELECT run_id FROM parameters WHERE value = 1700) AND receiver = 'a'")]
    [InlineData("FROM runs r, traces t, parameters p WHERE t.run_id = r.id AND p.run_id = r.id AND p.value = 1700")]
    [InlineData(
        "FROM traces a JOIN traces b ON a.run_id = b.run_id AND a.time = b.time JOIN parameters p ON p.run_id = a.run_id WHERE p.value = 1700"
    )]
    [InlineData(
        "FROM (WITH fast AS (FROM parameters WHERE value = 1700) FROM traces JOIN peaks USING (run_id, receiver, channel) JOIN fast USING (run_id) WHERE time = peak_time)"
    )]
    public async Task Only_the_runs_that_the_filter_needs_are_read(string rows)
    {
        using var copy = new Sandbox();
        Sandbox.Finish(copy.StartProgram("cp", "-rp", swept.Box.PathOf(SweptStore.Folder), "store"));
        var store = new RunStore(copy.PathOf("store"), Assert.Fail);
        var fast = RunFilter.Apply("vp = 1700", store.List(), Quantities.Any);
        var sql = $"SELECT count(*) {rows.Replace("#", string.Join(',', fast.Select(run => $"'{run.Id}'")))}";
        var expected = await AskAsync(sql.Replace("traces ", "(FROM traces) "));
        store
            .List()
            .ExceptBy(fast.Select(run => run.Id), run => run.Id)
            .ToList()
            .ForEach(run => File.WriteAllText($"{run.Path}/traces/part-000000.parquet", "lost"));
        Assert.NotEqual(["0"], expected);
        Assert.Equal(expected, await AskAsync(sql, store));
        await Assert.ThrowsAsync<IOException>(() => AskAsync("SELECT max(value) FROM traces", store));
    }

    [Theory]
    [InlineData("FROM traces WHERE run_id = '#' OR time = 0")]
    [InlineData("FROM traces WHERE NOT run_id = '#'")]
    [InlineData("FROM traces t, runs r WHERE r.run_id = '#'")]
    [InlineData("FROM runs r LEFT JOIN traces t ON t.run_id = r.id WHERE t.run_id IS NULL")]
    [InlineData("FROM traces t LEFT JOIN parameters p ON p.run_id = t.run_id AND p.value = 1700")]
    [InlineData("FROM runs r WHERE EXISTS (FROM traces t WHERE t.run_id = r.id AND value > 0)")]
    [InlineData(
        "FROM traces WHERE run_id = '#' AND value > (SELECT max(value) / 9 FROM traces WHERE receiver = 'b' AND time < 0.2)"
    )]
    public async Task No_run_that_matters_is_left_out(string rows)
    {
        var sql = $"SELECT count(*) {rows.Replace("#", swept.Wide)}";
        Assert.Equal(await AskAsync(sql.Replace("traces ", "(FROM traces) ")), await AskAsync(sql));
    }

    [Theory]
    [InlineData("DELETE FROM runs", "cannot change the store")]
    [InlineData("COPY runs TO '#/store.json'", "cannot change the store")]
    [InlineData("SELECT 1; COPY runs TO '#/store.json'", "cannot change the store")]
    [InlineData("SELECT 1); COPY runs TO '#/store.json' (HEADER", "cannot be read")]
    [InlineData("ATTACH '#/new.db'", "cannot change the store")]
    [InlineData("EXPLAIN ANALYZE COPY runs TO '#/store.json'", "cannot change the store")]
    [InlineData("FROM enable_logging(storage = 'file', storage_path = '#/log')", "cannot use enable_logging()")]
    [InlineData("SELECT 1; SELECT 2", "exactly one")]
    [InlineData("", "exactly one")]
    [InlineData("SELECT pek FROM peaks", "\"peak\"")]
    public async Task A_query_that_writes_or_is_wrong_is_refused(string sql, string cause)
    {
        string Digest() =>
            string.Concat(
                Directory
                    .GetFiles(swept.Store.Root, "*", SearchOption.AllDirectories)
                    .Order()
                    .Select(file => file + Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file))))
            );
        var before = Digest();
        Assert.Contains(
            cause,
            (
                await Assert.ThrowsAsync<StoreRequestException>(() =>
                    AskAsync(sql.Replace("#", swept.Store.Root.Replace("'", "''")))
                )
            ).Message
        );
        await AskAsync("SELECT count(*) FROM peaks, runs, (FROM traces LIMIT 1); -- and one that is fine");
        Assert.Equal(before, Digest());
    }

    [Fact]
    public async Task The_command_writes_every_format()
    {
        const string Sql =
            "SELECT name, -0.1 AS x, 'nan'::DOUBLE AS y, NULL AS z, true AS t, [1, 2] AS l FROM runs WHERE campaign IS NULL";
        string Ask(params string[] options) => swept.Box.Run(["query", Sql, "--store", SweptStore.Folder, .. options]).Output;
        Assert.Equal("name,x,y,z,t,l\n\"'=wide\",-0.1,nan,,true,\"[1,2]\"\n", Ask("--format", "csv"));
        Assert.Equal(
            """[{"name":"=wide","x":-0.1,"y":null,"z":null,"t":true,"l":[1,2]}]""",
            string.Concat(Ask("--format", "json").Where(c => !char.IsWhiteSpace(c)))
        );
        Assert.Equal("name   x     y    z     t     l\n=wide  -0.1  nan  NULL  true  [1,2]\n", Ask());
        Ask("--output", "answer.parquet");
        Assert.Equal(["=wide"], await AskAsync($"SELECT name FROM read_parquet('{swept.Box.PathOf("answer.parquet")}')"));
        swept.Box.Refuses(
            "one of its own files",
            "query",
            Sql,
            "--store",
            SweptStore.Folder,
            "--output",
            $"{SweptStore.Folder}/store.json"
        );
        Assert.Equal(
            "n\n0\n",
            swept.Box.Run("query", "SELECT count(*) AS n FROM traces, peaks, runs", "--store", "absent").Output
        );
        Assert.False(Directory.Exists(swept.Box.PathOf("absent")));
    }

    [Theory]
    [InlineData("vp > 1600 and status = completed", 2)]
    [InlineData("vp>=1.6 km/s AND side != free", 2)]
    [InlineData("vp = 1400 or vp = 1500 and side = 'rigid'", 3)]
    [InlineData("not (vp < 1500 or side ~ r*)", 4)]
    [InlineData("vp != 1400", 6)]
    [InlineData("tag = \"it's good\" and note ~ hydro and channels > 70", 1)]
    [InlineData("tag != keep and created > 2020-01-01 and created < 2999-01-01 12:00", 8)]
    [InlineData("time_step < 1 us", 0)]
    public void A_filter_finds_its_runs(string condition, int count) =>
        Assert.Equal(count, RunFilter.Apply(condition, swept.Store.List(), Quantities.Any).Count);

    [Theory]
    [InlineData("vs > 1", "no run has a parameter or field \"vs\"; there are vp, side")]
    [InlineData("vp > fast", "vp needs a number")]
    [InlineData("status = done", "one of running, completed")]
    [InlineData("vp > 1,5", "expected \"and\" or \"or\" before ,")]
    [InlineData("(vp > 1", "expected \")\" at the end")]
    [InlineData("vp", "expected one of =")]
    public void A_wrong_filter_is_named(string condition, string cause) =>
        swept.Box.Refuses(cause, "runs", "--where", condition, "--store", SweptStore.Folder);

    [Fact]
    public void Labels_survive_the_loss_of_the_index_and_a_campaign_is_drawn()
    {
        string[] store = ["--store", SweptStore.Folder];
        var before = swept.Box.Run(["runs", "--json", .. store]).Output;
        swept.Box.Run(["reindex", .. store]);
        Assert.Equal(before, swept.Box.Run(["runs", "--json", .. store]).Output);

        swept.Box.Run(["plot", "latest", "--output", "traces.svg", "--where", "side = free", .. store]);
        Assert.Contains("vp = 1700, side = free", swept.Box.Read("traces.svg"));
        Assert.DoesNotContain("rigid", swept.Box.Read("traces.svg"));
        swept.Box.Run(["plot", "latest", "--output", "map.svg", "--measure", "arrival_time", .. store]);
        Assert.Contains("arrival time against vp and side", swept.Box.Read("map.svg"));
        swept.Box.Refuses("did you mean \"vp\"", ["plot", "latest", "--output", "a.png", "--against", "vs", .. store]);
    }

    private async Task<List<string>> AskAsync(string sql, RunStore? store = null)
    {
        using var query = await StoreQuery.OpenAsync(store ?? swept.Store, sql);
        return [.. query.Rows().Select(row => string.Join(' ', row))];
    }
}
