using System.Diagnostics;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using StreamSim.Tests.Support;

namespace StreamSim.Tests.Clustering;

/// <summary>
/// Members whose certificates reach the root through intermediates. Each process has a home folder of its own, as it would on
/// a machine of its own, so it can learn of another's intermediates only from the handshake.
/// </summary>
public sealed class CertificateChainTests : IDisposable
{
    private readonly Sandbox box = new();
    private readonly DateTimeOffset now = DateTimeOffset.UtcNow;
    private readonly X509Certificate2 root;

    public CertificateChainTests()
    {
        root = Issue("root", issuer: null, isAuthority: true);
        box.Write("case.conf", Samples.Tank);
    }

    public void Dispose()
    {
        root.Dispose();
        box.Dispose();
    }

    [Fact]
    public void Members_with_different_intermediates_work_together()
    {
        var east = Issue("east", root, isAuthority: true);
        var west = Issue("west", root, isAuthority: true);
        var campus = Issue("campus", west, isAuthority: true);
        WriteFolder("node", Issue("node", east), east);
        WriteFolder("submitter", Issue("submitter", campus), campus, west, root);

        var finished = Sandbox.Finish(Submit("submitter", StartNode("node")));
        Assert.True(finished.Code == 0, finished.Errors);
        Assert.Equal("completed", finished.Json.GetProperty("status").GetString());
    }

    [Fact]
    [Trait("Duration", "Long")]
    public void A_shared_intermediate_serves_members_that_cannot_write_to_their_homes()
    {
        var shared = Issue("shared", root, isAuthority: true);
        foreach (var name in new[] { "node", "submitter" })
        {
            WriteFolder(name, Issue(name, shared), shared);
            box.Write($"{name}/.dotnet", "a file, where the certificate store would need a folder");
        }

        var finished = Sandbox.Finish(Submit("submitter", StartNode("node")));
        Assert.True(finished.Code == 0, finished.Errors);
    }

    /// <summary>The stranger trusts both roots, so it is the node that refuses.</summary>
    [Fact]
    [Trait("Duration", "Long")]
    public void A_whole_chain_from_another_root_is_turned_away()
    {
        var own = Issue("own", root, isAuthority: true);
        var otherRoot = Issue("other root", issuer: null, isAuthority: true);
        var other = Issue("other", otherRoot, isAuthority: true);
        WriteFolder("node", Issue("node", own), own, other, otherRoot);
        WriteFolder("stranger", Issue("stranger", other), other, otherRoot);
        box.Write("stranger/ca.pem", Pem(root, otherRoot));

        var finished = Sandbox.Finish(Submit("stranger", StartNode("node")));
        Assert.Equal(2, finished.Code);
        Assert.Contains("turns this process away", finished.Errors);
    }

    [Fact]
    public void A_certificate_without_its_intermediate_is_refused_with_the_remedy()
    {
        WriteFolder("node", Issue("node", Issue("absent", root, isAuthority: true)));
        box.Environment["HOME"] = box.PathOf("node");
        box.Refuses("must follow the member's own in cert.pem", "node", "--listen", "127.0.0.1:0", "--tls", "node");
    }

    private static string Pem(params X509Certificate2[] certificates) =>
        string.Concat(certificates.Select(certificate => certificate.ExportCertificatePem() + "\n"));

    /// <param name="issuer">Null for a certificate that signs itself.</param>
    private X509Certificate2 Issue(string name, X509Certificate2? issuer, bool isAuthority = false)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, critical: true));
        if (issuer is null)
        {
            return request.CreateSelfSigned(now.AddDays(-1), now.AddDays(1));
        }

        using var issued = request.Create(issuer, now.AddDays(-1), now.AddDays(1), RandomNumberGenerator.GetBytes(8));
        return issued.CopyWithPrivateKey(key);
    }

    /// <param name="chain">The contents of cert.pem, with the member's own certificate first.</param>
    private void WriteFolder(string name, params X509Certificate2[] chain)
    {
        using var key = chain[0].GetECDsaPrivateKey()!;
        box.Write($"{name}/ca.pem", Pem(root));
        box.Write($"{name}/cert.pem", Pem(chain));
        box.Write($"{name}/key.pem", key.ExportPkcs8PrivateKeyPem());
    }

    private Process Start(string name, params string[] arguments)
    {
        box.Environment["HOME"] = box.PathOf(name);
        return box.Start([.. arguments, "--tls", name]);
    }

    /// <summary>Returns the node's address.</summary>
    private string StartNode(string name)
    {
        var node = Start(name, "node", "--listen", "127.0.0.1:0", "--threads", "1");
        return node.StandardOutput.ReadLine()?.Split(' ')[2]
            ?? throw new InvalidOperationException(node.StandardError.ReadToEnd());
    }

    private Process Submit(string name, string address) => Start(name, "run", "case.conf", "--json", "--cluster", address);
}
