namespace StreamSim.Tests.Crashes;

/// <summary>
/// Keeps the most that a store has committed. A change counts as committed once it is visible and the store goes on to anything
/// but a sync. That rule does not depend on which syncs the store makes, so one that is missing shows as a loss.
/// </summary>
internal sealed class Witness
{
    private readonly Workbench bench;
    private bool hasNews;

    public Witness(Workbench bench)
    {
        this.bench = bench;
        Settle();
        bench.Disk.Watcher += See;
    }

    public Dictionary<string, long> Committed { get; private set; } = [];

    /// <summary>Counts all that is visible now as committed.</summary>
    public void Settle()
    {
        var most = new Dictionary<string, long>(Committed);
        foreach (var (fact, count) in StoreFacts.Holdings(bench.Store))
        {
            most[fact] = Math.Max(count, most.GetValueOrDefault(fact));
        }

        (Committed, hasNews) = (most, false);
    }

    private void See(DiskOperation operation)
    {
        // The partitions fill the next checkpoint's draft on their own threads, in the middle of other commits.
        var isDrafting =
            operation.Path.EndsWith(".state.tmp", StringComparison.Ordinal) || Path.GetFileName(operation.Path) == "checkpoints";
        if (hasNews && !operation.IsSync && !isDrafting && !bench.Disk.HasFailed)
        {
            Settle();
        }

        hasNews |= operation.Kind == OperationKind.Rename && Path.GetExtension(operation.Target) is "" or ".json";
    }
}
