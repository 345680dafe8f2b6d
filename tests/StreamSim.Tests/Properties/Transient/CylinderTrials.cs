using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation;
using StreamSim.Validation.Exact;

namespace StreamSim.Tests.Properties.Transient;

/// <summary>The circular plate on a cylinder of fluid.</summary>
internal static class CylinderTrials
{
    /// <summary>A patch on a random sector, against Bessel modes. Both sides have the harmonics 0 to 5.</summary>
    /// <param name="overtone">The wavelet's frequency over the plate's lowest.</param>
    public static Trial Patch(int seed, double? overtone = null)
    {
        var scene = new Scene(seed, 3);

        // In a fast fluid a larger plate would have to be stiffer than any real one.
        var radius = scene.Wavelength * scene.LogUniform(0.02, 0.1) * Math.Min(1, 900 / scene.Speed);
        var length = radius * scene.Uniform(1, 5);
        var thickness = radius * scene.LogUniform(0.01, 0.025);
        var poisson = scene.Uniform(0.2, 0.4);
        var mass = scene.Density * thickness;

        // A clamped disc's lowest frequency is 1.626 √(D / m) / a².
        var rigidity = mass * Math.Pow(scene.Frequency / (overtone ?? scene.Uniform(0.7, 2)) * radius * radius / 1.626, 2);
        var young = 12 * (1 - poisson * poisson) * rigidity / Math.Pow(thickness, 3);
        var fluidDensity = Math.Min(0.45, scene.Density * scene.LogUniform(1e-5, 1e-3));
        var damping = scene.Uniform(0, 0.005) / scene.Frequency;
        var inner = radius * scene.Uniform(0.1, 0.4);
        var outer = radius * scene.Uniform(0.5, 0.8);
        var middle = scene.Uniform(0, 360);
        var halfAngle = scene.Uniform(10, 80);
        var coupling = scene.LogUniform(1e-3, 10);
        var onPlate = radius * scene.Uniform(0, 0.7);
        var across = radius * scene.Uniform(0, 1);
        var along = length * scene.Uniform(0.5, 1);
        var (sine, cosine) = double.SinCosPi(middle / 180);
        var text = $$"""
            mesh.cylinder { radius = {{radius}}, length = {{length}}, harmonics = 5, intervals = {{scene.Whole(16, 32)}} }
            materials.plate { type = plate, density = {{scene.Density}}, thickness = {{thickness}}, young = {{young}} }
            materials.plate { poisson = {{poisson}}, damping = {{damping}} }
            materials.gas { type = acoustic, density = {{fluidDensity}}, vp = {{scene.Speed}} }
            sources.s { type = patch, radii = [{{inner}}, {{outer}}], angles = [{{middle - halfAngle}}, {{middle + halfAngle}}] }
            sources.s { coupling = {{coupling}}, {{scene.Signal}} }
            receivers.a.position = {{scene.List(new Vec(onPlate * cosine, onPlate * sine))}}
            receivers.b.position = {{scene.List(new Vec(across * cosine, across * sine, along))}}
            time.end = {{5 / scene.Frequency}}
            """;
        double Misfit(Recording run)
        {
            var harmonics = Array.ConvertAll([0, 1, 2, 3, 4, 5], order =>
                new Drum(order, radius, mass, rigidity, damping, length, fluidDensity, scene.Speed).Response(
                    inner,
                    outer,
                    double.DegreesToRadians(halfAngle),
                    onPlate,
                    across,
                    along
                )
            );
            Complex[] Response(Complex omega) =>
                harmonics.Select(harmonic => harmonic(omega)).Aggregate((sum, term) => [.. sum.Zip(term, Complex.Add)]);
            var exact = Array.ConvertAll(scene.Histories(run, Response), value => coupling * value);
            return exact.Chunk(exact.Length / 2).Zip(run.Traces, Outcome.Misfit).Max();
        }

        return new Trial(text, 0.02, Misfit);
    }

    /// <summary>
    /// A monopole in a rigid cylinder, against the sum over its cross-modes, each of which is exact along the axis. The basis is
    /// the default one.
    /// </summary>
    /// <param name="ka">The radius times the wavenumber at the wavelet's frequency.</param>
    public static Trial Monopole(int seed, double? ka = null)
    {
        var scene = new Scene(seed, 3);
        var radius = (ka ?? scene.LogUniform(0.3, 1.2)) * scene.Wavelength / (2 * Math.PI);
        var length = radius * scene.Uniform(2, 3);
        Vec Draw(double low, double high)
        {
            var (sine, cosine) = double.SinCosPi(scene.Uniform(0, 2));
            var across = radius * scene.Uniform(0, 1);
            return new Vec(across * cosine, across * sine, length * scene.Uniform(low, high));
        }

        var source = Draw(0, 0.2);
        var receiver = Draw(0.8, 1);
        var text = $$"""
            mesh.cylinder { radius = {{radius}}, length = {{length}} }
            materials.m { type = acoustic, density = {{scene.Density}}, vp = {{scene.Speed}} }
            sources.s { type = monopole, position = {{scene.List(source)}}, {{scene.Signal}} }
            receivers.r.position = {{scene.List(receiver)}}
            time.end = {{4 / scene.Frequency + length / scene.Speed}}
            """;
        var modes = CrossModes(source / radius, receiver / radius, 12 + 4 * 2 * Math.PI * radius / scene.Wavelength);
        Complex[] Response(Complex omega)
        {
            var sum = Complex.Zero;
            foreach (var (root, weight) in modes)
            {
                var decay = Complex.Sqrt(Math.Pow(root / radius, 2) - omega * omega / (scene.Speed * scene.Speed));
                var ends = Complex.Cosh(decay * source.Z) * Complex.Cosh(decay * (length - receiver.Z));
                sum += weight / (radius * radius) * ends / (decay * Complex.Sinh(decay * length));
            }

            return [sum];
        }

        return Trial.Against(text, 0.02, run => scene.Histories(run, Response));
    }

    /// <summary>
    /// The roots of Jₘ′ up to a limit, with the product of each normalised mode's values at two points of the unit disc.
    /// </summary>
    private static List<(double Root, double Weight)> CrossModes(Vec first, Vec second, double limit)
    {
        static double J(int order, double x) => MathNet.Numerics.SpecialFunctions.BesselJ(order, x);
        var angle = Math.Atan2(first.Y, first.X) - Math.Atan2(second.Y, second.X);
        List<(double Root, double Weight)> modes = [(0, 1 / Math.PI)];
        for (var order = 0; order < limit; order++)
        {
            double Slope(double x) => order / x * J(order, x) - J(order + 1, x);
            for (var x = Math.Max(1.0, order); x < limit; x++)
            {
                if (Slope(x) * Slope(x + 1) < 0)
                {
                    var root = MathNet.Numerics.FindRoots.OfFunction(Slope, x, x + 1, 1e-11);
                    var turn = order == 0 ? Math.PI : Math.PI / 2;
                    var norm = turn * (1 - order * order / (root * root)) * Math.Pow(J(order, root), 2);
                    var values = J(order, root * first.With(2, 0).Length) * J(order, root * second.With(2, 0).Length);
                    modes.Add((root, values * Math.Cos(order * angle) / norm));
                }
            }
        }

        return modes;
    }
}
