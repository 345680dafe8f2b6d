using System.Diagnostics;
using StreamSim.Runtime.Campaigns;

namespace StreamSim.Cli.Terminal;

/// <summary>
/// A campaign's progress as a line. It only notes what it is told, so that a blocked terminal cannot hold anything up.
/// </summary>
internal sealed class CampaignView : ICampaignObserver
{
    /// <summary>A full disk fails every member alike.</summary>
    private const int MostWarnings = 50;

    private readonly Stopwatch elapsed = Stopwatch.StartNew();
    private volatile CampaignProgress latest = new(0, 0, 0, 0, 0, 0);
    private int warnings;

    public void Advance(CampaignProgress progress) => latest = progress;

    public void Warn(string message)
    {
        if (Interlocked.Increment(ref warnings) is var count and <= MostWarnings)
        {
            Messages.Warning(count < MostWarnings ? message : "further warnings are not shown; each failed run keeps its cause");
        }
    }

    public Progress Describe()
    {
        var now = latest;
        var share = now.Work > 0 ? now.WorkDone / now.Work : 0;
        return new Progress(
            share,
            $"{now.Completed:N0} of {now.Members:N0} done, {now.Running:N0} running"
                + (now.Failed > 0 ? $", {now.Failed:N0} failed" : "")
                + (share > 0 ? $", {Format.Duration(elapsed.Elapsed.TotalSeconds * (1 - share) / share)} left" : ""),
            "",
            []
        );
    }
}
