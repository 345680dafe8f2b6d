using System.Numerics;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Sheets;

namespace StreamSim.Numerics.Assembled;

/// <summary>
/// The blocks that are no elements. With c = ∫ q w·n, n out of the fluid, a solid gets c p and the fluid ω² c·u.
/// </summary>
internal static class SpectralLinks
{
    public static IEnumerable<SpectralBlock> FluidToSolid(SpectralBody body)
    {
        var mesh = body.Model.Mesh;
        var around = body.Model.Phases.Count > 1 ? new VertexElements(mesh) : null;
        bool IsWetted(int element, int side) =>
            mesh.VerticesOf(element, side) is var vertices
            && around![vertices[0]].ToArray().Any(other => body.PhaseOf(other) == Phase.Solid && around.Holds(other, vertices));
        return from element in Enumerable.Range(0, around is null ? 0 : mesh.ElementCount)
               where body.PhaseOf(element) == Phase.Fluid
               from side in Enumerable.Range(0, 2 * mesh.Dimension)
               where IsWetted(element, side)
               let points = body.Surface(element, side).ToList()
               select Wet(
                   [.. points.Select(point => body.FirstAt(element, point.Point))],
                   [
                       .. points.SelectMany(point =>
                        Enumerable.Range(
                            body.FirstOf(body.Nodes[element * body.Reference.PointCount + point.Point], Phase.Solid),
                            mesh.Dimension
                        )
                    ),
                   ],
                   mesh.CentroidOf(element),
                   (wet, dry, omega) =>
                       dry / mesh.Dimension == wet
                           ? points[wet].Area[dry % mesh.Dimension] * body.SideStretch(element, side, points[wet].Point, omega)
                           : 0
               );
    }

    public static IEnumerable<SpectralBlock> FluidToSheet(SpectralBody fluid, SpectralBody sheet)
    {
        var surface = new ReferenceElement(2, fluid.Model.Degree);
        var overlaps = WetCoupling.Blocks(sheet.Model, surface, sheet.Reference).ToList();
        return fluid.Model.Immersed!.Faces.Select(face =>
            Wet(
                [
                    .. surface.Points.Select(xi =>
                        fluid.FirstAt(face.Element, fluid.Reference.PointAt(SheetCutter.InFluid(face, xi)))
                    ),
                ],
                [.. sheet.Reference.Points.Select((_, point) => sheet.FirstAt(face.SheetElement, point))],
                fluid.Model.Mesh.CentroidOf(face.Element),
                (wet, dry, _) =>
                    sheet.Frames?.IsSupported(face.SheetElement, dry) == true
                        ? 0
                        : face.Sign * overlaps[face.SheetElement][wet][dry]
            )
        );
    }

    /// <summary>The springs and masses at a network's nodes.</summary>
    public static IEnumerable<SpectralBlock> Junctions(SpectralBody body) =>
        (body.Line?.Laws ?? []).Select(junction => new SpectralBlock(
            Array.ConvertAll(junction.Nodes, node => body.FirstOf(node, body.PhaseOf(0))),
            body.Line!.Nodes[junction.Nodes[0]].Position,
            _ =>
            {
                var (count, terms) = (junction.Nodes.Length, new BlockTerms(junction.Nodes.Length));
                for (var entry = 0; entry < count * count; entry++)
                {
                    terms.Stiffness.Entries[entry] = junction.Law.Stiffness[entry];
                    terms.Rates.Add((entry / count, entry % count, 0, junction.Law.Inertia[entry]));
                }

                return terms;
            }
        ));

    private static SpectralBlock Wet(int[] pressures, int[] motions, Vec place, Func<int, int, Complex, Complex> overlap) =>
        new([.. pressures, .. motions], place, omega =>
        {
            var terms = new BlockTerms(pressures.Length + motions.Length);
            for (var entry = 0; entry < pressures.Length * motions.Length; entry++)
            {
                var (wet, dry) = Math.DivRem(entry, motions.Length);
                if (overlap(wet, dry, omega) is var area && area != 0)
                {
                    terms.Stiffness[pressures.Length + dry][wet] = -area;
                    terms.Rates.Add((wet, pressures.Length + dry, 0, area));
                }
            }

            return terms;
        });
}
