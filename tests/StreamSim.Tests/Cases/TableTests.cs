using StreamSim.Cases;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Sources;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Cases;

public sealed class TableTests
{
    internal const string Moment = """
        PDE 2020  1  2  3  4  5.60  34.1 -118.3  6.4 4.2 4.2 SOMEWHERE
        event name:     one
        time shift:      0.2500
        half duration:   0.1
        latorUTM:       300.0
        longorUTM:      400.0
        depth:           0.2
        Mrr:       1.0e+22
        Mtt:       2.0d+22
        Mpp:       3.0e+22
        Mrt:       4.0e+22
        Mrp:       5.0e+22
        Mtp:       6.0e+22

        """;

    internal const string Push = """
        FORCE  001
        time shift:     0.0
        hdurorf0:        0.2
        latitude:       300.0
        longitude:      400.0
        depth:          0.1
        source time function:            0
        factor force source:             1.d10
        component dir vect source E:     3.d0
        component dir vect source N:     0.d0
        component dir vect source Z_UP:  -4.d0

        """;

    private const string FromTable = Samples.Tank + "receivers = null\nreceivers.all.file = r.csv";

    [Theory]
    [InlineData("name,x,z\nP 1,100.5,20\nQ,300,40.25\n")]
    [InlineData("P 1, 100.5, 20\nQ, 300, 40.25")]
    [InlineData("Survey of 3 May, 2026\n\nZ;Name;X;remark\n20;P 1;100,5;fine\n;;;\n40,25;Q;300;\n")]
    [InlineData("sep=;\nname;x;z\n\"P 1\";\"100,5\";20\nQ;300;40,25")]
    [InlineData("name\tx (km)\tz [m]\nP 1\t0.1005\t20\nQ\t0.3\t40.25\n")]
    [InlineData(
        "# made by hand\n# name  x  depth\n  \"P 1\"   1.005d2   280  # the first\n\n% another comment\nQ 3.0D+02\t259.75\n"
    )]
    [InlineData("station,x_m,elevation_m,\n\"P 1\",\"100,5\",20,\nQ,300,\"40,25\",\n")]
    [InlineData("name,x,depth\n\"P 1\" 100.5 280\nQ 300 259.75")]
    [InlineData("# z(km) name x (km)\n0.02,P 1,0.1005\n0.04025,Q,0.3")]
    [InlineData("% name, z, x\n% - [m] [km]\n\"P 1\" 20 0.1005\nQ 40.25 0.3")]
    [InlineData("Line 4 of 2026\nname x z\n- - -\n\"P 1\" 100.5 20\nQ 300 40.25")]
    [InlineData("name,x,z\n,(km),(m)\nP 1,0.1005,20\nQ,0.3,40.25\n")]
    public void An_ordinary_table_reads_like_a_clean_one(string table) =>
        Assert.Equal(
            [("P 1", "[100.5, 20]"), ("Q", "[300, 40.25]")],
            Recording
                .Load(FromTable, Samples.File("r.csv", table))
                .Experiment.Receivers.Select(receiver => (receiver.Name, receiver.Position.Describe(2)))
        );

    [Theory]
    [InlineData("name,x,z\nP,100,5,20\nQ,300,40", "r.csv:2: this row has 4 cells")]
    [InlineData(
        "name,x,z\nP,100,20\nQ,300\nR,abc,NaN",
        "r.csv:3: z: the value is missing",
        "r.csv:4: x: \"abc\" is not",
        "r.csv:4: z: \"NaN\" is not"
    )]
    [InlineData("x,z\n1,2\n#DIV/0!,20\n3,#N/A", "r.csv:3: x: \"#DIV/0!\" is not", "r.csv:4: z: \"#N/A\" is not")]
    [InlineData("name,x,z\nP,\"1,250.5\",\"2,5\"", "could mark decimals or thousands")]
    [InlineData("name,x,z\nP,oops,20\nQ,300,40", "r.csv:2: x: \"oops\" is not")]
    [InlineData("A,100,\nB,200,30\nC,100,10", "r.csv:1: receivers.all.file: \"A, 100\" is neither a whole row")]
    [InlineData("100\n200,30\n100,10", "\"100\" is neither a whole row")]
    [InlineData("1OO,20\n300,40", "r.csv:1: receivers.all.file: \"1OO, 20\" is neither")]
    [InlineData("name\tx\tz\nP\t1,250\t20", "could mark decimals or thousands")]
    [InlineData("name;x;z\nP;100,5;20.5", "could mark decimals or thousands")]
    [InlineData("1,100,20\n2,300,40", "could be a name or a coordinate")]
    [InlineData("lat,lon\n34,118", "nor a header with the columns x, z")]
    [InlineData("x (s),z\n1,2", "\"s\" is a unit of a time")]
    [InlineData("x,z,depth\n1,2,3", "two columns for z")]
    [InlineData("name,x,z\nP,100,20\nP,900,20", "r.csv:3: P: there is already", "r.csv:3: P: [900, 20] is outside")]
    [InlineData("name,x,z\n", "found no rows of numbers")]
    public void A_wrong_or_ambiguous_table_is_refused_with_its_line(string table, params string[] causes) =>
        Assert.All(causes, cause => Assert.Contains(cause, Samples.Errors(FromTable, Samples.File("r.csv", table))));

