using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Reading;

/// <summary>Checks sources and receivers against the model: each must be inside it, in a medium where it makes sense.</summary>
internal sealed class Placement(WaveModel model, PointLocator locator)
{
    private readonly Box bounds = model.Layers?.Interior ?? model.Mesh.Bounds();
    private readonly TopSurface top = new(model.Mesh, locator, model.Layers?.Faces ?? model.Mesh.BoundaryFaces);
    private readonly ILookup<int, BoundaryFace> faces = model.Mesh.BoundaryFaces.ToLookup(face => face.Element);

    public static void ReportOutside(Place place, Box bounds, int dimension) =>
        place.Report(
            Severity.Error,
            $"{place.Position.Describe(dimension)} is outside the mesh, which spans {bounds.Min.Describe(dimension)} to {bounds.Max.Describe(dimension)}"
                + (bounds.Contains(place.Position) ? " but not all of that box; a depth places a point by the surface" : "")
        );

    public Source? Settle(SourceEntry entry)
    {
        if (
            Locate(entry.Place) is not { } position
            || entry.Source is not { } source
            || Holding(
                entry.Place,
                position,
                source.Mechanism.Phases,
                source.Mechanism is Monopole
                    ? "a monopole needs a fluid; an explosion in a solid is a moment with equal diagonal entries"
                    : "a moment needs a solid; a volume source in a fluid is a monopole"
            )
                is not { } points
        )
        {
            return null;
        }

        var phase = model.MaterialOf(points[0].Element).Phase;
        var loadsValues = source.Mechanism is Monopole || (source.Mechanism is Force && phase == Phase.Solid);
        if (loadsValues && source.Width == 0 && points.Exists(point => IsHeld(point, phase)))
        {
            entry.Place.Report(
                Severity.Warning,
                phase == Phase.Fluid
                    ? "a monopole on a free surface radiates nothing; move it inside, or make that side rigid"
                    : "a force on a rigid side moves nothing; move it inside, or make that side free"
            );
        }

        return source with
        {
            Position = position,
        };
    }

    public Receiver? Settle(ReceiverEntry entry)
    {
        if (entry.Height != 0 || (model.Surrounding is not null && entry.Quantities.Contains(Quantity.Pressure)))
        {
            return OffSheet(entry);
        }

        if (Locate(entry.Place) is not { } position)
        {
            return null;
        }

        var wetSides = model.Immersed?.WetSidesAt(position) ?? 0;
        if (wetSides > 1 && entry.Quantities.Contains(Quantity.Pressure))
        {
            entry.Place.Report(
                Severity.Error,
                "the pressure jumps across a plate or membrane; move the receiver a little to one side"
            );
            return null;
        }

        if (entry.Quantities.Count == 0)
        {
            var isSolid = wetSides > 0 || model.Holding(locator, position, [Phase.Solid]).Count > 0;
            return new Receiver(entry.Name, position, [isSolid ? Quantity.Displacement : Quantity.Pressure]);
        }

        return entry.Quantities.All(quantity =>
            Holding(
                entry.Place,
                position,
                quantity.Phases,
                "pressure exists only in a fluid; record displacement, velocity or acceleration"
            )
                is not null
        )
            ? new Receiver(entry.Name, position, entry.Quantities)
            : null;
    }

    /// <summary>A receiver in the unbounded fluid round a sheet, whose height becomes its third coordinate.</summary>
    private Receiver? OffSheet(ReceiverEntry entry)
    {
        var position = entry.Place.Position with { Z = entry.Height };
        var fault =
            model.Surrounding is null ? "a height needs a fluid round the plate or membrane; add an acoustic material"
            : entry.Height == 0 ? "the pressure jumps across a plate or membrane; give the receiver a height, which may be small"
            : entry.Quantities.Any(quantity => quantity != Quantity.Pressure) ? "at a height, only the pressure can be recorded"
            : (position - bounds.Min).Length > 1000 * bounds.Size.Length ? "this is over 1,000 times the sheet's size from it"
            : null;
        if (fault is not null)
        {
            entry.Place.Report(Severity.Error, fault);
        }

        return fault is null ? new Receiver(entry.Name, position, [Quantity.Pressure]) : null;
    }

    private Vec? Locate(Place place)
    {
        var up = model.Dimension - 1;
        var position = place.IsDepth
            ? place.Position.With(up, (top.HeightAt(place.Position) ?? bounds.Max[up]) - place.Position[up])
            : place.Position;
        if (locator.Locate(position).Exists(point => point.Element < model.InteriorElements))
        {
            return position;
        }

        ReportOutside(place with { Position = position }, bounds, model.Dimension);
        return null;
    }

    private List<MeshPoint>? Holding(Place place, Vec position, IReadOnlyList<Phase> phases, string otherwise)
    {
        if (model.Holding(locator, position, phases) is { Count: > 0 } points)
        {
            return points;
        }

        var material = model.MaterialOf(locator.Locate(position)[0].Element);
        place.Report(
            Severity.Error,
            $"{position.Describe(model.Dimension)} is in {Spelling.Quote(material.Name)}, but {otherwise}"
        );
        return null;
    }

    private bool IsHeld(MeshPoint point, Phase phase) =>
        faces[point.Element]
            .Any(face =>
                (model.Boundaries[face.Boundary].Fixes(phase) || model.Boundaries[face.Boundary] == BoundaryCondition.Supported)
                && Math.Abs(point.Xi[face.Side / 2] - (face.Side % 2 * 2 - 1)) < 1e-9
            );
}
