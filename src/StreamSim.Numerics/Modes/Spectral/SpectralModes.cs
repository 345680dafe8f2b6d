using System.Numerics;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Harmonics.Spectral;
using StreamSim.Numerics.Kernels;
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

    private ShapeGrid Grid => field ??= MakeGrid();

    /// <summary>Call only if it has unknowns.</summary>
    /// <param name="highest">About the angular frequency of the last mode.</param>
    /// <param name="wetPanels">For a sheet in an unbounded fluid, about how many panels carry the added mass.</param>
    public ModeProblem For(ModeRequest request, double highest, int wetPanels)
    {
        var fluid = model.Surrounding is { } surrounding ? new SheetAddedMass(free, surrounding.Density, wetPanels) : null;
        List<int[]> unknowns = [.. free.Blocks.Select(block => block.Unknowns), .. fluid is null ? [] : new[] { fluid.Unknowns }];
        List<Vec> places = [.. free.Blocks.Select(block => block.Place), .. fluid is null ? [] : new[] { free.Blocks[0].Place }];
        var (bytes, solve) =
            IsSymmetric || fluid is not null
                ? Symmetric(new SymmetricPencil(Unknowns, unknowns, places), request, fluid)
                : TwoSided(new FrontalTree(Unknowns, unknowns, places), request, highest);
        return new ModeProblem(
            Unknowns,
            bytes + (fluid?.Bytes ?? 0),
            () => Grid,
            parallel => Doubted(ModeSet.Of(solve(parallel), ShapeOf))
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
            ? set with
            {
                Doubt =
                    "modes that die within a period usually belong to the absorbing sides and the mesh, not to the model; see whether they stay when you refine it",
            }
            : set;

    private (double, Func<ParallelOptions, Eigenpairs>) Symmetric(
        SymmetricPencil pencil,
        ModeRequest request,
        SheetAddedMass? fluid
    ) =>
        (pencil.Bytes(request.Count), parallel =>
        {
            var wet = fluid is null
                ? null
                : new SymmetricBlock(new double[fluid.Unknowns.Length], fluid.Matrix(parallel).Entries);
            return pencil.Lowest(
                block => block < free.Blocks.Length ? RealPart(free.Blocks[block].Terms(scale)) : wet!,
                request.Count,
                scale,
                parallel
            );
        }
    );

    private (double, Func<ParallelOptions, Eigenpairs>) TwoSided(FrontalTree tree, ModeRequest request, double highest) =>
        (
            tree.Widest > Dense.DenseMatrix.MostRows / 2
                ? double.PositiveInfinity
                : (hasQuality ? 40 : 20) * tree.Stored
                    + 64 * Math.Pow(tree.Widest, 2)
                    + (600.0 * request.Count + 8000) * Unknowns,
            parallel =>
            {
                var pencil = new SpectralPencil(free, tree, scale, Math.Max(scale, 0.6 * highest), !hasLosses, parallel);
                var search = new PencilSearch(pencil, parallel);

                // A modulus that follows the frequency can change the modes' order, so a few more are carried.
                var (found, zeros) = search.Lowest(request.Count + (hasQuality ? 2 : 0), request.HasOverdamped);
                var settled = hasQuality ? new ConstantQ(pencil, search, parallel).Settle(found) : found;
                return new Eigenpairs([.. settled.Select(pair => pair with { Vector = pencil.Unscaled(pair.Vector) })], zeros);
            }
    );

    /// <summary>A sheet in a fluid is a layer of cells of its own thickness. They come first, so that slices show them.</summary>
    private ShapeGrid MakeGrid()
    {
        var grid = ShapeGrid.On(
            model.Mesh,
            1 + Math.Min(model.Degree, model.Dimension == 3 ? 3 : 8),
            model.Materials,
            model.Phases.Contains(Phase.Solid) ? model.MotionLetters : ""
        );
        if (model.Immersed is not { Model: var flat } sheet)
        {
            return grid with { IsComplex = hasLosses };
        }

        (ElementShape, int) Thickened(int element)
        {
            var (shape, half) = (flat.Mesh.ShapeOf(element), ((Sheet)flat.MaterialOf(element).Typical).Thickness / 2);
            Vec[] corners = Array.ConvertAll(new ReferenceElement(3, 1).Points, xi =>
                sheet.Lift(shape.Position(xi with { Z = 0 })) + half * xi.Z * Vec.Unit(sheet.Axis)
            );
            return (new ElementShape(3, corners), model.Materials.Count + flat.Mesh.Materials[element]);
        }

        return new ShapeGrid(
            grid.Axes,
            [.. Enumerable.Range(0, flat.Mesh.ElementCount).Select(Thickened), .. grid.Cells],
            grid.PointsPerEdge,
            [.. model.Materials, .. flat.Materials],
            grid.Axes.Substring(sheet.Axis, 1)
        )
        {
            IsComplex = hasLosses,
        };
    }

    private Complex[] ShapeOf(Complex[] mode)
    {
        var (body, sheet) = (free.System.Body, free.System.Sheet);
        Complex[][] Basis(SpectralBody? part) =>
            part is null
                ? []
                : Array.ConvertAll(Grid.Lattice, xi => Array.ConvertAll(part.Reference.Basis(xi), value => (Complex)value));
        var (inBody, onSheet, sheetCells) = (Basis(body), Basis(sheet), sheet?.Model.Mesh.ElementCount ?? 0);
        var (current, nodal) = (-1, Array.Empty<Complex[]>());
        return Grid.Sample(
            (cell, point, component) =>
            {
                if (cell != current)
                {
                    var (part, element) = cell < sheetCells ? (sheet!, cell) : (body, cell - sheetCells);
                    Complex[] Values(int own) =>
                        [.. part.Reference.Points.Select((_, node) => free.ValueOf(part.FirstAt(element, node) + own, mode))];
                    (current, nodal) = (
                        cell,
                        [.. Enumerable.Range(0, part.Model.Components(part.PhaseOf(element))).Select(Values)]
                    );
                }

                return ComplexKernel.Dot((cell < sheetCells ? onSheet : inBody)[point], nodal[component]);
            }
        );
    }
}
