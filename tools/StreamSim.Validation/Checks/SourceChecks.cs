using System.Numerics;
using System.Text;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>The amplitude and sign of every source, wavelet and recorded quantity, before any echo arrives.</summary>
internal static class SourceChecks
{
    private const string Green = "full-space Green's function";
    private const double Density = 2000,
        Vp = 3000,
        Vs = 1900,
        Frequency = 5;

    private static readonly Vec Inside = new(1490, 1530, 1470),
        Vertex = new(1500, 1500, 1500),
        Face = new(1500, 1530, 1470);

    public static IEnumerable<Check> All =>
        [
            .. new[] { 2, 3 }.SelectMany<int, Check>(dimension =>
                [
                    Case(dimension, "monopole", Inside, "ricker", "pressure"),
                    Case(dimension, "monopole", Vertex, "gaussian", "velocity"),
                    Case(dimension, "monopole", Face, "ricker", "pressure", width: 40),
                    Case(dimension, "force in a fluid", Face, "ricker", "pressure"),
                    Case(dimension, "force", Inside, "ricker", "displacement"),
                    Case(dimension, "force", Vertex, "step", "velocity"),
                    Case(dimension, "moment", Vertex, "step", "displacement"),
                    Case(dimension, "moment", Inside, "gaussian", "displacement", width: 40),
                ]
            ),
            Case(2, "monopole", Inside, "ricker", "displacement"),
            Case(2, "monopole", Inside, "ricker", "acceleration"),
            Case(2, "monopole", Inside, "file", "pressure"),
            Case(2, "force", Face, "gaussian", "acceleration"),
            Case(2, "moment", Inside, "gaussian", "velocity", width: 1),
            new("monopole on a rigid wall, 2D", "source and image", () => OnWall("")),
            new("monopole blob on a rigid wall, 2D", "source and image", () => OnWall("width = 30")),
        ];

    private static Check Case(int dimension, string kind, Vec position, string wavelet, string quantity, double width = 0) =>
        new(
            $"{kind}{(width > 0 ? $" of width {width} m" : position == Vertex ? " on a vertex" : position == Face ? " on a face" : "")}, {wavelet}, {quantity}, {dimension}D",
            Green,
            () => Run(dimension, kind, position, wavelet, quantity, width)
        )
        {
            IsLong = dimension == 3 && kind is ("force" or "moment"),
        };

    private static Outcome Run(int dimension, string kind, Vec position, string wavelet, string quantity, double width)
    {
        var flat = dimension == 2;
        var (offset, direction) = (new Vec(330, -210, flat ? 0 : 170), new Vec(3, -4, flat ? 0 : 12));
        var tensor = flat
            ? new Matrix3(new Vec(2, 3), new Vec(3, -1), default)
            : new Matrix3(new Vec(2, 3, -1), new Vec(3, -1, 4), new Vec(-1, 4, 1));
        var isFluid = kind is "monopole" or "force in a fluid";
        var mechanism =
            kind == "moment"
                ? $"tensor {{ {(flat ? "xx = 2, xz = 3, zz = -1" : "xx = 2, xy = 3, xz = -1, yy = -1, yz = 4, zz = 1")} }}"
            : kind == "monopole" ? ""
            : $"direction = {direction.Describe(dimension)}";
        var shape = Synthesis.Wavelet(wavelet == "file" ? "ricker" : wavelet, Frequency);
        var samples = string.Concat(Enumerable.Range(0, 90).Select(i => $"{0.007 * i},{shape(0.007 * i)}\n"));
        var run = Recording.Of(
            $$"""
            mesh.box { min = {{default(Vec).Describe(dimension)}}, max = {{(2 * Vertex).Describe(dimension)}} }
            mesh { box.elements = {{(flat ? "[30, 30]" : "[12, 12, 12]")}}, degree = {{(flat ? 4 : 7)}} }
            materials.m { density = {{Density}}, vp = {{Vp}}, {{(isFluid ? "type = acoustic" : $"type = elastic, vs = {Vs}")}} }
            sources.s {
              type = {{kind.Split(' ')[0]}}, position = {{position.Describe(dimension)}}, amplitude = -7e5, width = {{width}}
              wavelet { type = {{wavelet}}, {{(wavelet == "file" ? "file = w.csv" : $"frequency = {Frequency}")}} }
              {{mechanism}}
            }
            receivers.r { position = {{(position + offset).Describe(dimension)}}, record = [{{quantity}}] }
            time { end = 0.8, scheme = fourth-order }
            output.interval = 0.004
            """,
            ("w.csv", Encoding.UTF8.GetBytes(samples))
        );

        var (space, unit) = (new FullSpace(dimension, width), direction / direction.Length);
        var derivatives =
            quantity == "velocity" ? 1
            : quantity == "acceleration" ? 2
            : 0;
        Func<Complex, Complex[]> response = (kind, quantity) switch
        {
            ("monopole", "pressure") => omega => [space.Scalar(omega / Vp, offset)],
            ("monopole", _) => Synthesis.Differentiated(omega => space.Gradient(omega / Vp, offset), -2, -1 / Density),
            ("force in a fluid", _) => omega =>
                [space.Gradient(omega / Vp, offset).Select((slope, axis) => -slope * unit[axis]).Aggregate(Complex.Add)],
            ("force", _) => omega => space.Force(omega, Density, Vp, Vs, unit, offset),
            _ => omega => space.Moment(omega, Density, Vp, Vs, tensor, offset),
        };
        return Outcome.Traces(
            Synthesis.Histories(shape, run.Time, Synthesis.Differentiated(response, derivatives, -7e5)),
            run["r"],
            0.005
        );
    }

    private static Outcome OnWall(string width)
    {
        var run = Recording.Of(
            $$"""
            mesh.box { min = [0, 0], max = [3000, 2000], elements = [30, 20] }
            materials.m { type = acoustic, density = 1000, vp = 3000 }
            boundaries.zmin = rigid
            sources.s { type = monopole, position = [1470, 0], wavelet { type = ricker, frequency = 5 }, {{width}} }
            receivers.r.position = [1770, 400]
            time { end = 0.8, scheme = fourth-order }
            """
        );
        var space = new FullSpace(2, width.Length > 0 ? 30 : 0);
        return Outcome.Traces(
            Synthesis.Histories(Synthesis.Wavelet("ricker", 5), run.Time, omega =>
                [2 * space.Scalar(omega / Vp, new Vec(300, 400))]
            ),
            run["r"],
            0.002
        );
    }
}
