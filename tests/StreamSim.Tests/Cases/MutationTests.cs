using System.Text;
using StreamSim.Cases;
using StreamSim.Tests.Harmonics;
using StreamSim.Tests.Modes;
using StreamSim.Tests.Structures;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Cases;

/// <summary>Whatever is done to an input, the loader gives a result or an error message, and never throws.</summary>
public sealed class MutationTests
{
    private const string Small = Samples.Tank + "mesh { box.elements = [2, 1], degree = 1 }\n";
    private const string Cube = Samples.Block + "mesh { box.elements = [1, 1, 1], degree = 1 }\nsources.push = null\n";

    private static readonly string[] Fragments =
    [
        "{",
        "}",
        "[",
        "]",
        "\"",
        ",",
        ";",
        "=",
        ".",
        "-",
        "0",
        "9",
        "\n",
        " ",
        "#",
        "${",
        "e9",
        "e-9",
        "NaN",
        "null",
        "\\",
        "\0",
        "é",
    ];

    private static readonly Dictionary<string, (string Case, byte[] File)> Inputs = new()
    {
        ["case.conf"] = (
            "",
            Text(
                Samples.Sea
                    + "mesh { box.elements = [2, 2], degree = 1 }\npml.elements = 1\nvars.a = [1, 2]\nreceivers.c.position = ${vars.a}\n"
            )
        ),
        ["receivers.csv"] = (Small + "receivers.t.file = receivers.csv", Text("title\nname;x (m);z\nP;100,5;20\n\"Q\";300;40\n")),
        ["wavelet.csv"] = (
            Small + "sources.shot.wavelet { type = file, frequency = null, file = wavelet.csv }",
            Text("# t value\n0 0\n0.1 1\n0.2 -1\n0.3 0\n")
        ),
        ["wavelet.wav"] = (
            Small + "sources.shot.wavelet { type = file, frequency = null, file = wavelet.wav }",
            [
                .. "RIFF"u8,
                44,
                0,
                0,
                0,
                .. "WAVEfmt "u8,
                16,
                0,
                0,
                0,
                1,
                0,
                1,
                0,
                100,
                0,
                0,
                0,
                200,
                0,
                0,
                0,
                2,
                0,
                16,
                0,
                .. "data"u8,
                8,
                0,
                0,
                0,
                0,
                0,
                0,
                9,
                0,
                200,
                0,
                0,
            ]
        ),
        ["profile.csv"] = (
            Small + "materials.water { vp = null, table = profile.csv }",
            Text("depth,vp\n0,1500\n100,1480\n100,1490\n")
        ),
        ["ground.csv"] = (
            Cube + "mesh.topography.file = ground.csv",
            Text("x,y,z\n0,0,500\n700,0,510\n0,600,520\n700,600,530\n")
        ),
        ["STATIONS"] = (Cube + "receivers.t.stations = STATIONS", Text("A XY 100.0 200.0 0.0 50.0\nB XY 300 400 0 0\n")),
        ["CMTSOLUTION"] = (Cube + "sources.s { type = cmtsolution, file = CMTSOLUTION }", Text(TableTests.Moment)),
        ["FORCESOLUTION"] = (Cube + "sources.s { type = forcesolution, file = FORCESOLUTION }", Text(TableTests.Push)),
        ["m.msh"] = (GmshTests.FromFile + "mesh.degree = 1", Text(GmshTests.TwoSquares)),
        ["text.msh"] = (
            GmshTests.FromFile + "mesh { file = text.msh, degree = 1 }",
            Text(
                "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 0 1 0\n1 0 0 0 1 1 0 1 4 0\n$EndEntities\n$Nodes\n1 3 1 3\n2 1 0 3\n1\n2\n3\n0 0 0\n900 0 0\n0 900 0\n$EndNodes\n"
                    + "$Elements\n1 1 1 1\n2 1 2 1\n1 1 2 3\n$EndElements\n"
            )
        ),
        ["binary.msh"] = (
            GmshTests.FromFile + "mesh { file = binary.msh, degree = 1 }",
            [
                .. "$MeshFormat\n4.1 1 8\n"u8,
                1,
                0,
                0,
                0,
                .. "\n$EndMeshFormat\n$Nodes\n"u8,
                .. Longs(1, 3, 1, 3),
                2,
                0,
                0,
                0,
                1,
                0,
                0,
                0,
                0,
                0,
                0,
                0,
                .. Longs(3, 1, 2, 3),
                .. new[] { 0.0, 0, 0, 900, 0, 0, 0, 900, 0 }.SelectMany(BitConverter.GetBytes),
                .. "\n$EndNodes\n$Elements\n"u8,
                .. Longs(1, 1, 1, 1),
                2,
                0,
                0,
                0,
                1,
                0,
                0,
                0,
                2,
                0,
                0,
                0,
                .. Longs(1, 1, 1, 2, 3),
                .. "\n$EndElements\n"u8,
            ]
        ),
        ["vp.npy"] = (
            Small + "materials.water.vp { file = vp.npy, axes = [x, z] }",
            [0x93, .. "NUMPY"u8, 1, 0, 60, 0, .. "{'descr': '<f4', 'fortran_order': False, 'shape': (2, 2), }\n"u8, .. Speeds()]
        ),
        ["vp.bin"] = (Small + "materials.water.vp { file = vp.bin, shape = [2, 2], axes = [x, z] }", Speeds()),
        ["vp.sgy"] = (
            Small + "materials.water.vp.file = vp.sgy",
            [.. new byte[3220], 4, 0, 0, 0, 5, .. new byte[375 + 240], .. Speeds()]
        ),
    };

