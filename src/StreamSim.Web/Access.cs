using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace StreamSim.Web;

/// <summary>Who may see the dashboard.</summary>
/// <param name="Hosts">
/// Names by which it may be asked for, besides loopback's, its address, and off loopback the machine's.
/// </param>
/// <param name="Token">That every request must have. Only loopback can do without.</param>
public sealed record Access(IPEndPoint EndPoint, IReadOnlyList<string> Hosts, string? Token)
{
    /// <summary>Answers a request that may not go on, and returns whether it did.</summary>
    internal async Task<bool> RefusesAsync(HttpContext context)
    {
        var (request, cookie) = (context.Request, $"streamsim-{context.Connection.LocalPort}");
        var (status, cause) =
            !IsOurs(request.Host.Host, context.Connection.LocalIpAddress)
                ? (StatusCodes.Status403Forbidden, "this server does not answer to that host name; --allow-host adds one")
            : !HttpMethods.IsGet(request.Method) ? (StatusCodes.Status405MethodNotAllowed, "the dashboard is read-only")
            : Token is null
            || Is(request.Cookies[cookie])
            || Is(request.Query["token"])
            || Is(request.Headers.Authorization.ToString().Split("Bearer ", 2) is ["", var sent] ? sent : null)
                ? (0, "")
            : (StatusCodes.Status401Unauthorized, "this needs the token: open the link that \"streamsim serve\" printed");
        if (status != 0)
        {
            await Results.Text(cause, statusCode: status).ExecuteAsync(context);
        }
        else if (request.Path == "/" && Token is not null && Is(request.Query["token"]))
        {
            // The page takes the token out of the address bar, and its own requests carry this instead.
            context.Response.Cookies.Append(cookie, Token, new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Strict });
        }

        return status != 0;
    }

    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private bool Is(string? token) => token is not null && CryptographicOperations.FixedTimeEquals(Digest(token), Digest(Token!));

    /// <summary>Another site can make a name of its own lead here, but the browser then sends that name.</summary>
    private bool IsOurs(string host, IPAddress? local) =>
        IPAddress.TryParse(host, out var address)
            ? IPAddress.IsLoopback(address) || address.MapToIPv6().Equals(local?.MapToIPv6()) || Hosts.Contains(host)
            : Hosts
                .Append("localhost")
                .Concat(IPAddress.IsLoopback(EndPoint.Address) ? [] : [Dns.GetHostName()])
                .Contains(host, StringComparer.OrdinalIgnoreCase);
}
