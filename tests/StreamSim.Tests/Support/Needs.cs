namespace StreamSim.Tests.Support;

/// <summary>
/// Tests that use other people's programs are skipped where those are missing, except in CI, which installs them.
/// </summary>
public static class Needs
{
    public static string? Missing(string[] paths) =>
        Environment.GetEnvironmentVariable("CI") is null && Array.Find(paths, path => !Path.Exists(path)) is { } absent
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
