using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http;

namespace StreamSim.Web.Api;

/// <summary>
/// Server-sent events that tell a page when to look again. The next look is taken only once the last event is written, so
/// nothing queues for a slow browser.
/// </summary>
internal static class Pushes
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(400);

    /// <param name="stamp">Changes whenever the page should.</param>
    public static IResult OnChange(Func<long> stamp, CancellationToken closed) =>
        TypedResults.ServerSentEvents(ChangesAsync(stamp, closed));

    private static async IAsyncEnumerable<string> ChangesAsync(
        Func<long> stamp,
        [EnumeratorCancellation] CancellationToken closed
    )
    {
        var (quiet, sent) = (Stopwatch.StartNew(), (long?)null);
        for (; !closed.IsCancellationRequested; await Task.WhenAny(Task.Delay(Period, closed)))
        {
            // An event now and then finds out a browser that has gone without a word.
            if (stamp() is var now && (now != sent || quiet.Elapsed.TotalSeconds > 30))
            {
                yield return $"{sent = now}";
                quiet.Restart();
            }
        }
    }
}
