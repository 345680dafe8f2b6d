using System.Collections.Concurrent;
using PuppeteerSharp;
using StreamSim.Tests.Harmonics;
using StreamSim.Tests.Modes;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Watching;

public sealed class BrowserTests : IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private readonly Sandbox box = new();
    private readonly ConcurrentQueue<string> faults = [];

    public void Dispose() => box.Dispose();

    /// <summary>The run is suspended while the page is looked at, so that it cannot end first on a slow machine.</summary>
    [FactNeeding("chromium")]
    [Trait("Duration", "Long")]
    public async Task A_page_follows_a_run_from_running_to_completed_and_its_trace_grows()
    {
        await using var browser = await LaunchAsync();
        var page = await OpenAsync(browser);
        await SeeAsync(page, "No runs yet");
        box.Write(
            "case.conf",
            Samples.Tank
                + $"name = \"{Markup}\"\nreceivers.b.record = [pressure]\nmesh.box.elements = [120, 60]\ntime.end = 12\noutput {{ interval = 0.004, snapshots.interval = 2 }}"
        );
        var run = box.Start("run", "case.conf", "--threads", "1");
        Sandbox.WaitUntil(() =>
            Directory.Exists(box.PathOf("results/runs"))
            && Directory.EnumerateFiles(box.PathOf("results/runs"), "live.samples", SearchOption.AllDirectories).Any()
        );
        box.Signal(run, "STOP");

        await page.WaitForSelectorAsync("td .status.running");
        await page.FocusAsync("a.id");
        await page.Keyboard.PressAsync("Enter");
        await page.WaitForFunctionAsync($"() => {Drawn("Seismograms")}?.series[0].data.length > 1");
        const string LastTime = "?.series[0].data.at(-1)[0]";
        var early = await page.EvaluateExpressionAsync<double>(Drawn("Seismograms") + LastTime);
        Assert.InRange(early, 0.004, 11);
        Assert.Equal(
            $"{Markup} running",
            await page.EvaluateExpressionAsync<string>(
                "['h1', '.status'].map(part => document.querySelector(part).textContent).join(' ')"
            )
        );

        box.Signal(run, "CONT");
        await page.WaitForFunctionAsync($"() => {Drawn("Seismograms")}{LastTime} > {early}");
        await page.WaitForSelectorAsync(".status.completed");
        await page.WaitForFunctionAsync(
            $"() => {Drawn("Seismograms")}{LastTime} > 11.9 && {Drawn("Energy against time")}{LastTime} > 11.9 && {Drawn("Record section")}?.series.length === 2"
        );

        await page.FocusAsync("button[aria-label='Zoom in']");
        await page.Keyboard.PressAsync("Space");
        await page.WaitForFunctionAsync(
            $"() => {Drawn("Seismograms")}{LastTime} < 9.1 && {Drawn("Record section")}.xAxis[0].min === 3"
        );
        await page.ClickAsync("button[aria-label='Play']");
        await SeeAsync(page, "t = 10 s");
        Assert.Empty(faults);
    }

    [FactNeeding("chromium")]
    public async Task The_list_filters_and_sorts_and_leads_to_a_campaign_and_an_overlay()
    {
        box.Write(
            "case.conf",
            Samples.Tank
                + $"sweep.parameters {{ vp {{ path = materials.water.vp, values = [1400, 1500, 1600] }}, \"{Markup}\" {{ path = time.end, values = [0.3, 0.4] }} }}"
        );
        box.Run("sweep", "case.conf");
        await using var browser = await LaunchAsync();
        var page = await OpenAsync(browser);
        await (await page.WaitForSelectorAsync("input[type=search]")).TypeAsync("vp > 1550");
        await SeeAsync(page, "2 of 6 runs");
        await page.ClickAsync("button[aria-label='Sort by Steps']");
        await page.WaitForFunctionAsync("() => document.querySelector('th[aria-sort]').textContent === 'Steps'");
        Assert.Contains(
            $"{Markup} = 0.4",
            await page.EvaluateExpressionAsync<string>("document.querySelector('input[type=checkbox]').closest('tr').textContent")
        );

        await page.EvaluateExpressionAsync("document.querySelectorAll('input[type=checkbox]').forEach(box => box.click())");
        await page.ClickAsync("button[aria-label='Overlay two runs']");
        await page.WaitForFunctionAsync($"() => {Drawn("Seismograms")}?.series.length === 8");
        await SeeAsync(page, "time.end");

        await page.GoBackAsync();
        await (await page.WaitForSelectorAsync("a[href^='#/campaigns/']")).ClickAsync();
        await page.WaitForFunctionAsync($"() => {Drawn("A measure against its parameters")}?.series[0].data.length === 6");
        await page.SelectAsync("#theme", "dark");
        Assert.Equal("dark", await page.EvaluateExpressionAsync<string>("getComputedStyle(document.body).colorScheme"));
        Assert.Empty(faults);

        await page.EvaluateExpressionAsync("location.hash = '#/runs/gone'");
        await SeeAsync(page, "There is no run gone");
    }

    [FactNeeding("chromium")]
    public async Task A_harmonic_run_s_page_has_its_level_and_phase_and_two_are_overlaid()
    {
        var (first, second) = (
            box.Simulate(HarmonicSamples.Room + "harmonic.frequencies.count = 76"),
            box.Simulate(HarmonicSamples.Room)
        );
        await using var browser = await LaunchAsync();
        var page = await OpenAsync(browser);
        await page.EvaluateExpressionAsync($"location.hash = '#/runs/{first}'");
        await page.WaitForFunctionAsync($"() => {Drawn("Responses")}?.series[1].data.length === 76");
        await page.EvaluateExpressionAsync($"location.hash = '#/compare/{first}/{second}'");
        await page.WaitForFunctionAsync($"() => {Drawn("Responses")}?.series.length === 4");
        Assert.Empty(faults);
    }

    /// <summary>An expression for the options that a chart was last drawn with.</summary>
    [FactNeeding("chromium")]
    public async Task Modes_show_their_shapes_their_curves_and_their_campaign()
    {
        var (room, fault) = (
            box.Simulate(ModeSamples.Room + "mesh.box { min = [0, 0, 0], max = [4, 3, 2], elements = [2, 2, 1] }"),
            box.Simulate(ModeSamples.Fault)
        );
        box.Write("case.conf", ModeSamples.Lined + "sweep.parameters.speed { path = materials.air.vp, values = [320, 360] }");
        var campaign = box.Run("sweep", "case.conf", "--json").Json;
        await using var browser = await LaunchAsync();
        var page = await OpenAsync(browser);
        Task GoAsync(string place) => page.EvaluateExpressionAsync($"location.hash = '#/{place}'");
        await GoAsync($"runs/{room}");
        await (await page.WaitForSelectorAsync("button[aria-label^='Show mode 2 ']")).ClickAsync();
        await SeeAsync(page, "mode 2, 56.66");
        await page.WaitForFunctionAsync($"() => {Drawn("Shape")}?.yAxis[0].name === 'y (m)'");
        await GoAsync($"runs/{fault}");
        await page.WaitForFunctionAsync(
            $"() => {Drawn("Dispersion curves")}?.series.length === 4 && {Drawn("Shape")}?.series[0].name === 'uy'"
        );
        await GoAsync($"campaigns/{campaign.GetProperty("id")}");
        await page.WaitForFunctionAsync(
            $"() => Math.round({Drawn("A measure against its parameters")}?.series[0].data[1].value[1]) === 45"
        );
        await GoAsync(
            $"compare/{string.Join('/', campaign.GetProperty("runs").EnumerateArray().Select(run => run.GetProperty("id")))}"
        );
        await SeeAsync(page, "-11.1%");
        Assert.Empty(faults);
    }

    private static string Drawn(string chart) =>
        $"echarts.getInstanceByDom(document.querySelector('[aria-label=\"{chart}\"]') ?? document.body)?.getOption()";

    private static Task SeeAsync(IPage page, string text) =>
        page.WaitForFunctionAsync("text => document.body.innerText.includes(text)", text);

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            faults.Enqueue(text);
        }
    }

    private Task<IBrowser> LaunchAsync() =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Needs.Find("chromium"),
                UserDataDir = box.PathOf("browser"),
                Timeout = 120_000,
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
            }
        );

    /// <summary>Script errors, dialogs and requests to anywhere but the server are faults.</summary>
    private async Task<IPage> OpenAsync(IBrowser browser)
    {
        var (address, page) = (box.Start("serve", "--port", "0").StandardOutput.ReadLine()!, await browser.NewPageAsync());
        page.DefaultTimeout = 90_000;
        page.PageError += (_, fault) => faults.Enqueue(fault.Message);
        page.Dialog += (_, _) => faults.Enqueue("a dialog");
        page.Console += (_, entry) => Note(entry.Message.Type == ConsoleType.Error, entry.Message.Text);
        page.Request += (_, sent) => Note(!sent.Request.Url.StartsWith(address, StringComparison.Ordinal), sent.Request.Url);
        await page.GoToAsync(address);
        return page;
    }
}
