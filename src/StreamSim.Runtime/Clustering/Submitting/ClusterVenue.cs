using Akka.Actor;
using StreamSim.Numerics.Kernels;
using StreamSim.Runtime.Campaigns;

namespace StreamSim.Runtime.Clustering.Submitting;

/// <summary>The one node that a batch was given is lost. Its campaign finds it another.</summary>
public sealed class SiteLostException(string message) : SimulationException(message);

/// <summary>
/// Steps a run's partitions on the nodes that there are at each attempt. Its actor and its stream stay here, with the store.
/// </summary>
/// <param name="partitions">Null for one per core.</param>
public sealed class ClusterVenue(SimulationHost host, ClusterClient client, int? partitions) : IVenue
{
    private Placement? last;

    public SimulationHost Host => host;

    public int FusedBits { get; init; } = VectorWidth.Widest;

    public bool IsFused { get; init; }

    /// <summary>The one node to use, and which of its threads; null for all of every node.</summary>
    public (string Node, IReadOnlyList<int> Threads)? Only { get; init; }

    public Usage UsageOf(IReadOnlyList<RunMember> members)
    {
        var sites = last?.Sites.ToList() ?? SitesAmong(client.Nodes);
        var count = last?.Owners.Count ?? CountOn(sites, members);
        var bits = sites.Select(site => site.VectorBits).Append(IsFused || members.Count > 1 ? FusedBits : int.MaxValue).Min();
        return new Usage(
            count,
            Math.Min(count, sites.Sum(site => site.Threads)),
            sites.Count > 0 ? bits : 0,
            [.. sites.Take(count).Select(site => site.Name)]
        );
    }

    public async Task<long> RunAsync(Attempt attempt, IReadOnlyList<RunMember> members, CancellationToken interrupt)
    {
        var sites = SitesAmong(Only is null ? await client.NodesAsync(1, interrupt) : client.Nodes);
        if (sites.Count == 0)
        {
            throw Only is { Node: var node }
                ? new SiteLostException($"{node} is gone")
                : new SimulationException("the cluster has no node left");
        }

        var (whole, setUp) = members[0].Problem.Bytes;
        var placement = last = Placement.Of(
            sites,
            CountOn(sites, members),
            members.Count * setUp,
            members.Count * (whole - setUp)
        );
        using var remote = new RemoteAttempt(client.Membership, attempt, members, placement.Sites.Select(site => site.Name));
        try
        {
            await remote
                .AssignAsync(name => Order(attempt, members, placement, placement.Sites.First(site => site.Name == name)))
                .WaitAsync(interrupt);
            return await host.RunAsync(
                attempt,
                attempt.Solver.Divide(placement.Shares),
                (index, outlet) => Props.Create<RemotePartition>(remote, index, placement.Owners[index].Name, outlet),
                remote.DrainAsync,
                interrupt
            );
        }
        catch (BlowUpException fault) when (members.Count == 1)
        {
            fault.Diagnosis = await remote.DiagnoseAsync();
            throw;
        }
        catch (NodeLostException fault)
        {
            client.Doubt(placement.Sites.Select(site => site.Name));
            throw Only is null ? fault : new SiteLostException(fault.Message);
        }
    }

    private List<Site> SitesAmong(IEnumerable<NodeInfo> nodes) =>
        [
            .. nodes
                .Select(node => node.Site)
                .Where(site => site.Name == (Only?.Node ?? site.Name))
                .Select(site => site with { Threads = Only?.Threads.Count ?? site.Threads }),
        ];

    private int CountOn(List<Site> sites, IReadOnlyList<RunMember> members) =>
        Math.Min(partitions ?? sites.Sum(site => site.Threads), members[0].Problem.Size.Tiles);

    private Assignment Order(Attempt attempt, IReadOnlyList<RunMember> members, Placement placement, Site site) =>
        new(
            client.Version,
            [
                .. members
                    .Select(member => member.Problem)
                    .Select(problem => new CaseOffer(
                        problem.Resolved.Text,
                        [
                            .. problem.Resolved.DataFiles.Select(input => new InputOffer(
                                input.StoredAs,
                                input.Contents.Sha256,
                                input.Bytes.Length
                            )),
                        ],
                        problem.Time
                    )),
            ],
            FusedBits,
            IsFused,
            placement.Shares,
            [.. placement.Owners.Select(owner => owner.Name)],
            Only?.Threads ?? [.. Enumerable.Range(0, site.Threads)],
            [.. attempt.Solver.Members.Select(member => member.StateLayout)],
            attempt.FirstStep
        );
}