    [Fact]
    public void What_is_left_out_is_said()
    {
        var notes = Samples.Messages(Severity.Note, FromTable, Samples.File("r.csv", "name,x,z,Q_p\n#1,70,60,1\nA,10,10,1"));
        Assert.Contains("these columns are not used: \"Q_p\"", notes);
        Assert.Contains("r.csv:2: rows that start with a comment mark", notes);
    }

    [Fact]
    public void A_wavelets_units_are_applied() =>
        Assert.Equal(
            2000,
            Recording
                .Load(
                    Samples.Tank + "sources.shot.wavelet { type = file, frequency = null, file = w.csv }",
                    Samples.File("w.csv", "# time(ms) pressure(kPa)\n0,0\n100,2\n200,0")
                )
                .Experiment.Sources[0]
                .Wavelet.At(0.1),
            1e-9
        );

    [Fact]
    public void Stations_give_y_before_x_and_a_burial()
    {
        var stations = Samples.File("STATIONS", "A1 XY 100.0 2.d2 999.0 50.0\n\nB2 XY 6.0e+02 700 0 0\n");
        string[] Places(string text) =>
            [
                .. Recording
                    .Load(text + "\nreceivers = null\nreceivers.all.stations = STATIONS", stations)
                    .Experiment.Receivers.Select(r => $"{r.Name} {r.Position}"),
            ];
        Assert.Equal(["XY.A1 [200, 100, 450]", "XY.B2 [700, 600, 500]"], Places(Samples.Block));
        Assert.Equal(["XY.A1 [200, 100, 50]", "XY.B2 [700, 600, 0]"], Places(Samples.Block + "specfem.vertical = z"));
        Assert.Equal(["XY.A1 [100, 200, 0]", "XY.B2 [600, 700, 0]"], Places(Samples.Tank + "mesh.box.max = [600, 700]"));
    }

    /// <summary>The expected coordinates are PROJ's.</summary>
    [Theory]
    [InlineData(34.07, -118.346, 11, 375797.5809, 3770734.8509)]
    [InlineData(-41.3, 174.8, -60, 315812.1865, 5425604.7410)]
    public void Degrees_are_projected_when_the_case_asks(double latitude, double longitude, int zone, double east, double north)
    {
        var position = Recording
            .Load(
                Samples.Block
                    + $$"""
                    mesh.box { min = [{{east - 3000}}, {{north - 3000}}, 0], max = [{{east + 3000}}, {{north + 3000}}, 500] }
                    specfem.utm-zone = {{zone}}
                    sources { push = null, quake.position = [{{east}}, {{north}}, 100] }
                    receivers = null
                    receivers.all.stations = STATIONS
                    """,
                Samples.File("STATIONS", $"S N {latitude} {longitude} 0 0")
            )
            .Experiment.Receivers[0]
            .Position;
        Assert.InRange((position - new Vec(east, north, 500)).Length, 0, 0.002);
    }

