using StreamSim.Store.Runs;

namespace StreamSim.Web.Api;

internal sealed class NotFoundException(string message) : Exception(message);

internal static class Lookup
{
    /// <summary>A request can name a run only by its whole id, which is never a path.</summary>
    public static StoredRun Run(this RunStore store, string id) =>
        store.Has(id) ? store.Open(id) : throw new NotFoundException($"There is no run {id} in this store.");
}
