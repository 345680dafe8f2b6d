using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Numerics.Modes.Plates;

/// <summary>
/// A rectangular Kirchhoff plate with two opposite edges that are simply supported or on rollers. A perturbed root that misses the
/// tolerance, as those of free edges and narrow plates do, is replaced by the root of the whole determinant.
/// </summary>
/// <param name="Edges">In the order xmin, xmax, zmin, zmax.</param>
/// <param name="Passes">Of the perturbation.</param>
public sealed record SeparablePlate(Material Material, Box Bounds, IReadOnlyList<BoundaryCondition> Edges, int Passes)
{
    /// <summary>The axis between those edges; −1 if there is none.</summary>
    public int Axis =>
        Array.FindIndex([0, 2], first =>
            Edges.Skip(first).Take(2).All(edge => edge == BoundaryCondition.Supported || edge == BoundaryCondition.Roller)
        );

    public ModeProblem For(ModeRequest request)
    {
        var grid = ShapeGrid.On(BoxMesher.Uniform(Bounds, [4, 4]), 17, [Material], "y");
        return new ModeProblem(0, 0, () => grid, _ => Solve(request, grid));
    }

    private ModeSet Solve(ModeRequest request, ShapeGrid grid)
    {
        var (plate, axis, across, centre) = ((Plate)Material.Typical, Axis, 1 - Axis, (Bounds.Min + Bounds.Max) / 2);
        var (isSine, offset) = (
            Edges[2 * axis] == BoundaryCondition.Supported,
            Edges.Skip(2 * axis).Take(2).Count(edge => edge == BoundaryCondition.Supported) / 2.0
        );
        LevyStrip Strip(int n) =>
            new(
                (n + offset) * Math.PI / Bounds.Size[axis],
                Bounds.Size[across],
                plate.Poisson,
                Edges[2 * across],
                Edges[2 * across + 1]
            );
        (double Lambda, Mode Mode) Settle(LevyStrip strip, (double Low, double High, int? Parity) bracket)
        {
            var t =
                strip.Perturbed(bracket.Low, bracket.High, Passes) is { } estimate
                && strip.Residual(estimate, bracket.Parity) <= request.Tolerance
                    ? estimate
                    : strip.Exact(bracket.Low, bracket.High, bracket.Parity);
            System.Numerics.Complex[] Shape()
            {
                var profile = strip.Profile(t, bracket.Parity);
                return grid.Sample(
                    (cell, point, _) =>
                        grid.PositionOf(cell, point) is var at
                            ? Math.Cos(strip.R * (at - Bounds.Min)[axis] - (isSine ? Math.PI / 2 : 0))
                                * profile((at - centre)[across])
                            : 0
                );
            }

            var lambda = strip.R * strip.R + t;
            return (
                lambda,
                new Mode(lambda * Math.Sqrt(plate.Rigidity / plate.Inertia), strip.Residual(t, bracket.Parity), Shape)
            );
        }

        for (var highest = Math.Pow(ModeScales.Wavenumber(Bounds.Size, request.Count), 2); ; highest *= 1.5)
        {
            var brackets = Enumerable
                .Range(0, int.MaxValue)
                .Select(Strip)
                .TakeWhile(strip => strip.Floor < highest)
                .SelectMany(strip => strip.Brackets(highest), (strip, bracket) => (Strip: strip, Bracket: bracket))
                .ToList();
            var tops = brackets
                .Select(root => root.Strip.R * root.Strip.R + root.Bracket.High)
                .Where(top => top <= highest)
                .Order()
                .ToList();
            if (tops.Count >= request.Count)
            {
                var modes = brackets
                    .Where(root => root.Strip.R * root.Strip.R + root.Bracket.Low <= tops[request.Count - 1])
                    .Select(root => Settle(root.Strip, root.Bracket))
                    .OrderBy(root => root.Lambda);
                return new ModeSet([.. modes.Select(root => root.Mode)], Strip(0).RigidModes).WithLossFactor(plate.LossFactor);
            }
        }
    }
}
