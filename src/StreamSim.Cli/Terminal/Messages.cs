using System.Diagnostics.CodeAnalysis;
using Spectre.Console;
using StreamSim.Cases;

namespace StreamSim.Cli.Terminal;

/// <summary>What goes to standard error.</summary>
internal static class Messages
{
    /// <summary>The console of a live view while there is one, which keeps itself below what is written through it.</summary>
    public static IAnsiConsole? Above { get; set; }

    public static void Line(string text) =>
        (Above is { } console ? console.WriteLine : (Action<string>)Console.Error.WriteLine)(text);

    public static void Error(string text) => Labelled("error", 31, text);

    public static void Warning(string text) => Labelled("warning", 33, text);

    public static void Note(string text) => Labelled("note", 36, text);

    public static void Report(Diagnostics diagnostics)
    {
        foreach (
            var item in diagnostics
                .Items.OrderBy(item => item.Severity)
                .ThenBy(item => item.Origin.File)
                .ThenBy(item => item.Origin.Line)
        )
        {
            Action<string> write = item.Severity switch
            {
                Severity.Error => Error,
                Severity.Warning => Warning,
                _ => Note,
            };
            write(item.ToString());
        }
    }

    /// <summary>Reports what there is to say of a case, and returns whether anything came of it.</summary>
    public static bool Report(Diagnostics diagnostics, [NotNullWhen(true)] object? result)
    {
        Report(diagnostics);
        if (result is null)
        {
            Line($"The case has {Format.Count(diagnostics.ErrorCount, "error")}; nothing was run.");
        }

        return result is not null;
    }

    private static void Labelled(string label, int colour, string text)
    {
        var isPlain =
            Console.IsErrorRedirected
            || Above is not null
            || Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 }
            || OperatingSystem.IsWindows();
        Line($"{(isPlain ? label : $"\e[1;{colour}m{label}\e[0m")}: {Format.Printable(text)}");
    }
}
