using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Harmonics.Boundary;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Harmonics;

/// <summary>An entry of <c>sensitivities</c>: how fast each point of the surface moves as a parameter grows.</summary>
internal sealed class Sensitivity
{
    private readonly string name;
    private readonly Section section;
    private readonly bool movesReceivers;
    private readonly GmshFile? moved;
    private readonly double step;
    private readonly Vec shift;
    private readonly Vec stretch;
    private readonly Vec centre;

    public Sensitivity(string name, Section section, int? dimension)
    {
        (this.name, this.section, movesReceivers) = (name, section, section.Flag("follow", false));
        if (section.Has("file"))
        {
            (moved, step) = (
                GmshFile.Read(section),
                section.Number("step", Measure.Length, new Bound(value => value != 0, "not be zero"))
            );
            return;
        }

        Vec Optional(string key, Measure measure) =>
            (section.Has(key) ? section.Vector(key, measure, dimension) : null) ?? default;
        (shift, stretch, centre) = (
            Optional("shift", Measure.Ratio),
            Optional("stretch", Measure.Ratio),
            Optional("centre", Measure.Length)
        );
        if (!section.Has("stretch"))
        {
            section.NoteUnused("there is no stretch", "centre");
        }

        if (!section.Has("shift") && !section.Has("stretch"))
        {
            section.Error("", "needs a shift, a stretch, or the file of the mesh after a step");
        }
    }

    /// <summary>Null after an error.</summary>
    public ShapeParameter? On(LabelledSurface surface)
    {
        if (moved is null)
        {
            Vec Stretched(Vec vector) => new(stretch.X * vector.X, stretch.Y * vector.Y, stretch.Z * vector.Z);
            return new ShapeParameter(
                name,
                (patch, xi) =>
                    surface.Patches[patch].At(xi) is var at
                        ? new PatchPoint(shift + Stretched(at.Position - centre), Stretched(at.Along), Stretched(at.Across))
                        : default,
                movesReceivers
            );
        }

        if (surface.Moved?.Invoke(moved) is not { } after)
        {
            section.Error(
                "file",
                "must be mesh.file with its nodes moved: the same surface or curves, with the same nodes and elements"
            );
            return null;
        }

        return new ShapeParameter(
            name,
            (patch, xi) =>
                (surface.Patches[patch].At(xi), after[patch].At(xi)) is var (from, to)
                    ? new PatchPoint(
                        (to.Position - from.Position) / step,
                        (to.Along - from.Along) / step,
                        (to.Across - from.Across) / step
                    )
                    : default,
            movesReceivers
        );
    }
}
