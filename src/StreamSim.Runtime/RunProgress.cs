using StreamSim.Numerics.Transient;
using StreamSim.Store.Live;

namespace StreamSim.Runtime;

/// <param name="Step">The steps that every partition has completed.</param>
/// <param name="Energies">Of each member in joules, at the steps that have been measured since the last report.</param>
public sealed record RunProgress(
    long Step,
    IReadOnlyList<(long Step, double[] Joules)> Energies,
    IReadOnlyList<PartitionLoad> Partitions
)
{
    /// <summary>Of those, how many in this attempt.</summary>
    public long StepsTaken { get; init; }
}

/// <summary>Follows a run. It is called on the run's own threads, so it must not block.</summary>
public interface IRunObserver
{
    void Advance(RunProgress progress);

    /// <summary>Something is wrong, but the run goes on.</summary>
    void Warn(string message);
}

/// <summary>The computation went wrong in a way that trying again would not mend.</summary>
public class SimulationException(string message) : Exception(message);

/// <summary>The field grows without bound.</summary>
public sealed class BlowUpException(string message, int? member = null) : SimulationException(message)
{
    /// <summary>Which of the solver's members it is, if that is known.</summary>
    public int? Member => member;

    /// <summary>From the processes that have the fields, if this one does not.</summary>
    public Diagnosis? Diagnosis { get; set; }
}

/// <summary>A node of the cluster cannot be reached, or a message to it was lost. The others can take its work over.</summary>
public sealed class NodeLostException(string message) : Exception(message);
