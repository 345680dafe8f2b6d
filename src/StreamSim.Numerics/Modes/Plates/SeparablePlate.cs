using System.Numerics;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Numerics.Modes.Plates;

/// <summary>A mode that was given the root of the whole determinant, in place of the perturbation's estimate.</summary>
/// <param name="Mode">Its number, from 1.</param>
/// <param name="Error">The estimate's relative error in frequency; null if the perturbation gives no estimate.</param>
public sealed record ReplacedEstimate(int Mode, double? Error);

/// <summary>
/// A rectangular Kirchhoff plate with two opposite edges that are simply supported or on rollers. A perturbed root that misses the
/// tolerance, as those of free edges and narrow plates do, is replaced by the root of the whole determinant, and is listed as
/// replaced.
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

    private Plate Plate => (Plate)Material.Typical;

    /// <summary>Finds the modes at once, since they cost almost nothing.</summary>
    public (ModeProblem Problem, List<ReplacedEstimate> Replaced) Solve(ModeRequest request)
    {
        var grid = ShapeGrid.On(BoxMesher.Uniform(Bounds, [4, 4]), 17, [Material], "y");
        var roots = Lowest(request.Count)
            .Select(bracket => Settle(bracket, request.Tolerance))
            .OrderBy(root => root.Lambda)
            .Take(request.Count)
            .ToList();
        var speed = Math.Sqrt(Plate.Rigidity / Plate.Inertia);
        var modes = roots.ConvertAll(root => new Mode(root.Lambda * speed, root.Residual, () => ShapeOf(root, grid)));
        var set = ThinPlateRange.Checked(new ModeSet(modes, Strip(0).RigidModes), Plate).WithLossFactor(Plate.LossFactor);
        var replaced = roots
            .Index()
            .Where(pair => pair.Item.IsReplaced)
            .Select(pair => new ReplacedEstimate(pair.Index + 1, pair.Item.EstimateError));
        return (new ModeProblem(0, 0, () => grid, _ => set), [.. replaced]);
    }

    private Root Settle(Bracket bracket, double tolerance)
    {
        var strip = bracket.Strip;
        var exact = strip.Exact(bracket.Low, bracket.High, bracket.Parity);
        var estimate = strip.Perturbed(bracket.Low, bracket.High, Passes);
        var error = (estimate - exact) / (strip.R * strip.R + exact) is { } signed ? Math.Abs(signed) : (double?)null;
        return error <= tolerance
            ? new Root(bracket, estimate!.Value, error.Value, error, IsReplaced: false)
            : new Root(bracket, exact, strip.Residual(exact, bracket.Parity), error, IsReplaced: true);
    }

    /// <summary>The modes that have the nth sine or cosine, from 0, between the separable edges.</summary>
    private LevyStrip Strip(int n)
    {
        var across = 1 - Axis;
        var halfWaves = n + Edges.Skip(2 * Axis).Take(2).Count(edge => edge == BoundaryCondition.Supported) / 2.0;
        var wavenumber = halfWaves * Math.PI / Bounds.Size[Axis];
        return new LevyStrip(wavenumber, Bounds.Size[across], Plate.Poisson, Edges[2 * across], Edges[2 * across + 1]);
    }

    /// <summary>The brackets that can hold one of the lowest roots.</summary>
    private List<Bracket> Lowest(int count)
    {
        for (var highest = Math.Pow(ModeScales.Wavenumber(Bounds.Size, count), 2); ; highest *= 1.5)
        {
            var brackets = Enumerable
                .Range(0, int.MaxValue)
                .Select(Strip)
                .TakeWhile(strip => strip.Floor < highest)
                .SelectMany(strip => strip.Brackets(highest), (strip, own) => new Bracket(strip, own.Low, own.High, own.Parity))
                .ToList();
            var tops = brackets.Select(bracket => bracket.Lambda(bracket.High)).Where(top => top <= highest).Order().ToList();
            if (tops.Count >= count)
            {
                return brackets.FindAll(bracket => bracket.Lambda(bracket.Low) <= tops[count - 1]);
            }
        }
    }

    private Complex[] ShapeOf(Root root, ShapeGrid grid)
    {
        var axis = Axis;
        var strip = root.Bracket.Strip;
        var profile = strip.Profile(root.T, root.Bracket.Parity);
        var centre = (Bounds.Min + Bounds.Max) / 2;
        var shift = Edges[2 * axis] == BoundaryCondition.Supported ? Math.PI / 2 : 0;
        double Deflection(Vec at) => Math.Cos(strip.R * (at - Bounds.Min)[axis] - shift) * profile((at - centre)[1 - axis]);
        return grid.Sample((cell, point, _) => Deflection(grid.PositionOf(cell, point)));
    }

    /// <summary>An interval of t, the square of the wavenumber across a strip, that holds one root.</summary>
    private sealed record Bracket(LevyStrip Strip, double Low, double High, int? Parity)
    {
        public double Lambda(double t) => Strip.R * Strip.R + t;
    }

    private sealed record Root(Bracket Bracket, double T, double Residual, double? EstimateError, bool IsReplaced)
    {
        public double Lambda => Bracket.Lambda(T);
    }
}
