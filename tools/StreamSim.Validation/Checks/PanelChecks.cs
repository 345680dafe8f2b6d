using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Surfaces;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>Doubly asymptotic approximations on panels.</summary>
internal static class PanelChecks
{
    private const string Acoustic = "daa-acoustic";
    private const string Elastic = "daa-elastic-media";

    private const string Body = """
        materials.sea { type = acoustic, density = 1000, vp = 1500 }
        sources.shock { type = plane-wave, direction = [0, 0, 1], amplitude = 1.5 MPa, wavelet.type = step }
        receivers.r { position = [0, 0, 1], record = velocity }

        """;

    public static IEnumerable<Check> All =>
        [
            .. from order in new[] { 1, 2 }
            from fill in new[] { "empty", "filled" }
            select new Check(
                $"{Acoustic}: the {fill} shell's velocities at order {order}, on 216 and 864 panels",
                "the same, mode by mode",
                () => Converges(order, fill == "empty" ? ShellChecks.Empty : "")
            )
            {
                IsLong = order == 2,
                IsCrossCheck = true,
            },
            new(
                $"{Acoustic}: the pressure inside the filled shell at order 2, on 864 panels",
                "the same, mode by mode",
                InnerPressure
            )
            {
                IsLong = true,
                IsCrossCheck = true,
            },
            new($"{Acoustic}: a rigid sphere's velocity under an exponential wave, at order 2", "exact", RigidSphere),
            new(
                $"{Acoustic}: the late speed of a rigid cube that is half as dense as the water",
                "its added mass, 0.636 of the water displaced",
                RigidCube
            ),
            new(
                $"{Acoustic}: the late speed of a rigid 2:1 spheroid of triangles, broadside",
                "Lamb's added mass, 0.7042",
                Spheroid
            ),
            new(
                $"{Acoustic}: a neutral sphere's velocity near a monopole, with its afterflow",
                "the fluid's own, for a long wave",
                Afterflow
            ),
            new($"{Acoustic}: a sphere on springs that breathes, by its matrices", "exact", () => Breathing("matrices"))
            {
                IsLong = true,
            },
            new($"{Acoustic}: the same by its one mode", "exact", () => Breathing("modes")) { IsLong = true },
            new($"{Elastic}: a step of pressure in a spherical cavity, on 294 panels", "the approximation's closed form", () =>
                Cavity(7).Outcome
            ),
            new($"{Elastic}: the order from 54 to 216 panels", "the same", () =>
                Outcome.Order(2, Cavity(3).Misfit, Cavity(6).Misfit)
            ),
        ];

    private static Recording Shell(int order, string settings) =>
        Recording.Of(
            $"{Examples.Text(ShellChecks.Paper)}daa.order = {order}\ntime {{ end = 6, step = 0.01 }}\noutput.interval = 0.05\n{settings}"
        );

    private static Outcome Converges(int order, string fill)
    {
        double[] Velocities(string settings) =>
            Shell(order, fill + settings) is var run ? [.. run["front.vz"], .. run["back.vz"]] : [];
        var modal = Velocities("");
        double Error(int perEdge) =>
            Outcome.Misfit(modal, Velocities($"method = doubly-asymptotic\nmesh.sphere.elements = {perEdge}"));
        return Outcome.Order(2, Error(6), Error(12));
    }

    /// <summary>The panels' pressure holds every mode, so the wave is smooth enough to need few.</summary>
    private static Outcome InnerPressure()
    {
        const string Smooth = "sources.shock.wavelet.frequency = 0.5\nstructure { modes = 10, summation = plain }\n";
        return Outcome.Traces(
            Shell(2, Smooth)["front.p"],
            Shell(2, Smooth + "method = doubly-asymptotic\nmesh.sphere.elements = 12")["front.p"],
            0.02
        );
    }

    /// <summary>
    /// In units of a / c, the dipole of the incident wave moves a sphere of relative density M at 3 / (M (s² + 2s + 2) + s + 1)
    /// times the wave's particle velocity where it first touches. For M = 1 and exp(−t) that inverts in closed form.
    /// </summary>
    private static Outcome RigidSphere()
    {
        var run = Recording.Of(
            Body
                + "mesh.sphere { radius = 1, elements = 10 }\nstructure { type = rigid, density = 1000 }\nsources.shock.wavelet { type = exponential, decay = 0.66666667 ms }\ntime.end = 5 ms"
        );
        var exact = Enumerable
            .Range(0, (int)run.Time.Samples)
            .Select(sample => 1500 * sample * run.Time.Interval)
            .Select(t =>
                3
                * (
                    Math.Exp(-t)
                    - Math.Exp(-1.5 * t) * (Math.Cos(Math.Sqrt(0.75) * t) + Math.Sin(Math.Sqrt(0.75) * t) / Math.Sqrt(3))
                )
            );
        return Outcome.Traces([.. exact], run["r.vz"], 0.01);
    }

