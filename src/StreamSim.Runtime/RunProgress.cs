namespace StreamSim.Runtime;

/// <param name="Step">The steps that every partition has completed.</param>
/// <param name="Energy">In joules, as last measured.</param>
public readonly record struct RunProgress(long Step, double Energy);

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
public sealed class BlowUpException(string message) : SimulationException(message);
