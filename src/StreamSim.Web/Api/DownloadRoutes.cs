using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using StreamSim.Store.Exports;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Web.Api;

internal sealed class DownloadRoutes(RunStore store)
{
    private static readonly Dictionary<string, Func<ITraces, Stream, Action<string>, Task>> Formats = new()
    {
        ["mseed"] = MiniSeedExport.WriteAsync,
        ["segy"] = SegyExport.WriteAsync,
        ["wav"] = WavExport.WriteAsync,
    };

    public void Map(IEndpointRouteBuilder run)
    {
        run.MapGet("/case.conf", (string id) =>
            Results.File(Encoding.UTF8.GetBytes(store.Run(id).Manifest.Case), "text/plain", $"{id}.conf")
        );
        run.MapGet("/traces.{format}", DownloadAsync);
    }

    private async Task<IResult> DownloadAsync(string id, string format, HttpContext context)
    {
        var traces = new TraceFilter([], [], null, null).Apply(store.Run(id));
        if (format == "csv")
        {
            context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
            return Results.Stream(stream => CsvExport.WriteAsync(traces, stream), "text/csv", $"{id}.csv");
        }

        // The other formats go back and fill their headers in, so they need a file.
        var write = Formats.GetValueOrDefault(format)
            ?? throw new NotFoundException($"The formats are csv, {string.Join(", ", Formats.Keys)}.");
        traces.Run.Summary.RequireHistories(format);
        var file = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            1 << 16,
            FileOptions.DeleteOnClose
        );
        context.Response.RegisterForDisposeAsync(file);
        await write(traces, file, _ => { });
        file.Position = 0;
        return Results.Stream(file, "application/octet-stream", $"{id}.{format}");
    }
}
