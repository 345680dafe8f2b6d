using System.CommandLine;
using StreamSim.Cases;
using StreamSim.Cli.Terminal;

namespace StreamSim.Cli.Commands;

/// <summary>An example is <c>NAME.conf</c>, whose first line describes it, and the other files that it names in quotes.</summary>
internal sealed class NewCommand : Command
{
    private const string Folder = "examples/";

    private readonly Argument<string?> example = new("EXAMPLE")
    {
        Description = "The example to write",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public NewCommand()
        : base("new", "List the examples, or write one into the current folder")
    {
        Add(example);
        SetAction(parsed => parsed.GetValue(example) is { } name ? Write(name) : List());
    }

    private static IEnumerable<string> Files =>
        typeof(NewCommand)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
            .Select(name => name[Folder.Length..])
            .Order();

    private static IEnumerable<string> Examples =>
        Files.Where(file => Path.GetExtension(file) == ".conf").Select(file => file[..^".conf".Length]);

    private static string Read(string file)
    {
        using var reader = new StreamReader(typeof(NewCommand).Assembly.GetManifestResourceStream(Folder + file)!);
        return reader.ReadToEnd();
    }

    private static IEnumerable<string> Needed(string file) =>
        Path.GetExtension(file) == ".conf" && Read(file) is var text
            ? Files.Where(other => text.Contains($"\"{other}\"", StringComparison.Ordinal)).SelectMany(Needed).Prepend(file)
            : [file];

    private static int List()
    {
        Format.Table(Examples.Select(name => new[] { name, Read($"{name}.conf").Split('\n')[0].TrimStart('#', ' ') }));
        Messages.Line("Write one with: streamsim new lamb");
        return ExitCodes.Done;
    }

    private static int Write(string asked)
    {
        var name = Examples.FirstOrDefault(name =>
            name.Equals(Path.ChangeExtension(asked, null), StringComparison.OrdinalIgnoreCase)
        ) ?? throw new UsageException($"there is no example {Spelling.Quote(asked)}; {Spelling.Suggest(asked, Examples)}");
        string[] files = [.. Needed($"{name}.conf")];

        // Examples share files, so only the case itself must be new.
        if (
            Array.Find(files, file =>
                Path.Exists(file) && (file == files[0] || !File.Exists(file) || File.ReadAllText(file) != Read(file))
            ) is
            { } existing
        )
        {
            throw new UsageException($"{existing} already exists here, and was left as it is");
        }

        Array.ForEach(files, file => File.WriteAllText(file, Read(file)));
        Console.WriteLine(
            $"Wrote {string.Join(", ", files)}.\nNext:\n  streamsim {(Read(files[0]).Contains("\nsweep") ? "sweep" : "run")} {files[0]}"
        );
        return ExitCodes.Done;
    }
}
