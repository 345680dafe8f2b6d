namespace StreamSim.Runtime.Campaigns;

/// <summary>
/// Hands batches their cores, within the memory. Separate runs use cores better than the partitions of one do, so a batch
/// gets several only when the others would be idle.
/// </summary>
internal sealed class Schedule(IEnumerable<Batch> batches, int threads, double mostBytes)
{
    private readonly LinkedList<Batch> waiting = new(batches);
    private readonly List<int> idle = [.. Enumerable.Range(0, threads)];
    private double bytesInUse;

    public bool IsIdle => idle.Count == threads;

    /// <summary>The next batch and its threads, if it can start now.</summary>
    public (Batch Batch, int[] Threads)? Take()
    {
        if (waiting.First?.Value is not { } batch)
        {
            return null;
        }

        // The batches that would not fill a last round go first instead, and share all cores.
        var sharing = IsIdle && waiting.Count % threads > 0 ? waiting.Count % threads : waiting.Count;
        var wanted = Math.Max(idle.Count / sharing, threads / Math.Clamp(Math.Floor(mostBytes / batch.Bytes), 1, threads));
        if (idle.Count == 0 || (!IsIdle && bytesInUse + batch.Bytes > mostBytes))
        {
            return null;
        }

        int[] given = [.. idle.Take((int)Math.Min(wanted, batch.UsefulCores))];
        idle.RemoveRange(0, given.Length);
        waiting.RemoveFirst();
        bytesInUse += batch.Bytes;
        return (batch, given);
    }

    /// <param name="again">Batches to run next.</param>
    public void Release(Batch batch, IEnumerable<int> given, IEnumerable<Batch> again)
    {
        idle.AddRange(given);
        bytesInUse -= batch.Bytes;
        again.Reverse().ToList().ForEach(next => waiting.AddFirst(next));
    }
}
