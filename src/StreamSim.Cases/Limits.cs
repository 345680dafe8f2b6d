using StreamSim.Cases.Reading;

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

    /// <summary>Whether a direct solver has room, with an error on the mesh if it has not.</summary>
    /// <param name="purpose">What the memory is for.</param>
    public static bool FitsFactors(Section mesh, long unknowns, double bytes, string purpose)
    {
        if (bytes > 0.9 * Memory)
        {
            mesh.Error(
                "",
                (
                    double.IsFinite(bytes)
                        ? $"{unknowns:N0} unknowns would need about {bytes / 1e9:N1} GB of memory {purpose}"
                        : $"{unknowns:N0} unknowns are too many to factorise"
                ) + $", and this machine has {Memory / 1e9:N1} GB; use fewer elements or a lower degree"
            );
        }

        return bytes <= 0.9 * Memory;
    }
}
