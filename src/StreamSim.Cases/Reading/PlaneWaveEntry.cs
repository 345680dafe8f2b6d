using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Reading;

/// <summary>A source of type <c>plane-wave</c>, before the model has given it a speed.</summary>
internal sealed record PlaneWaveEntry(Section Section, Vec Direction, string Wave, double Amplitude, Wavelet Wavelet)
{
    public double PhaseDegrees { get; init; }

    public static PlaneWaveEntry? Read(Section section, int? dimension, bool isAntiplane) =>
        section.Diagnostics.Attempt(() =>
        {
            var direction = section.Direction("direction", dimension);
            var wave =
                isAntiplane ? "sh"
                : dimension == 1 || !section.Has("wave") ? "p"
                : dimension == 2 ? section.Choice("wave", "p", "sv")
                : section.Choice("wave", "p", "sv", "sh");
            var amplitude = section.Number("amplitude", Measure.Ratio, Bound.Amplitude);
            return WaveletReader.Read(section.Child("wavelet")) is { } wavelet && direction is { } along && wave is not null
                ? new PlaneWaveEntry(section, along, wave, amplitude, wavelet)
                : null;
        });

    /// <summary>
    /// The incident wave and, if it meets a closed side such as the ground's surface, the waves which that side sends back.
    /// </summary>
    public IEnumerable<PlaneWave> Settle(WaveModel model)
    {
        var faces = model.Layers?.Faces ?? model.Mesh.BoundaryFaces;
        var open = faces.Where(face => model.Boundaries[face.Boundary].IsOpen).ToList();

        // On a line it only passes out of the far end, whatever the material there.
        var entrances = open.FindAll(face => model.Dimension > 1 || face.Side == 0 == Direction.X > 0);
        if (
            entrances
                .Select(face => model.MaterialOf(face.Element))
                .DistinctBy(material => (material.Typical, material.Variation))
                .ToList()
                is not [{ Variation: null, Typical: (Fluid or IsotropicSolid or AntiplaneSolid) and { Quality: null } medium }]
            || (medium is AntiplaneSolid && medium.FastestSpeed != medium.SlowestSpeed)
        )
        {
            return Refuse(
                "a plane wave enters through the absorbing and pml sides, which must all be in one uniform, isotropic material without losses"
            );
        }

        if (medium is Fluid && Wave != "p")
        {
            return Refuse("a fluid carries only wave = p");
        }

        var bounds = open.SelectMany(face => model.Mesh.VerticesOf(face.Element, face.Side))
            .Aggregate(Box.Empty, (box, vertex) => box.Including(model.Mesh.Vertices[vertex]));
        var whole = model.Layers?.Interior ?? model.Mesh.Bounds();
        var first = new Vec(
            Direction.X < 0 ? whole.Max.X : whole.Min.X,
            Direction.Y < 0 ? whole.Max.Y : whole.Min.Y,
            Direction.Z < 0 ? whole.Max.Z : whole.Min.Z
        );
        var incident = new PlaneWave(
            Amplitude * (medium is IsotropicSolid ? Polarisation(model.Dimension) : Vec.Unit(0)),
            Direction / (Wave == "p" ? medium.FastestSpeed : medium.SlowestSpeed),
            first,
            Wavelet
        );
        Section.Diagnostics.Readback?.Add(
            "sources",
            Section.Path["sources.".Length..],
            $"a plane wave along {Direction.Describe(model.Dimension)}, which is at {first.Describe(model.Dimension)} at time 0"
        );
        var delay = faces
            .SelectMany(face => model.Mesh.VerticesOf(face.Element, face.Side))
            .Min(vertex => incident.DelayAt(model.Mesh.Vertices[vertex]));
        if (delay > 1e-6 * whole.Size.Length * incident.Slowness.Length)
        {
            Section.Report(
                Severity.Note,
                "",
                $"at time 0 this wave is at {first.Describe(model.Dimension)}, a corner of the mesh's bounding box, "
                    + $"and it reaches the mesh {Wording.Number(delay, 4)} s later"
            );
        }

        var closed = Enumerable
            .Range(0, 2 * model.Dimension)
            .Where(side =>
                Direction[side / 2] != 0
                && !open.Exists(face => (side % 2 * 2 - 1) * model.Mesh.Face(face.Element, face.Side).Normal[side / 2] > 0.5)
            )
            .ToList();
        if (closed is not [var wall])
        {
            return closed.Count == 0
                ? [incident]
                : Refuse(
                    "a plane wave may head for at most one side that is neither absorbing nor pml, and must enter through open ones"
                );
        }

        // Under topography, the flat ground that reflects the wave outside the mesh is level with the tops of the open sides.
        var (axis, outward) = (wall / 2, wall % 2 * 2 - 1);
        var conditions = faces
            .Where(face => outward * model.Mesh.Face(face.Element, face.Side).Normal[axis] > 0.5)
            .CountBy(face => model.Boundaries[face.Boundary]);
        var plane = bounds.Size[axis] > 0 ? (outward > 0 ? bounds.Max : bounds.Min)[axis] : double.NaN;
        return outward * Direction[axis] < 0
                ? Refuse($"it would enter through {Axes.SideNames(model.Dimension)[wall]}, which is neither absorbing nor pml")
            : double.IsNaN(plane) ? [incident]
            : incident.ReflectedAt(axis, plane, medium, conditions.MaxBy(pair => pair.Value).Key.Fixes(medium.Phase))
                is { } reflected
                ? [incident, .. reflected]
            : Refuse(
                $"it meets {Axes.SideNames(model.Dimension)[wall]} beyond the critical angle, where the reflected wave is not a delayed copy of it"
            );
    }

    /// <summary>
    /// P is along the direction. SH is horizontal and to its left, and SV is across both, towards +x for a wave going up.
    /// </summary>
    private Vec Polarisation(int dimension)
    {
        var left = Direction.With(2, 0).Length > 0 ? Vec.Unit(2).Cross(Direction) : Vec.Unit(1);
        return Wave == "p" ? Direction
            : dimension == 2 ? new Vec(Direction.Y, -Direction.X)
            : (Wave == "sh" ? left : left.Cross(Direction)) / left.Length;
    }

    private PlaneWave[] Refuse(string cause)
    {
        Section.Error("", cause);
        return [];
    }
}
