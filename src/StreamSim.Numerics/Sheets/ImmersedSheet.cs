using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.Sheets;

/// <summary>A side of a fluid's element that lies on an element of a sheet.</summary>
/// <param name="Corners">The fluid element's corner at each corner of the sheet's.</param>
/// <param name="Sign">1 if the fluid is on the side where the coordinate across the sheet is lower, and −1 if not.</param>
public sealed record WetFace(int SheetElement, int Element, int[] Corners, int Sign);

/// <summary>A plate or membrane on faces of a 3D fluid's mesh, in the plane where one coordinate has some level.</summary>
/// <param name="Model">In 2D, on the other two coordinates.</param>
public sealed record ImmersedSheet(WaveModel Model, int Axis, double Level, IReadOnlyList<WetFace> Faces)
{
    public PointLocator Locator { get; } = new(Model.Mesh);

    public ModelSurvey Survey { get; } = new(Model);

    public static Vec Flatten(Vec position, int axis) => new(position[axis == 0 ? 1 : 0], position[axis == 2 ? 1 : 2]);

    /// <summary>Where a point of its own mesh is in the fluid's.</summary>
    public Vec Lift(Vec flat) => default(Vec).With(Axis, Level).With(Axis == 0 ? 1 : 0, flat.X).With(Axis == 2 ? 1 : 2, flat.Y);

    /// <summary>A force on it, as one on its own mesh.</summary>
    public Source Flatten(Source force) =>
        force with
        {
            Mechanism = new Force(Vec.Unit(0)),
            Position = Flatten(force.Position, Axis),
            Amplitude = force.Amplitude * ((Force)force.Mechanism).Direction[Axis],
        };

    public bool Holds(Vec position) => WetSidesAt(position) > 0;

    /// <summary>Zero for a point that is not on it.</summary>
    public int WetSidesAt(Vec position) =>
        Math.Abs(position[Axis] - Level) <= 1e-6 * Survey.Thinnest && Locator.Locate(Flatten(position, Axis)) is [var point, ..]
            ? Sides[point.Element]
            : 0;

    /// <summary>Its rim, on a slice along it; on a slice across it, the edges of the elements that are cut.</summary>
    public IEnumerable<(Vec From, Vec To)> Outline(Slice slice)
    {
        var mesh = Model.Mesh;
        var sides =
            slice.Across == Axis
                ? mesh.BoundaryFaces.Select(face => (face.Element, face.Side))
                : Enumerable
                    .Range(0, mesh.ElementCount)
                    .Where(element => mesh.BoundsOf(element) is var box && slice.Crosses(new Box(Lift(box.Min), Lift(box.Max))))
                    .SelectMany(_ => Enumerable.Range(0, 4), (element, side) => (Element: element, Side: side));
        return sides
            .Select(side => mesh.VerticesOf(side.Element, side.Side))
            .Select(ends => (Lift(mesh.Vertices[ends[0]]), Lift(mesh.Vertices[ends[1]])));
    }

    private Dictionary<int, int> Sides { get; } = Faces.CountBy(face => face.SheetElement).ToDictionary();
}
