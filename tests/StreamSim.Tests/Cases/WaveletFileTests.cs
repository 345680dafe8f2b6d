using System.Text;
using StreamSim.Cases;
using StreamSim.Numerics.Sources;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Cases;

public sealed class WaveletFileTests
{
    private const string Small = Samples.Tank + "mesh.box.elements = [2, 1]\n";
    private const string FromFile = Small + "sources.shot.wavelet { type = file, frequency = null, file = w }\n";
    private const string Spaced = FromFile + "sources.shot.wavelet.interval = 10 ms\n";

    private static readonly double[] Pulse = [0, 0.5, -0.25, 0.125, 0];

    [Theory]
    [InlineData("0\n0.5\n-0.25\n1.25d-1\n0\n")]
    [InlineData("# from the hydrophone\nvoltage (mV)\n0\n500\n-250\n125\n0\n")]
    [InlineData("0\r\n0,5\r\n-0,25\r\n0,125\r\n0\r\n")]
    [InlineData("0,\n0.5,\n-0.25,\n0.125,\n0,\n")]
    [InlineData("sample,amplitude\n1,0\n2,0.5\n3,-0.25\n4,0.125\n5,0")]
    [InlineData("# time (ms), amplitude of the pulse\n0,0\n10,0.5\n20,-0.25\n30,0.125\n40,0")]
    [InlineData("0,0.5,-0.25,0.125,0")]
    [InlineData("  0   0.5  -0.25  0.125  0\n")]
    [InlineData("0,0\n0.01,0.5\n0.02,-0.25\n0.03,0.125\n0.04,0")]
    [InlineData("# pressure time history of the gun\n0 0\n0.01 0.5\n0.02 -0.25\n0.03 0.125\n0.04 0")]
    public void Values_alone_are_spaced_by_the_interval(string text) => AssertPulse(Load(Spaced, Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData("0\n0.5\n0\n", "one column of values and no times")]
    [InlineData("0\n1\n2\n", "give the time between samples as sources.shot.wavelet.interval")]
    [InlineData("0,0\n0,5\n0,25\n0,0\n", "one column of values")]
    [InlineData("0 0.5 0.2 0", "one row of values")]
    public void Without_an_interval_the_message_asks_for_one(string text, string cause) =>
        Assert.Contains(cause, Samples.Errors(FromFile, Samples.File("w", text)));

    [Theory]
    [InlineData("0\n1\n\n-1\n0")]
    [InlineData("# gun\nvalue\n\"\"\n0\n1\n0")]
    public void A_gap_among_values_alone_gets_a_warning(string text) =>
        Assert.Contains("w:3: this line has no value", Samples.Warnings(Spaced, Samples.File("w", text)));

    [Fact]
    public void Keys_that_a_file_overrules_are_reported()
    {
        var file = Samples.File("w", "0,0\n1,5\n2,0");
        Assert.Contains("interval: left aside, since the file gives its own times, 1 s apart", Samples.Warnings(Spaced, file));
        var notes = Samples.Messages(Severity.Note, FromFile + "sources.shot.wavelet.channel = 2", file);
        Assert.Contains("channel: left aside", notes);
    }

    [Theory]
    [InlineData("-0.1 0\n-0.05 -1\n0 0\n0.05 1\n0.1 0", "", "50% of the wavelet's energy lies before", "set delay = 0.1")]
    [InlineData("0 0\n0.05 -1\n0.1 0\n0.15 1\n0.2 0", "delay = -0.1", "50% of the wavelet's energy", "set delay = 0")]
    [InlineData("0.1 1\n0.15 0.5\n0.2 0", "", "jumps to 100% of its peak at 0.1 s", "rise from zero")]
    [InlineData("", "type = ricker, file = null, frequency = 10, delay = 0.022508", "energy lies before", "set delay = 0.15")]
    [InlineData("", "type = gaussian, file = null, frequency = 10, delay = -2", "100% of the wavelet's", "set delay = 0.15")]
    public void What_a_wavelet_loses_at_its_start_gets_a_warning(string text, string keys, string finding, string advice)
    {
        var warnings = Samples.Warnings(FromFile + $"sources.shot.wavelet {{ {keys} }}", Samples.File("w", text));
        Assert.Contains(finding, warnings);
        Assert.Contains(advice, warnings);
    }

    [Theory]
    [InlineData("-0.1 0\n-0.05 -1\n0 0\n0.05 1\n0.1 0", 0.1)]
    [InlineData("-0.1 0\n-0.05 0.001\n0 0\n0.05 1\n0.1 0", 0)]
    public void A_wavelet_that_is_quiet_until_time_zero_gets_none(string text, double delay) =>
        Assert.DoesNotContain(
            "wavelet.delay",
            Samples.Warnings(FromFile + $"sources.shot.wavelet.delay = {delay}", Samples.File("w", text))
        );

    [TheoryNeeding("/usr/bin/sox")]
    [InlineData("-b 8")]
    [InlineData("-b 16 -B")]
    [InlineData("-b 24")]
    [InlineData("-b 24 -B")]
    [InlineData("-b 32 -e floating-point -B")]
    [InlineData("-b 64 -e floating-point")]
    public void Sox_writes_to_a_file_and_to_a_pipe(string options)
    {
        using var box = new Sandbox();
        File.WriteAllBytes(box.PathOf("pulse.f64"), [.. Pulse.SelectMany(BitConverter.GetBytes)]);
        const string Sox = "sox -D -t f64 -r 100 -c 1";
        var script = $"{Sox} pulse.f64 {options} file.wav && cat pulse.f64 | {Sox} - {options} -t wav - | cat > piped.wav";
        Assert.Equal(0, Sandbox.Finish(box.StartProgram("/bin/sh", "-c", script)).Code);
        AssertPulse(Load(FromFile, File.ReadAllBytes(box.PathOf("file.wav"))));
        AssertPulse(Load(FromFile, File.ReadAllBytes(box.PathOf("piped.wav"))));
    }

    [Theory]
    [InlineData(10u)]
    [InlineData(0u)]
    [InlineData(uint.MaxValue)]
    public void Tags_are_not_samples(uint statedLength)
    {
        byte[] tag = [.. "LIST"u8, 17, 0, 0, 0, .. "INFOINAM"u8, 5, 0, 0, 0, .. "fmt \0"u8];
        byte[] data = [.. "data"u8, .. BitConverter.GetBytes(statedLength), .. Frames(channels: 1)];
        byte[] id3 = [.. "id3 "u8, 3, 0, 0, 0, .. "ID3"u8];
        AssertPulse(Load(FromFile, [.. Riff(), .. tag, 0, .. Format(1), .. data, .. tag, 0, .. id3]));
        AssertPulse(Load(FromFile, [.. Riff(), .. Format(1), .. tag, .. data, .. "TAG"u8, .. Enumerable.Repeat((byte)'x', 125)]));
        AssertPulse(Load(FromFile, [.. "ID3"u8, 3, 0, 0, 0, 0, 1, 2, .. new byte[130], .. Riff(), .. Format(1), .. data]));
    }

    [Fact]
    public void Other_channels_get_a_note_and_a_cut_file_an_error()
    {
        const string Second = FromFile + "sources.shot.wavelet.channel = 2";
        byte[] stereo = [.. Riff(), .. Format(2), .. "data"u8, 20, 0, 0, 0, .. Frames(channels: 2)];
        AssertPulse(Load(Second, stereo));
        Assert.Contains("only channel 2 of the file's 2 is used", Samples.Messages(Severity.Note, Second, ("w", stereo)));
        Assert.Contains("it is cut short", Samples.Errors(Second, ("w", stereo[..^4])));
    }

    private static byte[] Riff() => [.. "RIFF"u8, 0, 0, 0, 0, .. "WAVE"u8];

    /// <summary>16-bit PCM at 100 Hz.</summary>
    private static byte[] Format(byte channels) =>
        [
            .. "fmt "u8,
            16,
            0,
            0,
            0,
            1,
            0,
            channels,
            0,
            100,
            0,
            0,
            0,
            .. BitConverter.GetBytes(200 * channels),
            (byte)(2 * channels),
            0,
            16,
            0,
        ];

    /// <summary>The pulse is in the last channel.</summary>
    private static byte[] Frames(int channels) =>
        [.. Pulse.SelectMany(value => new byte[2 * channels - 2].Concat(BitConverter.GetBytes((short)(32768 * value))))];

    private static Wavelet Load(string text, byte[] file) => Recording.Load(text, ("w", file)).Experiment.Sources[0].Wavelet;

    private static void AssertPulse(Wavelet wavelet)
    {
        Assert.Equal(0.04, wavelet.Settles, 1e-12);
        Assert.All(Pulse.Index(), sample => Assert.Equal(sample.Item, wavelet.At(0.01 * sample.Index), 1e-12));
    }
}
