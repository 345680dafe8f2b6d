namespace StreamSim.Validation;

/// <summary>The cases in <c>configs</c>, so that what is checked is what users run.</summary>
public static class Examples
{
    /// <param name="name">Its path within that folder, without the ending.</param>
    public static string Text(string name)
    {
        using var reader = new StreamReader(
            typeof(Examples).Assembly.GetManifestResourceStream(Path.GetFileName(name) + ".conf")!
        );
        return reader.ReadToEnd();
    }
}
