using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Akka.Remote.Transport.DotNetty;

namespace StreamSim.Runtime.Clustering.Transport;

/// <summary>
/// Each side must show a certificate that leads to an authority in ca.pem, directly or through intermediate certificates.
/// The system's authorities count for nothing.
/// </summary>
internal static class MutualTls
{
    /// <param name="folder">Holds ca.pem, key.pem and cert.pem. In cert.pem, intermediates follow the member's own.</param>
    public static DotNettySslSetup Setup(string folder)
    {
        try
        {
            var certificatePath = Path.Combine(folder, "cert.pem");
            var authorities = ReadAll(Path.Combine(folder, "ca.pem"));
            X509Certificate2[] intermediates = [.. ReadAll(certificatePath).Skip(1)];

            // Windows cannot use a key that has only been in memory.
            using var read = X509Certificate2.CreateFromPemFile(certificatePath, Path.Combine(folder, "key.pem"));
            var own = X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), null);
            if (!IsSigned(own, intermediates, authorities))
            {
                throw new ClusterException(
                    $"cert.pem in {folder} has expired, or was not signed by the ca.pem there; ca.pem must hold the root "
                        + "authority, and any intermediate certificates must follow the member's own in cert.pem"
                );
            }

            OfferInHandshakes(intermediates);
            return new DotNettySslSetup(
                own,
                suppressValidation: false,
                requireMutualAuthentication: true,
                validateCertificateHostname: false,
                // The extra store of the chain holds the intermediates that the peer has sent.
                (peer, chain, _, _, _) =>
                    peer is not null && IsSigned(peer, [.. intermediates, .. chain?.ChainPolicy.ExtraStore ?? []], authorities)
            );
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new ClusterException($"--tls needs a folder with ca.pem, cert.pem and key.pem: {fault.Message}");
        }
    }

    private static X509Certificate2Collection ReadAll(string path)
    {
        var certificates = new X509Certificate2Collection();
        certificates.ImportFromPemFile(path);
        return certificates;
    }

    /// <summary>An intermediate is only a link in the chain: it is never trusted by itself.</summary>
    private static bool IsSigned(
        X509Certificate2 certificate,
        X509Certificate2[] intermediates,
        X509Certificate2Collection authorities
    )
    {
        using var chain = new X509Chain
        {
            ChainPolicy =
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            },
        };
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(intermediates);
        return chain.Build(certificate);
    }

    /// <summary>
    /// Akka hands SslStream a single certificate, and SslStream sends with it only the intermediates that it finds in the user's
    /// store of intermediate authorities. A place in that store confers no trust.
    /// </summary>
    private static void OfferInHandshakes(X509Certificate2[] intermediates)
    {
        // A file with the full chain ends with the root, which a peer must have already.
        X509Certificate2[] links = [.. intermediates.Where(link => link.Subject != link.Issuer)];
        if (links.Length == 0)
        {
            return;
        }

        try
        {
            using var store = new X509Store(StoreName.CertificateAuthority, StoreLocation.CurrentUser, OpenFlags.ReadWrite);
            store.AddRange(new X509Certificate2Collection(links));
        }
        catch (Exception fault)
            when (fault is CryptographicException or IOException or UnauthorizedAccessException or InvalidOperationException)
        {
            // The home folder cannot be written. Peers that hold the same intermediates still let this member in. Any other
            // peer turns it away, and the attempt to join then ends with an error.
        }
    }
}
