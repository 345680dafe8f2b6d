using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Tiles;

/// <summary>
/// The coupling c = ∫ φ n dS at each node where fluid meets solid, with n out of the fluid, in the solver's units.
/// The solid gets the force c p, and the fluid the load −c·u_tt.
/// </summary>
internal sealed class FluidSolidInterface<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TiledOperator<T> tiled;

    public FluidSolidInterface(TiledOperator<T> tiled)
    {
        this.tiled = tiled;
        var (model, map) = (tiled.Model, tiled.Map);
        var around =
            map.Tiles.Select((_, tile) => map.PhaseOf(tile)).Distinct().Count() > 1 ? new VertexElements(model.Mesh) : null;
        bool IsWetted(int element, int side)
        {
            var vertices = model.Mesh.VerticesOf(element, side);
            return around!
                [vertices[0]]
                .ToArray()
                .Any(other => model.MaterialOf(other).Phase == Phase.Solid && around.Holds(other, vertices));
        }

        Own =
        [
            .. tiled.Tiles.Select(tile =>
                tile.Phase == Phase.Solid || !tile.IsWet
                    ? []
                    : tiled.Integrate(
                        tile,
                        from element in tile.Layout.Elements
                        from side in Enumerable.Range(0, 2 * model.Dimension)
                        where IsWetted(element, side)
                        select (element, side),
                        (_, area) => tiled.Scales.Field(Phase.Fluid) / tiled.Scales.Stiffness(Phase.Solid) * area,
                        (a, b) => a + b
                    )
            ),
        ];
        Total = [.. tiled.Tiles.Select(tile => tiled.Assemble(tile, Own, (a, b) => a + b))];
    }

    /// <summary>Per tile and node, from that tile's own faces.</summary>
    public Dictionary<int, Vec>[] Own { get; }

    public Dictionary<int, Vec>[] Total { get; }

    /// <summary>A bound on the coupled model's largest eigenvalue, from those of its solids and fluids alone.</summary>
    public double Bound(double solid, double fluid)
    {
        var strongest =
            tiled
                .Tiles.Where(tile => Total[tile.Index].Count > 0)
                .SelectMany(tile =>
                    tiled
                        .Copies(tile, Phase.Solid)
                        .Select(copy =>
                            Math.Pow(Total[tile.Index].GetValueOrDefault(copy.Node).Length, 2)
                            * double.CreateTruncating(
                                tile.InverseMass.Span[copy.Node] * copy.Other.InverseMass.Span[copy.OtherNode]
                            )
                        )
                )
                .DefaultIfEmpty()
                .Max() / Math.Pow(tiled.Scales.Time, 2);
        return TimeScheme.CoupledEigenvalue(solid, fluid, strongest);
    }
}
