using System.Text;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Validation;

/// <summary>A unit sphere whose wall is a mass on damped springs, in the files that another program would give it in.</summary>
public static class SprungSphere
{
    /// <summary>Per area.</summary>
    public const double Mass = 400,
        Stiffness = 1e9;

    public const double Retardation = 1e-4;

    /// <param name="type">Of its structure: matrices or modes.</param>
    public static string Case(string type) =>
        $$"""
            mesh.file = hull.msh
            materials.sea { type = acoustic, density = 1000, vp = 1500 }
            structure { type = {{type}}, {{(
                type == "modes"
                    ? "shapes = shapes.mtx, frequencies = modes.csv"
                    : "mass = m.mtx, stiffness = k.mtx, damping = c.mtx, dofs = dofs.csv"
            )}} }
            sources.gas { type = pressure, wavelet { type = gaussian, frequency = 200 } }
            receivers.r.position = [0, 0, 1]
            time.end = 25 ms

            """;

    /// <summary>The matrices list all nodes along z, then y, then x. The mode has six rows to a node.</summary>
    public static (string Name, byte[] Contents)[] Files(int perEdge)
    {
        var sphere = SurfaceMesh.OfSphere(default, 1, perEdge);
        var areas = sphere
            .Faces.Zip(sphere.Panels)
            .SelectMany(pair => pair.First, (pair, vertex) => (vertex, pair.Second.Area / 4))
            .ToLookup(share => share.vertex, share => share.Item2);
        var rows = "zyx".SelectMany(_ => Enumerable.Range(0, areas.Count), (axis, node) => (Axis: axis, Node: node)).ToList();
        static (string, byte[]) Text(string name, IEnumerable<string> lines) =>
            (name, Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n"));
        (string, byte[]) Diagonal(string name, double perArea) =>
            Text(
                name,
                [
                    "%%MatrixMarket matrix coordinate real symmetric",
                    $"{rows.Count} {rows.Count} {rows.Count}",
                    .. rows.Select((row, index) => $"{index + 1} {index + 1} {perArea * areas[row.Node].Sum():E8}"),
                ]
            );
        var omega = Math.Sqrt(Stiffness / Mass);
        return
        [
            ("hull.msh", GradedMeshes.Gmsh(2, sphere.Vertices, sphere.Faces)),
            Diagonal("m.mtx", Mass),
            Diagonal("k.mtx", Stiffness),
            Diagonal("c.mtx", Retardation * Stiffness),
            Text("dofs.csv", ["node,component", .. rows.Select(row => $"{row.Node + 1},{row.Axis}")]),
            Text(
                "shapes.mtx",
                [
                    "%%MatrixMarket matrix array real general",
                    $"{6 * areas.Count} 1",
                    .. sphere
                        .Vertices.SelectMany(vertex => new[] { vertex.X, vertex.Y, vertex.Z, 0, 0, 0 })
                        .Select(value => $"{value}"),
                ]
            ),
            Text(
                "modes.csv",
                ["frequency,damping,mass", $"{omega / (2 * Math.PI)},{Retardation * omega / 2},{Mass * sphere.Area}"]
            ),
        ];
    }
}
