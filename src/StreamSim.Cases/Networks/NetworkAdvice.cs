using StreamSim.Cases.Media;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Cases.Networks;

/// <summary>Reports what a network's case writes and its model leaves aside.</summary>
internal static class NetworkAdvice
{
    /// <param name="used">The index of each edge's material.</param>
    public static void OnMaterials(IReadOnlyList<MaterialEntry> materials, IEnumerable<int> used)
    {
        var taken = used.ToHashSet();
        foreach (var (index, entry) in materials.Index())
        {
            if (!taken.Contains(index))
            {
                entry.Section.Report(Severity.Note, "", "not used, since no edge names this material");
            }
            else if (entry.Material.Typical is IsotropicSolid { Quality: { } quality } rod)
            {
                OnLosses(entry.Section, rod, quality);
            }
        }
    }

    /// <summary>Notes a stiffness or an inertia on an end whose boundary condition fixes the field.</summary>
    /// <param name="nodes">The case's <c>mesh.network.nodes</c>.</param>
    public static void OnHeldEnds(Section nodes, WaveModel model)
    {
        var network = model.Mesh.Network!;
        foreach (var face in model.Mesh.BoundaryFaces)
        {
            var edge = network.Edges[network.EdgeAt(model.Mesh.CentroidOf(face.Element).X)];
            var node = network.Nodes[face.Side == 0 ? edge.From : edge.To];
            var phase = model.MaterialOf(face.Element).Phase;
            if (node.Law is not null && model.Boundaries[face.Boundary].Fixes(phase))
            {
                var (field, remedy) = phase == Phase.Fluid ? ("pressure", "closed") : ("motion", "free");
                nodes.Warn(
                    node.Name,
                    "its stiffness and inertia have no effect, since its boundary condition prescribes the "
                        + $"{field}; a {remedy} end would let them act"
                );
            }
        }
    }

    /// <summary>
    /// A rod's waves take qp as the Q of Young's modulus, E = μ (3M − 4μ) / (M − μ). In a solid with these Q of M and μ, the
    /// losses of E are their mean, weighted by the derivatives of ln E.
    /// </summary>
    private static void OnLosses(Section section, IsotropicSolid rod, Quality quality)
    {
        var m = rod.Density * rod.Vp * rod.Vp;
        var share = m * rod.Mu / ((3 * m - 4 * rod.Mu) * (m - rod.Mu));
        var young = 1 / (share / quality.Qp + (1 - share) / quality.Qs);
        if (young > 0 && Math.Abs(young / quality.Qp - 1) > 0.05)
        {
            section.Warn(
                "qs",
                $"not used, since a rod takes qp as the Q of Young's modulus; in a solid with this qp and qs that is {young:G3}, "
                    + "so give both that value"
            );
        }
    }
}
