using System.Numerics;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation.Checks;

/// <summary>
/// Spectral elements in the frequency domain. A band of responses, made into histories, must be the transient run.
/// </summary>
internal static class HarmonicChecks
{
    private const string Wavelet = "wavelet { type = ricker, frequency = 2 }";
    private const string Plane = "mesh.box { min = [0, 0], max = [1.2, 1], elements = [6, 5] }\ntime.end = 2.4\n";
    private const string Water = "materials.water { type = acoustic, density = 1, vp = 1.5 }\n";
    private const string Rock = "materials.rock { type = elastic, density = 2, vp = 2.5, vs = 1.4 }\n";
    private const string Force = $"sources.s {{ type = force, position = [0.43, 0.31], direction = [1, 2], {Wavelet} }}\n";
    private const string Motion = "receivers.r { position = [0.9, 0.22], record = velocity }\n";

    private static readonly (string Name, string Text)[] Twins =
    [
        (
            "a fluid with a piston and an impedance wall",
            $"{Plane}{Water}boundaries {{ xmin {{ type = velocity, {Wavelet} }}, xmax {{ type = impedance, impedance = 4 }}, zmin = rigid }}\nreceivers.r.position = [0.9, 0.6]"
        ),
        (
            "water on rock, with absorbing sides",
            $"{Plane}{Water}{Rock}materials.rock.region.zmax = 0.6\nboundaries {{ default = absorbing, zmax = free }}\nsources.s {{ type = monopole, position = [0.4, 0.75], {Wavelet} }}\n{Motion}"
        ),
        ("a solid in a pml", $"{Plane}{Rock}boundaries.default = pml\n{Force}{Motion}"),
        (
            "a solid with Q = 30 and a moment",
            $"{Plane}{Rock}materials.rock {{ qp = 30, qs = 30, reference-frequency = 2 }}\nboundaries {{ default = absorbing, zmax = free }}\nsources.s {{ type = moment, position = [0.43, 0.31], tensor {{ xx = 1, xz = 2 }}, {Wavelet} }}\n{Motion}"
        ),
        (
            "an oblique SV wave under free ground",
            $"{Plane}{Rock}boundaries {{ default = absorbing, zmax = free }}\nsources.s {{ type = plane-wave, wave = sv, direction = [1, 3], {Wavelet} }}\n{Motion}"
        ),
        (
            "an SH wave through a pml",
            $"{Plane}{Rock}motion = antiplane\nboundaries {{ default = pml, zmax = free }}\nsources.s {{ type = plane-wave, direction = [1, 3], {Wavelet} }}\n{Motion}"
        ),
        (
            "a clamped plate",
            $"{Plane}materials.plate {{ type = plate, thickness = 0.1, young = 200, poisson = 0.3, density = 1 }}\nboundaries {{ default = clamped, xmax = simply-supported }}\nsources.s {{ type = force, position = [0.43, 0.31], {Wavelet} }}\n{Motion}"
        ),
        (
            "a plate in a 3D fluid",
            $"mesh {{ box {{ min = [0, 0, 0], max = [0.6, 0.5, 0.6], elements = [2, 2, 2] }}, degree = 3 }}\ntime.end = 1.8\n{Water}materials.water.vp = 3\nmaterials.plate {{ type = plate, thickness = 0.05, young = 2000, poisson = 0.3, density = 5, region {{ zmin = 0.3, zmax = 0.3 }} }}\nboundaries.default = absorbing\nsources.s {{ type = force, position = [0.25, 0.2, 0.3], direction = [0, 0, 1], {Wavelet} }}\nreceivers.r.position = [0.4, 0.3, 0.5]"
        ),
        (
            "a driven rod",
            $"mesh.box {{ min = [0], max = [2], elements = [10] }}\ntime.end = 3\n{Rock}boundaries {{ xmin {{ type = velocity, {Wavelet} }}, xmax = absorbing }}\nreceivers.r.position = [1.3]"
        ),
    ];

    public static IEnumerable<Check> All =>
        [
            new("harmonic: a line source in a pml at degree 7", "Hankel's function", () =>
                Sounding.Within(
                    0.001,
                    new Sounding(
                        $"study = harmonic\nharmonic.frequencies = [1, 2, 3]\nmesh.degree = 7\n{Plane}{Water}boundaries.default = pml\nsources.s {{ type = monopole, position = [0.2, 0.2] }}\nreceivers.r.position = [1, 0.8]"
                    ).Worst("r", "p", (_, hertz) => Radiators.Hankel(0, 2 * Math.PI * hertz / 1.5) / new Complex(0, 4))
                )
            ),
            .. Twins.Select(twin => new Check($"harmonic histories of {twin.Name}", "the transient study", () => Agree(twin.Text))
            {
                IsCrossCheck = true,
                IsLong = twin.Text.Contains("pml") || twin.Text.Contains("plate"),
            }),
        ];

    private static Outcome Agree(string text) =>
        Outcome.Traces(
            Recording.Of($"{text}\nprecision = double\naccuracy = 0.001\noutput.interval = 0.02")["r."],
            Recording.Of($"{text}\nstudy = harmonic\noutput.interval = 0.02")["r."],
            0.005
        );
}
