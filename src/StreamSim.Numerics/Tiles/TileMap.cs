using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Tiles;

/// <summary>
/// The mesh cut into compact tiles that fit a core's cache and use one kernel each. The cut depends on the model alone,
/// never on the machine or the partition count, and that is why results do not either.
/// </summary>
internal sealed class TileMap
{
    /// <summary>The most element points in a tile: 512 elements in 3D at degree 4. Node numbers then fit 16 bits.</summary>
    private const int MostPoints = 64_000;

    /// <summary>Small meshes are still cut into about this many tiles, so that cores can share them evenly.</summary>
    private const int FewestTiles = 48;

    /// <summary>So is each fine level, if it is large enough to share.</summary>
    private const int FewestLevelTiles = 12;

    private readonly List<int[]> tiles = [];
    private readonly WaveModel model;
    private readonly Type[] equations;

    /// <param name="levels">Of each element, with local steps. A tile has only one.</param>
    public TileMap(WaveModel model, byte[]? levels = null)
    {
        (this.model, equations) = (model, [.. model.Materials.Select(model.EquationOf)]);
        var mesh = model.Mesh;
        var largest =
            Math.Min(1024, MostPoints / Axes.Power(model.Degree + 1, model.Dimension))
            / NodeRange.Alignment
            * NodeRange.Alignment;
        var capacity = Math.Min(
            largest,
            Math.Max((mesh.ElementCount < 1024 ? 2 : 4) * NodeRange.Alignment, NodeRange.Aligned(mesh.ElementCount / FewestTiles))
        );
        var centroids = new Vec[mesh.ElementCount];
        for (var element = 0; element < centroids.Length; element++)
        {
            centroids[element] = mesh.CentroidOf(element);
        }

        foreach (
            var group in Enumerable
                .Range(0, mesh.ElementCount)
                .GroupBy(element => (KernelOf(element), Level: levels?[element] ?? 0))
        )
        {
            var elements = group.ToArray();
            var count = Math.Max(
                (elements.Length + capacity - 1) / capacity,
                group.Key.Level > 0 ? Math.Min(FewestLevelTiles, elements.Length / 128) : 1
            );
            Cut(elements, count > 4 ? (count + 1) / 2 * 2 : count, centroids);
        }

        TileOf = new int[mesh.ElementCount];
        for (var tile = 0; tile < tiles.Count; tile++)
        {
            foreach (var element in tiles[tile])
            {
                TileOf[element] = tile;
            }
        }

        Centres = [.. tiles.Select(mesh.CentreOf)];
    }

    /// <summary>Each tile's elements, in increasing order.</summary>
    public IReadOnlyList<int[]> Tiles => tiles;

    public int[] TileOf { get; }

    public Vec[] Centres { get; }

    public Phase PhaseOf(int tile) => model.MaterialOf(tiles[tile][0]).Phase;

    private (Type Equation, int Layer) KernelOf(int element) =>
        (
            equations[model.Mesh.Materials[element]],
            element < model.InteriorElements ? -1 : model.Layers!.StretchedAxes(model.Mesh.ShapeOf(element))
        );

    private void Cut(Span<int> elements, int count, Vec[] centroids)
    {
        if (count == 1)
        {
            elements.Sort();
            tiles.Add(elements.ToArray());
            return;
        }

        Vec cell = default;
        var (stride, sampled) = (Math.Max(1, elements.Length / 16), 0);
        for (var i = 0; i < elements.Length; i += stride, sampled++)
        {
            cell += model.Mesh.BoundsOf(elements[i]).Size;
        }

        Bisection.SortAlongLongestAxis(elements, centroids, cell / sampled, model.Dimension);

        // Whole batches go to each side, so that only one tile of a group has idle lanes.
        var batches = NodeRange.Aligned(elements.Length) / NodeRange.Alignment;
        var split = (int)((long)batches * (count / 2) / count) * NodeRange.Alignment;
        Cut(elements[..split], count / 2, centroids);
        Cut(elements[split..], count - count / 2, centroids);
    }
}
