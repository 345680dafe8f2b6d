using System.Text;
using StreamSim.Cases;
using StreamSim.Validation;

namespace StreamSim.Tests.Structures;

public sealed class StructureReadingTests
{
    [Theory]
    [InlineData("plate", "materials.panel.thickness = null", "thickness: is missing")]
    [InlineData("plate", "materials.panel.qp = 30", "qp: unknown key")]
    [InlineData("plate", "boundaries.xmin = absorbing", "is free, clamped or simply-supported")]
    [InlineData("plate", "method = dg", "takes no plate or membrane")]
    [InlineData("plate", "time.scheme = local", "takes no plate or membrane with the scheme local")]
    [InlineData("plate", "sources.s.type = monopole", "sources.s.type")]
    [InlineData("plate", "sources.s.wavelet { type = exponential, decay = 1 ms, frequency = null }", "cannot carry a jump")]
    [InlineData("plate", "receivers.r.height = 1", "a height needs a fluid")]
    [InlineData(
        "plate",
        "materials.skin { type = membrane, density = 1, thickness = 1, tension = 1, region.xmin = 1 }",
        "not both"
    )]
    [InlineData(
        "plate",
        "materials.rock { type = elastic, density = 2000, vp = 3000, vs = 1500, region.xmin = 1 }",
        "not to a solid"
    )]
    [InlineData("plate", "method = retarded-potentials", "one uniform acoustic material")]
    [InlineData("immersed", "materials.panel.region.zmax = 0.6", "flat along one axis")]
    [InlineData("immersed", "materials.panel.region { zmin = 3, zmax = 3 }", "no face of the fluid's mesh lies in it, at z = 3")]
    [InlineData("immersed", "materials.panel.region.ymax = 0.3", "only one element wide")]
    [InlineData("immersed", "materials.panel.region { zmin = 0, zmax = 0 }\nboundaries.zmin = pml", "a side that is a pml")]
    [InlineData("retarded", "receivers.off.height = 1e5", "over 1,000 times")]
    [InlineData("immersed", "materials.water = null", "needs a fluid round it")]
    [InlineData("immersed", "materials.water { qp = 50, reference-frequency = 1000 }", "takes no attenuation")]
    [InlineData("immersed", "time.scheme = fourth-order", "steps with leapfrog")]
    [InlineData("immersed", "time.step = 0.1 ms", "is unstable")]
    [InlineData("immersed", "boundaries.zmin = simply-supported", "has its own key, edges")]
    [InlineData("immersed", "receivers.on.record = pressure", "the pressure jumps")]
    [InlineData("immersed", "sources.s.direction = [1, 0, 0]", "only with its part across it")]
    [InlineData("immersed", "sources.s { type = monopole, direction = null }", "on neither side")]
    [InlineData("immersed", "initial.p { quantity = pressure, position = [1, 1, 0.2], width = 0.2 }", "starts from rest")]
    [InlineData("retarded", "method = spectral-elements", "needs method = retarded-potentials")]
    [InlineData("retarded", "receivers.on.record = pressure", "give the receiver a height")]
    [InlineData("retarded", "receivers.off.record = velocity", "only the pressure")]
    [InlineData("retarded", "retarded.divisions = 64", "GB of memory")]
    [InlineData("retarded", "time.step = 1e-7", "GB of memory")]
    [InlineData("retarded", "retarded.divisions = 1\nmesh.box.elements = [1, 6]", "no node inside")]
    [InlineData(
        "panels, order 2",
        "mesh.box.elements = [300, 300, 300]",
        "the dense operators of 540,000 panels would need about"
    )]
    [InlineData("panels, order 2", "receivers.r.position = [0, 0.5, 3]", "is 2 m from the surface")]
    [InlineData("panels, order 2", "materials.oil = null", "no fluid inside")]
    [InlineData("panels, order 2", "materials.sea = null", "needs a fluid outside")]
    [InlineData("panels, order 2", "materials.oil.side = outside", "already a medium outside")]
    [InlineData("panels, order 2", "sources.charge.position = [1, 0.5, 0.5]", "must be outside the surface")]
    [InlineData("panels, order 2", "structure = null\nmethod = doubly-asymptotic", "structure.type: is missing")]
    [InlineData(
        "panels, order 2",
        "structure { type = shell, thickness = 0.01, young = 1e11, poisson = 0.3 }",
        "needs mesh.sphere"
    )]
    [InlineData("panels, order 2", "daa.order = exact", "daa.order")]
    [InlineData("panels, order 2", "output.snapshots.interval = 1 ms", "has none")]
    [InlineData("panels, order 2", "sources.charge.wavelet.delay = -1", "before time zero")]
    [InlineData("elastic cavity", "daa.order = 2", "daa.order")]
    [InlineData("elastic cavity", "structure.type = fixed", "an empty cavity")]
    [InlineData("elastic cavity", "receivers.wall.record = pressure", "no fluid outside")]
    [InlineData(
        "shell",
        "sources.other { type = plane-wave, direction = [1, 0, 0], wavelet.type = step }",
        "plane waves of one direction"
    )]
    [InlineData("shell", "receivers.front.position = [0, 0, 0]", "receivers lie on the shell")]
    [InlineData("shell", "structure.thickness = 10", "check the units")]
    [InlineData("cylinder", "sources.pair.radii = [0.1, 0.3]", "up to the plate's 0.2286 m")]
    [InlineData("cylinder", "sources.pair.angles = [30, -30]", "the lower angle first")]
    [InlineData("cylinder", "receivers.microphone.position = [0, 0, 2]", "is outside the cavity")]
    [InlineData("cylinder", "receivers.microphone.record = velocity", "is not on the plate")]
    [InlineData("cylinder", "materials.aluminium = null", "needs a material of type plate")]
    [InlineData("cylinder", "materials.aluminium.edges = free", "edges")]
    [InlineData("cylinder", "mesh.cylinder { harmonics = 64, radial-degree = 40, axial-degree = 100 }", "GB of memory")]
    public void A_case_that_cannot_be_solved_is_refused_with_its_cause(string sample, string setting, string cause) =>
        Assert.Contains(cause, Errors($"{StructureSamples.ByName[sample]}\n{setting}"));

