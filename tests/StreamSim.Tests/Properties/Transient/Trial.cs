using StreamSim.Cases;
using StreamSim.Validation;

namespace StreamSim.Tests.Properties.Transient;

/// <summary>A random case as a user would write it, and the answer that it must give.</summary>
/// <param name="Tolerance">The largest relative misfit that passes.</param>
/// <param name="Misfit">Measures a run against the reference.</param>
internal sealed record Trial(string Text, double Tolerance, Func<Recording, double> Misfit)
{
    /// <summary>The files beside the case.</summary>
    public (string Name, byte[] Contents)[] Files { get; init; } = [];

    /// <summary>A trial whose channels, end to end, must match some traces.</summary>
    public static Trial Against(string text, double tolerance, Func<Recording, double[]> expected) =>
        new(text, tolerance, run => Outcome.Misfit(expected(run), run[""]));

    /// <summary>The same trial with more settings at the end of its case.</summary>
    public Trial With(string settings) => this with { Text = $"{Text}\n{settings}" };

    public (double Misfit, List<string> Warnings) Run()
    {
        var diagnostics = new Diagnostics();
        var loaded = Recording.Load(Text, diagnostics, Files)
            ?? throw new InvalidOperationException($"{string.Join('\n', diagnostics.Items)}\n{Text}");
        var warnings = diagnostics.Items.Where(item => item.Severity == Severity.Warning);
        return (Misfit(new Recording(loaded.Solver)), [.. warnings.Select(item => $"{item.Key}: {item.Message}")]);
    }
}