    [Fact]
    public void A_cmtsolution_keeps_its_axes_units_and_relative_times()
    {
        var sources = Sources("type = cmtsolution, file = S", Moment + "\n" + Moment.Replace("0.2500", "1.0"));
        Assert.Equal(("s-1", "[400, 300, 300]"), (sources[0].Name, sources[0].Position.ToString()));
        AssertTensor(1e15 * new Matrix3(new Vec(3, -6, 5), new Vec(-6, 2, -4), new Vec(5, -4, 1)), sources[0]);
        var centre = 1.5 * Math.PI * 0.1 / 1.628;
        Assert.Equal((1 + MathNet.Numerics.SpecialFunctions.Erf(1.628 * 0.3)) / 2, sources[0].Wavelet.At(centre + 0.03), 1e-12);
        Assert.Equal(0.5, sources[1].Wavelet.At(centre + 0.75), 1e-12);
    }

    [Fact]
    public void A_forcesolution_has_its_three_time_functions()
    {
        Source With(int function) =>
            Assert.Single(Sources("type = forcesolution, file = S, delay = 10", Push.Replace("            0", $" {function}")));
        Assert.Equal(new Force(new Vec(0.6, 0, -0.8)), With(0).Mechanism);
        Assert.Equal(1e10, Area(With(0)), 1.0);
        Assert.Equal(
            (1e10, 0),
            (
                With(1).Amplitude * With(1).Wavelet.At(10),
                Math.Round(With(1).Wavelet.At(10 + 1 / (Math.PI * 0.2 * Math.Sqrt(2))), 9)
            )
        );
        Assert.Equal((0.5, 1), (With(2).Wavelet.At(10), With(2).Wavelet.At(20)));
        static double Area(Source source) =>
            Enumerable.Range(0, 2000).Sum(n => 0.01 * source.Amplitude * source.Wavelet.At(0.01 * n));
    }

    [Theory]
    [InlineData("Mtt:       2.0d+22\n", "", "S:9: sources.s.file: expected the line for \"mtt\"")]
    [InlineData("Mtp:       6.0e+22\n", "", "ends after 12 of its 13 lines")]
    [InlineData("0.2\n", "0,2\n", "S:7: depth: \"0,2\" is not a number")]
    [InlineData("0.1\n", "0\n", "has no duration")]
    [InlineData("0.2\n", "20\n", "S:5: [400, 300, -19500] is outside the mesh")]
    public void A_wrong_cmtsolution_is_refused(string old, string changed, string cause) =>
        Assert.Contains(
            cause,
            Samples.Errors(
                Samples.Block + "sources.s { type = cmtsolution, file = S }",
                Samples.File("S", Moment.Replace(old, changed))
            )
        );

    /// <summary>Against Aki and Richards' closed forms, whose axes are north, east and down.</summary>
    [Fact]
    public void Strike_dip_and_rake_give_the_double_couple()
    {
        var (phi, delta, lambda) = (0.7, 1.1, -2.0);
        var (a, b) = (Math.Sin(delta) * Math.Cos(lambda), Math.Sin(2 * delta) * Math.Sin(lambda));
        var (c, d) = (Math.Cos(delta) * Math.Cos(lambda), Math.Cos(2 * delta) * Math.Sin(lambda));
        var (nn, ee) = (
            -a * Math.Sin(2 * phi) - b * Math.Pow(Math.Sin(phi), 2),
            a * Math.Sin(2 * phi) - b * Math.Pow(Math.Cos(phi), 2)
        );
        var (ne, nd, ed) = (
            a * Math.Cos(2 * phi) + b * Math.Sin(2 * phi) / 2,
            -c * Math.Cos(phi) - d * Math.Sin(phi),
            -c * Math.Sin(phi) + d * Math.Cos(phi)
        );
        AssertTensor(
            Math.Pow(10, 15.1) * new Matrix3(new Vec(ee, ne, -ed), new Vec(ne, nn, -nd), new Vec(-ed, -nd, b)),
            Sources(
                "type = moment, position = [9, 9, 9], strike = 0.7 rad, dip = 1.1 rad, rake = -2 rad, magnitude = 4, wavelet { type = step, frequency = 2 }",
                ""
            )[0]
        );
    }

    private static IReadOnlyList<Source> Sources(string source, string file) =>
        Recording.Load(Samples.Block + $"sources = null\nsources.s {{ {source} }}", Samples.File("S", file)).Experiment.Sources;

    private static void AssertTensor(Matrix3 expected, Source source) =>
        Assert.All([0, 1, 2], column =>
            Assert.InRange(
                (((Moment)source.Mechanism).Tensor[column] - expected[column]).Length,
                0,
                1e-12 * expected[column].Length
            )
        );
}
