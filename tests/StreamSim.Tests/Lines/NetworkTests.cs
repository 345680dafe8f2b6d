using StreamSim.Numerics.Transient;
using StreamSim.Tests.Support;
using StreamSim.Validation;

namespace StreamSim.Tests.Lines;

public sealed class NetworkTests
{
    private const string FromTable = "\nmesh.network { edges = null, nodes = null, file = edges.csv }\n";

    private static readonly string Silencer = Examples.Text("silencer");

    [Theory]
    [InlineData("mesh.network.nodes.stray.position = [5, 5]", "nodes.stray: no edge reaches this node")]
    [InlineData(
        "mesh.network.edges.island { from = p, to = q, length = 1, section = 1 }",
        "island: its node \"p\" is not connected to \"inlet\"; 2 nodes"
    )]
    [InlineData("mesh.network.edges.branch.length = 0", "branch: its length must be above zero")]
    [InlineData("mesh.network.nodes.cap.position = [1, 0]", "branch: its length must be above zero")]
    [InlineData("mesh.network.edges.branch.to = lid", "branch: needs a length, or a position")]
    [InlineData("mesh.network.edges.branch.diameter = -1", "its diameter must be above zero")]
    [InlineData("mesh.network.edges.branch.section = 1", "either a section or a diameter")]
    [InlineData("mesh.network.edges.branch.material = water", "there is no material \"water\"")]
    [InlineData("materials.water { type = acoustic, density = 1000, vp = 1500 }", "needs a material, since the case has several")]
    [InlineData("materials.air.region.xmin = 0", "each edge names its material")]
    [InlineData("mesh.network.edges = null, mesh.network.nodes = null", "a network needs edges")]
    [InlineData("boundaries.cup = closed", "no end called \"cup\"; did you mean \"cap\"")]
    [InlineData("boundaries.tee = closed", "no end called \"tee\"")]
    [InlineData("boundaries.cap = shut", "\"shut\" is not known")]
    [InlineData("boundaries.outlet = pml", "takes no pml")]
    [InlineData("receivers.after.edge = downsteam", "no edge \"downsteam\"; did you mean \"downstream\"")]
    [InlineData("receivers.after.distance = 1.5", "from 0 to the edge's length, 1 m")]
    [InlineData("receivers.more.node = nowhere", "no node \"nowhere\"")]
    [InlineData("receivers.more.position = [1, 0]", "needs a node, or else an edge")]
    [InlineData("sources.speaker.width = 0.1", "zero on a network")]
    [InlineData("mesh.network.nodes.tee.inertia = -1", "must not be negative")]
    [InlineData(
        "mesh.network.nodes.tee { edges = [upstream, branch], stiffness = [1, 0, 0, 1] }",
        "must name each edge at this node once"
    )]
    [InlineData(
        "mesh.network.nodes.tee { edges = [upstream, branch, downstream], stiffness = [1, 2, 0, 2, 1, 0, 0, 0, 1] }",
        "no negative eigenvalue"
    )]
    [InlineData("method = finite-differences", "takes no network")]
    [InlineData("time { scheme = leapfrog, step = 0.001 }", "is unstable")]
    public void What_is_wrong_is_named(string change, string message) =>
        Assert.Contains(message, Samples.Errors($"{Silencer}\n{change}"));

    [Theory]
    [InlineData(
        "name,from,to,length,diameter\nupstream,inlet,tee,1,0.05\ndownstream,tee,outlet,1,0.05\nbranch,tee,cap,0.25,0.04\n"
    )]
    [InlineData(
        "Edge;Start;End;Length (mm);Area (cm2);Medium\r\nbranch;cap;tee;250;12,566370614;air\r\ndownstream;tee;outlet;1000;19,634954085;\r\nupstream;inlet;tee;1000;19,634954085;air\r\n"
    )]
    public void A_table_gives_the_same_network_in_any_order_and_direction(string table) =>
        Assert.InRange(
            Outcome.Misfit(Recording.Of(Silencer)[""], Recording.Of(Silencer + FromTable, Samples.File("edges.csv", table))[""]),
            0,
            1e-8
        );

    [Theory]
    [InlineData("from,to,length,section\na,b,1,1\nb,c,0,1\n", "edges.csv:3: b-c: its length must be above zero")]
    [InlineData("from,to,length,section\na,b,1,1\na,b,2,1\n", "already an edge called \"a-b\"")]
    [InlineData("from,to,length,section\na,b,1,1\nb,,1,1\n", "needs a node at each end")]
    [InlineData("a,b,1,1\n", "needs a header")]
    public void A_wrong_row_is_named(string table, string message) =>
        Assert.Contains(message, Samples.Errors(Silencer + FromTable, Samples.File("edges.csv", table)));

    [Fact]
    public void Receivers_spread_along_an_edge_and_agree_at_a_junction()
    {
        var run = Recording.Of(
            Silencer
                + "\nreceivers { side { edge = branch, count = 3 }, tee.node = tee, flow { node = cap, record = velocity } }\nmesh.degree = 8"
        );
        Assert.Equal(run["tee"], run["side-1"], (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.InRange(run["flow"].Max(Math.Abs) * 1.2 * 343, 0, 0.01 * run["side-3"].Max(Math.Abs));
    }

    [Fact]
    public async Task Partitions_own_groups_of_edges_and_change_no_bit()
    {
        var table = Samples.File(
            "edges.csv",
            "from,to,length,diameter\n"
                + string.Concat(Enumerable.Range(1, 2000).Select(node => $"n{node / 3},n{node},0.1{node % 7},0.02\n"))
                + "n1999,n700,0.1,0.01\n"
        );
        var loaded = Recording.Load(
            """
            mesh.network { file = edges.csv, element-size = 0.2, nodes.n5 { edges = [n1-n5, n5-n15, n5-n16, n5-n17], stiffness = [1, -1, 0, 0, -1, 2, -1, 0, 0, -1, 2, -1, 0, 0, -1, 1] } }
            materials.air { type = acoustic, density = 1.2, vp = 343, qp = 50, reference-frequency = 400 }
            sources.s { type = monopole, node = n0, wavelet { type = ricker, frequency = 400 } }
            receivers { a.node = n700, b { node = n47, record = velocity } }
            time { end = 0.01, scheme = fourth-order }
            """,
            table
        );
        var (expected, partitions) = (new Recording(loaded.Solver).Traces, loaded.Solver.Split(4));
        Assert.All(partitions, partition => Assert.NotEmpty(partition.Neighbours));
        Assert.All(expected, trace => Assert.Contains(trace, value => value != 0));
        var pipeline = new Pipeline(loaded.Solver);
        await pipeline.RunAsync(partitions);
        Assert.Equal(4, partitions.Count);
        Assert.Equal(expected, pipeline.Traces);
    }
}
