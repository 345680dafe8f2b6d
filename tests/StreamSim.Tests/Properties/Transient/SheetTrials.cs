using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation.Exact;

namespace StreamSim.Tests.Properties.Transient;

/// <summary>Plates and membranes: by themselves, in a meshed fluid, and with retarded potentials.</summary>
internal static class SheetTrials
{
    /// <summary>A simply supported square under a spread force, against the sum of its modes.</summary>
    /// <param name="thickness">In wavelengths; by default, from 0.04 to 0.1.</param>
    public static Trial Dry(int seed, bool isPlate, double? thickness = null)
    {
        var scene = new Scene(seed, 2);
        var (material, stiffness) = Sheet(scene, isPlate, thickness);
        var side = scene.Uniform(1.5, 2.5);
        var size = new Vec(side, side);
        var method = VolumeMethod.Draw(scene, "spectral", size);
        var width = scene.Uniform(0.08, 0.12);
        var source = scene.Each(_ => scene.Uniform(0.55, side - 0.55));
        var receiver = scene.Each(_ => scene.Uniform(0.1, side - 0.1));
        var (quantity, derivatives) = scene.Pick(("displacement", 0), ("velocity", 1));
        var model = $$"""
            materials.sheet { {{material}} }
            boundaries.default = simply-supported
            sources.s { type = force, position = {{scene.At(source)}}, width = {{width * scene.Wavelength}}, {{scene.Signal}} }
            receivers.r { position = {{scene.At(receiver)}}, record = {{quantity}} }
            time.end = {{5 / scene.Frequency}}
            """;
        var length = scene.Wavelength;
        var response = Sheets.Square(stiffness, side * length, length * source, width * length, length * receiver);
        return method.Trial(model, run => scene.Histories(run, response, derivatives));
    }

    /// <summary>
    /// A free sheet of mass m per area across a duct passes 1 / (1 + iωm / 2ρc) of a wave, and reflects the rest.
    /// </summary>
    public static Trial InDuct(int seed)
    {
        const double ElementSize = 0.25;
        var scene = new Scene(seed, 3);
        var axis = scene.Whole(0, 2);
        var letter = "xyz"[axis];
        var size = scene.Each(_ => scene.Uniform(0.26, 0.5)).With(axis, 8 * ElementSize);
        var station = scene.Whole(3, 5) * ElementSize;
        var level = scene.World(station * Vec.Unit(axis))[axis];
        var thickness = scene.Wavelength * scene.LogUniform(0.02, 0.06);
        var density = scene.Density * scene.Uniform(0.5, 3);
        var modulus = density * Math.Pow(scene.Speed * scene.Uniform(2.5, 3.5), 2);
        var material = scene.Pick($"plate, young = {modulus}, poisson = 0.3", $"membrane, tension = {modulus * thickness}");
        var before = scene.Each(other => scene.Uniform(0, size[other])).With(axis, scene.Uniform(0.1, 0.7));
        var behind = scene.Each(other => scene.Uniform(0, size[other])).With(axis, scene.Uniform(1.3, 1.9));
        var text = $$"""
            {{scene.Box(size, 1.001 * ElementSize)}}
            mesh.degree = {{scene.Whole(4, 5)}}
            materials.fluid { type = acoustic, density = {{scene.Density}}, vp = {{scene.Speed}} }
            materials.sheet { type = {{material}}, density = {{density}}, thickness = {{thickness}}, edges = free }
            materials.sheet { region { {{letter}}min = {{level}}, {{letter}}max = {{level}} }, degree = {{scene.Whole(5, 6)}} }
            boundaries { default = rigid, {{letter}}max = absorbing, {{letter}}min { type = pressure, {{scene.Signal}} } }
            receivers { a.position = {{scene.At(before)}}, b.position = {{scene.At(behind)}} }
            time.end = {{5.5 / scene.Frequency}}
            accuracy = 0.004
            """;
        Complex[] Response(Complex omega)
        {
            Complex Travel(double wavelengths) => Complex.Exp(-Complex.ImaginaryOne * omega * wavelengths / scene.Frequency);
            var passed = 1 / (1 + Complex.ImaginaryOne * omega * density * thickness / (2 * scene.Density * scene.Speed));
            var echo = (1 - passed) * Travel(2 * station);
            var inFront = Travel(before[axis]) + echo * Travel(-before[axis]);
            return [inFront / (1 + echo), passed * Travel(behind[axis]) / (1 + echo)];
        }

        return Trial.Against(text, 0.01, run => scene.Histories(run, Response));
    }

    /// <summary>A membrane in open fluid, against the Hankel transform for an infinite one, until its rim is felt.</summary>
    public static Trial InOpenFluid(int seed)
    {
        const double Side = 3;
        var scene = new Scene(seed, 2);
        var (material, stiffness) = Sheet(scene, isPlate: false);
        var sound = scene.Speed * scene.Uniform(0.9, 1.2);
        var fluidDensity = Math.Max(30, scene.Density * scene.LogUniform(0.02, 0.2));
        var width = scene.Wavelength * scene.Uniform(0.2, 0.25);
        var height = scene.Wavelength * scene.Uniform(0.15, 0.3);
        var centre = scene.At(scene.Each(_ => Side / 2 + scene.Uniform(-0.05, 0.05)));
        var isPressure = scene.Chance(0.5);
        var text = $$"""
            {{scene.Box(new Vec(Side, Side), 0.501)}}
            mesh.degree = 5
            retarded.divisions = {{scene.Whole(3, 4)}}
            materials.sheet { {{material}} }
            materials.fluid { type = acoustic, density = {{fluidDensity}}, vp = {{sound}} }
            boundaries.default = clamped
            sources.s { type = force, position = {{centre}}, width = {{width}}, {{scene.Signal}} }
            receivers.r { position = {{centre}}, {{(isPressure ? $"height = {height}" : "record = velocity")}} }
            time.end = {{2.6 / scene.Frequency}}
            accuracy = 0.02
            """;
        var response = Sheets.Immersed(stiffness, fluidDensity, sound, width, height);
        return Trial.Against(text, 0.05, run => scene.Histories(run, omega => [response(omega)[isPressure ? 1 : 0]]));
    }

    /// <summary>A sheet whose waves have about the scene's speed at its frequency.</summary>
    private static (string Keys, Func<Complex, double, Complex> Stiffness) Sheet(
        Scene scene,
        bool isPlate,
        double? relative = null
    )
    {
        var thickness = scene.Wavelength * (relative ?? scene.LogUniform(0.04, 0.1));
        var common = $"density = {scene.Density}, thickness = {thickness}";
        if (!isPlate)
        {
            var tension = scene.Density * thickness * scene.Speed * scene.Speed;
            return ($"type = membrane, {common}, tension = {tension}", Sheets.Membrane(scene.Density * thickness, tension));
        }

        // A thin plate's waves have the speed k δ √(E / 12 ρ (1 − ν²)). The limit keeps the material a real one.
        var poisson = scene.Uniform(0, 0.45);
        thickness = Math.Max(thickness, scene.Wavelength * scene.Speed / 40_000);
        var wavenumber = 2 * Math.PI / scene.Wavelength;
        var young = 12 * (1 - poisson * poisson) * scene.Density * Math.Pow(scene.Speed / (wavenumber * thickness), 2);
        return (
            $"type = plate, density = {scene.Density}, thickness = {thickness}, young = {young}, poisson = {poisson}",
            Sheets.Mindlin(scene.Density, young, poisson, thickness)
        );
    }
}
