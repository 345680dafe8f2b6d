using StreamSim.Numerics.Assembled;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sparse;

namespace StreamSim.Numerics.Modes.Spectral;

/// <summary>
/// The modes of a model's spectral elements. One phase with no losses is a symmetric problem, and anything else takes the two-sided
/// iteration.
/// </summary>
public sealed class SpectralModes
{
    private readonly WaveModel model;
    private readonly FreeUnknowns free;
    private readonly double scale;
    private readonly bool hasQuality;
    private readonly bool hasLosses;

    public SpectralModes(WaveModel model)
    {
        (this.model, free, scale) = (model, new FreeUnknowns(new SpectralSystem(model)), ModeScales.Lowest(model));
        var media = model.Materials.Concat(model.Immersed?.Model.Materials ?? []).Select(material => material.Typical).ToList();
        hasQuality = media.Exists(medium => medium.Quality is not null);
        hasLosses =
            hasQuality
            || media.Exists(medium => medium is Plate { LossFactor: > 0 })
            || model.Mesh.BoundaryFaces.Any(face => model.Boundaries[face.Boundary].Dissipates);
    }

    public int Unknowns => free.Originals.Length;

    public bool IsSymmetric => !hasLosses && model.Immersed is null && model.Phases.Count == 1;

    /// <summary>Call only if it has unknowns.</summary>
    /// <param name="highest">About the angular frequency of the last mode.</param>
    /// <param name="wetPanels">For a sheet in an unbounded fluid, about how many panels carry the added mass.</param>
    public ModeProblem For(ModeRequest request, double highest, int wetPanels)
    {
        var fluid = model.Surrounding is { } surrounding ? new SheetAddedMass(free, surrounding.Density, wetPanels) : null;
        List<int[]> unknowns = [.. free.Blocks.Select(block => block.Unknowns), .. fluid is null ? [] : new[] { fluid.Unknowns }];
        List<Vec> places = [.. free.Blocks.Select(block => block.Place), .. fluid is null ? [] : new[] { free.Blocks[0].Place }];
        var (pencil, tree) = IsSymmetric
            ? (new SymmetricPencil(Unknowns, unknowns, places), null)
            : ((SymmetricPencil?)null, new FrontalTree(Unknowns, unknowns, places));
        var shapes = new SpectralShapes(model, free, hasLosses);
        return new ModeProblem(
            Unknowns,
            (pencil?.Bytes(request.Count) ?? TwoSidedBytes(tree!, request.Count)) + (fluid?.Bytes ?? 0),
            () => shapes.Grid,
            parallel =>
                pencil is null ? Doubted(ModeSet.Of(TwoSided(tree!, request, highest, parallel), shapes.Of))
                : fluid is null ? ModeSet.Of(Symmetric(pencil, request, null, parallel), shapes.Of)
                : Wet(pencil, request, fluid, shapes, parallel)
        )
        {
            Resolves = fluid is null ? ModeScales.Resolved(model, model.Degree) : double.PositiveInfinity,
        };
    }

    private static SymmetricBlock RealPart(BlockTerms terms)
    {
        var (size, isLumped) = (terms.Stiffness.Rows, terms.Rates.TrueForAll(rate => rate.Row == rate.Column));
        var mass = new double[isLumped ? size : size * size];
        terms.Rates.ForEach(rate => mass[isLumped ? rate.Row : rate.Row * size + rate.Column] += rate.Inertia.Real);
        return new SymmetricBlock(Array.ConvertAll(terms.Stiffness.Entries, entry => entry.Real), mass);
    }

    /// <summary>Where a side lets nearly everything out, what is left to echo is the mesh's own error.</summary>
    private ModeSet Doubted(ModeSet set) =>
        model.Mesh.BoundaryFaces.Any(face => model.Boundaries[face.Boundary].IsOpen)
        && set.Modes.Any(mode => mode.Omega.Imaginary > mode.Omega.Real / 2)
            ? set.Doubting(
                "modes that die within a period usually belong to the absorbing sides and the mesh, not to the model; "
                    + "see whether they stay when you refine it"
            )
            : set;

    private ModeSet Wet(
        SymmetricPencil pencil,
        ModeRequest request,
        SheetAddedMass fluid,
        SpectralShapes shapes,
        ParallelOptions parallel
    )
    {
        var matrices = fluid.Matrices(parallel);
        var block = new SymmetricBlock(new double[fluid.Unknowns.Length], matrices.Mass.Entries);
        var pairs = Symmetric(pencil, request, block, parallel);
        var inertia = model.Mesh.Materials.Average(index => model.Materials[index].Typical.Inertia);
        var modes = pairs
            .Found.Select(pair => (Omega: pair.Omega.Real, Loading: fluid.LoadingOf(pair.Vector, matrices, inertia)))
            .ToList();

        // The mesh must resolve a wet mode's shape, which would have this higher frequency without the fluid.
        var resolved = 2 * Math.PI * ModeScales.Resolved(model, model.Degree);
        var coarse = modes.FindIndex(mode => mode.Omega / Math.Sqrt(1 - mode.Loading.Share) > resolved);
        var unresolved = $"the mesh does not resolve the modes from {coarse + 1} on; refine it, or raise its degree";
        return ModeSet
            .Of(pairs, shapes.Of)
            .Doubting(coarse < 0 ? null : unresolved)
            .Doubting(AddedMassRange.Doubt(modes, model.Surrounding!.SlowestSpeed, "raise modes.panels"));
    }

    /// <param name="wet">The added mass of a fluid round a sheet, which is the last block.</param>
    private Eigenpairs Symmetric(SymmetricPencil pencil, ModeRequest request, SymmetricBlock? wet, ParallelOptions parallel)
    {
        SymmetricBlock BlockOf(int block) => block < free.Blocks.Length ? RealPart(free.Blocks[block].Terms(scale)) : wet!;
        return pencil.Lowest(BlockOf, request.Count, scale, parallel);
    }

    /// <summary>The factors, twice if Q needs more of them; the open fronts; and the left and right vectors.</summary>
    private double TwoSidedBytes(FrontalTree tree, int count) =>
        tree.Widest > Dense.DenseMatrix.MostRows / 2
            ? double.PositiveInfinity
            : (hasQuality ? 40 : 20) * tree.Stored + 64 * Math.Pow(tree.Widest, 2) + (600.0 * count + 8000) * Unknowns;

    private Eigenpairs TwoSided(FrontalTree tree, ModeRequest request, double highest, ParallelOptions parallel)
    {
        var pencil = new SpectralPencil(free, tree, scale, Math.Max(scale, 0.6 * highest), !hasLosses, parallel);
        var search = new PencilSearch(pencil, parallel);

        // A modulus that follows the frequency can change the modes' order, so a few more are carried.
        var pairs = search.Lowest(request.Count + (hasQuality ? 2 : 0), request.HasOverdamped);
        var settled = hasQuality ? new ConstantQ(pencil, search, parallel).Settle(pairs.Found) : pairs.Found;
        return pairs with { Found = [.. settled.Select(pair => pair with { Vector = pencil.Unscaled(pair.Vector) })] };
    }
}
