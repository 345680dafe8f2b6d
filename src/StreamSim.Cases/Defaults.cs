using StreamSim.Cases.Hocon;

namespace StreamSim.Cases;

/// <summary>The embedded <c>HOCON.conf</c>.</summary>
public static class Defaults
{
    internal const string FileName = "HOCON.conf";

    public static string Text { get; } = Load();

    private static ObjectNode Root =>
        field ??= (ObjectNode)HoconParser.Parse(Text, FileName, (_, origin, _) => new ObjectNode(origin, [])).Find("defaults")!;

    internal static ObjectNode Of(string key) => (ObjectNode)Root.Find(key)!;

    internal static double Number(string key) => double.Parse(((TextNode)Root.Find(key)!).Text);

    private static string Load()
    {
        using var reader = new StreamReader(typeof(Defaults).Assembly.GetManifestResourceStream(FileName)!);
        return reader.ReadToEnd();
    }
}
