using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation.Exact;

namespace StreamSim.Tests.Properties.Transient;

/// <summary>A monopole in a closed tank, against its image sources.</summary>
internal static class FluidTrials
{
    /// <summary>The length of a run, in periods of the wavelet.</summary>
    private const double Periods = 4.5;

    /// <param name="distance">In wavelengths, to put the receivers that close to a point source.</param>
    public static Trial Tank(int seed, int dimension, string methodName, double? distance = null)
    {
        var scene = new Scene(seed, dimension);
        var size = scene.Each(_ => scene.Uniform(1.5, dimension == 2 ? 2.2 : 1.7));
        var method = VolumeMethod.Draw(scene, methodName, size);

        // The sides of a mesh file have no names, so they are all alike.
        var common = scene.Chance(0.5);
        bool[] isRigid = [.. Enumerable.Range(0, 2 * dimension).Select(_ => method.HasBox ? scene.Chance(0.5) : common)];
        var names = Axes.SideNames(dimension);
        var walls = isRigid.Select(
            (rigid, side) => $"{(method.HasBox ? names[side] : "default")} = {(rigid ? "rigid" : "free")}"
        );
        var width = Math.Max(method.LeastWidth, distance is null ? scene.Pick(0, scene.Uniform(0.04, 0.08)) : 0);
        var source = scene.Each(axis => scene.Uniform(0.4, 0.45));
        var receivers = Array.ConvertAll([0, 1], _ =>
            distance is { } near ? source + near * scene.Direction() : scene.Each(axis => scene.Uniform(1.1, size[axis]))
        );
        var (quantity, derivatives) = scene.Pick(("pressure", 0), ("pressure", 0), ("velocity", -1));
        var model = $$"""
            materials.m { type = acoustic, density = {{scene.Density}}, vp = {{scene.Speed}} }
            boundaries { {{string.Join(", ", walls)}} }
            sources.s { type = monopole, position = {{scene.At(source)}}, width = {{width * scene.Wavelength}}, {{scene.Signal}} }
            receivers.a { position = {{scene.At(receivers[0])}}, record = {{quantity}} }
            receivers.b { position = {{scene.At(receivers[1])}}, record = {{quantity}} }
            time.end = {{Periods / scene.Frequency}}
            """;
        var space = new FullSpace(dimension, width * scene.Wavelength);
        Complex[] Field(Complex k, Vec offset) =>
            quantity == "pressure"
                ? [space.Scalar(k, offset)]
                : Array.ConvertAll(space.Gradient(k, offset), slope => -slope / scene.Density);
        var images = Images(source, size, isRigid);
        Complex[] Response(Complex omega, Vec receiver) =>
            images
                .Where(image => (receiver - image.Position).Length < Periods)
                .Select(image =>
                    Array.ConvertAll(Field(omega / scene.Speed, scene.World(receiver) - scene.World(image.Position)), value =>
                        image.Sign * value
                    )
                )
                .Aggregate((sum, term) => [.. sum.Zip(term, Complex.Add)]);
        return method.Trial(model, run =>
            scene.Histories(run, omega => [.. receivers.SelectMany(receiver => Response(omega, receiver))], derivatives)
        );
    }

    /// <summary>A rigid wall mirrors a source as it is, and a free one with the other sign.</summary>
    private static List<(Vec Position, double Sign)> Images(Vec source, Vec size, bool[] isRigid)
    {
        List<(Vec Position, double Sign)> images = [(source, 1)];
        for (var axis = 0; axis < isRigid.Length / 2; axis++)
        {
            var lowSign = isRigid[2 * axis] ? 1 : -1;
            var tripSign = isRigid[2 * axis] == isRigid[2 * axis + 1] ? 1 : -1;
            images =
            [
                .. from image in images
                from trips in Enumerable.Range(-2, 5)
                from isMirrored in new[] { false, true }
                let along = 2 * trips * size[axis] + (isMirrored ? -source[axis] : source[axis])
                select (image.Position.With(axis, along), image.Sign * Math.Pow(tripSign, trips) * (isMirrored ? lowSign : 1)),
            ];
        }

        return images;
    }
}
