using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Structures;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Structures;

/// <summary>A structure, and how it moves a surface.</summary>
/// <param name="Motions">The displacement that each unknown gives a vertex, for a load or for a probe.</param>
internal sealed record SurfaceStructure(
    Structure Structure,
    Func<int, bool, IEnumerable<(int Index, Vec Motion)>> Motions,
    string Description
)
{
    /// <summary>The displacement that each unknown gives any point, for a structure that has a formula for it.</summary>
    public Func<Vec, IEnumerable<(int Index, Vec Motion)>>? Anywhere { get; init; }

    /// <summary>At a place on some panels, from the weights of their corners.</summary>
    public List<(int Index, Vec Motion)> MotionsAt(
        SurfaceMesh surface,
        List<(int Panel, double Distance, double[] Weights)> near,
        bool isProbe
    ) =>
        [
            .. near.SelectMany(at => surface.Faces[at.Panel].Zip(at.Weights))
                .SelectMany(corner =>
                    Motions(corner.First, isProbe).Select(term => (term.Index, Motion: corner.Second * term.Motion))
                )
                .AggregateBy(term => term.Index, default(Vec), (sum, term) => sum + term.Motion / near.Count)
                .Select(pair => (pair.Key, pair.Value)),
        ];
}
