using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Structures;

/// <summary>
/// A uniform solid that fills a surface. Its unknowns are three translations and three small rotations about a point.
/// </summary>
public sealed class RigidBody(SurfaceMesh surface, double density)
{
    private readonly Vec origin = 0.5 * (surface.Bounds.Min + surface.Bounds.Max);

    /// <summary>The mass matrix's integrand is quadratic, and is summed over the cones from the origin to the panels.</summary>
    public Structure Build()
    {
        var (structure, rule, mass) = (new Structure(), new TriangleRule(2), new double[36]);
        structure.Grow(6);
        foreach (
            var (panel, piece) in surface.Panels.SelectMany(panel => panel.Fan(panel.Centroid), (panel, piece) => (panel, piece))
        )
        {
            rule.Visit(piece, (point, area) =>
            {
                var motions = Motions(point).ToList();
                for (var entry = 0; entry < mass.Length; entry++)
                {
                    // A term of degree k in the distance from the apex integrates to 1 / (k + 3) of the height times the base.
                    var (row, column) = Math.DivRem(entry, 6);
                    mass[entry] +=
                        density
                        * area
                        * panel.Normal.Dot(point - origin)
                        * motions[row].Motion.Dot(motions[column].Motion)
                        / (3 + row / 3 + column / 3);
                }
            });
        }

        structure.Mass.AddRange(mass.Select((value, entry) => (entry / 6, entry % 6, value)));
        return structure;
    }

    /// <summary>The displacement that each unknown gives a point.</summary>
    public IEnumerable<(int Index, Vec Motion)> Motions(Vec point) =>
        Enumerable.Range(0, 6).Select(index => (index, index < 3 ? Vec.Unit(index) : Vec.Unit(index - 3).Cross(point - origin)));
}
