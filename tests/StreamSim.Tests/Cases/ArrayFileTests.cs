using System.Text;
using StreamSim.Cases;
using StreamSim.Cases.Inputs;
using StreamSim.Cases.Media;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Cases;

public sealed class ArrayFileTests
{
    /// <summary>Traces of 100 floats are 640 bytes long, so an extended header could pass for five of them.</summary>
    private const int Samples = 100;

    [FactNeeding("/usr/lib/python3/dist-packages/segyio")]
    public void Files_from_segyio_and_numpy_keep_their_values()
    {
        using var box = new Sandbox();
        box.Write(
            "make.py",
            """
            import numpy, segyio
            ramp = numpy.arange(300).reshape(3, 100)
            for code, kind, first in [(5, 'f4', 1500), (1, 'f4', 1500), (8, 'i1', -20), (11, 'u2', 40000), (16, 'u1', 130)]:
                for extended in [0, 2]:
                    spec = segyio.spec()
                    spec.samples, spec.tracecount, spec.ext_headers = range(100), 3, extended
                    # Older releases write no unsigned formats, so those are written as signed ones with the same bits.
                    spec.format = {11: 3, 16: 8}.get(code, code)
                    with segyio.create(f'{code}-{extended}.sgy', spec) as f:
                        f.trace = (first + ramp // 3).astype(kind).view(kind.replace('u', 'i'))
                        f.bin[segyio.BinField.Format] = code
            numpy.save('little.npy', (1500 + ramp // 3).astype('<f2'))
            numpy.save('big.npy', numpy.asfortranarray(1500 + ramp // 3).astype('>f2'))
            """
        );
        var made = Sandbox.Finish(box.StartProgram("/usr/bin/python3", "make.py"));
        Assert.True(made.Code == 0, made.Errors);
        InputFile Open(string name) => Input(File.ReadAllBytes(box.PathOf(name)));
        foreach (var (code, first) in new[] { (5, 1500), (1, 1500), (8, -20), (11, 40000), (16, 130) })
        {
            AssertRamp(first, ArrayFile.SegY(Open($"{code}-0.sgy")));
            AssertRamp(first, ArrayFile.SegY(Open($"{code}-2.sgy")));
        }

        AssertRamp(1500, ArrayFile.Npy(Open("little.npy")));
        AssertRamp(1500, ArrayFile.Npy(Open("big.npy")));
    }

    [Theory]
    [InlineData(37, 1)]
    [InlineData(28591, 0)]
    public void A_variable_number_of_extended_headers_ends_with_its_stanza(int codePage, byte revision)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.Latin1;
        var text = encoding.GetBytes("((SEG: Location Data ver 1.0))".PadRight(6400) + "((SEG: EndText))".PadRight(3200));
        AssertRamp(2000, ArrayFile.SegY(Segy(revision, -1, text)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8224)]
    [InlineData(-1)]
    public void Revision_zero_may_hold_anything_in_the_place_of_the_count(short count) =>
        Assert.Equal([9, Samples], ArrayFile.SegY(Segy(0, count, [], traces: 9)).Shape!);

    [Fact]
    public void Text_is_not_read_as_floats() =>
        Assert.Contains(
            "this is text",
            Assert.Throws<InputException>(() => ArrayFile.Raw(Input([.. "1500 1510\n1520 1530\n"u8]), isBigEndian: false)).Message
        );

    private static InputFile Input(byte[] bytes) => new("grid", "grid", new FileContents(bytes));

    private static InputFile Segy(byte revision, short count, byte[] extended, int traces = 3)
    {
        var header = new byte[3600];
        header[3221] = Samples;
        header[3225] = 5;
        header[3500] = revision;
        header[3504] = (byte)(count >> 8);
        header[3505] = (byte)count;
        var body = Enumerable
            .Range(0, traces * Samples)
            .SelectMany(index =>
                new byte[index % Samples == 0 ? 240 : 0].Concat(BitConverter.GetBytes((float)(2000 + index / 3)).Reverse())
            );
        return Input([.. header, .. extended, .. body]);
    }

    private static void AssertRamp(int first, ArrayFile array)
    {
        Assert.Equal([3, Samples], array.Shape!);
        Assert.All(Enumerable.Range(0, 3 * Samples), index => Assert.Equal(first + index / 3, array.ValueAt(index)));
    }
}
