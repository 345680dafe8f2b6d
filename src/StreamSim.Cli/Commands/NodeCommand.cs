using System.CommandLine;
using StreamSim.Cli.Terminal;
using StreamSim.Runtime.Clustering.Nodes;
using static StreamSim.Cli.Commands.CommonOptions;

namespace StreamSim.Cli.Commands;

internal sealed class NodeCommand : Command
{
    private readonly Option<string?> join = new("--join")
    {
        Description = "Any node of the cluster to join [default: start a cluster]",
        HelpName = "HOST:PORT",
    };

    public NodeCommand()
        : base("node", "Be a member of a cluster, which computes for commands with --cluster")
    {
        Array.ForEach([join, Threads, .. ClusterOptions.OfMember], Add);
        SetAction(ExecuteAsync);
    }

    private async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var other = parsed.GetValue(join) is { } text ? ClusterOptions.EndPoint(join.Name, text) : null;
        var node = new ClusterNode(
            parsed.MemberSettings(other, other is null ? ClusterOptions.DefaultPort : 0),
            parsed.ThreadCount(),
            line => Messages.Line($"{DateTime.Now:HH:mm:ss}  {Format.Printable(line)}")
        );
        using var interruption = new Interruption();
        try
        {
            await node.RunAsync(
                other,
                address => Console.WriteLine($"Listening on {address} with {Format.Count(parsed.ThreadCount(), "thread")}."),
                interruption.Token
            );
        }
        catch (OperationCanceledException)
        {
            // A node runs until it is told to stop.
        }

        return interruption.ExitCode;
    }
}