    private static readonly (string Name, byte[] Contents)[] HullFiles = SprungSphere.Files(1);

    public static TheoryData<string> Names => [.. Inputs.Keys];

    public static TheoryData<string> HullNames => [.. HullFiles.Select(file => file.Name).Except(["m.mtx", "c.mtx"])];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_damaged_input_gives_a_result_or_an_error(string name) =>
        Damage(Inputs[name].Case, name, Inputs[name].File, name == "case.conf" ? 1500 : 300);

    [Theory]
    [MemberData(nameof(HullNames))]
    public void So_does_a_damaged_file_of_a_structure(string name) =>
        Damage(
            SprungSphere.Case(name is "shapes.mtx" or "modes.csv" ? "modes" : "matrices"),
            name,
            HullFiles.Single(file => file.Name == name).Contents,
            300,
            HullFiles
        );

    [Theory]
    [MemberData(nameof(StructureSamples.Names), MemberType = typeof(StructureSamples))]
    [Trait("Duration", "Long")]
    public void So_does_a_damaged_case_of_a_structure(string name) =>
        Damage("", "case.conf", Text(StructureSamples.ByName[name]), 400);

    [Theory]
    [MemberData(nameof(HarmonicSamples.Names), MemberType = typeof(HarmonicSamples))]
    [Trait("Duration", "Long")]
    public void So_does_a_damaged_harmonic_case(string name) => Damage("", "case.conf", Text(HarmonicSamples.ByName[name]), 400);

    [Theory]
    [MemberData(nameof(ModeSamples.Names), MemberType = typeof(ModeSamples))]
    [Trait("Duration", "Long")]
    public void So_does_a_damaged_case_of_modes(string name) => Damage("", "case.conf", Text(ModeSamples.ByName[name]), 400);

    [Fact]
    public void So_do_damaged_microphones_and_curves()
    {
        Damage(HarmonicSamples.Inverse, "mics.csv", HarmonicSamples.Microphones.Contents, 300);
        Damage(
            HarmonicSamples.Room + "harmonic.method = boundary-elements\nmesh { box = null, file = outline.msh, side = inside }",
            "outline.msh",
            HarmonicSamples.Outline().Contents,
            300
        );
    }

    private static void Damage(string text, string name, byte[] original, int trials, params (string, byte[])[] others)
    {
        var (random, refused) = (new Random(name.Sum(letter => letter)), 0);
        Recording.LoadAny(text, [.. others, (name, original)]);
        for (var trial = 0; trial < trials; trial++)
        {
            var (mutated, diagnostics) = (Mutate(original, random, name == "vp.sgy" ? 3216 : 0), new Diagnostics());
            var thrown = Record.Exception(() =>
                refused += Recording.Load(text, diagnostics, [.. others, (name, mutated)]) is null ? 1 : 0
            );
            Assert.True(thrown is null, $"{thrown}\n{Encoding.Latin1.GetString(mutated)}");
            Assert.All(diagnostics.Items, item => Assert.NotEmpty(item.Message));
        }

        Assert.InRange(refused, 50, 1490);
    }

    private static byte[] Mutate(byte[] bytes, Random random, int from)
    {
        var at = from == 0 || random.Next(2) == 0 ? random.Next(bytes.Length) : from + random.Next(12);
        var end = Math.Min(bytes.Length, at + random.Next(1, 12));
        return random.Next(6) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[at..]],
            3 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
            var kind => [.. bytes[..at], .. Text(Fragments[random.Next(Fragments.Length)]), .. bytes[(at + kind - 4)..]],
        };
    }

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Longs(params long[] values) => [.. values.SelectMany(BitConverter.GetBytes)];

    private static byte[] Speeds() => [.. new[] { 1500f, 1510, 1520, 1530 }.SelectMany(BitConverter.GetBytes)];
}
