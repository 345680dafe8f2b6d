using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Media;

/// <summary>A part of space between limits, of which those on z may be surfaces.</summary>
internal sealed record Region(Box Box, Surface? Floor, Surface? Ceiling, int Up)
{
    public IEnumerable<Surface> Surfaces => new[] { Floor, Ceiling }.OfType<Surface>();

    public static Region Read(Section section, IMeshSource mesh)
    {
        Surface? Shaped(string key) =>
            section.HasObject(key) ? SurfaceReader.Read(section.Child(key), mesh.Dimension, mesh.Bounds) : null;
        double? Limit(string key) =>
            key[0] == 'z' && section.HasObject(key) ? null : section.OptionalNumber(key, Measure.Length, Bound.Any);
        var (min, max) = Box.Everywhere;
        foreach (var (axis, letter) in Axes.Letters(mesh.Dimension ?? 3).Index())
        {
            min = min.With(axis, Limit($"{letter}min") ?? min[axis]);
            max = max.With(axis, Limit($"{letter}max") ?? max[axis]);
            if (min[axis] > max[axis])
            {
                section.Error($"{letter}max", $"must not be below {letter}min");
            }
        }

        return new Region(new Box(min, max), Shaped("zmin"), Shaped("zmax"), (mesh.Dimension ?? 3) - 1);
    }

    public bool Contains(Vec point) =>
        Box.Contains(point) && !(point[Up] < Floor?.Height(point)) && !(point[Up] > Ceiling?.Height(point));
}
