using StreamSim.Cases;
using StreamSim.Tests.Structures;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Schemes;

/// <summary>A key that a case writes and its method leaves aside gets a note, or a warning if the model then differs.</summary>
public sealed class IdleKeyTests
{
    private const string Rods = """
        mesh.network.edges.a { from = p, to = q, length = 1, section = 0.01, material = steel }
        mesh.network.edges.b { from = q, to = r, length = 2, section = 0.02, material = steel }
        materials.steel { type = elastic, density = 7800, vp = 5900, vs = 3200 }
        sources.s { type = force, node = p, wavelet { type = ricker, frequency = 3 kHz } }
        receivers.r { edge = b, count = 3 }
        time.end = 2 ms
        """;

    private static readonly Dictionary<string, string> Cases = new(StructureSamples.ByName)
    {
        ["tank"] = Samples.Tank,
        ["rods"] = Rods,
        ["soil"] = Examples.Text("soil") + "\nmaterials.soil { qs = null, qp = null, reference-frequency = null }",
        ["flow"] = Examples.Text("papers/adaptive-streamline-diffusion-fem"),
        ["disc"] = Examples.Text("fourier-spline-circular-plate"),
        ["cavity"] = Examples.Text("fourier-legendre-disk-acoustics"),
    };

    [Theory]
    [InlineData("tank", "dg.flux = centred", "dg: not used")]
    [InlineData("tank", "time.scheme = crank-nicolson, splitting.overlap = 3", "splitting: not used")]
    [InlineData("tank", "time.scheme = domain-splitting, splitting { subdomains = 1, overlap = 3 }", "overlap: not used")]
    [InlineData("tank", "method = linear-elements, mesh.degree = 3", "mesh.degree: not used")]
    [InlineData("tank", "method = linear-elements, precision = single", "precision: not used")]
    [InlineData("soil", "method = finite-differences, mesh.degree = 6", "mesh.degree: not used")]
    [InlineData("soil", "differences.mass = consistent", "differences: not used")]
    [InlineData("flow", "mesh.degree = 2", "mesh.degree: not used")]
    [InlineData("rods", "receivers.r.distance = 0.5", "receivers.r.distance: not used")]
    [InlineData("rods", "mesh.network.nodes.q.position = [1]", "q.position: not used")]
    [InlineData("rods", "materials.brass { type = elastic, density = 8500, vp = 4400, vs = 2100 }", "brass: not used")]
    [InlineData("plate", "precision = single", "precision: not used")]
    [InlineData("plate", "retarded.divisions = 2", "retarded: not used")]
    [InlineData("shell", "mesh.sphere.elements = 20", "sphere.elements: not used")]
    [InlineData("shell", "mesh.degree = 2", "mesh.degree: not used")]
    [InlineData("shell", "precision = single", "precision: not used")]
    [InlineData("shell", "structure.shear-factor = 1", "shear-factor: not used")]
    [InlineData("shell", "receivers.front.record = velocity", "front.side: not used")]
    [InlineData("cylinder", "materials.air.damping = 1e-5", "air.damping: not used")]
    [InlineData("cylinder", "materials.aluminium.shear-factor = 1", "shear-factor: not used")]
    [InlineData("disc", "mesh.cylinder.axial-degree = 5", "axial-degree: not used")]
    [InlineData("cavity", "mesh.cylinder.intervals = 5", "intervals: not used")]
    public void An_idle_key_gets_a_note(string name, string settings, string note)
    {
        Assert.DoesNotContain("not used", Samples.Messages(Severity.Note, Cases[name]));
        Assert.Contains(note, Samples.Messages(Severity.Note, $"{Cases[name]}\n{settings}"));
    }

    [Theory]
    [InlineData("rods", "mesh.network.nodes.r.inertia = 2, boundaries.r = rigid", "nodes.r: its stiffness and inertia have no")]
    [InlineData("rods", "mesh.network.nodes.q.edges = [a, b]", "no wave passes")]
    [InlineData("rods", "materials.steel { qp = 100, qs = 50, reference-frequency = 3 kHz }", "that is 56.")]
    [InlineData("cylinder", "materials.aluminium.thickness = 0.1, sources.pair.wavelet.frequency = 900", "thin-plate theory")]
    [InlineData(
        "panels, order 1",
        "structure { type = fixed, density = null }, sources.gas { type = pressure, wavelet.type = step }",
        "moves nothing"
    )]
    public void A_key_that_cannot_do_what_it_says_gets_a_warning(string name, string settings, string warning)
    {
        Assert.Equal("", Samples.Warnings(Cases[name]));
        Assert.Contains(warning, Samples.Warnings($"{Cases[name]}\n{settings}"));
    }
}
