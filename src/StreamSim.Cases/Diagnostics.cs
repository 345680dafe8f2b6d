namespace StreamSim.Cases;

/// <summary>Where something was written. Line zero means the whole file, or a binary one.</summary>
public readonly record struct Origin(string File, int Line = 0)
{
    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}

public enum Severity
{
    Note,
    Warning,
    Error,
}

/// <param name="Key">The case key that it is about; empty if there is none.</param>
public sealed record Diagnostic(Severity Severity, Origin Origin, string Key, string Message)
{
    public override string ToString() => Key.Length > 0 ? $"{Origin}: {Key}: {Message}" : $"{Origin}: {Message}";
}

/// <summary>A fault in an input past which that input cannot be read.</summary>
public sealed class InputException(Origin origin, string message) : Exception(message)
{
    public Origin Origin => origin;
}

/// <summary>Everything there is to say about a case, gathered so that the user sees it all at once.</summary>
public sealed class Diagnostics
{
    /// <summary>A file with more errors than this is of the wrong kind, and the rest would only bury the first.</summary>
    private const int MostListed = 200;

    private readonly List<Diagnostic> items = [];

    public IReadOnlyList<Diagnostic> Items => items;

    public int ErrorCount { get; private set; }

    /// <summary>Where the readers put what they understood, if anyone asks for that.</summary>
    public Readback? Readback { get; init; }

    public void Add(Severity severity, Origin origin, string key, string message)
    {
        ErrorCount += severity == Severity.Error ? 1 : 0;
        var diagnostic = new Diagnostic(severity, origin, key, message);
        if (items.Count(item => item.Severity == severity) < MostListed && !items.Contains(diagnostic))
        {
            items.Add(diagnostic);
        }
    }

    public void Error(Origin origin, string key, string message) => Add(Severity.Error, origin, key, message);

    /// <summary>Runs a reader, and returns its result only if it reported no error.</summary>
    public T? Attempt<T>(Func<T?> read, string key = "")
        where T : class
    {
        var before = ErrorCount;
        try
        {
            return read() is { } result && ErrorCount == before ? result : null;
        }
        catch (Exception thrown) when (thrown.GetBaseException() is InputException fault)
        {
            Error(fault.Origin, key, fault.Message);
            return null;
        }
    }
}
