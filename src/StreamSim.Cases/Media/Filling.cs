using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Cases.Media;

/// <summary>The part of a mesh that one material fills.</summary>
internal sealed class Filling(Mesh mesh, int material, Lazy<PointLocator> locator)
{
    /// <summary>The corners of the material's elements, with repeats.</summary>
    public IEnumerable<Vec> Corners =>
        Enumerable
            .Range(0, mesh.Corners.Length)
            .Where(corner => mesh.Materials[corner >> mesh.Dimension] == material)
            .Select(corner => mesh.Vertices[mesh.Corners[corner]]);

    /// <summary>Whether the mesh is a user's own, with a face that looks up but is below its highest point.</summary>
    public bool IsUnderUnevenMeshFile
    {
        get
        {
            if (mesh.FileIds is null)
            {
                return false;
            }

            var up = mesh.Dimension - 1;
            var bounds = mesh.Bounds();
            return mesh
                .BoundaryFaces.Select(face => mesh.Face(face.Element, face.Side))
                .Any(face => face.Normal[up] > 0.5 && face.Centre[up] < bounds.Max[up] - 1e-3 * bounds.Size[up]);
        }
    }

    public bool Holds(Vec point) => locator.Value.Locate(point).Exists(found => mesh.Materials[found.Element] == material);

    /// <summary>Checks every material's files against the elements that it was given.</summary>
    public static void CheckFiles(Mesh mesh, IReadOnlyList<MaterialEntry> entries)
    {
        var locator = new Lazy<PointLocator>(() => new PointLocator(mesh));
        foreach (var (index, entry) in entries.Index())
        {
            if (entry.Files.Count == 0 || !mesh.Materials.Contains(index))
            {
                continue;
            }

            foreach (var file in entry.Files)
            {
                file.CheckAgainst(new Filling(mesh, index, locator));
            }
        }
    }
}
