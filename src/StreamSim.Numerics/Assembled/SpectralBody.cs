using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Lines;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sheets;

namespace StreamSim.Numerics.Assembled;

/// <summary>
/// The unknowns of one mesh of spectral elements, and each element's K + iωC − ω²M, with the quadrature of a transient run. An
/// element's unknowns run over its points, and within a point over its components.
/// </summary>
internal sealed class SpectralBody
{
    /// <summary>
    /// A layer stretches by 1 + d / (α + iω), with α this share of |ω|, which also shortens waves that only decay.
    /// </summary>
    private const double Shift = 0.1;

    private readonly ILookup<int, BoundaryFace> faces;
    private readonly int[] firsts;

    /// <param name="first">Its first unknown.</param>
    public SpectralBody(WaveModel model, int first)
    {
        (Model, Reference, End) = (model, new ReferenceElement(model.Dimension, model.Degree), first);
        (faces, Frames) = (
            model.Mesh.BoundaryFaces.ToLookup(face => face.Element),
            model.IsPlate ? new PlateFrames(model, Reference) : null
        );
        Line = model.Dimension == 1 ? new SpectralLine(model) : null;
        Nodes = Line?.ElementNodes ?? NodeNumbering.Of(model.Mesh, Reference);
        firsts = [.. Enumerable.Repeat(-1, 2 * (Nodes.Max() + 1))];
        for (var place = 0; place < Nodes.Length; place++)
        {
            var phase = PhaseOf(place / Reference.PointCount);
            if (firsts[2 * Nodes[place] + (int)phase] < 0)
            {
                (firsts[2 * Nodes[place] + (int)phase], End) = (End, End + Components(phase));
            }
        }
    }

    public WaveModel Model { get; }

    public ReferenceElement Reference { get; }

    public PlateFrames? Frames { get; }

    /// <summary>Null unless it is in 1D.</summary>
    public SpectralLine? Line { get; }

    /// <summary>At each point of each element.</summary>
    public int[] Nodes { get; }

    /// <summary>The unknown after its last.</summary>
    public int End { get; }

    public Phase PhaseOf(int element) => Model.MaterialOf(element).Phase;

    public int Components(Phase phase) => Model.IsPlate ? 3 : Model.Components(phase);

    /// <summary>A node's first unknown in a phase; −1 if it has none.</summary>
    public int FirstOf(int node, Phase phase) => firsts[2 * node + (int)phase];

    public int FirstAt(int element, int point) => FirstOf(Nodes[element * Reference.PointCount + point], PhaseOf(element));

    public int[] UnknownsOf(int element) =>
        [
            .. Enumerable
                .Range(0, Reference.PointCount)
                .SelectMany(point => Enumerable.Range(FirstAt(element, point), Components(PhaseOf(element)))),
        ];

    /// <summary>A side's points, with the outward normal times their share of its area. A duct's end has its section.</summary>
    public IEnumerable<(int Point, Vec Position, Vec Area)> Surface(int element, int side) =>
        Reference.Surface(Model.Mesh.ShapeOf(element), side).Select(node => node with { Area = SectionOf(element) * node.Area });

    /// <summary>Where a layer has stretched them, a side's area is this much larger.</summary>
    public Complex SideStretch(int element, int side, int point, Complex omega) =>
        Stretches(element, Model.Mesh.ShapeOf(element), Reference.Points[point], omega)
            .Where((_, axis) => axis != side / 2)
            .Aggregate(Complex.One, Complex.Multiply);

    /// <summary>In 1D, as the line's elements have it: a rod has Young's modulus.</summary>
    public Medium MediumAt(int element, in ElementShape shape, Vec xi) =>
        Model.MaterialOf(element).Inside(shape, xi) is var medium && Line is not null && medium is IsotropicSolid solid
            ? solid with
            {
                Vp = Math.Sqrt(Line.ModulusOf(solid) / solid.Density),
            }
            : medium;

    /// <summary>Each point's share of the mass.</summary>
    public IEnumerable<double> Masses(int element)
    {
        var shape = Model.Mesh.ShapeOf(element);
        return Reference.Points.Select(
            (xi, point) =>
                Reference.Weights[point]
                * SectionOf(element)
                * shape.Jacobian(xi).Determinant
                * MediumAt(element, shape, xi).Inertia
        );
    }

    /// <param name="omega">At which its moduli and its layer's stretches are taken.</param>
    public BlockTerms Terms(int element, Complex omega)
    {
        var (shape, components, dimension) = (Model.Mesh.ShapeOf(element), Components(PhaseOf(element)), Model.Dimension);
        var terms = new BlockTerms(Reference.PointCount * components);
        var (moduli, axes) = (new Complex[components * components], Frames is null ? dimension : dimension + 1);
        for (var point = 0; point < Reference.PointCount; point++)
        {
            var (xi, jacobian) = (Reference.Points[point], shape.Jacobian(Reference.Points[point]));
            var (medium, stretches, slopes) = (
                MediumAt(element, shape, xi),
                Stretches(element, shape, xi, omega),
                1 / jacobian.Determinant * jacobian.Cofactors
            );
            var (lossy, volume) = (
                new ComplexModuli(medium, omega, dimension),
                Reference.Weights[point] * SectionOf(element) * jacobian.Determinant * stretches[0] * stretches[1] * stretches[2]
            );
            for (var pair = 0; pair < axes * axes; pair++)
            {
                var (test, trial) = Math.DivRem(pair, axes);
                for (var entry = 0; entry < moduli.Length; entry++)
                {
                    var (i, k) = Math.DivRem(entry, components);
                    moduli[entry] =
                        volume
                        / (stretches[test] * stretches[trial])
                        * (
                            medium is Plate plate
                                ? Bending(plate, i, slopes[test], k, slopes[trial])
                                : lossy.Flux(i, slopes[test], k, slopes[trial])
                        );
                }

                Spread(terms.Stiffness, point, test, trial, moduli, components);
            }

            var drag = element < Model.InteriorElements ? 0 : Model.Layers!.DragAt(shape.Position(xi));
            for (var row = point * components; row < (point + 1) * components; row++)
            {
                terms.Rates.Add((row, row, drag * volume * lossy.Inertia, volume * lossy.Inertia));
            }
        }

        Turn(terms.Stiffness, element);
        AddDashpots(terms, element, shape, omega, components);
        return terms;
    }

