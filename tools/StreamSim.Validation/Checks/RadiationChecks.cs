using System.Numerics;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>Boundary elements, their shape sensitivities, and superposition.</summary>
internal static class RadiationChecks
{
    private const string Pulsating = "bem-helmholtz-harmonic";
    private const string Rates = "bem-acoustic-shape-sensitivity";
    private const string Echo = "wave-superposition";

    /// <summary>With this speed a frequency is a wavenumber, and ρ c is one.</summary>
    private const string Unit =
        "study = harmonic\nharmonic.method = boundary-elements\nmaterials.fluid { type = acoustic, density = 0.15915494309189535, vp = 6.283185307179586 }\n";

    private const string Scatterer =
        $"{Unit}harmonic.frequencies = 3\nboundaries.default {{ type = impedance, impedance = 2 }}\nsources {{ wave {{ type = plane-wave, direction = [2, 1] }}, s {{ type = monopole, position = [0, 3] }} }}\nreceivers.r.arc {{ radius = 2, count = 5 }}\nbem.degree = 3\n";

    public static IEnumerable<Check> All =>
        [
            new("bem-potential-core: the static spherical cavity", "10 / R", () =>
                Sounding.Within(
                    0.001,
                    new Sounding(Examples.Text("bem-potential-core")).Worst("ray", "p", (at, _) => 10 / at.Length)
                )
            ),
            new("bem-potential-core: a static bar with a Robin end", "the linear solution", () =>
                Sounding.Within(
                    0.001,
                    new Sounding(
                        $"{Unit}harmonic.frequencies = 0\nmesh.box {{ min = [0, 0], max = [3, 1] }}\nboundaries {{ default = rigid, xmin.type = pressure, xmax {{ type = gradient, amplitude = 0, robin = 0.1 }} }}\nreceivers.r.line {{ from = [0, 0.3], to = [3, 0.999], count = 7 }}"
                    ).Worst("r", "p", (at, _) => 1 - at.X / 13)
                )
            ),
            new("bem-helmholtz-harmonic: a pulsating sphere through its irregular frequencies, to 1 mm from it", "exact", () =>
                Sounding.Within(0.001, Sphere(""))
            )
            {
                IsLong = true,
            },
            new("bem-helmholtz-harmonic: the same at ka = π with no null-field equation", "it must fail", () =>
            {
                var error = Sphere("bem.null-field = false\nharmonic.frequencies = 171.5");
                return new Outcome("over 5%", $"{100 * error:F0}%", "", double.IsFinite(error) && error > 0.05);
            }),
            new("bem-helmholtz-harmonic: a pulsating sphere's power", "2π a² ρ c U² ika / (1 + ika)", () =>
                Sounding.Within(
                    0.001,
                    new Sounding(Examples.Text(Pulsating) + "harmonic.frequencies = 100").Worst("surface", "power", (_, hertz) =>
                        2 * Math.PI * 1.2 * 343 * 1e-6 * Radiators.PulsatingSphere(2 * Math.PI * hertz / 343, 1, 1)
                    )
                )
            ),
            new(
                "bem-helmholtz-harmonic: a pulsating cylinder at and between its irregular frequencies",
                "Hankel's functions",
                () =>
                    Sounding.Within(
                        1e-5,
                        new Sounding(
                            $"{Unit}harmonic.frequencies = [1, 2.404825558, 5.520078110]\nmesh.circle.radius = 1\nboundaries.default.type = velocity\nreceivers.r.line {{ from = [1, 0], to = [3, 1], count = 4 }}"
                        ).Worst("r", "p", (at, k) => Radiators.PulsatingCylinder(k, 1, at.Length))
                    )
            ),
            new("bem-helmholtz-harmonic: a piston in a 3D tube: pressure and velocity", "the standing wave", Tube),
            new("bem-helmholtz-harmonic: a rigid sphere's scattering, at order 2 or more", "its series", () =>
                Outcome.Order(2, Scattering(3), Scattering(6))
            ),
            new("bem-acoustic-shape-sensitivity: a pulsating sphere from d = a to the surface", "the paper's exact columns", () =>
            {
                Complex[] table =
                [
                    new(1177.880, -3019.874),
                    new(3757.275, -1188.952),
                    new(3791.462, -1105.843),
                    new(3791.462, -1105.843),
                ];
                return Sounding.Within(
                    0.002,
                    table
                        .Zip(new Sounding(Examples.Text(Rates)).Values("", "dp/dradius"), (exact, own) =>
                            (own / exact - 1).Magnitude
                        )
                        .Aggregate(Math.Max)
                );
            }),
            new("bem-acoustic-shape-sensitivity: a scatterer's size and place", "central differences", Differences)
            {
                IsCrossCheck = true,
            },
            new("wave-superposition: a rigid sphere's backscatter for ka from 0.5 to 8.99", "its series", () =>
                Sounding.Within(0.001, Backscatter())
            )
            {
                IsLong = true,
            },
            .. new[] { (Kind: "monopole", Ka: 6.283185307), (Kind: "dipole", Ka: 8.986818916) }.Select(weak => new Check(
                $"wave-superposition: a sphere pulsating at ka = {weak.Ka:F2}: {weak.Kind}s, then hybrid",
                "they fail, and it holds",
                () =>
                {
                    double Error(string kind) =>
                        new Sounding(
                            $"{Unit}harmonic {{ method = superposition, frequencies = {weak.Ka} }}\nsuperposition {{ sources = {kind}, depth = 0.5 }}\nmesh.sphere {{ radius = 1, elements = 3 }}\nbem.degree = 1\nboundaries.default.type = velocity\nreceivers.r.position = [1, 0, 0]"
                        ).Worst("r", "p", (_, k) => Radiators.PulsatingSphere(k, 1, 1));
                    var (failed, held) = (Error(weak.Kind), Error("hybrid"));
                    return new Outcome(
                        "over 5%, then at most 0.1%",
                        $"{100 * failed:F0}%, then {100 * held:F4}%",
                        "",
                        double.IsFinite(failed) && failed > 0.05 && held <= 0.001
                    );
                }
            )),
        ];

