namespace StreamSim.Cases;

/// <summary>Bounds on inputs, far above real use. They turn a slip or a damaged file into a quick error.</summary>
internal static class Limits
{
    public const int CaseBytes = 16 << 20;
    public const int TableBytes = 256 << 20;
    public const int DataBytes = 2_000_000_000;
    public const int Nesting = 64;
    public const int Includes = 1000;

    /// <summary>Values in a case once its includes and substitutions are expanded.</summary>
    public const int CaseValues = 2_000_000;
    public const int Receivers = 1_000_000;
    public const int Members = 100_000;
    public const int Elements = 200_000_000;

    /// <summary>Rows or columns of a user's matrix.</summary>
    public const int Unknowns = 20_000_000;

    /// <summary>Faulty cells named in one go.</summary>
    public const int ListedCells = 10;
    public const double Steps = 1e11;

    public static long Memory => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
}
