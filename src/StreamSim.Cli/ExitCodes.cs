namespace StreamSim.Cli;

internal static class ExitCodes
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int HungUp = 129;
    public const int Interrupted = 130;
    public const int Terminated = 143;
}

/// <summary>A command line that cannot be carried out as it stands.</summary>
internal sealed class UsageException(string message) : Exception(message);
