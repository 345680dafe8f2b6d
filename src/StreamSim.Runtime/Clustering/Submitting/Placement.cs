using StreamSim.Runtime.Campaigns;

namespace StreamSim.Runtime.Clustering.Submitting;

/// <summary>A run's partitions on some nodes. Those of one node follow each other, so that its tiles lie together.</summary>
/// <param name="Shares">Of the work, for each partition.</param>
/// <param name="Owners">The node of each partition.</param>
internal sealed record Placement(IReadOnlyList<double> Shares, IReadOnlyList<Site> Owners)
{
    public IEnumerable<Site> Sites => Owners.Distinct();

    /// <summary>Gives each node work in proportion to its cores, or as much as its memory holds if that is less.</summary>
    /// <param name="setUpBytes">That every node needs, whatever its share.</param>
    /// <param name="fieldBytes">That are shared out.</param>
    public static Placement Of(IReadOnlyList<Site> sites, int partitions, double setUpBytes, double fieldBytes)
    {
        double Room(Site site) => (site.Bytes - setUpBytes) / fieldBytes;
        var chosen = sites
            .Where(site => Room(site) > 0)
            .OrderByDescending(site => (Math.Min(1, Room(site)), site.Threads))
            .Take(partitions)
            .OrderBy(site => Room(site) / site.Threads)
            .ToList();
        if (chosen.Sum(Room) < 1)
        {
            throw new SimulationException(
                $"the model needs {setUpBytes / 1e9:G3} GB on each node and {fieldBytes / 1e9:G3} GB more between them, "
                    + $"and the nodes that it can have offer {string.Join(", ", sites.Select(site => $"{site.Bytes / 1e9:G3}").Take(partitions))} GB"
            );
        }

        var (shares, work, cores) = (new Dictionary<Site, double>(), 1.0, chosen.Sum(site => site.Threads));
        foreach (var site in chosen)
        {
            shares[site] = Math.Min(Room(site), work * site.Threads / cores);
            (work, cores) = (work - shares[site], cores - site.Threads);
        }

        var counts = chosen.ToDictionary(site => site, _ => 1);
        for (var given = chosen.Count; given < partitions; given++)
        {
            counts[chosen.MinBy(site => (counts[site] + 0.5) / site.Threads)!]++;
        }

        List<Site> owners = [.. sites.Where(counts.ContainsKey).SelectMany(site => Enumerable.Repeat(site, counts[site]))];
        return new Placement(owners.ConvertAll(site => shares[site] / counts[site]), owners);
    }
}
