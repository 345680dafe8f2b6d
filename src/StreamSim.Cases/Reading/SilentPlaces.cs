using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Reading;

/// <summary>Finds sources and receivers that a boundary condition silences. Each method gives the warning, or null.</summary>
internal sealed class SilentPlaces(WaveModel model)
{
    private const double Rounding = 1e-6;

    private readonly ILookup<int, BoundaryFace> faces = model.Mesh.BoundaryFaces.ToLookup(face => face.Element);

    /// <param name="points">The source's place in each element that holds it.</param>
    public string? OfSource(Mechanism mechanism, List<MeshPoint> points)
    {
        var phase = model.MaterialOf(points[0].Element).Phase;
        var walls = WallsAt(points);
        var isHeld = walls.Exists(wall => Holds(wall.Condition, phase));
        bool IsOn(BoundaryCondition condition, Func<Vec, bool> suitsNormal) =>
            walls.Exists(wall => wall.Condition == condition && suitsNormal(wall.Normal));
        return (mechanism, phase) switch
        {
            (Monopole, _) when isHeld => "a monopole on a free surface radiates nothing; move it inside, or make that side rigid",
            (Force, Phase.Solid) when isHeld => "a force on a rigid side moves nothing; move it inside, or make that side free",
            (Force force, Phase.Fluid)
                when IsOn(BoundaryCondition.Free, normal => Math.Abs(normal.Dot(force.Direction)) < Rounding) =>
                "a force along a fluid's free surface radiates nothing; move it inside",
            (Force force, Phase.Fluid)
                when IsOn(BoundaryCondition.Rigid, normal => normal.Cross(force.Direction).Length < Rounding) =>
                "a force in a fluid that pushes straight on a rigid side radiates nothing; a piston is a boundary with type = velocity",
            (Moment moment, _)
                when !model.IsAntiplane && IsOn(BoundaryCondition.Free, normal => IsShearAcross(moment.Tensor, normal)) =>
                "this moment is a shear on the plane of a free surface, which radiates nothing there; move it inside",
            _ => null,
        };
    }

    public string? OfReceiver(Quantity quantity, List<MeshPoint> points)
    {
        var phase = model.MaterialOf(points[0].Element).Phase;
        if (!WallsAt(points).Exists(wall => wall.Condition is not DrivenBoundary && Holds(wall.Condition, phase)))
        {
            return null;
        }

        if (quantity == Quantity.Pressure)
        {
            return "the pressure on a free surface is always 0; move the receiver inside, record the velocity, or make that side rigid";
        }

        return phase == Phase.Solid
            ? "a solid does not move at a rigid side, so this records only 0; move the receiver inside, or make that side free"
            : null;
    }

    private static bool Holds(BoundaryCondition condition, Phase phase) =>
        condition.Fixes(phase) || condition == BoundaryCondition.Supported;

    /// <summary>Whether M = n t + t n for some t across the normal n. That strain vanishes where there is no traction.</summary>
    private static bool IsShearAcross(Matrix3 tensor, Vec normal)
    {
        var traction = tensor * normal;
        var squaredSize = tensor.A.Dot(tensor.A) + tensor.B.Dot(tensor.B) + tensor.C.Dot(tensor.C);
        var shear = traction - traction.Dot(normal) * normal;
        return 2 * shear.Dot(shear) > (1 - Rounding) * squaredSize;
    }

    /// <summary>The outer faces that a point lies on.</summary>
    private List<(BoundaryCondition Condition, Vec Normal)> WallsAt(List<MeshPoint> points) =>
        [
            .. from point in points
            from face in faces[point.Element]
            where Math.Abs(point.Xi[face.Side / 2] - (face.Side % 2 * 2 - 1)) < 1e-9
            select (model.Boundaries[face.Boundary], model.Mesh.Face(face.Element, face.Side).Normal),
        ];
}
