using System.Text.Json.Serialization;

namespace StreamSim.Store.Live;

/// <summary>How a partition has spent its time since its process last started it.</summary>
/// <param name="WaitSeconds">For its neighbours, the store, or a core.</param>
/// <param name="FluxBytes">Sent to its neighbours.</param>
/// <param name="Backlog">Its blocks of samples that the store has not taken yet.</param>
/// <param name="Node">The member of a cluster that it is on, if it is on one.</param>
public sealed record PartitionLoad(double ComputeSeconds, double WaitSeconds, long FluxBytes, int Backlog, string? Node = null);

public sealed record EnergySample(double Time, double Joules);

/// <summary>The largest absolute value that any receiver has recorded of a quantity.</summary>
public sealed record QuantityPeak(string Quantity, string Unit, double Value);

/// <summary>
/// How a run is getting on, as its process last said. Nothing depends on it, so it is written without being synced.
/// </summary>
/// <param name="Time">Simulated.</param>
/// <param name="Rate">In element steps per second.</param>
/// <param name="SecondsLeft">Null until there is a rate.</param>
/// <param name="Energy">A few hundred measurements, over the whole run so far.</param>
/// <param name="CheckpointAge">The seconds of work that a kill would lose.</param>
/// <param name="Warning">The latest, if there has been any.</param>
public sealed record LiveStatus(
    DateTime Updated,
    long Step,
    long Steps,
    double Time,
    double Rate,
    double? SecondsLeft,
    IReadOnlyList<EnergySample> Energy,
    IReadOnlyList<QuantityPeak> Peaks,
    IReadOnlyList<PartitionLoad> Partitions,
    long StoredBytes,
    double CheckpointAge,
    string? Warning
)
{
    /// <summary>Whether its steps are frequencies, so that its time, rate and energy mean nothing.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasNoClock { get; init; }
}
