using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Reading;

/// <summary>Checks sources and receivers against the model: each must be inside it, in a medium where it makes sense.</summary>
internal sealed class Placement(WaveModel model, PointLocator locator)
{
    /// <summary>How far above the ground a point may be, as a share of the element below it.</summary>
    private const double AboveShare = 0.25;

    /// <summary>How far outside any other curved boundary a point may be, as a share of the element beside it.</summary>
    private const double BesideShare = 0.1;

    /// <summary>The ratio of densities or moduli across an interface above which a source's side matters.</summary>
    private const double NotableJump = 1.05;

    private const int MostMovesListed = 10;

    private readonly Box bounds = model.Layers?.Interior ?? model.Mesh.Bounds();
    private readonly TopSurface top = new(model.Mesh, locator, model.Layers?.Faces ?? model.Mesh.BoundaryFaces);
    private readonly ILookup<int, BoundaryFace> outerFaces = (model.Layers?.Faces ?? model.Mesh.BoundaryFaces).ToLookup(face =>
        face.Element
    );
    private readonly SilentPlaces silence = new(model);
    private bool? isTopFlat;
    private int moves;

    /// <summary>Whether every face that looks up is on the top of the bounding box. The mesh then has the exact surface.</summary>
    private bool IsTopFlat =>
        isTopFlat ??= outerFaces
            .SelectMany(faces => faces)
            .All(face =>
                model.Mesh.Face(face.Element, face.Side).Normal[model.Dimension - 1] < 0.1
                || LayerExtruder.SideOf(model.Mesh, face, bounds) >= 0
            );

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

        if (source.Width == 0 && silence.OfSource(source.Mechanism, points) is { } warning)
        {
            entry.Place.Report(Severity.Warning, warning);
        }

        if (source.Width == 0 && IsOnJump(source.Mechanism, points))
        {
            entry.Place.Report(
                Severity.Warning,
                "this source is on a jump in the material, where its waves depend on which side it is on; "
                    + "half of it acts on each side, so move it a little into the side that is meant"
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

        var quantities = entry.Quantities;
        if (quantities.Count == 0)
        {
            var isSolid = wetSides > 0 || model.Holding(locator, position, [Phase.Solid]).Count > 0;
            quantities = [isSolid ? Quantity.Displacement : Quantity.Pressure];
        }

        foreach (var quantity in quantities)
        {
            const string Otherwise = "pressure exists only in a fluid; record displacement, velocity or acceleration";
            if (Holding(entry.Place, position, quantity.Phases, Otherwise) is not { } points)
            {
                return null;
            }

            if (silence.OfReceiver(quantity, points) is { } warning)
            {
                entry.Place.Report(Severity.Warning, warning);
            }
        }

        return new Receiver(entry.Name, position, quantities);
    }

    /// <summary>A force on a solid moves both sides of an interface alike. Any other load depends on the medium that it is in.</summary>
    private bool IsOnJump(Mechanism mechanism, List<MeshPoint> points)
    {
        var media = points.ConvertAll(point =>
            model.MaterialOf(point.Element).At(model.Mesh.ShapeOf(point.Element).Position(0.999 * point.Xi))
        );
        bool Differ(Func<Medium, double> value) => media.Max(value) > NotableJump * media.Min(value);
        if (media[0].Phase == Phase.Fluid)
        {
            return Differ(medium => medium.Density);
        }

        return mechanism is Moment
            && (
                Differ(medium => medium.Density * Math.Pow(medium.SlowestSpeed, 2))
                || Differ(medium => medium.Density * Math.Pow(medium.FastestSpeed, 2))
            );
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

        if (OntoSurface(position) is { } moved)
        {
            ReportMove(place, position, moved);
            return moved;
        }

        ReportOutside(place with { Position = position }, bounds, model.Dimension);
        return null;
    }

    /// <summary>
    /// A mesh only approximates a surface that is not flat, so a point on the real surface may be a little outside it. A point
    /// above the ground goes straight down, and any other to the nearest point of the boundary. Null if it is too far.
    /// </summary>
    private Vec? OntoSurface(Vec position)
    {
        if (model.Dimension == 1)
        {
            return null;
        }

        var up = model.Dimension - 1;
        if (top.HeightAt(position) is { } height && position[up] > height && !IsTopFlat)
        {
            var ground = position.With(up, height);
            var below = locator.Locate(ground).FindAll(point => point.Element < model.InteriorElements);
            if (below.Exists(point => position[up] - height <= AboveShare * model.Mesh.ShapeOf(point.Element).Size.Longest))
            {
                return ground;
            }
        }

        var reach = BesideShare * bounds.Size.Length;
        return locator
            .Near(new Box(position, position).Grown(reach))
            .SelectMany(element => outerFaces[element])
            .Where(face => LayerExtruder.SideOf(model.Mesh, face, bounds) < 0)
            .Select(face => NearestIfClose(face, position))
            .Where(nearest => nearest is not null)
            .MinBy(nearest => (nearest!.Value - position).Length);
    }

    private Vec? NearestIfClose(BoundaryFace face, Vec position)
    {
        var patch = Patch.OfSide(model.Mesh, face.Element, face.Side);
        var nearest = patch.At(patch.Nearest(position)).Position;
        var isClose = (nearest - position).Length <= BesideShare * model.Mesh.ShapeOf(face.Element).Size.Longest;
        return isClose && locator.Locate(nearest).Count > 0 ? nearest : null;
    }

    private void ReportMove(Place place, Vec from, Vec to)
    {
        moves++;
        if (moves <= MostMovesListed)
        {
            place.Report(
                Severity.Note,
                $"{from.Describe(model.Dimension)} is {Wording.Number((to - from).Length, 3)} m outside the meshed surface, "
                    + $"and is moved onto it, to {to.Describe(model.Dimension)}"
                    + (moves == MostMovesListed ? "; any further points are moved without a note" : "")
            );
        }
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
}
