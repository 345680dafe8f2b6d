using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using StreamSim.Store.Modes;
using StreamSim.Store.Runs;
using StreamSim.Store.Snapshots;

namespace StreamSim.Web.Api;

internal sealed class ModeRoutes(RunStore store)
{
    public void Map(IEndpointRouteBuilder run)
    {
        run.MapGet("/modes", async (string id) => (await ModeTable.ReadAsync(store.Run(id))).Rows);
        run.MapGet("/lines/{shape:int}", LinesAsync);
    }

    /// <summary>A shape along one axis. A gap between a network's edges is a null.</summary>
    private async Task<object> LinesAsync(string id, int shape)
    {
        var reader = await SnapshotReader.OpenAsync(store.Run(id));
        var found =
            reader.Coordinates.Length == 1
                ? await ModeShape.ReadAsync(reader, shape)
                : throw new NotFoundException("The run's shapes are not lines.");
        return new
        {
            Axis = reader.Axes,
            Lines = found.RealFields.Select(name => new
            {
                Name = name,
                Points = reader
                    .Line(found.ValuesOf(name))
                    .Select(point => new[] { point.X, double.IsNaN(point.Y) ? (double?)null : point.Y }),
            }),
        };
    }
}
