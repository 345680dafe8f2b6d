using System.Text;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;

namespace StreamSim.Validation.Prediction;

/// <summary>
/// Writes a case with seeded random scales, degree, resolution and scheme. Lengths are given in wavelengths of the slowest wave at
/// the wavelet's frequency, times in its periods, and speeds as multiples of the slowest.
/// </summary>
public sealed class RandomModel
{
    private readonly Random random;
    private readonly StringBuilder text = new();
    private readonly double speed;
    private readonly double frequency;
    private readonly double resolvingSize;
    private double elementSize;
    private int receivers;

    public RandomModel(int seed)
    {
        random = new Random(seed);
        speed = Between(300, 3000);
        frequency = Math.Pow(10, Between(-1, 6));
        var degree = OneOf(3, 4, 4, 4, 5, 6);
        resolvingSize = Dispersion.WavelengthsPerElement(degree) / 2.5;
        elementSize = resolvingSize * 0.45 * Math.Pow(3, Between(0, 1));
        Add($"mesh.degree = {degree}");
        Add($"time.scheme = {OneOf("leapfrog", "fourth-order", "fourth-order")}");
    }

    public string Text => text.ToString();

    public List<(string Name, byte[] Contents)> Files { get; } = [];

    public string Ricker => Wavelet("ricker");

    public double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());

    public T OneOf<T>(params T[] options) => options[random.Next(options.Length)];

    public void Add(string line) => text.AppendLine(line);

    public void AddFile(string name, IEnumerable<string> lines) =>
        Files.Add((name, Encoding.UTF8.GetBytes(string.Join('\n', lines))));

    public double Metres(double wavelengths) => wavelengths * speed / frequency;

    public double Speed(double multiple) => multiple * speed;

    public string Point(params double[] wavelengths) => $"[{string.Join(", ", wavelengths.Select(Metres))}]";

    public string Wavelet(string type) => $"wavelet {{ type = {type}, frequency = {frequency} }}";

    public string Fluid(double vp = 1) => $"type = acoustic, density = 1000, vp = {Speed(vp)}";

    public string Solid(double vs, double ratio) =>
        $"type = elastic, density = {2000 + 200 * vs}, vs = {Speed(vs)}, vp = {Speed(vs * ratio)}";

    public string Quality(double q, bool isSolid) =>
        $"qp = {q}, {(isSolid ? $"qs = {0.8 * q}, " : "")}reference-frequency = {frequency}";

    public void End(double periods) => Add($"time.end = {periods / frequency}");

    /// <summary>A box from the origin.</summary>
    public void Box(params double[] size)
    {
        // A fine mesh in 3D would take minutes to refine.
        elementSize = size.Length == 3 ? Math.Max(elementSize, 0.9 * resolvingSize) : elementSize;
        Add($"mesh.box {{ min = {Point(new double[size.Length])}, max = {Point(size)} }}");
        Add($"mesh.box.elements = [{string.Join(", ", size.Select(Elements))}]");
    }

    /// <summary>The height, in wavelengths, of the element face that is nearest to a share of a box's height.</summary>
    public double FaceNear(double share, double height) => height * Math.Round(share * Elements(height)) / Elements(height);

    public void Receiver(string record, params double[] position) =>
        Add($"receivers.r{++receivers} {{ position = {Point(position)}, record = {record} }}");

    /// <summary>A Gmsh file of the cells of a rectangle that are kept, with their inner vertices moved at random.</summary>
    /// <param name="jitter">The largest move, as a share of a cell.</param>
    /// <param name="isKept">Takes a cell's centre, in wavelengths.</param>
    public void MeshFile(double width, double height, double jitter, bool hasTriangles, Func<Vec, bool> isKept)
    {
        // Each triangle becomes three quadrilaterals.
        var coarsening = hasTriangles ? 1.5 : 1;
        var cells = BoxMesher.Uniform(
            new Box(default, new Vec(width, height)),
            [Elements(width / coarsening), Elements(height / coarsening)]
        );
        Vec Moved(Vec at) =>
            at.X > 0 && at.X < width && at.Y > 0 && at.Y < height
                ? at + jitter * elementSize * new Vec(Between(-1, 1), Between(-1, 1))
                : at;
        var elements = Enumerable
            .Range(0, cells.ElementCount)
            .Where(cell => isKept(cells.CentroidOf(cell)))
            .Select(cell => Array.ConvertAll(cells.CornersOf(cell).ToArray(), vertex => vertex + 1))
            .SelectMany(c =>
                hasTriangles
                    ? [$"2 0 {c[0]} {c[1]} {c[3]}", $"2 0 {c[0]} {c[3]} {c[2]}"]
                    : new[] { $"3 0 {c[0]} {c[1]} {c[3]} {c[2]}" }
            )
            .ToList();
        AddFile(
            "model.msh",
            [
                "$MeshFormat\n2.2 0 8\n$EndMeshFormat",
                $"$Nodes\n{cells.Vertices.Length}",
                .. cells.Vertices.Select(Moved).Select((at, index) => $"{index + 1} {Metres(at.X)} {Metres(at.Y)} 0"),
                $"$EndNodes\n$Elements\n{elements.Count}",
                .. elements.Select((element, index) => $"{index + 1} {element}"),
                "$EndElements\n",
            ]
        );
        Add("mesh.file = model.msh");
    }

    private int Elements(double wavelengths) => (int)Math.Ceiling(wavelengths / elementSize);
}
