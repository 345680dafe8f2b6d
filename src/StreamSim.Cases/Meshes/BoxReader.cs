using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Meshes;

/// <summary>The <c>mesh.box</c> of a case, with its topography: the built-in mesher.</summary>
internal sealed class BoxReader : IMeshSource
{
    /// <summary>A box whose plain elements take less than this share of the memory is simply made, and measured afterwards.</summary>
    private const double SmallShare = 0.01;

    private const double MostColumnsSampled = 100_000;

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

        if (
            !demand.Fits(plan.ElementCount)
            || (!demand.HasRoom(plan.ElementCount / SmallShare) && !demand.FitsBox(Census(request, plan)))
        )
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
        string[][] noVolumeNames =
        [
            [],
        ];
        return new LabelledMesh(mesh, noVolumeNames, [.. mesh.BoundaryNames.Select(name => new[] { name })])
        {
            IsFitted = plan.IsFitted,
        };
    }

    private static BoxCensus Census(BoxRequest request, BoxPlan plan)
    {
        const int Samples = 400;
        var random = new Random(1);
        var found = Enumerable
            .Range(0, Samples)
            .Select(_ => plan.PointAt(new Vec(random.NextDouble(), random.NextDouble(), random.NextDouble())))
            .ToLookup(point => request.MaterialAt(point).Material.Name);
        return new BoxCensus(plan.Counts, name => (double)found[name].Count() / Samples);
    }

    /// <summary>Counts the elements without making them, unless the columns alone are too many. Null after an error.</summary>
    private BoxPlan? Plan(BoxRequest request, WantedFaces? wanted)
    {
        List<BoxAxis> axes =
        [
            .. Enumerable.Range(0, request.IsLayered ? Up : Up + 1).Select(axis => new BoxAxis(request, axis, wanted)),
        ];
        var count = axes.Aggregate(1.0, (product, axis) => product * axis.Count);
        var isAnyAxisFitted = axes.Exists(axis => axis.IsFitted);
        if (!request.IsLayered)
        {
            return new BoxPlan(
                [.. axes.Select(axis => axis.Count)],
                isAnyAxisFitted,
                shares => Vec.From([.. axes.Select((axis, index) => axis.At(shares[index]))]),
                () => BoxMesher.FromLines(axes.ConvertAll(axis => axis.Lines()))
            );
        }

        // Sampling the surfaces over every column would itself take long in a model that is far too large.
        var fewestRows = elements?[Up] ?? Math.Ceiling(request.Bounds.Size[Up] / request.ElementSize(Up, request.HighestSpeed));
        if ((elements is not null || count > MostColumnsSampled) && !request.Demand.Fits(count * fewestRows))
        {
            return null;
        }

        var lines = axes.ConvertAll(axis => axis.Lines());
        if (BoxLayers.Of(request, lines, wanted) is not { } layers)
        {
            return null;
        }

        Vec PointAt(Vec shares)
        {
            var column = Vec.From([.. axes.Select((axis, index) => axis.At(shares[index]))]);
            return column.With(Up, layers.HeightAt(column, shares[Up]));
        }

        return new BoxPlan(
            [.. axes.Select(axis => axis.Count), layers.Rows.Sum()],
            isAnyAxisFitted || layers.IsFitted,
            PointAt,
            () => layers.Build(lines)
        );
    }

    /// <param name="Counts">The elements along each axis.</param>
    /// <param name="IsFitted">Whether any face was added or moved for a table or a patch.</param>
    /// <param name="PointAt">The point that has some share of the elements before it along each axis.</param>
    private sealed record BoxPlan(double[] Counts, bool IsFitted, Func<Vec, Vec> PointAt, Func<Mesh> Build)
    {
        public double ElementCount => Counts.Aggregate((a, b) => a * b);
    }
}
