using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Meshes;

public static class MeshRefiner
{
    /// <summary>Cuts every element into equal parts along each of its axes. The body keeps its shape, curves and all.</summary>
    public static Mesh Refine(Mesh mesh, int parts)
    {
        if (parts == 1)
        {
            return mesh;
        }

        var lattice = BoxMesher.FromLines([.. Enumerable.Repeat(BoxMesher.Divide(-1, 1, parts), mesh.Dimension)]);
        var (known, vertices, corners) = (new Dictionary<UInt128, int>(), new List<Vec>(), new List<int>());
        for (var element = 0; element < mesh.ElementCount; element++)
        {
            var shape = mesh.ShapeOf(element);
            foreach (var xi in lattice.Corners.Select(vertex => lattice.Vertices[vertex]))
            {
                var key = KeyOf(mesh.CornersOf(element), xi, parts, mesh.Dimension);
                if (known.TryAdd(key, vertices.Count))
                {
                    vertices.Add(shape.Position(xi));
                }

                corners.Add(known[key]);
            }
        }

        var (children, onSide) = (lattice.ElementCount, lattice.BoundaryFaces.ToLookup(face => face.Side, face => face.Element));
        var fine = mesh with
        {
            Vertices = [.. vertices],
            Corners = [.. corners],
            Materials = [.. mesh.Materials.SelectMany(material => Enumerable.Repeat(material, children))],
            FileIds = mesh.FileIds?.SelectMany(id => Enumerable.Repeat(id, children)).ToArray(),
            BoundaryFaces =
            [
                .. mesh.BoundaryFaces.SelectMany(face =>
                    onSide[face.Side].Select(child => face with { Element = face.Element * children + child })
                ),
            ],
            CurvedNodes = null,
            FineElements = mesh.FineElements * children,
        };
        Vec[]? NodesOf(int element)
        {
            var (parent, child) = Math.DivRem(element, children);
            var (outer, inner) = (mesh.ShapeOf(parent), lattice.ShapeOf(child));
            return mesh.CurvedNodes![parent] is null
                ? null
                : fine.IfCurved(
                    element,
                    Array.ConvertAll(ReferenceElement.Quadratic(mesh.Dimension).Points, xi => outer.Position(inner.Position(xi)))
                );
        }

        return mesh.CurvedNodes is null
            ? fine
            : fine with
            {
                CurvedNodes = [.. Enumerable.Range(0, fine.ElementCount).Select(NodesOf)],
            };
    }

    /// <summary>
    /// A new vertex is a weighted mean of old ones, with the same whole weights in every element that has it. Summing the
    /// weights over scattered 128-bit numbers names it whatever the order of the corners.
    /// </summary>
    internal static UInt128 KeyOf(ReadOnlySpan<int> corners, Vec xi, int parts, int dimension)
    {
        UInt128 key = 0;
        for (var corner = 0; corner < corners.Length; corner++)
        {
            var weight = 1UL;
            for (var axis = 0; axis < dimension; axis++)
            {
                weight *= (ulong)Math.Round((1 + ((corner >> axis & 1) * 2 - 1) * xi[axis]) / 2 * parts);
            }

            key += weight * new UInt128(Scatter(2UL * (ulong)corners[corner] + 1), Scatter(2UL * (ulong)corners[corner] + 2));
        }

        return key;
    }

    /// <summary>The output function of SplitMix64.</summary>
    private static ulong Scatter(ulong x)
    {
        x *= 0x9E3779B97F4A7C15;
        x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
        x = (x ^ x >> 27) * 0x94D049BB133111EB;
        return x ^ x >> 31;
    }
}
