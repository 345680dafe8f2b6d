using StreamSim.Numerics.Geometry;

namespace StreamSim.Tests.Properties.Transient;

/// <summary>A method for 2D or 3D models, with random settings and a mesh that is fine enough for it.</summary>
/// <param name="Settings">The mesh, the method and its scheme, as case text.</param>
/// <param name="Tolerance">The misfit that this method must reach on this mesh.</param>
/// <param name="LeastWidth">The width in wavelengths that the method needs a source to have.</param>
internal sealed record VolumeMethod(string Settings, double Tolerance, double LeastWidth, (string, byte[])[] Files)
{
    /// <param name="name">The scheme's name, or spectral, dg, dg-centred or dg-local for a choice of schemes.</param>
    /// <param name="size">The size of the model, in wavelengths.</param>
    /// <param name="needsBox">Whether the model needs the named sides of a box.</param>
    public static VolumeMethod Draw(Scene scene, string name, Vec size, bool needsBox = false)
    {
        var isLowOrder = name is "dual-primal" or "crank-nicolson" or "domain-splitting";
        var isGraded = name.EndsWith("local", StringComparison.Ordinal) && !needsBox;
        var degree = scene.Whole(3, name.StartsWith("dg", StringComparison.Ordinal) || scene.Dimension == 3 ? 5 : 8);

        // The spectrum of a Ricker wavelet reaches 2.7 times its frequency.
        var elementSize = isLowOrder ? 1.0 / 48 : 0.075 * (degree - 1);
        var scheme = name switch
        {
            "spectral" => $"time.scheme = {scene.Pick("leapfrog", "fourth-order")}",
            "dg" => $"method = dg, time.scheme = {scene.Pick("rk4", "rk3")}",
            "dg-centred" => "method = dg, dg.flux = centred",
            "dg-local" => $"method = dg, time.scheme = {scene.Pick("local", "rk3-local")}",
            "dual-primal" => DualPrimal(scene, size),
            "domain-splitting" =>
                $"time.scheme = {name}, splitting {{ subdomains = {scene.Whole(2, 7)}, overlap = {scene.Whole(4, 12)} }}",
            _ => $"time.scheme = {name}",
        };
        var settings = isLowOrder
            ? $"{scheme}\naccuracy = 0.02\n"
            : $"{scheme}\naccuracy = 0.004\nmesh.degree = {degree}\nprecision = {scene.Pick("single", "double")}\n";
        var tolerance = isLowOrder ? 0.06 : 0.01;
        var leastWidth = name == "dg-centred" ? 2 * elementSize / (degree + 2) : 0;
        if (needsBox || name == "dual-primal" || (!isGraded && scene.Chance(0.4)))
        {
            return new VolumeMethod(settings + scene.Box(size, elementSize), tolerance, leastWidth, []);
        }

        scene.Turn();
        var asSimplices = scene.Dimension == 2 && scene.Chance(0.5);
        var file = scene.MeshFile(size, (isGraded ? 0.7 : 0.85) * elementSize, asSimplices, isGraded ? scene.Uniform(3, 10) : 1);
        return new VolumeMethod(settings + "mesh.file = cells.msh", tolerance, leastWidth, [file]);
    }

    public bool HasBox => Files.Length == 0;

    public Trial Trial(string model, Func<Validation.Recording, double[]> expected) =>
        Transient.Trial.Against($"{Settings}\n{model}", Tolerance, expected) with
        {
            Files = Files,
        };

    private static string DualPrimal(Scene scene, Vec size)
    {
        var low = scene.World(scene.Each(axis => scene.Uniform(-0.1, 0.5) * size[axis]));
        var high = low + scene.Wavelength * scene.Each(axis => scene.Uniform(0.2, 0.5) * size[axis]);
        var limits = $"xmin = {low.X}, xmax = {high.X}, zmin = {low.Y}, zmax = {high.Y}";
        return $"method = dual-primal, dual-primal {{ fine {{ {limits} }}, refine = {scene.Whole(1, 3)} }}";
    }
}
