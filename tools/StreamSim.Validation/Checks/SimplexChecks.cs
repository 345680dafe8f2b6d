using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>Bonnasse-Gahot's three discontinuous methods in the frequency domain.</summary>
internal static class SimplexChecks
{
    private const string Stiffer = "materials.inclusion { type = elastic, density = 2000, vp = 8000, vs = 4000 }";
    private const string Centred = "dg\ndg.flux = centred";

    /// <summary>The total x component at 4 km, at 0°, 90° and 180°, with the absorbing circle.</summary>
    private static readonly Complex[] Hole = [new(-0.06456, 0.23518), new(1.05494, 0.51115), new(1.57774, 0.00778)];
    private static readonly Complex[] Inclusion = [new(0.45517, 0.25060), new(0.88931, -0.67949), new(0.64597, 0.03842)];

    public static IEnumerable<Check> All =>
        [
            .. new[]
            {
                (Method: "hdg", Degree: 2, Error: 1.583e-2),
                (Method: "hdg", Degree: 3, Error: 1.121e-3),
                (Method: "hdg\nhdg.tau = 1000", Degree: 2, Error: 1.453e-1),
                (Method: "dg", Degree: 2, Error: 1.64e-2),
            }.Select(row => new Check(
                $"{TitleOf(row.Method)}: a plane wave's error at degree {row.Degree}",
                "a separate implementation, within 5%",
                () => Outcome.Value(row.Error, PlaneWave(row.Method, row.Degree, 20), 0.05)
            )
            {
                IsLong = row.Degree > 2 || row.Method != "hdg",
            }),
            .. new[]
            {
                (Method: "hdg", Order: 3),
                (Method: "dg", Order: 3),
                (Method: Centred, Order: 2),
                (Method: "ipdg", Order: 3),
            }.Select(row => new Check($"{TitleOf(row.Method)}: the order at degree 2", "the plane wave", () =>
                Outcome.Order(row.Order, PlaneWave(row.Method, 2, 6, 2000), PlaneWave(row.Method, 2, 12, 2000))
            )),
            new("elastic-hdg-frequency-domain: the order on tetrahedra at degree 2", "the plane wave", () =>
                Outcome.Order(3, InCube(2), InCube(4))
            )
            {
                IsLong = true,
            },
            new("elastic-hdg-frequency-domain: a tilted anisotropic solid under a traction", "spectral elements", Anisotropic)
            {
                IsCrossCheck = true,
            },
            new("elastic-disk-scattering-benchmarks: the series for a hole", "a separate implementation", () =>
                Sounding.Within(
                    2e-5,
                    Sounding.Misfit(
                        Hole,
                        new Vec[] { new(4000, 0), new(0, 4000), new(-4000, 0) }.Select(at => HoleScattering.At(at, 4))
                    )
                )
            ),
            new("elastic-disk-scattering-benchmarks: hdg, scattering by a hole at 4 Hz", "its series", () =>
                Disk(Hole, "disk-hole.msh", "")
            )
            {
                IsLong = true,
            },
            .. new[] { "hdg", "dg", "ipdg" }.Select(method => new Check(
                $"elastic-disk-scattering-benchmarks: {method}, scattering by a hole at 1 Hz and degree 2",
                "its series",
                () =>
                    Sounding.Within(
                        0.01,
                        new Sounding(
                            $"{Examples.Text("elastic-disk-scattering-benchmarks")}harmonic {{ method = {method}, frequencies = 1 }}\nmesh.degree = 2\nreceivers.ring.arc.count = 19",
                            Examples.File("disk-hole.msh")
                        ).Misfit("ring", "ux", HoleScattering.At)
                    )
            )
            {
                IsLong = true,
            }),
            new("elastic-disk-scattering-benchmarks: hdg, scattering by an inclusion", "its series", () =>
                Disk(Inclusion, "disk-inclusion.msh", Stiffer)
            )
            {
                IsLong = true,
            },
            .. new[] { "dg", "ipdg" }.Select(method => new Check(
                $"elastic-disk-scattering-benchmarks: {method}, scattering by an inclusion at 1 Hz and degree 2",
                "hdg at degree 4",
                () => Sounding.Within(0.01, Sounding.Misfit(RoundInclusion("hdg", 4), RoundInclusion(method, 2)))
            )
            {
                IsCrossCheck = true,
                IsLong = true,
            }),
        ];

    /// <param name="method">Its name, and on a second line any setting.</param>
    private static string TitleOf(string method) =>
        method.Split('\n') is [var name, .. var settings]
            ? string.Join(
                ", ",
                [name == "dg" ? "elastic-dg-centred-upwind, harmonic" : $"elastic-{name}-frequency-domain", .. settings]
            )
            : "";

    private static Complex Wave(Vec at, double hertz) => Complex.Exp(new Complex(0, -2 * Math.PI * hertz * at.X / 4000));

    /// <summary>The mean is over points that share no spacing with the mesh.</summary>
    private static double PlaneWave(string method, int degree, int cells, double side = 10_000) =>
        new Sounding(
            $"{Examples.Text("elastic-hdg-frequency-domain")}harmonic.method = {method}\nmesh {{ degree = {degree}, box {{ max = [{side}, {side}], elements = [{cells}, {cells}] }} }}\nreceivers.map.grid {{ from = [{side / 202}, {side / 178}], to = [{side - side / 202}, {side - side / 178}], count = [101, 89] }}"
        ).Misfit("map", "ux", Wave);

    private static double InCube(int cells) =>
        new Sounding(
            $"{Examples.Text("elastic-hdg-frequency-domain")}sources.wave.direction = [1, 0, 0]\nmesh {{ degree = 2, box {{ min = [0, 0, 0], max = [1000, 1000, 1000], elements = [{cells}, {cells}, {cells}] }} }}\nreceivers.map.grid {{ from = [31, 43, 57], to = [961, 953, 947], count = [13, 11, 7] }}"
        ).Misfit("map", "ux", Wave);

    private static Outcome Anisotropic()
    {
        static Complex[] Of(string method) =>
            new Sounding(
                $"study = harmonic\nharmonic {{ method = {method}, frequencies = 1.5 }}\nmesh {{ box {{ min = [0, 0], max = [2, 2], elements = [10, 10] }}, degree = 4 }}\nmaterials.shale {{ type = anisotropic, density = 2, vp = 3, vs = 1.6, epsilon = 0.25, delta = 0.1, tilt = 30 }}\nboundaries {{ default = absorbing, zmax {{ type = traction, direction = [1, 2] }} }}\nreceivers.r.line {{ from = [0.5, 0.4], to = [1.5, 1.5], count = 9 }}"
            ).Values("r", "uz");
        return Sounding.Within(0.002, Sounding.Misfit(Of("spectral-elements"), Of("hdg")));
    }

    private static Complex[] RoundInclusion(string method, int degree) =>
        new Sounding(
            $"{Examples.Text("elastic-disk-scattering-benchmarks")}harmonic {{ method = {method}, frequencies = 1 }}\nmesh {{ file = disk-inclusion.msh, degree = {degree} }}\n{Stiffer}",
            Examples.File("disk-inclusion.msh")
        ).Values("ring", "ux");

    private static Outcome Disk(Complex[] exact, string mesh, string more) =>
        Sounding.Within(
            0.01,
            Sounding.Misfit(
                exact,
                new Sounding(
                    $"{Examples.Text("elastic-disk-scattering-benchmarks")}mesh.file = {mesh}\nreceivers.ring.arc.count = 3\n{more}",
                    Examples.File(mesh)
                ).Values("ring", "ux")
            )
        );
}