    /// <summary>A plate's energy between two components. A slope along the third axis stands for the value itself.</summary>
    private static Complex Bending(Plate plate, int i, Vec test, int k, Vec trial)
    {
        static (Vec Shear, Vec Curvature) Strain(int component, Vec slope) =>
            component == 0 ? (slope with { Z = 0 }, default)
            : component == 1 ? (new Vec(slope.Z, 0), new Vec(slope.X, 0, slope.Y))
            : (new Vec(0, slope.Z), new Vec(0, slope.Y, slope.X));
        var ((shear, a), (otherShear, b), poisson) = (Strain(i, test), Strain(k, trial), plate.Poisson);
        return new Complex(1, plate.LossFactor)
            * (
                plate.ShearStiffness * shear.Dot(otherShear)
                + plate.Rigidity * ((a.X + poisson * a.Y) * b.X + (a.Y + poisson * a.X) * b.Y + (1 - poisson) / 2 * a.Z * b.Z)
            );
    }

    private double SectionOf(int element) =>
        Model.Mesh.Network is { } network ? network.Edges[network.EdgeAt(Model.Mesh.CentroidOf(element).X)].Section : 1;

    private Complex[] Stretches(int element, in ElementShape shape, Vec xi, Complex omega)
    {
        Complex[] stretches = [1, 1, 1];
        for (var axis = 0; element >= Model.InteriorElements && axis < Model.Dimension; axis++)
        {
            stretches[axis] +=
                Model.Layers!.StretchAlong(shape, axis, xi[axis]).Damping
                / (Shift * omega.Magnitude + Complex.ImaginaryOne * omega);
        }

        return stretches;
    }

    /// <summary>
    /// A derivative at a point involves only the points in line with it; the axis after the last is no derivative.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(ComplexMatrix matrix, int point, int test, int trial, Complex[] moduli, int components)
    {
        (int First, int Stride, double[] Weights) Line(int axis) =>
            axis == Model.Dimension
                ? (point, 0, [1])
                : (
                    point - Reference.IndexAlong(axis, point) * Reference.Stride(axis),
                    Reference.Stride(axis),
                    Reference.Rule.Derivative[Reference.IndexAlong(axis, point)]
                );
        var (rows, columns) = (Line(test), Line(trial));
        for (var a = 0; a < rows.Weights.Length; a++)
        {
            for (var i = 0; i < components; i++)
            {
                var line = matrix[(rows.First + a * rows.Stride) * components + i];
                for (var b = 0; b < columns.Weights.Length; b++)
                {
                    for (var k = 0; k < components; k++)
                    {
                        line[(columns.First + b * columns.Stride) * components + k] +=
                            rows.Weights[a] * columns.Weights[b] * moduli[i * components + k];
                    }
                }
            }
        }
    }

    /// <summary>Takes a plate's stiffness to the unknowns of its frames.</summary>
    private void Turn(ComplexMatrix matrix, int element)
    {
        for (var point = 0; Frames is not null && point < Reference.PointCount; point++)
        {
            var (frame, first) = (Frames.At(element, point), 3 * point);
            void Apply(ref Complex u, ref Complex a, ref Complex b) =>
                (u, a, b) = (frame[0] * u, frame[1] * a + frame[2] * b, frame[2] * a + frame[3] * b);
            for (var other = 0; other < matrix.Rows; other++)
            {
                Apply(ref matrix[other][first], ref matrix[other][first + 1], ref matrix[other][first + 2]);
            }

            for (var other = 0; other < matrix.Rows; other++)
            {
                Apply(ref matrix[first][other], ref matrix[first + 1][other], ref matrix[first + 2][other]);
            }
        }
    }

    private void AddDashpots(BlockTerms terms, int element, ElementShape shape, Complex omega, int components)
    {
        foreach (var face in faces[element].Where(face => Model.Boundaries[face.Boundary].Dissipates))
        {
            foreach (var (point, _, area) in Surface(element, face.Side))
            {
                var damping =
                    Model.Boundaries[face.Boundary].Damping(MediumAt(element, shape, Reference.Points[point]), area / area.Length)
                    ?? default;
                var factor = area.Length * SideStretch(element, face.Side, point, omega);
                for (var entry = 0; entry < components * components; entry++)
                {
                    var (row, column) = Math.DivRem(entry, components);
                    terms.Rates.Add((point * components + row, point * components + column, factor * damping[column][row], 0));
                }
            }
        }
    }
}
