using System.Numerics;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Modes.Hermite;

/// <summary>
/// The modes of one lossless fluid or solid on Coons-Hermite elements, with the consistent mass. The geometry is interpolated like the
/// field, so that rigid motions cost no energy.
/// </summary>
/// <param name="intervals">Along each reference axis.</param>
public sealed class CoonsModes(WaveModel model, IReadOnlyList<int> intervals)
{
    private readonly CoonsSpace space = new(model, intervals);

    public int Unknowns => space.Size;

    private ShapeGrid Grid =>
        field ??= ShapeGrid.On(
            model.Mesh,
            2 + intervals.Max(),
            model.Materials,
            model.Phases[0] == Phase.Solid ? model.MotionLetters : ""
        );

    private (double Value, Vec Slope)[][] AtLattice => field ??= Array.ConvertAll(Grid.Lattice, space.Element.At);

    /// <summary>Call only if it has unknowns.</summary>
    public ModeProblem For(ModeRequest request)
    {
        var pencil = new SymmetricPencil(
            space.Size,
            Array.ConvertAll(space.Unknowns, own => Array.ConvertAll(own, unknown => unknown.Number)),
            [.. space.Unknowns.Select((_, element) => model.Mesh.CentroidOf(element))]
        );
        return new ModeProblem(
            space.Size,
            pencil.Bytes(request.Count) + 8 * space.Unknowns.Sum(own => Math.Pow(own.Length, 2)),
            () => Grid,
            parallel => ModeSet.Of(pencil.Lowest(BlockOf, request.Count, ModeScales.Lowest(model), parallel), ShapeOf)
        )
        {
            Resolves = ModeScales.Resolved(model, WavenumberOf, bendingShare: 1),
            Remedy = "refine it, or raise modes.intervals",
        };
    }

    /// <summary>
    /// The highest that an element resolves. Oblique waves get somewhat less than spectral elements of degree N + 2 give.
    /// </summary>
    private double WavenumberOf(ElementShape shape)
    {
        var jacobian = shape.Jacobian(default);
        return intervals
            .Select((count, axis) => 0.85 * Math.PI * Dispersion.WavelengthsPerElement(count + 2) / jacobian[axis].Length)
            .Min();
    }

    private SymmetricBlock BlockOf(int element)
    {
        var (own, shape, dimension, components) = (
            space.Unknowns[element],
            model.Mesh.ShapeOf(element),
            model.Dimension,
            space.Components
        );
        Vec[] geometry =
        [
            .. space.Element.Nodes.SelectMany(xi =>
                Enumerable.Range(0, dimension).Select(axis => shape.Jacobian(xi)[axis]).Prepend(shape.Position(xi))
            ),
        ];
        var points = space.Element.Quadrature.Length;

        // By unknown: its values and gradients at all points, the same weighted, and each component of its flux.
        double[][] Table(int rows, int width) => [.. Enumerable.Range(0, rows).Select(_ => new double[width * points])];
        var (values, masses, gradients, fluxes) = (
            Table(own.Length, 1),
            Table(own.Length, 1),
            Table(own.Length, dimension),
            Table(own.Length * components, dimension)
        );
        foreach (var (point, (weight, functions)) in space.Element.Quadrature.Index())
        {
            var (position, jacobian) = (default(Vec), new Matrix3(default, default, dimension == 2 ? Vec.Unit(2) : default));
            foreach (var ((value, slope), node) in functions.Zip(geometry))
            {
                (position, jacobian) = (
                    position + value * node,
                    jacobian + new Matrix3(slope.X * node, slope.Y * node, slope.Z * node)
                );
            }

            var (medium, volume, inverse) = (
                model.MaterialOf(element).At(position),
                weight * jacobian.Determinant,
                1 / jacobian.Determinant * jacobian.Cofactors
            );
            Matrix3[] moduli =
            [
                .. from k in Enumerable.Range(0, components)
                from normal in Enumerable.Range(0, dimension).Select(Vec.Unit)
                select volume
                    * new Matrix3(
                        medium.Traction(Vec.Unit(k), Vec.Unit(0), normal),
                        medium.Traction(Vec.Unit(k), Vec.Unit(1), normal),
                        medium.Traction(Vec.Unit(k), Vec.Unit(2), normal)
                    ),
            ];
            for (var row = 0; row < own.Length; row++)
            {
                Vec gradient = default;
                foreach (var (function, share) in own[row].Terms)
                {
                    (values[row][point], gradient) = (
                        values[row][point] + share * functions[function].Value,
                        gradient + inverse * (share * functions[function].Slope)
                    );
                }

                masses[row][point] = volume * medium.Inertia * values[row][point];
                for (var axis = 0; axis < dimension; axis++)
                {
                    (gradients[row][axis * points + point], var flux) = (
                        gradient[axis],
                        moduli[own[row].Component * dimension + axis] * gradient
                    );
                    for (var i = 0; i < components; i++)
                    {
                        fluxes[row * components + i][axis * points + point] = flux[i];
                    }
                }
            }
        }

        var block = new SymmetricBlock(new double[own.Length * own.Length], new double[own.Length * own.Length]);
        for (var row = 0; row < own.Length; row++)
        {
            for (var column = row; column < own.Length; column++)
            {
                var (upper, lower) = (row * own.Length + column, column * own.Length + row);
                block.Stiffness[upper] = block.Stiffness[lower] = DenseKernel.Dot(
                    gradients[row],
                    fluxes[column * components + own[row].Component]
                );
                block.Mass[upper] = block.Mass[lower] =
                    own[row].Component == own[column].Component ? DenseKernel.Dot(values[row], masses[column]) : 0;
            }
        }

        return block;
    }

    private Complex[] ShapeOf(Complex[] mode)
    {
        var (table, current, weights) = (AtLattice, -1, new double[space.Components, AtLattice[0].Length]);
        return Grid.Sample(
            (cell, point, component) =>
            {
                if (cell != current)
                {
                    Array.Clear(weights);
                    foreach (var (number, moved, terms) in space.Unknowns[current = cell])
                    {
                        Array.ForEach(terms, term => weights[moved, term.Function] += term.Weight * mode[number].Real);
                    }
                }

                var sum = 0.0;
                for (var function = 0; function < table[point].Length; function++)
                {
                    sum += weights[component, function] * table[point][function].Value;
                }

                return sum;
            }
        );
    }
}
