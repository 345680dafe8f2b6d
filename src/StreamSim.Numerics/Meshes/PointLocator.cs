using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Meshes;

/// <summary>A point as an element and reference coordinates in it.</summary>
public readonly record struct MeshPoint(int Element, Vec Xi);

/// <summary>Finds elements through a tree of boxes round runs of consecutive elements, which lie close together.</summary>
public sealed class PointLocator
{
    private const int FanOut = 8;

    private readonly Mesh mesh;
    private readonly List<Box[]> levels = [];

    public PointLocator(Mesh mesh)
    {
        this.mesh = mesh;
        levels.Add(Group(mesh.ElementCount, PaddedBounds));
        while (levels[^1] is { Length: > 1 } below)
        {
            levels.Add(Group(below.Length, index => below[index]));
        }
    }

    /// <summary>Every element that holds the point, in increasing order: several on a face or vertex, none outside.</summary>
    public List<MeshPoint> Locate(Vec point)
    {
        var found = new List<MeshPoint>();
        foreach (var element in Near(new Box(point, point)))
        {
            if (mesh.ShapeOf(element).Locate(point) is { } xi)
            {
                found.Add(new MeshPoint(element, xi));
            }
        }

        return found;
    }

    /// <summary>The elements that may reach into a box, in increasing order.</summary>
    public List<int> Near(Box box)
    {
        var found = new List<int>();
        Visit(levels.Count - 1, 0);
        return found;

        void Visit(int level, int index)
        {
            if (!(level < 0 ? PaddedBounds(index) : levels[level][index]).Overlaps(box))
            {
                return;
            }

            if (level < 0)
            {
                found.Add(index);
                return;
            }

            var end = Math.Min((index + 1) * FanOut, level == 0 ? mesh.ElementCount : levels[level - 1].Length);
            for (var child = index * FanOut; child < end; child++)
            {
                Visit(level - 1, child);
            }
        }
    }

    private static Box[] Group(int count, Func<int, Box> boundsOf)
    {
        var groups = new Box[(count + FanOut - 1) / FanOut];
        Array.Fill(groups, Box.Empty);
        for (var index = 0; index < count; index++)
        {
            groups[index / FanOut] = groups[index / FanOut].Including(boundsOf(index));
        }

        return groups;
    }

    private Box PaddedBounds(int element)
    {
        var bounds = mesh.BoundsOf(element);
        return bounds.Grown((mesh.CurvedNodes?[element] is null ? 1e-6 : 0.15) * bounds.Size.Length);
    }
}
