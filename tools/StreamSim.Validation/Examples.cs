using System.Text;

namespace StreamSim.Validation;

/// <summary>The cases in <c>configs</c>, so that what is checked is what users run.</summary>
public static class Examples
{
    /// <param name="name">Its path within that folder, without the ending.</param>
    public static string Text(string name) => Read(Path.GetFileName(name) + ".conf");

    /// <summary>A mesh that lies beside the papers' cases.</summary>
    public static (string Name, byte[] Contents) File(string name) => (name, Encoding.UTF8.GetBytes(Read(name)));

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Examples).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
