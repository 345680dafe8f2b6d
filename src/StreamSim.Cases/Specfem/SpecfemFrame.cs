using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Specfem;

/// <summary>
/// What SPECFEM's files leave to its parameter file: whether they hold degrees or metres, and depths or heights.
/// </summary>
internal sealed class SpecfemFrame
{
    private readonly Section section;
    private readonly IMeshSource mesh;
    private readonly UtmZone? zone;
    private readonly bool holdsHeights;
    private bool isUsed;

    public SpecfemFrame(Section section, IMeshSource mesh)
    {
        (this.section, this.mesh) = (section, mesh);
        var valid = new Bound(
            number => double.IsInteger(number) && Math.Abs(number) is >= 1 and <= 60,
            "be from 1 to 60, or from -1 to -60 south of the equator"
        );
        zone = section.OptionalNumber("utm-zone", Measure.Ratio, valid) is { } given and not double.NaN
            ? new UtmZone((int)given)
            : null;
        holdsHeights = section.Choice("vertical", "depth", "z") == "z";
        section.CheckLater(NoteUnusedKeys);
    }

    public IMeshSource Mesh => mesh;

    public int? Dimension => mesh.Dimension;

    /// <summary>Records that the case has a SPECFEM file.</summary>
    public void MarkUsed() => isUsed = true;

    /// <param name="depthUnit">In metres, of the vertical coordinate when that is a depth. A height is always in metres.</param>
    public Place? Locate(double north, double east, double vertical, double depthUnit, Action<Severity, string> report)
    {
        if (double.IsNaN(north + east + vertical))
        {
            return null;
        }

        if ((zone is { } utm ? utm.Project(north, east) : (east, north)) is not var (x, y))
        {
            report(
                Severity.Error,
                $"latitude {north:G9} and longitude {east:G9} are not in or near UTM zone {zone!.Value.Number}"
            );
            return null;
        }

        if (
            zone is null
            && Math.Abs(north) <= 90
            && Math.Abs(east) <= 180
            && (north, east) != (0, 0)
            && mesh.Bounds?.Size.Length > 5000
        )
        {
            section.Warn(
                "",
                "some coordinates look like latitude and longitude, but are taken as metres; specfem.utm-zone projects them"
            );
        }

        return new Place(new Vec(x, y, holdsHeights ? vertical : vertical * depthUnit), !holdsHeights, report);
    }

    private void NoteUnusedKeys()
    {
        if (section.IsWritten && (!isUsed || Dimension == 2))
        {
            var reason = isUsed
                ? "a 2D STATIONS file holds x and z in metres"
                : "the case has no STATIONS, CMTSOLUTION or FORCESOLUTION";
            section.Report(Severity.Note, "", $"left aside, since {reason}");
        }
    }
}
