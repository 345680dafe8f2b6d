using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Structures;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Modes;

/// <summary>
/// The wet modes of a structure with a closed surface, in an unbounded and incompressible fluid (Luu 1991). The added mass is
/// ρ Nᵀ H⁻¹ N, where N gives each panel's outward motion and H is the fluid's inertance.
/// </summary>
/// <param name="motions">The displacement that each unknown gives a vertex.</param>
public sealed class SubmergedModes(
    SurfaceMesh surface,
    Structure structure,
    Func<int, IEnumerable<(int Index, Vec Motion)>> motions,
    Fluid fluid
)
{
    /// <summary>A triangle is a quadrilateral whose last two corners are one.</summary>
    private readonly int[][] corners = Array.ConvertAll(surface.Faces, face => new[] { face[0], face[1], face[^1], face[2] });

    private ShapeGrid Grid =>
        field ??= new ShapeGrid(
            "xyz",
            Array.ConvertAll(corners, own => (new ElementShape(2, Array.ConvertAll(own, vertex => surface.Vertices[vertex])), 0)),
            2,
            [Material.Structure],
            "xyz"
        )
        {
            IsComplex = structure.IsDamped,
        };

    public ModeProblem For(ModeRequest request) =>
        new(
            structure.Size,
            DensePencil.Bytes(structure.Size) + 32 * Math.Pow(surface.Panels.Length, 2),
            () => Grid,
            parallel => Solve(request, parallel)
        );

    private Complex[] ShapeOf(Complex[] mode) =>
        Grid.Sample(
            (cell, point, axis) =>
                motions(corners[cell][point]).Aggregate(Complex.Zero, (sum, term) => sum + term.Motion[axis] * mode[term.Index])
        );

    private ModeSet Solve(ModeRequest request, ParallelOptions parallel)
    {
        var (size, normals) = (structure.Size, new DenseMatrix(surface.Panels.Length, structure.Size));
        foreach (var (panel, index, value) in surface.NormalMotions(motions))
        {
            normals[panel][index] += Math.Sqrt(fluid.Density * surface.Panels[panel].Area) * value;
        }

        var inverse = new SurfaceFluid(surface, isOutside: true, order: 1, parallel).Inertance.Invert(parallel);
        var mass = normals.Transposed().Times(inverse.Times(normals, parallel), parallel).Add(structure.Mass);
        var pairs = Lowest(mass, request, parallel);
        var loadings = pairs
            .Found.Take(request.Count)
            .Select(pair => (pair.Omega.Real, LoadingOf(pair.Vector, normals, inverse)));
        return ModeSet.Of(pairs, ShapeOf).Doubting(AddedMassRange.Doubt(loadings, fluid.Speed, "refine the surface"));
    }

    /// <summary>On a sphere, panels of size h leave an error of about (h / depth)² / 5 in the added mass.</summary>
    private FluidLoading LoadingOf(Complex[] mode, DenseMatrix normals, DenseMatrix inverse)
    {
        var outward = normals.Times(mode);
        var added = outward.Zip(inverse.Times(outward), (a, b) => (Complex.Conjugate(a) * b).Real).Sum();
        var own = structure.Mass.Sum(entry => entry.Value * (Complex.Conjugate(mode[entry.Row]) * mode[entry.Column]).Real);
        var depth = added / outward.Sum(value => value.Magnitude * value.Magnitude);
        return new FluidLoading(added / (added + own), depth, Math.Pow(surface.Spacing / depth, 2) / 5);
    }

    private Eigenpairs Lowest(DenseMatrix mass, ModeRequest request, ParallelOptions parallel)
    {
        var size = structure.Size;
        var stiffness = new DenseMatrix(size, size).Add(structure.Stiffness);

        // Nothing tells the structure's wave speeds, and its softest unknown bounds the lowest frequency from above.
        var squares = Enumerable
            .Range(0, size)
            .Select(row => stiffness[row][row] / mass[row][row])
            .Where(double.IsFinite)
            .ToList();
        var scale = 0.1 * Math.Sqrt(squares.Where(square => square > 1e-8 * squares.Max()).DefaultIfEmpty(1).Min());
        return structure.IsDamped
            ? new DensePencil(stiffness, new DenseMatrix(size, size).Add(structure.Damping), mass, structure.Units(scale), scale)
            {
                ZeroBelow = 1e-3,
            }.Lowest(request.Count, request.HasOverdamped, parallel)
            : new SymmetricPencil(
                size,
                [
                    [.. Enumerable.Range(0, size)],
                ],
                [default]
            ).Lowest(_ => new SymmetricBlock(stiffness.Entries, mass.Entries), request.Count, scale, parallel);
    }
}