    [Theory]
    [InlineData("m.mtx", "%%MatrixMarket", "MatrixMarket", "m.mtx:1: structure.mass: this is not a Matrix Market file")]
    [InlineData("m.mtx", "real", "complex", "must be real")]
    [InlineData("m.mtx", "78 78 78", "78 78 79", "should have 79 entries, and has 78")]
    [InlineData("m.mtx", "\n5 5 ", "\n5 79 ", "m.mtx:7: structure.mass: a column must be a whole number from 1 to 78")]
    [InlineData("m.mtx", "\n5 5 ", "\n5 5 1,5 ", "expected a row, a column and a value")]
    [InlineData("m.mtx", ".", ",", "write a decimal point")]
    [InlineData("k.mtx", "\n5 5 ", "\n5 5 -", "its diagonal is negative in row 5")]
    [InlineData("k.mtx", "symmetric\n78 78 78", "general\n78 78 79\n2 1 1e8", "it is not symmetric: entry (2, 1)")]
    [InlineData("k.mtx", "78 78 78", "78 78 80\n2 1 1\n1 2 1", "has entries in both")]
    [InlineData("k.mtx", "78 78 78", "78 78 79\n2 1 1e15", "a negative eigenvalue")]
    [InlineData("k.mtx", "78 78 78", "80 80 78", "must be square with the 78 rows")]
    [InlineData("dofs.csv", "\n3,z", "\n2,z", "dofs.csv:4: component z of node 2 is listed twice")]
    [InlineData("dofs.csv", "\n3,z", "\n3,w", "is not one of 1 to 6")]
    [InlineData("dofs.csv", "\n3,z", "", "structure.dofs lists 77")]
    [InlineData("shapes.mtx", "156 1", "78 2", "it has 2 columns")]
    [InlineData("shapes.mtx", "156 1", "157 1\n0", "neither 3 nor 6 for each of the mesh's 26 nodes")]
    [InlineData("modes.csv", "mass\n", "mass\n-", "must not be negative")]
    [InlineData("hull.msh", "$Elements\n24\n1 3 0", "$Elements\n24\n1 2 1", "the surface is open")]
    public void A_fault_in_a_structure_s_file_is_named(string file, string old, string changed, string cause) =>
        Assert.Contains(
            cause,
            Errors(SprungSphere.Case(file is "shapes.mtx" or "modes.csv" ? "modes" : "matrices"), Edited(file, old, changed))
        );

    [Fact]
    public void A_dense_file_and_one_with_comments_capitals_and_Fortran_exponents_hold_the_same_matrix()
    {
        var (text, files) = (SprungSphere.Case("matrices"), SprungSphere.Files(2));
        var lines = Encoding.UTF8.GetString(files[1].Contents).Trim().Split('\n')[2..];
        var dense =
            "%%MatrixMarket matrix array real symmetric\n78 78\n"
            + string.Concat(
                lines.Select((line, column) => line.Split(' ')[2] + "\n" + string.Concat(Enumerable.Repeat("0\n", 77 - column)))
            );
        var untidy =
            "\uFEFF%%MatrixMarket MATRIX Coordinate Real General\r\n% mass\r\n\r\n  78\t78 78\r\n"
            + string.Join("\r\n", lines.Reverse()).Replace('E', 'D');
        Assert.All([dense, untidy], matrix =>
            Assert.Equal(
                Recording.Of(text, files).Traces,
                Recording.Of(text, [.. files, ("m.mtx", Encoding.UTF8.GetBytes(matrix))]).Traces
            )
        );
    }

    [Theory]
    [InlineData("251.5\n")]
    [InlineData("frequency\n251,5\n")]
    [InlineData("mode,frequency (kHz)\n1,0.2515\n")]
    [InlineData("Mass;Damping (%);Frequency [Hz]\n1;0;251,5\n")]
    public void A_table_of_modes_may_have_one_column_or_several(string table) =>
        Assert.Equal(Modal("frequency,damping,mass\n251.5,0,1\n").Traces, Modal(table).Traces);

    [Fact]
    public void Modes_with_two_columns_need_a_header() =>
        Assert.Contains("add a header", Assert.Throws<InvalidOperationException>(() => Modal("1 251.5\n")).Message);

    [Fact]
    public void A_variable_called_structure_leaves_a_case_of_waves_as_it_was() =>
        Assert.IsType<WaveCase>(
            Recording.LoadAny(
                StructureSamples.Plate + "structure { thickness = 0.1 }\nmaterials.panel.thickness = ${structure.thickness}"
            )
        );

    private static Recording Modal(string table) =>
        Recording.Of(SprungSphere.Case("modes"), [.. SprungSphere.Files(2), ("modes.csv", Encoding.UTF8.GetBytes(table))]);

    private static (string Name, byte[] Contents)[] Edited(string name, string old, string changed) =>
        Array.ConvertAll(SprungSphere.Files(2), file =>
            file.Name == name
                ? (name, Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(file.Contents).Replace(old, changed)))
                : file
        );

    private static string Errors(string text, params (string Name, byte[] Contents)[] files)
    {
        var diagnostics = new Diagnostics();
        Assert.Null(Recording.Load(text, diagnostics, files));
        return string.Join('\n', diagnostics.Items.Where(item => item.Severity == Severity.Error));
    }
}
