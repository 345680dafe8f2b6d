using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Meshes;

/// <summary>The <c>mesh.box</c> of a case, with its topography: the built-in mesher.</summary>
internal sealed class BoxReader : IMeshSource
{
    private readonly Section section;
    private readonly double[]? elements;
    private readonly Surface? topography;
    private readonly List<PatchOutline> patches = [];
    private readonly bool isFitted;
    private readonly bool isValid;

    public BoxReader(Section mesh)
    {
        section = mesh.Child("box");
        var before = section.Diagnostics.ErrorCount;
        var coordinate = Bound.Between(-1e12, 1e12);
        var min = section.Numbers("min", Measure.Length, coordinate, 1, 2, 3);
        Dimension = min?.Length;
        int[] lengths = min is null ? [1, 2, 3] : [min.Length];
        var max = section.Numbers("max", Measure.Length, coordinate, lengths);
        if (min is not null && max is not null)
        {
            Bounds = min.Zip(max).All(ends => ends.Second - ends.First > 1e-10) ? new Box(Vec.From(min), Vec.From(max)) : null;
            if (Bounds is null)
            {
                section.Error("max", "must be above min along every axis");
            }
        }

        elements = section.Has("elements")
            ? section.Numbers("elements", Measure.Ratio, Bound.Whole(1, Limits.Elements), lengths)
            : null;
        topography = mesh.Has("topography") ? SurfaceReader.Read(mesh.Child("topography"), Dimension, Bounds) : null;
        isFitted = Fitting.IsAskedFor(mesh);
        isValid = section.Diagnostics.ErrorCount == before;
    }

    public int? Dimension { get; }

    public Box? Bounds { get; }

    public bool SizesItself => !section.Has("elements");

    private int Up => Dimension!.Value - 1;

    public double TopAt(Vec position) => topography?.Height(position) ?? Bounds?.Max[Up] ?? 0;

    public void Follow(PatchOutline patch) => patches.Add(patch);

    public LabelledMesh? Build(MeshDemand demand)
    {
        if (!isValid || (elements is null && demand.Crossing is null))
        {
            return null;
        }

        var request = new BoxRequest(section, Bounds!.Value, Dimension!.Value, elements, topography, demand);
        if (Plan(request, isFitted ? new WantedFaces(request, patches) : null) is not { } plan)
        {
            return null;
        }

        // A model that fits in memory only without the extra faces still runs. The error that is left gets a warning later.
        if (plan.IsFitted && !demand.HasRoom(plan.ElementCount))
        {
            plan = Plan(request, wanted: null)!;
        }

        if (!demand.Fits(plan.ElementCount))
        {
            return null;
        }

        if (plan.IsFitted && elements is not null)
        {
            section.Report(
                Severity.Note,
                "elements",
                "they are spaced unevenly, so that faces lie on the tables' jumps and the patches' edges; mesh.fit = false keeps them even"
            );
        }

        var mesh = plan.Build();
        string[][] noVolumeNames = [[]];
        return new LabelledMesh(mesh, noVolumeNames, [.. mesh.BoundaryNames.Select(name => new[] { name })])
        {
            IsFitted = plan.IsFitted,
        };
    }

    /// <summary>Counts the elements without making them, unless the columns alone are too many. Null after an error.</summary>
    private BoxPlan? Plan(BoxRequest request, WantedFaces? wanted)
    {
        List<BoxAxis> axes = [.. Enumerable.Range(0, request.IsLayered ? Up : Up + 1).Select(axis => new BoxAxis(request, axis, wanted))];
        var count = axes.Aggregate(1.0, (product, axis) => product * axis.Count);
        var isAnyAxisFitted = axes.Exists(axis => axis.IsFitted);
        if (!request.IsLayered)
        {
            return new BoxPlan(count, isAnyAxisFitted, () => BoxMesher.FromLines(axes.ConvertAll(axis => axis.Lines())));
        }

        // Sampling the surfaces over every column would itself take long in a model that is far too large.
        var rows = elements?[Up] ?? Math.Max(1, Math.Floor(request.Bounds.Size[Up] / request.Demand.Crossing!.Value / request.HighestSpeed / 2));
        if (!request.Demand.Fits(count * rows))
        {
            return null;
        }

        var lines = axes.ConvertAll(axis => axis.Lines());
        return BoxLayers.Of(request, lines, wanted) is { } layers
            ? new BoxPlan(count * layers.Rows.Sum(), isAnyAxisFitted || layers.IsFitted, () => layers.Build(lines))
            : null;
    }

    /// <param name="IsFitted">Whether any face was added or moved for a table or a patch.</param>
    private sealed record BoxPlan(double ElementCount, bool IsFitted, Func<Mesh> Build);
}
