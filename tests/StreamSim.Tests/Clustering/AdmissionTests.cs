using System.Net;
using System.Runtime.Serialization;
using System.Text;
using System.Text.RegularExpressions;
using StreamSim.Cases;
using StreamSim.Runtime.Clustering;
using StreamSim.Runtime.Clustering.Transport;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Clustering;

public sealed partial class AdmissionTests : IDisposable
{
    private static readonly ClusterSettings Loopback = new(new IPEndPoint(IPAddress.Loopback, 0));

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    /// <summary>
    /// The certificates are made by the recipe in the docs. The stranger trusts the cluster, so it is the cluster that refuses.
    /// </summary>
    [FactNeeding("openssl")]
    [Trait("Duration", "Long")]
    public void Only_certificates_of_the_clusters_own_authority_are_let_in()
    {
        var recipe = Recipe().Match(File.ReadAllText(Path.Combine(Sandbox.Repository, "docs", "cluster.md"))).Groups[1].Value;
        Assert.Equal(
            0,
            Sandbox
                .Finish(
                    box.StartProgram(
                        "sh",
                        "-ec",
                        $"mkdir other; (cd other\n{recipe})\n{recipe}cat tls/ca.pem >> other/tls/ca.pem"
                    )
                )
                .Code
        );
        using var node = new Node(null, null, "--tls", box.PathOf("tls"));
        box.Write("case.conf", Samples.Tank);
        var stranger = box.Start("node", "--join", node.Address, "--tls", "other/tls");
        var plain = box.Start("run", "case.conf", "--cluster", node.Address);
        Assert.All([Sandbox.Finish(stranger), Sandbox.Finish(plain)], exit =>
            Assert.Equal((2, true), (exit.Code, exit.Errors.Contains("turns this process away", StringComparison.Ordinal)))
        );

        var id = box.Simulate(Samples.Tank, "--cluster", node.Address, "--tls", "tls");
        Assert.Equal(box.Csv(box.Simulate(Samples.Tank)), box.Csv(id));
        Assert.DoesNotMatch("Nodes: .*,", node.Log);
    }

    /// <summary>Each is refused before any socket is opened. The addresses are those set aside for documentation.</summary>
    [Theory]
    [InlineData("needs --tls FOLDER; or --insecure", "node", "--listen", "192.0.2.1:8471")]
    [InlineData("needs --tls FOLDER; or --insecure", "node", "--join", "192.0.2.1:8471")]
    [InlineData("needs --tls FOLDER; or --insecure", "run", "case.conf", "--cluster", "192.0.2.1:8471")]
    [InlineData("no address that others can reach", "node", "--listen", "0.0.0.0:8471", "--insecure")]
    [InlineData("needs a folder with ca.pem", "node", "--listen", "127.0.0.1:0", "--tls", "absent")]
    [InlineData("needs HOST:PORT", "node", "--listen", "8471")]
    [InlineData("--insecure needs --cluster", "run", "case.conf", "--insecure")]
    public void An_unsafe_or_wrong_setting_is_refused(string cause, params string[] arguments) => box.Refuses(cause, arguments);

    [Fact]
    public async Task Another_version_is_refused_by_name()
    {
        await using var old = await Joining.JoinAsync(Loopback with { Version = "0.0.1" }, threads: 1, [], default);
        box.Write("case.conf", Samples.Tank);
        box.Refuses("runs StreamSim 0.0.1, and this is", "run", "case.conf", "--cluster", old.Self.Name());
        box.Refuses("runs StreamSim 0.0.1, and this is", "node", "--join", old.Self.Name());
        Assert.False(Directory.Exists(box.PathOf("results")));
    }

    [Fact]
    public async Task A_port_that_a_node_has_is_refused()
    {
        await using var first = new Membership(Loopback, threads: 1);
        box.Refuses("is in use; --join", "node", "--listen", first.Self.Name());
    }

    [Fact]
    public async Task No_serializer_is_left_that_would_create_a_type_that_a_message_names()
    {
        await using var member = new Membership(Loopback, threads: 1);
        var (serialization, type) = (member.System.Serialization, typeof(Uri).AssemblyQualifiedName);

        // 0 gives only null, and 5 and 6 are Akka's for membership and for addressing.
        Assert.All(Enumerable.Range(0, 100).Except([0, 5, 6]).Append(8471), id =>
            Assert.Throws<SerializationException>(() => serialization.Deserialize(Encoding.UTF8.GetBytes("\"a:b\""), id, type))
        );
        Assert.IsType<Greet>(serialization.Deserialize([], 8471, "?"));
    }

    [Theory]
    [InlineData("mesh { box = null, file = \"#\" }", "not among the case's inputs")]
    [InlineData("include \"#\"", "not among the case's inputs")]
    [InlineData("name = ${PATH}", "is not defined")]
    public void A_case_that_is_sent_can_read_nothing_of_the_node(string line, string cause)
    {
        var diagnostics = new Diagnostics();
        box.Write("private", "name = secret");
        Assert.Null(
            CaseLoader.Read(
                new ResolvedCase(Samples.Tank + line.Replace("#", box.PathOf("private")), []),
                new SharedSetup(),
                diagnostics
            )
        );
        Assert.Contains(cause, string.Join('\n', diagnostics.Items));
    }

    [GeneratedRegex("```sh\n(mkdir tls\n.*?)```", RegexOptions.Singleline)]
    private static partial Regex Recipe();
}
