using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Validation;
using StreamSim.Validation.Exact;

namespace StreamSim.Tests.Properties.Transient;

/// <summary>
/// The random numbers of one trial, and the scales that all trials draw: a wavelength from a millimetre to kilometres, a speed,
/// a density, an amplitude, and an origin that may lie far from zero. Trials lay their models out in wavelengths.
/// </summary>
internal sealed class Scene
{
    private readonly Random random;

    public Scene(int seed, int dimension)
    {
        // Generators with neighbouring seeds start with related numbers, so the seed is scattered first.
        random = new Random(BitConverter.ToInt32(System.Security.Cryptography.SHA256.HashData(BitConverter.GetBytes(seed))));
        Dimension = dimension;
        Wavelength = LogUniform(1e-3, 3e3);
        Speed = LogUniform(200, 5000);
        Density = LogUniform(100, 8000);
        Amplitude = Pick(-1, 1) * LogUniform(1e-6, 1e9);
        Origin = Wavelength * Pick(0, 3, 1e4) * Direction();
    }

    public int Dimension { get; }

    public double Wavelength { get; }

    public double Speed { get; }

    public double Density { get; }

    public double Amplitude { get; }

    public Vec Origin { get; set; }

    /// <summary>How the model is turned about its origin.</summary>
    public Matrix3 Axes { get; private set; } = Matrix3.Identity;

    public string WaveletType { get; set; } = "ricker";

    public double Frequency => Speed / Wavelength;

    /// <summary>The keys that give a source or a boundary its strength and history.</summary>
    public string Signal => $"amplitude = {Amplitude}, wavelet {{ type = {WaveletType}, frequency = {Frequency} }}";

    public double Uniform(double low, double high) => double.Lerp(low, high, random.NextDouble());

    public double LogUniform(double low, double high) => Math.Exp(Uniform(Math.Log(low), Math.Log(high)));

    /// <summary>A whole number, of which both limits are possible.</summary>
    public int Whole(int low, int high) => random.Next(low, high + 1);

    public T Pick<T>(params T[] options) => options[random.Next(options.Length)];

    public bool Chance(double probability) => random.NextDouble() < probability;

    /// <summary>A vector whose component along each of the scene's axes is drawn by a function of that axis.</summary>
    public Vec Each(Func<int, double> component) => Vec.From([.. Enumerable.Range(0, Dimension).Select(component)]);

    public Vec Direction()
    {
        var vector = Each(_ => Uniform(-1, 1));
        return vector / vector.Length;
    }

    /// <summary>Turns the model at random. A mesh file can follow that, and a box cannot.</summary>
    public void Turn()
    {
        var first = Direction();
        var third = Dimension == 2 ? Vec.Unit(2) : first.Cross(Direction());
        third /= third.Length;
        Axes = new Matrix3(first, third.Cross(first), third);
    }

    /// <summary>The position in metres of a point that is given in wavelengths.</summary>
    public Vec World(Vec point) => Origin + Wavelength * (Axes * point);

    /// <summary>That position as case text.</summary>
    public string At(Vec point) => List(World(point));

    public string List(Vec vector) => $"[{string.Join(", ", vector.ToArray(Dimension))}]";

    /// <summary>A box from the origin. With no element size it is left to size itself.</summary>
    public string Box(Vec size, double? elementSize = null)
    {
        var elements = elementSize is { } length ? $", elements = {List(Each(axis => Math.Ceiling(size[axis] / length)))}" : "";
        return $"mesh.box {{ min = {At(default)}, max = {At(size)}{elements} }}";
    }

    /// <summary>The file cells.msh: a box with its inner vertices shaken and its cells turned at random.</summary>
    /// <param name="grading">By how much the cells shrink towards a random spot.</param>
    public (string Name, byte[] Contents) MeshFile(Vec size, double elementSize, bool asSimplices, double grading = 1)
    {
        int[] counts = [.. size.ToArray(Dimension).Select(side => (int)Math.Ceiling(side / elementSize))];
        var mesh = BoxMesher.Uniform(new Box(default, size), counts);
        double Shaken(Vec vertex, int axis)
        {
            var isOnSide = Math.Min(vertex[axis], size[axis] - vertex[axis]) < 1e-9;
            return vertex[axis] + (isOnSide ? 0 : Uniform(-0.12, 0.12) * size[axis] / counts[axis]);
        }

        mesh = mesh with { Vertices = Array.ConvertAll(mesh.Vertices, vertex => Each(axis => Shaken(vertex, axis))) };
        if (grading > 1)
        {
            var centre = Each(axis => Uniform(0.45, 0.55) * size[axis]);
            mesh = GradedMeshes.Spot(mesh, centre, 0.44 * size.ToArray(Dimension).Min(), grading);
        }

        mesh = mesh with { Vertices = Array.ConvertAll(mesh.Vertices, World) };
        var keepsAxes = asSimplices && Dimension == 3;
        return GradedMeshes.File(keepsAxes ? mesh : SampleMeshes.Scrambled(mesh, random.Next()), asSimplices);
    }

    /// <summary>The traces that the scene's signal gives, from the response of each channel to a unit source.</summary>
    public double[] Histories(Recording run, Func<Complex, Complex[]> response, int derivatives = 0) =>
        Synthesis.Histories(
            Synthesis.Wavelet(WaveletType, Frequency),
            run.Time,
            Synthesis.Differentiated(response, derivatives, Amplitude)
        );

    /// <summary>A quantity of motion, and how many time derivatives of the displacement it is.</summary>
    public (string Name, int Derivatives) Motion() => Pick(("displacement", 0), ("velocity", 1), ("acceleration", 2));
}
