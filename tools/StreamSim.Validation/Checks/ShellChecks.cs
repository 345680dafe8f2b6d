namespace StreamSim.Validation.Checks;

/// <summary>The submerged spherical shell of Geers, Zhang and Lewis (1992, §8), mode by mode.</summary>
internal static class ShellChecks
{
    public const string Paper = "submerged-spherical-shell";
    public const string Empty = "materials.fill = null\nreceivers.front.side = outside\n";

    /// <summary>
    /// At t = 1, 3, 5 and 8, by numerical inversion of the Laplace transform. An inner echo arrives at t = 8 exactly, and the
    /// cusp that it gives the pressure needs a short step.
    /// </summary>
    private static readonly (string Fill, string Order, string Trace, double[] Values)[] Histories =
    [
        ("filled", "exact", "front.vz", [0.612, 0.727, 1.051, 0.955]),
        ("filled", "1", "front.vz", [0.718, 0.742, 1.052, 0.827]),
        ("filled", "2", "front.vz", [0.647, 0.565, 0.999, 0.974]),
        ("filled", "exact", "back.vz", [0.188, 1.415, 0.865, 0.690]),
        ("filled", "1", "back.vz", [0.290, 1.292, 0.625, 0.970]),
        ("filled", "2", "back.vz", [0.219, 1.255, 0.842, 0.692]),
        ("filled", "exact", "front.p", [0.596, 0.573, 0.670, 0.370]),
        ("empty", "exact", "back.vz", [0.497, 3.029, 0.608, 3.066]),
        ("empty", "1", "back.vz", [0.464, 2.613, 1.360, 1.922]),
        ("empty", "2", "back.vz", [0.490, 2.952, 0.749, 2.852]),
    ];

    public static IEnumerable<Check> All =>
        [
            new($"{Paper}: the late inner pressure", "published", () => Published(0.52, Late("structure.modes = 0", "front.p"))),
            new($"{Paper}: the late speed, filled", "published", () =>
                Published(0.87, Late("structure.modes = 1", "front.vz", "back.vz"))
            ),
            new($"{Paper}: the late speed, empty", "published", () =>
                Published(2.05, Late(Empty + "structure.modes = 1", "front.vz", "back.vz"))
            ),
            new($"{Paper}: the late outer pressure", "published", () =>
                Published(1, Late(Empty + "structure.modes = 0", "front.p"))
            ),
            .. Histories.Select(row => new Check(
                $"{Paper}: {row.Trace}, {row.Fill}, {(row.Order == "exact" ? "exact fluid" : $"order {row.Order}")}, worst of four times",
                "Laplace inversion",
                () =>
                {
                    var trace = Recording.Of(
                        $"{Examples.Text(Paper)}{(row.Fill == "empty" ? Empty : "")}daa.order = {row.Order}\noutput.interval = 1\ntime {{ end = 8, step = {(row.Trace == "front.p" ? "2e-4" : "auto")} }}"
                    )[row.Trace];
                    return Outcome.AtMost(
                        0.005,
                        new[] { 1, 3, 5, 8 }.Zip(row.Values, (time, value) => Math.Abs(trace[time] - value)).Max()
                    );
                }
            )
            {
                IsLong = row.Trace == "front.p",
            }),
        ];

    private static Outcome Published(double rounded, double computed) => Outcome.Value(rounded, computed, 0.005 / rounded);

    /// <summary>The mean of some traces over the second half of a long run.</summary>
    private static double Late(string settings, params string[] traces)
    {
        var run = Recording.Of($"{Examples.Text(Paper)}{settings}\ntime {{ end = 100, step = 0.02 }}\noutput.interval = 0.1");
        return traces.Average(trace => run[trace][500..].Average());
    }
}
