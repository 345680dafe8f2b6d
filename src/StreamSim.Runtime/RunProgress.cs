namespace StreamSim.Runtime;

/// <param name="Step">The steps that every partition has completed.</param>
/// <param name="Energy">In joules, as last measured.</param>
public readonly record struct RunProgress(long Step, double Energy);

/// <summary>The computation itself went wrong.</summary>
public sealed class SimulationException(string message) : Exception(message);
