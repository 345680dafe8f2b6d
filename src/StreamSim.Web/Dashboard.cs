using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using StreamSim.Store;
using StreamSim.Store.Runs;
using StreamSim.Web.Api;

namespace StreamSim.Web;

/// <summary>The web server. It only reads the store's files, so nothing that a browser does can reach a run.</summary>
public sealed class Dashboard : IAsyncDisposable
{
    /// <summary>For decoded samples and pictures' maps.</summary>
    private const long CachedBytes = 384 << 20;

    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".html"] = "text/html",
        [".css"] = "text/css",
        [".js"] = "text/javascript",
        [".svg"] = "image/svg+xml",
    };

    private readonly WebApplication app;
    private readonly Access access;
    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = CachedBytes, CompactionPercentage = 0.3 });

    private Dashboard(RunStore store, Access access, Action<string> warn)
    {
        // An empty builder reads no settings from files or the environment, so none can open another address.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(server =>
            {
                server.AddServerHeader = false;
                server.Listen(access.EndPoint);
            });
        builder
            .Services.AddRoutingCore()
            .AddSingleton<IHostLifetime, NoSignals>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(0.5));
        builder.Services.ConfigureHttpJsonOptions(json =>
            json.SerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower
        );
        (app, this.access) = (builder.Build(), access);
        app.Use((context, next) => GuardAsync(context, next, warn));
        app.MapGet("/", () => Asset("index.html"));
        app.MapGet("/assets/{name}", Asset);

        var listing = new Listing(store);
        new ListRoutes(listing).Map(app);
        new CampaignRoutes(store, listing).Map(app);
        var run = app.MapGroup("/api/runs/{id}");
        new RunRoutes(store, cache).Map(run);
        new WavefieldRoutes(store, cache).Map(run);
        new ModeRoutes(store).Map(run);
        new DownloadRoutes(store).Map(run);
    }

    /// <summary>What to open in a browser.</summary>
    public string Link
    {
        get
        {
            var address = access.EndPoint.Address;
            var host = address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any) ? Dns.GetHostName() : $"{address}";
            return new UriBuilder("http", host, new Uri(app.Urls.First()).Port)
            {
                Query = access.Token is { } token ? $"token={Uri.EscapeDataString(token)}" : "",
            }.ToString();
        }
    }

    public static async Task<Dashboard> StartAsync(RunStore store, Access access, Action<string> warn)
    {
        var dashboard = new Dashboard(store, access, warn);
        try
        {
            await dashboard.app.StartAsync();
            return dashboard;
        }
        catch (Exception fault) when (fault is IOException or SocketException)
        {
            await dashboard.DisposeAsync();
            throw new StoreRequestException(
                $"cannot listen on {access.EndPoint}: {fault.GetBaseException().Message}; --port and --listen choose another"
            );
        }
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
        cache.Dispose();
    }

    private static IResult Asset(string name) =>
        typeof(Dashboard).Assembly.GetManifestResourceStream($"assets/{name}") is { } stream
            ? Results.Stream(stream, $"{MediaTypes[Path.GetExtension(name)]}; charset=utf-8")
            : Results.NotFound();

    private async Task GuardAsync(HttpContext context, RequestDelegate next, Action<string> warn)
    {
        var headers = context.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
            "nosniff",
            "no-store"
        );
        (headers["Referrer-Policy"], headers["Cross-Origin-Resource-Policy"]) = ("no-referrer", "same-origin");
        try
        {
            await (await access.RefusesAsync(context) ? Task.CompletedTask : next(context));
        }
        catch (Exception fault) when (!context.Response.HasStarted && fault is not OperationCanceledException)
        {
            var status = fault switch
            {
                NotFoundException => StatusCodes.Status404NotFound,
                StoreRequestException => StatusCodes.Status400BadRequest,
                _ => StatusCodes.Status500InternalServerError,
            };
            if (fault is not (NotFoundException or StoreRequestException or IOException or UnauthorizedAccessException))
            {
                warn($"{context.Request.Path}: {fault}");
            }

            headers.Remove("Content-Disposition");
            await Results.Text(fault.Message, statusCode: status).ExecuteAsync(context);
        }
    }

    /// <summary>The command handles signals.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