    /// <summary>A body of relative density M and added mass k ends at (1 + k) / (M + k) times the fluid's speed.</summary>
    private static Outcome RigidCube() =>
        Outcome.Value(
            1.636 / 1.136,
            Recording.Of(
                Body
                    + "mesh.box { min = [-1, -1, -1], max = [1, 1, 1], elements = [8, 8, 8] }\nstructure { type = rigid, density = 500 }\ntime { end = 0.1, step = 0.05 ms }"
            )["r.vz"][^1],
            0.02
        );

    private static Outcome Spheroid()
    {
        var sphere = SurfaceMesh.OfSphere(default, 1, 7);
        int[][] triangles = [.. sphere.Faces.SelectMany(face => new[] { face[..3], [face[3], face[2], face[0]] })];
        var run = Recording.Of(
            Body + "mesh.file = hull.msh\nstructure { type = rigid, density = 500 }\ntime { end = 0.1, step = 0.05 ms }",
            (
                "hull.msh",
                GradedMeshes.Gmsh(2, Array.ConvertAll(sphere.Vertices, vertex => vertex with { X = 2 * vertex.X }), triangles)
            )
        );
        return Outcome.Value(1.7042 / 1.2042, run["r.vz"][^1], 0.01);
    }

    private static Outcome Afterflow()
    {
        var run = Recording.Of(
            Body
                + "mesh.sphere { radius = 1, elements = 5 }\nstructure { type = rigid, density = 1000 }\nsources.shock { type = monopole, direction = null, amplitude = 1, position = [0, 0, -12], wavelet { type = ricker, frequency = 15 } }\ntime { end = 0.2, step = 0.1 ms }"
        );
        Complex[] Velocity(Complex omega) =>
            [
                Complex.Exp(-Complex.ImaginaryOne * omega * 12 / 1500)
                    / (4 * Math.PI * 12 * 1.5e6)
                    * (1 + 1500 / (Complex.ImaginaryOne * omega * 12)),
            ];
        return Outcome.Traces(Synthesis.Histories(Synthesis.Wavelet("ricker", 15), run.Time, Velocity), run["r.vz"], 0.01);
    }

    /// <summary>The water outside resists with ρc v s / (s + c / a), at either order.</summary>
    private static Outcome Breathing(string type)
    {
        var run = Recording.Of(SprungSphere.Case(type), SprungSphere.Files(12));
        Complex[] Response(Complex omega) =>
            [
                1
                    / (
                        SprungSphere.Stiffness * (1 + SprungSphere.Retardation * Complex.ImaginaryOne * omega)
                        - omega * omega * (SprungSphere.Mass + 1.5e6 / (Complex.ImaginaryOne * omega + 1500))
                    ),
            ];
        return Outcome.Traces(Synthesis.Histories(Synthesis.Wavelet("gaussian", 200), run.Time, Response), run["r.uz"], 0.01);
    }

    /// <summary>u = 1.5 (1 − exp(−4μ t / ρ a c)), with c the speed of P waves.</summary>
    private static (Outcome Outcome, double Misfit) Cavity(int perEdge)
    {
        var run = Recording.Of(
            $"{Examples.Text(Elastic)}mesh.sphere.elements = {perEdge}\nreceivers.wall.position = {new Vec(1, 1, 1) / Math.Sqrt(3)}"
        );
        double[] exact =
        [
            .. Enumerable
                .Range(0, (int)run.Time.Samples)
                .Select(sample => 1.5 * (1 - Math.Exp(-4.0 / 6 * Math.Sqrt(2) * sample * run.Time.Interval))),
        ];
        var outward = Array.ConvertAll(run["wall.uz"], along => Math.Sqrt(3) * along);
        return (Outcome.Traces(exact, outward, 0.01), Outcome.Misfit(exact, outward));
    }
}
