using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Snapshots;

/// <summary>Snapshots every so many steps from step zero, at evenly spaced points of each element.</summary>
public sealed record SnapshotPlan(long StepsBetween, int PointsPerEdge)
{
    internal bool IsDueAt(long step, TimeGrid time) => step % StepsBetween == 0 && step <= time.Steps;

    /// <summary>Their reference coordinates.</summary>
    internal Vec[] PointsIn(int dimension) =>
        BoxMesher.FromLines([.. Enumerable.Repeat(BoxMesher.Divide(-1, 1, PointsPerEdge - 1), dimension)]).Vertices;
}

/// <summary>
/// Where a snapshot's values are: element by element, the first reference axis running fastest. Layers are left out.
/// </summary>
/// <param name="Materials">Of each element.</param>
/// <param name="Fields">
/// The channels that a snapshot holds at each point. Those that a phase does not have are zero there.
/// </param>
/// <param name="Media">What the elements' materials index.</param>
/// <param name="Axes">A letter for each coordinate.</param>
/// <param name="CellDimension">Less than the coordinates, for a surface.</param>
public sealed record SnapshotGrid(
    SnapshotPlan Plan,
    IEnumerable<Vec> Points,
    IEnumerable<int> Materials,
    IReadOnlyList<string> Fields,
    IReadOnlyList<Material> Media,
    string Axes,
    int CellDimension
)
{
    /// <param name="elements">All of the model's, in the order of the pieces.</param>
    /// <param name="solidField">What is shown of a solid.</param>
    internal static SnapshotGrid Of(SnapshotPlan plan, WaveModel model, IEnumerable<int> elements, Quantity solidField)
    {
        var (xis, phases) = (plan.PointsIn(model.Dimension), model.Phases);
        elements = elements.Where(element => element < model.InteriorElements);
        return new SnapshotGrid(
            plan,
            elements.Select(model.Mesh.ShapeOf).SelectMany(shape => xis.Select(xi => shape.Position(xi))),
            elements.Select(element => model.Mesh.Materials[element]),
            [
                .. phases.SelectMany(phase =>
                    phase == Phase.Fluid ? ["p"] : model.MotionLetters.Select(letter => solidField.Symbol + letter)
                ),
            ],
            model.Materials,
            Geometry.Axes.Letters(model.Dimension),
            model.Dimension
        );
    }
}

/// <summary>
/// A run of a snapshot's points, with all fields at each. In the order of their keys, the pieces make the snapshot.
/// </summary>
public sealed record SnapshotPiece(int Key, float[] Values);
