using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Cases;

public sealed class CaseErrorTests
{
    [Theory]
    [InlineData("materials.water.densty = 1", "case.conf:9: materials.water.densty: unknown key; did you mean \"density\"?")]
    [InlineData("recievers.c.position = [1, 1]", "did you mean \"receivers\"?")]
    [InlineData("boundaries.ymax = free", "boundaries.ymax: the mesh has no outer boundary called \"ymax\"")]
    [InlineData("boundaries.zmax = rigd", "\"rigd\" is not known; did you mean \"rigid\"?")]
    [InlineData("materials.water.vp = -1500", "materials.water.vp: must be above zero, not -1500")]
    [InlineData("materials.water.vp = NaN", "\"NaN\" is not a finite number")]
    [InlineData("materials.water.vp = 1e999", "materials.water.vp")]
    [InlineData("materials.water.vp = [1500]", "needs a single value here, not a list")]
    [InlineData("materials.water.vp = null", "materials.water.vp: is missing")]
    [InlineData("materials.water = 3", "must be an object")]
    [InlineData("materials.watr.vp = 1400", "materials.watr.type: is missing; is \"watr\" a slip for \"water\"?")]
    [InlineData("receivers.a.position = [450 -210]", "put commas between the numbers")]
    [InlineData("receivers.a.position = (450, 210)", "a list takes square brackets")]
    [InlineData("specfem.utm-zone = 11N", "this is a plain number, so it takes no \"N\"")]
    [InlineData(
        "materials.oil { type = acoustic, density = 900, vp = 1400 }",
        "needs a region, since \"water\" already fills the rest"
    )]
    [InlineData("materials.water.region.zmax = 100", "no material covers the element at")]
    [InlineData("materials.water { type = elastic, vs = 1400 }", "the bulk modulus is not positive")]
    [InlineData("materials.water { type = elastic, vs = 800 }", "a monopole needs a fluid")]
    [InlineData("materials.water { type = elastic, vs = 800 }", "pressure exists only in a fluid")]
    [InlineData("sources.shot { type = moment, tensor.xx = 1 }", "a moment needs a solid")]
    [InlineData("sources.shot { type = force, direction = [0, 0] }", "neither zero nor infinite")]
    [InlineData("sources.shot = null", "sources: needs at least one entry")]
    [InlineData("mesh.degree = 9", "must be a whole number from 1 to 8")]
    [InlineData("mesh.box.elements = [24.5, 12]", "must be a whole number")]
    [InlineData("mesh.box.max = [600, 0]", "must be above min")]
    [InlineData("mesh.box.elements = [4000000, 2000000]", "8,000,000,000,000 elements would need")]
    [InlineData("receivers.a.position = [1, 2, 3]", "needs a list of 2 numbers, not 3")]
    [InlineData("receivers.a.position = [600.01, 5]", "[600.01, 5] is outside the mesh")]
    [InlineData("receivers.a.depth = 5", "with a depth, give only the horizontal coordinates")]
    [InlineData("initial.p { quantity = pressure, position = [900, 5], width = 20 }", "[900, 5] is outside the mesh")]
    [InlineData("receivers.a.record = []", "must name at least one quantity")]
    [InlineData("receivers.l.line { from = [0, 0], to = [700, 0], count = 8 }", "l-8: [700, 0] is outside the mesh")]
    [InlineData(
        "receivers { l-1.position = [1, 1], l.line { from = [0, 0], to = [9, 0], count = 2 } }",
        "already a receiver called \"l-1\""
    )]
    [InlineData("receivers.g.grid { from = [0, 0], to = [9, 9], count = [100000, 100000] }", "at most 1,000,000 receivers")]
    [InlineData("time.step = 0.002", "0.002 s is unstable: this mesh needs a step below 0.00173")]
    [InlineData("time.step = 0.0003", "does not divide output.interval")]
    [InlineData("time.end = 0.001", "less than one output.interval")]
    [InlineData("time.end = 1e12", "check its unit")]
    public void A_wrong_case_is_refused_with_its_cause(string change, string cause) =>
        Assert.Contains(cause, Samples.Errors(Samples.Tank + change));

    [Fact]
    public void Every_error_is_listed_at_once()
    {
        var errors = Samples.Errors(
            Samples.Tank
                + "colour = red\nsources.shot.wavelet.frequency = fast\nreceivers.a.position = [-5, 0]\ntime.step = 0.002"
        );
        Assert.Equal(
            ["colour", "receivers.a.position", "sources.shot.wavelet.frequency", "time.step"],
            errors.Split('\n').Select(line => line.Split(": ")[1]).Order()
        );
    }

