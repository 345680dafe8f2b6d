using System.Numerics;
using StreamSim.Numerics.Assembled;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Modes.Spectral;

/// <summary>The shapes of a model's modes, from its spectral elements' unknowns.</summary>
internal sealed class SpectralShapes(WaveModel model, FreeUnknowns free, bool isComplex)
{
    public ShapeGrid Grid => field ??= MakeGrid();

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
            return grid with { IsComplex = isComplex };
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
            IsComplex = isComplex,
        };
    }

    public Complex[] Of(Complex[] mode)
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
