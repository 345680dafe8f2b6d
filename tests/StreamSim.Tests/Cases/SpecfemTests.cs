using StreamSim.Cases;
using StreamSim.Numerics.Sources;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Cases;

/// <summary>SPECFEM's clock, and the optional lines and unused fields of its files.</summary>
public sealed class SpecfemTests
{
    private const string Cube = Samples.Block + "mesh { box.elements = [1, 1, 1], degree = 1 }\n";
    private const string Quake = Cube + "sources = null\nsources.s { type = cmtsolution, file = S }\n";
    private const string Force = Quake + "sources.s.type = forcesolution\n";
    private const string Ricker = "sources.s.wavelet { type = ricker, frequency = 5 }\n";
    private const string Stations = Cube + "receivers = null\nreceivers.all.stations = S\n";

    private static readonly string TwoLate =
        TableTests.Moment.Replace("0.2500", "7.5") + TableTests.Moment.Replace("0.2500", "7");

    [Fact]
    public void Time_zero_is_the_centre_of_the_first_source()
    {
        var timeZero = 1.5 * Math.PI * 0.1 / 1.628;
        Assert.Contains($"SPECFEM's time zero is at {timeZero:G6} s", Notes(Quake, TwoLate));
        Assert.Contains("the least time shift, 7 s, is subtracted", Notes(Quake, TwoLate));
        Assert.Equal(0.5, Wavelets(Quake, TwoLate)[1].At(timeZero), 1e-12);
        Assert.Equal(0.5, Wavelets(Quake + "sources.s.delay = 0.4", TwoLate)[0].At(0.9), 1e-12);
    }

    [Fact]
    public void A_replacement_wavelet_keeps_only_the_differences_of_the_shifts()
    {
        var wavelets = Wavelets(Quake + Ricker, TwoLate);
        Assert.Equal(1, wavelets[0].At(0.8), 1e-12);
        Assert.Equal(1, wavelets[1].At(0.3), 1e-12);
        Assert.Equal(1, Wavelets(Force + Ricker, TableTests.Push.Replace("shift:     0.0", "shift: -4"))[0].At(0.3), 1e-12);
        Assert.Contains("the file's own durations and time functions", Notes(Quake + Ricker, TwoLate));
    }

    [Fact]
    public void A_file_copied_from_a_web_page_is_read() =>
        Assert.Equal(1, Wavelets(Force + Ricker, TableTests.Push.Replace(' ', '\u00A0'))[0].At(0.3), 1e-12);

    [Fact]
    public void A_delay_that_cuts_a_source_off_gets_a_warning() =>
        Assert.Contains("set delay = 0.289", Samples.Warnings(Quake + "sources.s.delay = 0", Samples.File("S", TwoLate)));

    [Theory]
    [InlineData(Quake, TableTests.Moment)]
    [InlineData(Force, TableTests.Push)]
    public void A_line_that_names_a_time_function_is_left_aside(string text, string record)
    {
        var file = $"{record}./stf/event_shift_1.txt\n{record.Replace("SOMEWHERE", "event_2")}C:\\stf\\two.txt";
        Assert.Equal(2, Wavelets(text + Ricker, file).Count);
        Assert.Contains("\"./stf/event_shift_1.txt\", and is left aside", Notes(text + Ricker, file));
        Assert.Contains("which is not read", Samples.Warnings(text, Samples.File("S", file)));
        Assert.Contains("ends after 1 of its", Samples.Errors(text, Samples.File("S", record + record.Split('\n')[0])));
    }

    [Theory]
    [InlineData("")]
    [InlineData("source time function: 3\n")]
    public void A_force_without_a_known_time_function_needs_a_wavelet(string line)
    {
        var file = TableTests.Push.Replace("source time function:            0\n", line);
        Assert.Equal(1e10, Recording.Load(Force + Ricker, Samples.File("S", file)).Experiment.Sources[0].Amplitude);
        Assert.Contains("or give the case's source a wavelet", Samples.Errors(Force, Samples.File("S", file)));
    }

    [Theory]
    [InlineData("2\nA XY 100 200 0 50\nB XY 300 400 0 0")]
    [InlineData("  2   ! stations\r\nA, XY, 100, 200, 0, 50\r\nB,XY,300,400,0,0\r\n")]
    public void Stations_may_start_with_their_count(string file)
    {
        var receivers = Recording.Load(Stations, Samples.File("S", file)).Experiment.Receivers;
        var places = receivers.Select(receiver => $"{receiver.Name} {receiver.Position}");
        Assert.Equal(["XY.A [200, 100, 450]", "XY.B [400, 300, 500]"], places);
        var miscounted = Samples.File("S", "3" + file.Trim()[1..]);
        Assert.Contains("counts 3 stations, but the file lists 2", Samples.Warnings(Stations, miscounted));
    }

    [Theory]
    [InlineData(Stations, "A XY 100 200 0 50\nB XY 300 400 812 0", "S:2: the elevations are not used")]
    [InlineData(Samples.Tank + "receivers.all.stations = S", "A XY 100 200 0 5", "S:1: the last two columns")]
    [InlineData(Cube + "specfem.utm-zone = 11", "", "specfem: left aside, since the case has no STATIONS")]
    [InlineData(Quake, TableTests.Moment, "origin time, hypocentre and magnitudes, is not used")]
    [InlineData(Force, TableTests.Push, "the length of a direction vector is not used")]
    public void Unused_fields_get_a_note(string text, string file, string note) => Assert.Contains(note, Notes(text, file));

    private static string Notes(string text, string file) => Samples.Messages(Severity.Note, text, Samples.File("S", file));

    private static List<Wavelet> Wavelets(string text, string file) =>
        [.. Recording.Load(text, Samples.File("S", file)).Experiment.Sources.Select(source => source.Wavelet)];
}
