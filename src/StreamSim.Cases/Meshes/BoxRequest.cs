using StreamSim.Cases.Media;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Meshes;

/// <summary>A valid box, and what it is to be meshed for.</summary>
/// <param name="Elements">The count along each axis; null if the mesher is to choose.</param>
internal sealed record BoxRequest(
    Section Section,
    Box Bounds,
    int Dimension,
    double[]? Elements,
    Surface? Topography,
    MeshDemand Demand
)
{
    public int Up => Dimension - 1;

    /// <summary>Whether the rows of elements follow surfaces, which may be curved.</summary>
    public bool IsLayered => Topography is not null || Demand.Materials.Any(entry => entry.Region?.Surfaces.Any() == true);

    /// <summary>The least of the materials' slowest speeds.</summary>
    public double LowestSpeed => Demand.Materials.Min(entry => entry.Material.Typical.SlowestSpeed);

    /// <summary>The greatest of the materials' slowest speeds.</summary>
    public double HighestSpeed => Demand.Materials.Max(entry => entry.Material.Typical.SlowestSpeed);

    /// <summary>The centres of the cells into which the regions' flat limits cut the box.</summary>
    public List<Vec> RegionCentres
    {
        get
        {
            var cells = BoxMesher.FromLines([.. Enumerable.Range(0, Dimension).Select(RegionCuts)]);
            return [.. Enumerable.Range(0, cells.ElementCount).Select(cells.CentroidOf)];
        }
    }

    /// <summary>The box's two ends and every flat limit of a region between them, in increasing order.</summary>
    public double[] RegionCuts(int axis) =>
        [
            .. Demand
                .Materials.Select(entry => entry.Region?.Box)
                .OfType<Box>()
                .SelectMany(region => new[] { region.Min[axis], region.Max[axis] })
                .Where(cut => cut > Bounds.Min[axis] && cut < Bounds.Max[axis])
                .Append(Bounds.Min[axis])
                .Append(Bounds.Max[axis])
                .Distinct()
                .Order(),
        ];

    /// <summary>About how long an element is along an axis, in a material with some slowest speed.</summary>
    public double ElementSize(int axis, double speed) =>
        Elements is null ? Math.Min(Bounds.Size[axis], Demand.Crossing!.Value * speed) : Bounds.Size[axis] / Elements[axis];

    public MaterialEntry MaterialAt(Vec point) =>
        RegionFill.Choose(Demand.Materials, point)
        ?? Demand.Materials.FirstOrDefault(entry => entry.Region is null)
        ?? Demand.Materials[0];

    public double SlowestAt(IEnumerable<Vec> points) => points.Min(point => MaterialAt(point).Material.Typical.SlowestSpeed);
}
