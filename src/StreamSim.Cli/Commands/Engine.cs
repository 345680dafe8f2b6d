using System.CommandLine;
using StreamSim.Cli.Terminal;
using StreamSim.Runtime;
using StreamSim.Runtime.Clustering.Submitting;
using StreamSim.Runtime.Telemetry;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

/// <summary>The actors and the telemetry of a command that computes. The actors start while its case is being set up.</summary>
internal sealed class Engine(ParseResult parsed)
{
    private readonly Task<SimulationHost> starting = Task.Run(async () =>
    {
        var host = new SimulationHost(parsed.ThreadCount());
        await host.WarmUpAsync();
        return host;
    });

    private readonly Task<ClusterClient>? joining = parsed.JoinCluster();

    /// <summary>Null for a local run, which starts no remoting.</summary>
    public ClusterClient? Cluster => joining?.Result;

    /// <summary>
    /// Waits for the cluster, if there is to be one. It comes before anything is stored, since it can be refused.
    /// </summary>
    public Task ReadyAsync() => joining ?? Task.CompletedTask;

    /// <summary>Does some work while its progress is shown and its telemetry exported.</summary>
    public async Task FollowAsync(Func<SimulationHost, (Task Work, Func<Progress> Describe)> begin)
    {
        var host = await starting;
        await using var exporters = Exporters.Start(host.Metrics, parsed.GetValue(Telemetry) is not null, Messages.Warning);
        var (work, describe) = begin(host);
        await ProgressDisplay.FollowAsync(work, describe);
        await (Cluster?.DisposeAsync() ?? ValueTask.CompletedTask);
        await work;
    }
}