    [Fact]
    public void A_point_outside_is_reported_even_if_the_mesh_cannot_be_built() =>
        Assert.Contains(
            "outside the mesh",
            Samples.Errors(Samples.Tank + "materials.water.vp = 0\nreceivers.a.position = [-5, 0]")
        );

    [Theory]
    [InlineData("output.interval = 0.02", "alias the wavelet")]
    [InlineData("sources.shot.position = [300, 300]", "a monopole on a free surface radiates nothing")]
    [InlineData("sources.shot.wavelet.delay = 0", "already at 100% of its peak")]
    [InlineData("sources.shot.wavelet.delay = 75", "all but silent from 0 to 0.4 s")]
    [InlineData("sources.shot.wavelet.delay = -75", "all but silent")]
    [InlineData("time.end = 20", "scheme = fourth-order")]
    [InlineData("materials.oil { type = acoustic, density = 900, vp = 1400, region.zmin = 260 }", "cut through 24 elements")]
    [InlineData(
        "materials.oil { type = acoustic, density = 900, vp = 1400, region.zmin = 900 }",
        "no element is made of this material"
    )]
    public void A_doubtful_case_gets_a_warning(string change, string warning) =>
        Assert.Contains(warning, Samples.Warnings(Samples.Tank + change));

    [Fact]
    public void A_coarse_mesh_is_told_the_size_that_would_do()
    {
        const string Coarse = Samples.Tank + "sources.shot.wavelet.frequency = 50\ntime.step = 0.0001\n";
        Assert.DoesNotContain("too coarse", Samples.Warnings(Samples.Tank));
        Assert.Contains("use an element size of 11.8 m or less (elements = [51, 26])", Samples.Warnings(Coarse));
        Assert.Equal("", Samples.Warnings(Coarse + "mesh.box.elements = [51, 26]"));
    }

    /// <summary>The rock has the coarsest cells for its speed, but the water needs the smallest, and most where it is deep.</summary>
    [Fact]
    public void The_advice_for_a_box_suits_every_layer()
    {
        const string Coarse =
            Samples.Sea
            + "materials.water.region.zmin { through = [0, 300], dip = 8 }\nsources.shot.wavelet.frequency = 40\nreceivers.b = null\n";
        var advice = Samples.Warnings(Coarse + "mesh.box.elements = [12, 2]");
        Assert.Contains("in \"rock\"", advice);
        Assert.DoesNotContain("too coarse", Samples.Warnings($"{Coarse}mesh.box.{advice.Split('(', ')')[1]}"));
    }

    [Fact]
    public void Null_takes_back_what_the_case_says_and_leaves_the_defaults()
    {
        var model = Recording.Load(
            Samples.Tank
                + "mesh.degree = 2\nmesh.degree = null\nspecfem = null\ncopy = ${precision}\ncopy = null\nname = (2D) tank, pml = null"
        );
        Assert.Equal(4, model.Outline.Degree);
    }

    [Fact]
    public void Lines_and_grids_number_their_receivers()
    {
        var receivers = Recording
            .Load(
                Samples.Tank
                    + """
                    receivers = null
                    receivers.l.line { from = [0, 10], to = [90, 100], count = 10 }
                    receivers.g.grid { from = [0, 0], to = [600, 300], count = [3, 2] }
                    """
            )
            .Experiment.Receivers.ToDictionary(receiver => receiver.Name, receiver => receiver.Position.Describe(2));
        Assert.Equal(16, receivers.Count);
        Assert.Equal(
            ["[0, 10]", "[10, 20]", "[90, 100]", "[300, 0]", "[0, 300]"],
            new[] { "l-01", "l-02", "l-10", "g-2", "g-4" }.Select(name => receivers[name])
        );
    }

    [Theory]
    [InlineData("", 0.0025)]
    [InlineData("time.step = 0.0004", 0.002)]
    public void The_default_interval_resolves_the_wavelet_and_reaches_the_end(string change, double interval)
    {
        var time = Recording.Load(Samples.Tank + "output = null\n" + change).Solver.Time;
        Assert.Equal(interval, time.Interval);
        Assert.Equal(0.4, time.End, 1e-12);
    }
}
