namespace StreamSim.Runtime.Campaigns;

/// <summary>A process that can run batches: this one, or a node of a cluster.</summary>
/// <param name="Bytes">The memory that it has for them.</param>
public sealed record Site(string Name, int Threads, double Bytes, int VectorBits);

internal sealed record RunBatch(Batch Batch, Site Site, int[] Threads);

/// <summary>
/// Hands batches their cores, within the memory. Separate runs use cores better than the partitions of one do, so a batch
/// gets several only when the others would be idle.
/// </summary>
/// <param name="mostSetUp">The memory that this process has for the models of batches that other processes step.</param>
internal sealed class Schedule(IEnumerable<Batch> batches, double mostSetUp = double.MaxValue)
{
    /// <summary>About this much of a model's memory is not its fields.</summary>
    private const double SetUpShare = 0.35;

    private readonly LinkedList<Batch> waiting = new(batches);
    private readonly List<RunBatch> running = [];

    public bool IsIdle => running.Count == 0;

    public bool IsEmpty => waiting.Count == 0;

    /// <summary>The next batch and its place, if it can start now.</summary>
    /// <param name="sites">Those that there are now.</param>
    public RunBatch? Take(IReadOnlyList<Site> sites)
    {
        if (
            waiting.First?.Value is not { } batch
            || (!IsIdle && SetUpShare * (batch.Bytes + running.Sum(order => order.Batch.Bytes)) > mostSetUp)
        )
        {
            return null;
        }

        // One that fits nowhere goes to an idle site of the largest kind, where it runs or is refused.
        var (busy, largest) = (
            running.ToLookup(order => order.Site.Name),
            sites.Select(site => site.Bytes).DefaultIfEmpty().Max()
        );
        var free = sites
            .Select(site =>
                (
                    Site: site,
                    Threads: Enumerable.Range(0, site.Threads).Except(busy[site.Name].SelectMany(order => order.Threads)).ToList()
                )
            )
            .ToList();
        var (chosen, idle) = free.Where(place =>
                place.Threads.Count > 0
                && busy[place.Site.Name].Sum(order => order.Batch.Bytes) + Math.Min(batch.Bytes, largest) <= place.Site.Bytes
            )
            .OrderByDescending(place => place.Threads.Count)
            .FirstOrDefault();
        if (chosen is null)
        {
            return null;
        }

        // The batches that would not fill a last round go first instead, and share all cores.
        var all = free.Sum(place => place.Threads.Count);
        var sharing = IsIdle && waiting.Count % all > 0 ? waiting.Count % all : waiting.Count;
        var wanted = Math.Max(
            all / sharing,
            chosen.Threads / Math.Clamp(Math.Floor(chosen.Bytes / batch.Bytes), 1, chosen.Threads)
        );
        waiting.RemoveFirst();
        running.Add(new RunBatch(batch, chosen, [.. idle.Take((int)Math.Min(wanted, batch.UsefulCores))]));
        return running[^1];
    }

    /// <param name="again">Batches to run next.</param>
    public void Release(RunBatch order, IEnumerable<Batch> again)
    {
        running.Remove(order);
        again.Reverse().ToList().ForEach(next => waiting.AddFirst(next));
    }
}
