using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Sparse;

namespace StreamSim.Numerics.Harmonics.Simplices;

/// <summary>
/// What the discontinuous methods of Bonnasse-Gahot (2015) share. Each cell has a uniform solid and some fields in an orthonormal
/// basis, of which the displacement's components are the first. Equations are weak forms of −ω² ρ u − ∇·σ = f.
/// </summary>
public abstract class SimplexMethod
{
    private readonly SimplexBasis faceBasis;
    private readonly Matrix<double>[] slopes;

    private protected SimplexMethod(WaveModel model, int fields)
    {
        (Model, Mesh, Fields, Basis, faceBasis) = (
            model,
            new SimplexMesh(model.Mesh),
            fields,
            new SimplexBasis(model.Dimension, model.Degree),
            new SimplexBasis(model.Dimension - 1, model.Degree)
        );
        Vec[] corners = [default, .. Enumerable.Range(0, Dimension).Select(Vec.Unit)];
        slopes = [.. Enumerable.Range(0, Dimension).Select(axis => Basis.Project(at => Basis.At(at, axis)))];
        Traces = [.. corners.Select((_, face) => faceBasis.Project(at => Basis.At(Simplex.OnFace(corners, face, at))))];
    }

    public SimplexMesh Mesh { get; }

    /// <summary>Those that are solved for together.</summary>
    public virtual long Unknowns => CellUnknowns;

    private protected WaveModel Model { get; }

    private protected int Dimension => Model.Dimension;

    private protected int Fields { get; }

    private protected SimplexBasis Basis { get; }

    /// <summary>The matrices from a cell's modes to those of each of its faces.</summary>
    private protected Matrix<double>[] Traces { get; }

    private protected int FaceModes => faceBasis.Count;

    private protected int CellUnknowns => Mesh.Count * Fields * Basis.Count;

    /// <summary>Each block's unknowns, and the cell at which it lies.</summary>
    private protected abstract IEnumerable<(int[] Unknowns, int Cell)> Blocks { get; }

    private BlockSystem System =>
        field ??= Blocks.ToList() is var blocks
            ? new BlockSystem(
                blocks.Max(block => block.Unknowns.Max()) + 1,
                blocks.ConvertAll(block => block.Unknowns),
                blocks.ConvertAll(block => Mesh.Cells[block.Cell].Centre)
            )
            : null!;

    public FrequencyProblem For(
        IReadOnlyList<Cause> causes,
        IReadOnlyList<Channel> channels,
        PointLocator locator,
        SparseSolver solver
    )
    {
        var (system, loads) = (
            System,
            causes.Select(cause => cause.Point is { } source ? LoadsOf(source, locator) : []).ToList()
        );
        var probes = channels
            .Select(channel =>
            {
                var cell = Mesh.Locate(channel.PointIn(Model, locator).Element, channel.Receiver.Position);
                return (
                    First: First(cell, channel.Component),
                    Weights: Basis.At(Mesh.Cells[cell].ReferenceOf(channel.Receiver.Position)),
                    channel.Quantity.Derivatives
                );
            })
            .ToList();
        var masses = new double[system.Size];
        for (var cell = 0; cell < Mesh.Count; cell++)
        {
            Array.Fill(masses, Mesh.Cells[cell].Volume * MediumOf(cell).Density, First(cell, 0), Dimension * Basis.Count);
        }

        return new FrequencyProblem(Unknowns, system.Bytes(solver), (omega, mixes, parallel) =>
        {
            var rights = Array.ConvertAll(mixes, mix =>
            {
                var right = new Complex[system.Size];
                foreach (var (cause, own, strength) in causes.Zip(loads, mix))
                {
                    own.ForEach(term => right[term.Unknown] += strength * term.Weight);
                    AddTractions(cause, strength, omega, right);
                }

                return right;
            });
            var (solutions, warning) = system.Solve(
                block => Matrix(block, omega),
                rights,
                Array.ConvertAll(masses, mass => mass * (omega * omega).Magnitude),
                solver,
                parallel
            );
            return new Response(
                Array.ConvertAll(solutions, solution =>
                    probes
                        .Select(probe =>
                            Complex.Pow(Complex.ImaginaryOne * omega, probe.Derivatives)
                            * probe
                                .Weights.Index()
                                .Aggregate(Complex.Zero, (sum, term) =>
                                    sum + term.Item * solution[probe.First + term.Index]
                                )
                        )
                        .ToArray()
                ),
                warning
            );
        });
    }

    /// <summary>Adds ∫ ∇v : C : ∇u over a cell, given what takes the unknowns to the modes of each derivative.</summary>
    private protected void AddStiffness(ComplexMatrix target, double volume, ComplexModuli moduli, Matrix<double>[] gradients)
    {
        for (var pair = 0; pair < Dimension * Dimension; pair++)
        {
            var (j, l) = Math.DivRem(pair, Dimension);
            Add(
                target,
                default,
                (Dimension, Dimension),
                (i, k) => volume * moduli.Flux(i, Vec.Unit(j), k, Vec.Unit(l)),
                gradients[j].TransposeThisAndMultiply(gradients[l])
            );
        }
    }

