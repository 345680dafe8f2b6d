namespace StreamSim.Tests.Support;

/// <summary>
/// Tests that use other people's programs are skipped where those are missing, except in CI, which installs them.
/// </summary>
public static class Needs
{
    /// <summary>A file by its path, or a program on the PATH by its name; null if there is none.</summary>
    public static string? Find(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(Path.Exists);

    public static string? Missing(string[] paths) =>
        Environment.GetEnvironmentVariable("CI") is null && Array.Find(paths, path => Find(path) is null) is { } absent
            ? $"needs {absent}, which .ci/run installs"
            : null;
}

public sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(params string[] paths) => Skip = Needs.Missing(paths);
}

public sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(params string[] paths) => Skip = Needs.Missing(paths);
}
