using System.Numerics;
using System.Text;
using MathNet.Numerics;
using StreamSim.Numerics.Surfaces;
using StreamSim.Validation;

namespace StreamSim.Tests.Properties.Transient;

/// <summary>
/// Spheres in a fluid or a solid, on panels and mode by mode. Their sizes are given as ka at the scene's frequency.
/// </summary>
internal static class SphereTrials
{
    private static readonly Complex I = Complex.ImaginaryOne;

    /// <summary>
    /// With s in units of c / a, a plane wave moves a sphere of relative density M at 3 / (M (s² + 2s + 2) + s + 1) times its
    /// particle velocity where it first touches. The second order is exact for this motion.
    /// </summary>
    public static Trial Rigid(int seed, double? ka = null)
    {
        var scene = new Scene(seed, 3);
        var radius = Radius(scene, ka ?? scene.LogUniform(0.1, 0.8));
        var relative = scene.LogUniform(0.3, 3);
        var direction = scene.Direction();
        var text = $$"""
            {{Sphere(scene, radius, scene.Whole(5, 6))}}
            {{Fluid(scene)}}
            structure { type = rigid, density = {{relative * scene.Density}} }
            sources.s { type = plane-wave, direction = {{scene.List(direction)}}, {{scene.Signal}} }
            receivers.r { position = {{scene.List(scene.Origin + radius * scene.Direction())}}, record = velocity }
            time.end = {{4 / scene.Frequency}}
            """;
        Complex[] Response(Complex omega)
        {
            var s = I * omega * radius / scene.Speed;
            var speed = 3 / (relative * (s * s + 2 * s + 2) + s + 1) / (scene.Density * scene.Speed);
            return [.. direction.ToArray(3).Select(share => share * speed)];
        }

        return Trial.Against(text, 0.03, run => scene.Histories(run, Response));
    }

    /// <summary>
    /// A wall of masses on springs that breathes. The fluid resists with ρc v s / (s + c / a), at either order.
    /// </summary>
    /// <param name="type">The structure's type: matrices or modes.</param>
    public static Trial Breathing(int seed, string type)
    {
        var scene = new Scene(seed, 3);
        var radius = Radius(scene, scene.LogUniform(0.2, 0.8));
        var mass = scene.Density * radius * scene.LogUniform(0.1, 2);
        var stiffness = (mass + scene.Density * radius) * Math.Pow(2 * Math.PI * scene.Frequency * scene.Uniform(2, 4), 2);
        var retardation = scene.Uniform(0, 0.05) / scene.Frequency;
        var sphere = SurfaceMesh.OfSphere(scene.Origin, radius, 6);
        var outward = Array.ConvertAll(sphere.Vertices, vertex => (vertex - scene.Origin) / radius);
        var areas = new double[outward.Length];
        foreach (var (face, panel) in sphere.Faces.Zip(sphere.Panels))
        {
            Array.ForEach(face, vertex => areas[vertex] += panel.Area / face.Length);
        }

        (string, byte[]) Diagonal(string name, double perArea) =>
            File(
                name,
                $"%%MatrixMarket matrix coordinate real symmetric\n{3 * areas.Length} {3 * areas.Length} {3 * areas.Length}",
                Enumerable.Range(0, 3 * areas.Length).Select(row => $"{row + 1} {row + 1} {perArea * areas[row / 3]}")
            );
        var natural = Math.Sqrt(stiffness / mass);
        var node = scene.Whole(0, outward.Length - 1);
        var modeRow = $"{natural / (2 * Math.PI)},{retardation * natural / 2},{mass * sphere.Area}";
        var keys =
            type == "modes" ? "shapes = shapes.mtx, frequencies = modes.csv" : "mass = m.mtx, stiffness = k.mtx, damping = c.mtx";
        var text = $$"""
            mesh.file = hull.msh
            {{Fluid(scene)}}
            daa.order = {{scene.Whole(1, 2)}}
            structure { type = {{type}}, {{keys}} }
            sources.s { type = pressure, {{scene.Signal}} }
            receivers.r.position = {{scene.List(sphere.Vertices[node])}}
            time.end = {{4 / scene.Frequency}}
            """;
        Complex[] Response(Complex omega)
        {
            var addedMass = scene.Density * scene.Speed / (I * omega + scene.Speed / radius);
            var swelling = 1 / (stiffness * (1 + I * omega * retardation) - omega * omega * (mass + addedMass));
            return [.. outward[node].ToArray(3).Select(share => share * swelling)];
        }

        return Trial.Against(text, 0.05, run => scene.Histories(run, Response)) with
        {
            Files =
            [
                ("hull.msh", GradedMeshes.Gmsh(2, sphere.Vertices, sphere.Faces)),
                Diagonal("m.mtx", mass),
                Diagonal("k.mtx", stiffness),
                Diagonal("c.mtx", retardation * stiffness),
                File(
                    "shapes.mtx",
                    $"%%MatrixMarket matrix array real general\n{3 * areas.Length} 1",
                    outward.SelectMany(normal => normal.ToArray(3)).Select(value => $"{value}")
                ),
                File("modes.csv", "frequency,damping,mass", [modeRow]),
            ],
        };
    }