    /// <summary>Adds the Kronecker product of a matrix over fields and one over modes.</summary>
    private protected static void Add(
        ComplexMatrix target,
        (int Row, int Column) first,
        (int Rows, int Columns) fields,
        Func<int, int, Complex> between,
        Matrix<double> modes
    )
    {
        var (entries, rows, columns) = (modes.AsColumnMajorArray(), modes.RowCount, modes.ColumnCount);
        for (var pair = 0; pair < fields.Rows * fields.Columns; pair++)
        {
            var (i, k) = Math.DivRem(pair, fields.Columns);
            var factor = between(i, k);
            for (var a = 0; factor != 0 && a < rows; a++)
            {
                var line = target[first.Row + i * rows + a][(first.Column + k * columns)..];
                for (var b = 0; b < columns; b++)
                {
                    line[b] += factor * entries[b * rows + a];
                }
            }
        }
    }

    private protected abstract ComplexMatrix Matrix(int block, Complex omega);

    /// <summary>Adds the load of a traction on a boundary face, given by component as the modes of the face.</summary>
    private protected abstract void AddTraction(int face, Complex[][] modes, Complex omega, Complex[] right);

    private protected int First(int cell, int field) => (cell * Fields + field) * Basis.Count;

    private protected int[] UnknownsOf(int cell) => [.. Enumerable.Range(First(cell, 0), Fields * Basis.Count)];

    private protected Medium MediumOf(int cell) => Model.MaterialOf(Mesh.Cells[cell].Parents[0]).At(Mesh.Cells[cell].Centre);

    /// <summary>The matrices from a cell's modes to those of its derivative along each axis.</summary>
    private protected Matrix<double>[] Derivatives(Simplex cell) =>
        cell.Slopes is var own
            ?
            [
                .. slopes.Select(
                    (_, axis) => slopes.Select((slope, along) => own[along][axis] * slope).Aggregate((a, b) => a + b)
                ),
            ]
            : [];

    private protected bool IsRigid(SimplexFace face) => face.Boundary >= 0 && Model.Boundaries[face.Boundary].Fixes(Phase.Solid);

    /// <summary>The B of a face whose traction is −iω B u; zero if it has none.</summary>
    private protected Matrix3 Dashpots(SimplexFace face) =>
        (
            face is { Boundary: >= 0, Sides: [var (cell, local)] }
                ? Model.Boundaries[face.Boundary].Damping(MediumOf(cell), Mesh.Cells[cell].Face(local).Normal)
                : null
        ) ?? default;

    /// <summary>Adds a multiple of a function on a face, tested against the modes of a field of the cell there.</summary>
    private protected void AddOnCell(int face, int field, Complex factor, Complex[] modes, Complex[] right)
    {
        var (cell, local) = Mesh.Faces[face].Sides[0];
        foreach (var (row, column, value) in Traces[local].EnumerateIndexed())
        {
            right[First(cell, field) + column] += factor * Mesh.Cells[cell].Face(local).Area * value * modes[row];
        }
    }

    private List<(int Unknown, double Weight)> LoadsOf(Source source, PointLocator locator)
    {
        var sums = new Dictionary<int, double>();
        foreach (var (point, weight) in new SourceQuadrature(Model, locator).PointsOf(source))
        {
            var position = Model.Mesh.ShapeOf(point.Element).Position(point.Xi);
            var cell = Mesh.Locate(point.Element, position);
            var (xi, own) = (Mesh.Cells[cell].ReferenceOf(position), Mesh.Cells[cell].Slopes);
            for (var component = 0; component < Dimension; component++)
            {
                var (value, gradient) = source.Mechanism.Load(MediumOf(cell), component);
                var modes = Enumerable
                    .Range(0, gradient == default ? 0 : Dimension)
                    .Aggregate(value * Basis.At(xi), (sum, axis) => sum + gradient.Dot(own[axis]) * Basis.At(xi, axis));
                foreach (var (mode, load) in modes.Index())
                {
                    sums[First(cell, component) + mode] = sums.GetValueOrDefault(First(cell, component) + mode) + weight * load;
                }
            }
        }

        return [.. sums.Select(pair => (pair.Key, pair.Value))];
    }

    /// <summary>An absorbing side lets a wave in with that wave's own traction, and what its dashpots take from it.</summary>
    private void AddTractions(Cause cause, Complex strength, Complex omega, Complex[] right)
    {
        foreach (var (index, face) in Mesh.Faces.Index().Where(pair => pair.Item.Boundary >= 0))
        {
            var ((cell, local), condition) = (face.Sides[0], Model.Boundaries[face.Boundary]);
            var normal = Mesh.Cells[cell].Face(local).Normal;
            IEnumerable<(Vec Traction, Func<Vec, Complex> Factor)> terms =
                face.Boundary == cause.Boundary
                    ?
                    [
                        (condition is TractionBoundary traction ? traction.Direction : -1 * normal, _ =>
                            ((DrivenBoundary)condition).Amplitude
                        ),
                    ]
                    : cause
                        .Waves.Where(_ => condition == BoundaryCondition.Absorbing)
                        .Select(wave =>
                            (
                                Dashpots(face) * wave.Amplitude - MediumOf(cell).Traction(wave.Amplitude, wave.Slowness, normal),
                                (Func<Vec, Complex>)(at => Complex.ImaginaryOne * omega * Cause.PhaseOf(wave, at, omega))
                            )
                        );
            foreach (var (direction, factor) in terms)
            {
                var modes = faceBasis
                    .Rule.Select(point =>
                        faceBasis.At(point.At).ToComplex()
                        * (point.Share * strength * factor(Simplex.OnFace(Mesh.Cells[cell].Corners, local, point.At)))
                    )
                    .Aggregate((a, b) => a + b);
                AddTraction(
                    index,
                    [.. Enumerable.Range(0, Dimension).Select(component => (modes * direction[component]).ToArray())],
                    omega,
                    right
                );
            }
        }
    }
}
