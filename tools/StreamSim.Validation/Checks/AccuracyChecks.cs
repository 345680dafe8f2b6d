using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>
/// Cases with no <c>elements</c> and no step: what is chosen for them must deliver the accuracy that they ask for.
/// </summary>
internal static class AccuracyChecks
{
    public static IEnumerable<Check> All =>
        [
            Fluid(2, 0.02, 2, "leapfrog"),
            Fluid(2, 0.01, 4, "leapfrog"),
            Fluid(2, 0.001, 4, "fourth-order"),
            Fluid(2, 0.001, 8, "fourth-order"),
            Fluid(2, 0.0001, 6, "fourth-order"),
            Fluid(3, 0.01, 5, "fourth-order"),
            Solid("force", 0.01, 4, 1700),
            Solid("force", 0.01, 4, 1000) with
            {
                IsLong = true,
            },
            Solid("moment", 0.002, 6, 1700) with
            {
                IsLong = true,
            },
        ];

    /// <summary>A rigid box, in which the waves travel for 12 wavelengths in 3D and 30 in 2D.</summary>
    private static Check Fluid(int dimension, double accuracy, int degree, string scheme) =>
        new($"accuracy = {accuracy}, fluid, degree {degree}, {scheme}, {dimension}D", "image sources", () =>
        {
            var (size, source, receiver) = (new Vec(9, 7, 5), new Vec(2.3, 3.1, 1.7), new Vec(6.6, 1.2, 3.9));
            var end = dimension == 2 ? 0.1 : 0.04;
            var run = Recording.Of(
                $$"""
                accuracy = {{accuracy}}
                mesh { box { min = {{default(Vec).Describe(dimension)}}, max = {{size.Describe(
                    dimension
                )}} }, degree = {{degree}} }
                materials.air { type = acoustic, density = 1.2, vp = 340 }
                boundaries.default = rigid
                sources.s { type = monopole, position = {{source.Describe(
                    dimension
                )}}, wavelet { type = ricker, frequency = 300 } }
                receivers.r.position = {{receiver.Describe(dimension)}}
                time { end = {{end}}, scheme = {{scheme}} }
                """
            );
            double[] Along(int axis) =>
                axis == dimension
                    ? [0]
                    :
                    [
                        .. Enumerable
                            .Range(-3, 7)
                            .SelectMany(n =>
                                new[]
                                {
                                    2 * n * size[axis] + source[axis] - receiver[axis],
                                    2 * n * size[axis] - source[axis] - receiver[axis],
                                }
                            ),
                    ];
            var images = (from x in Along(0) from y in Along(1) from z in Along(2) select new Vec(x, y, z))
                .Where(offset => offset.Length < 340 * end)
                .ToList();
            var space = new FullSpace(dimension);
            return Outcome.Traces(
                Synthesis.Histories(Synthesis.Wavelet("ricker", 300), run.Time, omega =>
                    [images.Select(offset => space.Scalar(omega / 340, offset)).Aggregate(Complex.Add)]
                ),
                run["r"],
                accuracy
            );
        });

    private static Check Solid(string type, double accuracy, int degree, double vs) =>
        new($"accuracy = {accuracy}, {type}, vp / vs = {3000 / vs:F1}, degree {degree}, 2D", "full-space Green's function", () =>
        {
            var offset = new Vec(0.7 * vs, 0.3 * vs);
            var run = Recording.Of(
                $$"""
                accuracy = {{accuracy}}
                mesh { box { min = [-1700, -1700], max = [2400, 2000] }, degree = {{degree}} }
                materials.rock { type = elastic, density = 2500, vp = 3000, vs = {{vs}} }
                sources.s { type = {{type}}, position = [0, 0], wavelet { type = ricker, frequency = 10 } }
                sources.s.{{(type == "force" ? "direction = [0, 1]" : "tensor.xz = 1")}}
                receivers.r { position = {{offset.Describe(2)}}, record = velocity }
                time { end = 1.1, scheme = fourth-order }
                """
            );
            var space = new FullSpace(2);
            return Outcome.Traces(
                Synthesis.Histories(
                    Synthesis.Wavelet("ricker", 10),
                    run.Time,
                    Synthesis.Differentiated(
                        omega =>
                            type == "force"
                                ? space.Force(omega, 2500, 3000, vs, Vec.Unit(1), offset)
                                : space.Moment(omega, 2500, 3000, vs, new Matrix3(Vec.Unit(1), Vec.Unit(0), default), offset),
                        1
                    )
                ),
                run["r"],
                accuracy
            );
        });
}
