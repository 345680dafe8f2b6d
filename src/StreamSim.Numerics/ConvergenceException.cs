namespace StreamSim.Numerics;

/// <summary>An iteration has not converged. Another try would end alike.</summary>
public sealed class ConvergenceException(string message) : Exception(message);
