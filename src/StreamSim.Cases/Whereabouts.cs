using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;

namespace StreamSim.Cases;

/// <summary>Says where a case's sources and receivers ended up: at which point, in which material, and how deep.</summary>
internal sealed class Whereabouts
{
    private readonly PreparedCase problem;
    private readonly WaveModel? model;
    private readonly PointLocator? locator;
    private readonly TopSurface? top;

    public Whereabouts(PreparedCase problem)
    {
        this.problem = problem;
        model = (problem as WaveCase)?.Model ?? (problem as FrequencyCase)?.Model;
        if (model is not null)
        {
            locator = new PointLocator(model.Mesh);
            top = new TopSurface(model.Mesh, locator, model.Layers?.Faces ?? model.Mesh.BoundaryFaces);
        }
    }

    public void AddTo(Readback readback)
    {
        Add(readback, "sources", [.. problem.Sources.Select(source => (source.Name, source.Position, ""))]);
        var receivers = problem
            .Channels.GroupBy(channel => (channel.Receiver.Name, channel.Receiver.Position))
            .Select(group =>
                (group.Key.Name, group.Key.Position, $"; records {Wording.List([.. group.Select(channel => channel.Name)])}")
            );
        Add(readback, "receivers", [.. receivers]);
    }

    private void Add(Readback readback, string block, List<(string Name, Vec Position, string Ending)> points)
    {
        var shown = Readback.ShownOf(points.Count);
        foreach (var (name, position, ending) in points.Take(shown))
        {
            readback.Add(block, name, Describe(position) + ending);
        }

        if (shown < points.Count)
        {
            var rest = points[shown..^1];
            var bounds = rest.Aggregate(Box.Empty, (box, point) => box.Including(point.Position));
            readback.Add(block, "…", $"{rest.Count:N0} more, between {Coordinates(bounds.Min)} and {Coordinates(bounds.Max)}");
            readback.Add(block, points[^1].Name, Describe(points[^1].Position) + points[^1].Ending);
        }
    }

    private string Coordinates(Vec position) =>
        $"[{string.Join(", ", problem.Coordinates(position).Select(value => Wording.Number(value, 7)))}]";

    private string Describe(Vec position)
    {
        var text = $"at {Coordinates(position)}";
        var points = locator?.Locate(position) ?? [];
        if (model is null || points.Count == 0)
        {
            return text;
        }

        if (model.Mesh.Network is { } network)
        {
            text += $" along {network.Edges[network.EdgeAt(position.X)].Name}";
        }

        List<string> materials = [.. points.Select(point => model.MaterialOf(point.Element).Name).Distinct()];
        text += $", {(materials.Count == 1 ? "in" : "between")} {string.Join(" and ", materials)}";
        if (
            model.Dimension > 1
            && model.Materials[0].Typical is not Numerics.Materials.Sheet
            && top!.HeightAt(position) is { } height
        )
        {
            var depth = height - position[model.Dimension - 1];
            var isOnTop = depth <= 1e-6 * model.Mesh.ShapeOf(points[0].Element).Size.Longest;
            text += isOnTop ? ", on the top surface" : $", {Wording.Number(depth)} m below the top";
        }

        return text;
    }
}