    /// <summary>At first order, the wall of a spherical cavity in a solid resists with ρ vp u′ + 4μ u / a.</summary>
    public static Trial Cavity(int seed)
    {
        var scene = new Scene(seed, 3);
        var radius = Radius(scene, scene.LogUniform(0.2, 0.8));
        var vp = scene.Speed * scene.Uniform(1.5, 2.5);
        var outward = scene.Each(_ => scene.Pick(-1, 1)) / Math.Sqrt(3);
        var text = $$"""
            {{Sphere(scene, radius, 5)}}
            materials.rock { type = elastic, density = {{scene.Density}}, vp = {{vp}}, vs = {{scene.Speed}} }
            sources.s { type = pressure, {{scene.Signal}} }
            receivers.r.position = {{scene.List(scene.Origin + radius * outward)}}
            time.end = {{4 / scene.Frequency}}
            """;
        var shear = scene.Density * scene.Speed * scene.Speed;
        Complex[] Response(Complex omega) =>
            [.. outward.ToArray(3).Select(share => share / (I * omega * scene.Density * vp + 4 * shear / radius))];
        return Trial.Against(text, 0.04, run => scene.Histories(run, Response));
    }

    /// <summary>
    /// A thin shell under a plane wave, with or without a fill, against its series in spherical Bessel functions.
    /// </summary>
    public static Trial Shell(int seed, double? ka = null)
    {
        var scene = new Scene(seed, 3);
        var radius = Radius(scene, ka ?? scene.LogUniform(0.3, 2));
        var thickness = radius * scene.LogUniform(0.005, 0.05);
        var density = scene.Density * scene.Uniform(1.5, 3.5);
        var poisson = scene.Uniform(0.2, 0.4);
        var plateSpeed = scene.Speed * scene.Uniform(2, 4);
        var fillDensity = scene.Pick(0, scene.Density * scene.Uniform(0.5, 1.2));
        var fillSpeed = scene.Speed * scene.Uniform(0.8, 1.3);
        var direction = scene.Direction();
        var outward = scene.Direction();
        var fill = $"materials.fill {{ type = acoustic, density = {fillDensity}, vp = {fillSpeed}, side = inside }}";
        var young = density * plateSpeed * plateSpeed * (1 - poisson * poisson);
        var text = $$"""
            method = spherical-shell
            mesh.sphere { radius = {{radius}}, centre = {{scene.At(default)}} }
            {{Fluid(scene)}}
            {{(fillDensity > 0 ? fill : "")}}
            structure { type = shell, thickness = {{thickness}}, density = {{density}}, young = {{young}}, poisson = {{poisson}} }
            structure { modes = 12, summation = plain }
            sources.s { type = plane-wave, direction = {{scene.List(direction)}}, {{scene.Signal}} }
            receivers.r { position = {{scene.List(scene.Origin + radius * outward)}}, record = velocity }
            time.end = {{4 / scene.Frequency + 2 * radius / scene.Speed}}
            """;

        // The normal displacement of mode n is the pressure on a fixed sphere over the stiffnesses of the wall and the fluids.
        Complex Mode(int n, Complex omega)
        {
            var m = n * (n + 1.0);
            var bending = thickness * thickness / (12 * radius * radius);
            var xi = m - 1 + poisson;
            var square = Complex.Pow(omega * radius / plateSpeed, 2);
            var meridian = m * Math.Pow(1 + poisson + bending * xi, 2) / ((1 + bending) * xi - square);
            var wall = density * thickness * omega * omega * ((2 + 2 * poisson + m * bending * xi - meridian) / square - 1);
            var x = omega * radius / scene.Speed;
            var hankel = Complex.Sqrt(Math.PI / (2 * x)) * SpecialFunctions.HankelH2(n + 0.5, x);
            var outer = n - x * SpecialFunctions.HankelH2(n + 1.5, x) / SpecialFunctions.HankelH2(n + 0.5, x);
            var y = omega * radius / fillSpeed;
            var inner = n - y * SpecialFunctions.BesselJ(n + 1.5, y) / SpecialFunctions.BesselJ(n + 0.5, y);
            var blocked = (2 * n + 1) * Complex.Pow(-I, n + 1) * Complex.Exp(-I * x) / (x * outer * hankel);
            return -blocked / (wall + omega * omega * radius * (scene.Density / outer - fillDensity / inner));
        }

        Complex[] Response(Complex omega)
        {
            var cosine = direction.Dot(outward);
            var sum = Complex.Zero;
            var legendre = 1.0;
            var previous = 0.0;
            for (var n = 0; n < 12 + 1.5 * omega.Magnitude * radius / scene.Speed; n++)
            {
                sum += legendre * Mode(n, omega);
                (legendre, previous) = (((2 * n + 1) * cosine * legendre - n * previous) / (n + 1), legendre);
            }

            return [sum];
        }

        double[] Normal(Recording run) =>
            [.. run.Traces[0].Select((_, sample) => outward.Dot(scene.Each(axis => run.Traces[axis][sample])))];
        return new Trial(text, 0.015, run => Outcome.Misfit(scene.Histories(run, Response, derivatives: 1), Normal(run)));
    }

    private static double Radius(Scene scene, double ka) => ka * scene.Wavelength / (2 * Math.PI);

    private static string Sphere(Scene scene, double radius, int elements) =>
        $"mesh.sphere {{ radius = {radius}, centre = {scene.At(default)}, elements = {elements} }}";

    private static string Fluid(Scene scene) =>
        $"materials.sea {{ type = acoustic, density = {scene.Density}, vp = {scene.Speed} }}";

    private static (string, byte[]) File(string name, string header, IEnumerable<string> lines) =>
        (name, Encoding.UTF8.GetBytes($"{header}\n{string.Join('\n', lines)}\n"));
}
