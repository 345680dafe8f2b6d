using StreamSim.Cases;
using StreamSim.Validation;

namespace StreamSim.Tests.Modes;

public sealed class ModeReadingTests
{
    [Theory]
    [InlineData("room", "modes.count = 0", "count: must be a whole number from 1")]
    [InlineData("room", "modes.count = 500", "has only 221 unknowns")]
    [InlineData("room", "modes.cont = 5", "did you mean \"count\"")]
    [InlineData("room", "modes.method = lanczos", "modes.method")]
    [InlineData("room", "method = perturbation", "names its method as modes.method")]
    [InlineData("room", "boundaries.xmin = pml", "is taken as absorbing")]
    [InlineData("room", "boundaries.xmin = roller", "a roller is for the edge of a plate")]
    [InlineData("room", "boundaries.xmin.type = gradient", "takes no gradient")]
    [InlineData("room", "mesh.box.elements = [20000, 9000]", "GB of memory")]
    [InlineData("room", "boundaries.default = free\nmesh { degree = 1, box.elements = [1, 1] }", "every node is held")]
    [InlineData("room", "mesh.cylinder.radius = 1", "\"streamsim check\" lists")]
    [InlineData("hermite", "materials.foam { type = acoustic, density = 30, vp = 200, region.xmax = 1 }", "no second material")]
    [InlineData("hermite", "boundaries.xmin = absorbing", "takes no absorbing side")]
    [InlineData("hermite", "boundaries.xmin = simply-supported", "must be of an elastic solid")]
    [InlineData("perturbation", "boundaries { xmin = clamped, zmin = free }", "needs two opposite edges")]
    [InlineData("perturbation", "boundaries.part { on = xmin, region.zmax = 1, type = free }", "one condition along the whole")]
    [InlineData("perturbation", "mesh.box.max = [400, 3]", "at most 100 times")]
    [InlineData("piston", "structure.on = lid", "no surface called \"lid\"")]
    [InlineData("piston", "structure.on = null", "faces one way")]
    [InlineData("piston", "modes.method = internal-cells", "only dual-reciprocity takes one")]
    [InlineData("piston", "mesh.side = outside", "for the inside of a surface")]
    [InlineData("piston", "materials.air { qp = 50, reference-frequency = 1 }", "takes no attenuation")]
    [InlineData("cells", "mesh { box = null, circle.radius = 1 }", "needs cells")]
    [InlineData("cells", "bem.degree = 0", "needs 1 or more")]
    [InlineData("search", "boundaries.xmin = absorbing", "dual-reciprocity takes ones that absorb")]
    [InlineData("wet", "modes.method = spectral-elements", "use added-mass")]
    [InlineData("shell", "materials.water.side = inside", "for a fluid inside, use dual-reciprocity")]
    [InlineData("shell", "structure = null\nstructure { type = rigid, density = 500 }", "it has no stiffness")]
    [InlineData("fault", "materials.zone.region.xmax = 500", "must vary only with z")]
    [InlineData("fault", "materials.zone { type = anisotropic, gamma = 0.1, tilt = 30 }", "no tilt")]
    [InlineData("fault", "boundaries.default = free", "makes the rock there a half-space")]
    [InlineData("fault", "materials.zone.vs = 3100", "traps no wave")]
    [InlineData("fault", "modes { frequencies = null, speeds = [2400] }", "must lie between")]
    [InlineData("fault", "modes.speeds = [2600]", "not both")]
    [InlineData("fault", "modes.frequencies = 10 MHz", "wavelengths across")]
    [InlineData("sum", "sources.s.width = 5", "no width")]
    [InlineData("sum", "harmonic.spreading = point\nreceivers.r.position = [0, 10]", "no receiver may have a source's x")]
    public void A_case_that_cannot_be_solved_well_is_told_why(string sample, string setting, string cause)
    {
        var diagnostics = new Diagnostics();
        Recording.Load(ModeSamples.ByName[sample] + setting, diagnostics);
        Assert.Contains(cause, string.Join('\n', diagnostics.Items));
    }

    [Theory]
    [InlineData("transient")]
    [InlineData("harmonic")]
    [InlineData("modes")]
    public void One_case_serves_every_study(string study)
    {
        var diagnostics = new Diagnostics();
        Assert.Equal(study, Recording.Load($"{ModeSamples.Fault}study = {study}", diagnostics)?.Study);
        Assert.DoesNotContain(diagnostics.Items, item => item.Severity != Severity.Note);
    }
}