    private static double Sphere(string more) =>
        new Sounding(Examples.Text(Pulsating) + more).Worst("", "p", (at, hertz) =>
            1.2 * 343e-3 * Radiators.PulsatingSphere(2 * Math.PI * hertz / 343, 1, at.Length)
        );

    private static double Backscatter() =>
        new Sounding(Examples.Text(Echo)).Worst("back", "p", (at, hertz) => Radiators.RigidSphere(hertz / 100, at.Length, -1));

    private static double Scattering(int elements) =>
        new Sounding(
            $"{Examples.Text(Echo)}harmonic {{ method = boundary-elements, frequencies = 200 }}\nbem.degree = 0\nmesh.sphere.elements = {elements}\nreceivers.ring.arc.count = 12"
        ).Misfit("ring", "p", (at, hertz) => Radiators.RigidSphere(hertz / 100, at.Length, at.X / at.Length));

    private static Outcome Tube()
    {
        var tube = new Sounding(
            $"{Unit}harmonic.frequencies = 2.2\nmesh.box {{ min = [0, 0, 0], max = [2, 0.5, 0.5], elements = [4, 1, 1] }}\nbem.degree = 3\nboundaries {{ default = rigid, xmin.type = velocity }}\nreceivers.r {{ line {{ from = [0.1, 0.2, 0.3], to = [1.9, 0.25, 0.4], count = 5 }}, record = [pressure, velocity] }}"
        );
        return Sounding.Within(
            0.001,
            Math.Max(
                tube.Misfit("r", "p", (at, k) => new Complex(0, -Math.Cos(k * (2 - at.X)) / Math.Sin(2 * k))),
                tube.Misfit("r", "vx", (at, k) => Math.Sin(k * (2 - at.X)) / Math.Sin(2 * k))
            )
        );
    }

    private static Outcome Differences()
    {
        const double Step = 1e-4;
        Complex[] Field(double change) =>
            new Sounding(
                $"{Scatterer}mesh.circle {{ radius = {1 + change}, centre = [{0.5 * change}, 0], elements = 16 }}"
            ).Values("r", "p");
        var rates = new Sounding(
            $"{Scatterer}mesh.circle {{ radius = 1, elements = 16 }}\nsensitivities.a {{ stretch = [1, 1], shift = [0.5, 0] }}"
        ).Values("r", "dp/da");
        return Sounding.Within(
            1e-4,
            Sounding.Misfit(Field(Step).Zip(Field(-Step), (after, before) => (after - before) / (2 * Step)), rates)
        );
    }
}
