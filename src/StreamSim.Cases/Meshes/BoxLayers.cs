using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Meshes;

/// <summary>The layers of a box with topography or shaped regions. Every limit on z is a surface that the elements follow.</summary>
/// <param name="Surfaces">From the bottom of the box to its top.</param>
/// <param name="Rows">The elements across each layer.</param>
/// <param name="Given">The surfaces that the case itself gives.</param>
internal sealed record BoxLayers(List<Surface> Surfaces, List<double> Rows, List<Surface> Given)
{
    /// <summary>Whether any surface was added for a table or a patch.</summary>
    public bool IsFitted => Surfaces.Count > Given.Count;

    /// <summary>Null after an error.</summary>
    /// <param name="lines">The coordinates of the element faces along each horizontal axis.</param>
    public static BoxLayers? Of(BoxRequest box, List<double[]> lines, WantedFaces? wanted)
    {
        var up = box.Up;
        var samples = lines.ConvertAll(line => line.Concat(line.Zip(line.Skip(1), (a, b) => (a + b) / 2)).ToList());
        var columns = samples[0].SelectMany(x => up == 1 ? [new Vec(x, 0)] : samples[1].Select(y => new Vec(x, y))).ToList();
        var required = RequiredSurfaces(box, columns);
        if (!AreApart(box, required, columns))
        {
            return null;
        }

        var extra = wanted?.Between(required, columns) ?? [];
        if (box.Elements is not null)
        {
            // Each layer takes a row, and half of the spare rows are kept for the thick layers.
            extra = [.. extra.Take((int)(box.Elements[up] - required.Count + 1) / 2)];
        }

        List<Surface> surfaces = [.. required.Concat(extra).OrderBy(surface => columns.Sum(surface.Height))];
        double CrossingTime(Surface below, Surface above) =>
            columns.Max(at => above.Height(at) - below.Height(at))
            / box.SlowestAt(columns.Select(at => at.With(up, below.Height(at) + (above.Height(at) - below.Height(at)) / 2)));
        List<double> times = [.. surfaces.Zip(surfaces.Skip(1), CrossingTime)];
        var rows = times.ConvertAll(time => box.Elements is null ? Math.Ceiling(time / box.Demand.Crossing!.Value) : 1);
        while (rows.Sum() < box.Elements?[up])
        {
            rows[Enumerable.Range(0, rows.Count).MaxBy(layer => times[layer] / rows[layer])]++;
        }

        if (rows.Count > box.Elements?[up])
        {
            box.Section.Error("elements", $"there are {rows.Count} layers, so at least as many elements are needed along z");
            return null;
        }

        return new BoxLayers(surfaces, rows, required);
    }

    /// <summary>The height over a horizontal position that has some share of the rows below it.</summary>
    public double HeightAt(Vec column, double share)
    {
        var below = share * Rows.Sum();
        var layer = 0;
        while (layer < Rows.Count - 1 && below > Rows[layer])
        {
            below -= Rows[layer++];
        }

        return double.Lerp(Surfaces[layer].Height(column), Surfaces[layer + 1].Height(column), below / Rows[layer]);
    }

    public Mesh Build(List<double[]> lines)
    {
        Given.ForEach(surface => SurfaceDetail.Report(surface, lines));
        return LayeredMesher.Build(lines, Surfaces.ConvertAll(surface => surface.Height), Rows.ConvertAll(count => (int)count));
    }

    /// <summary>The bottom, the regions' limits on z from the lowest up, and the top.</summary>
    private static List<Surface> RequiredSurfaces(BoxRequest box, List<Vec> columns)
    {
        var bottom = new Surface(_ => box.Bounds.Min[box.Up], box.Section);
        var top = box.Topography ?? new Surface(_ => box.Bounds.Max[box.Up], box.Section);
        var flat = box.Demand.Materials.SelectMany(
            entry => entry.Region is { Box: var limits } ? [limits.Min[box.Up], limits.Max[box.Up]] : Array.Empty<double>(),
            (entry, height) => new Surface(_ => height, entry.Section)
        );
        return
        [
            .. box
                .Demand.Materials.SelectMany(entry => entry.Region?.Surfaces ?? [])
                .Concat(flat)
                .Where(surface =>
                    columns.Exists(at => surface.Height(at) > bottom.Height(at) && surface.Height(at) < top.Height(at))
                )
                .DistinctBy(surface => (columns.Sum(surface.Height), surface.Height(columns[0])))
                .OrderBy(surface => columns.Sum(surface.Height))
                .Prepend(bottom)
                .Append(top),
        ];
    }

    private static bool AreApart(BoxRequest box, List<Surface> surfaces, List<Vec> columns)
    {
        foreach (var (below, above) in surfaces.Zip(surfaces.Skip(1)))
        {
            double Thickness(Vec at) => above.Height(at) - below.Height(at);
            var pinch = columns.MinBy(Thickness);
            if (!(Thickness(pinch) > 1e-6 * box.Bounds.Size[box.Up]))
            {
                (below == surfaces[0] ? above : below).Section.Error(
                    "",
                    $"this surface meets or crosses the next one at {pinch.With(box.Up, below.Height(pinch)).Describe(box.Dimension)}; "
                        + "the built-in mesher needs every layer to have some thickness everywhere, so keep them apart or use Gmsh"
                );
                return false;
            }
        }

        return true;
    }
}
