using System.Numerics;
using StreamSim.Cases;
using StreamSim.Numerics.Transient;
using StreamSim.Validation;

namespace StreamSim.Tests.Properties;

/// <summary>Solves the text of a case of modes, and keeps its rows and all that the user would be told.</summary>
internal sealed class ModesRun
{
    private readonly string text;
    private readonly List<string> columns;
    private readonly List<double[]> rows = [];

    public ModesRun(string text, params (string Name, byte[] Contents)[] files)
    {
        this.text = text;
        var diagnostics = new Diagnostics();
        var prepared = Recording.Load($"{text}\nstudy = modes\nmodes.shapes = false\n", diagnostics, files);
        Assert.True(prepared is not null, $"{string.Join('\n', diagnostics.Items)}\n{text}");
        List<string> Said(Severity severity) =>
            [.. diagnostics.Items.Where(item => item.Severity == severity).Select(item => $"{item.Key}: {item.Message}")];
        Notes = Said(Severity.Note);

        // Random properties may be unlike any real material's, and a warning of that says nothing about the result.
        Warnings = Said(Severity.Warning).FindAll(warning => !warning.StartsWith("materials.", StringComparison.Ordinal));

        var solver = prepared.Solver;
        var partitions = solver.Split(1);
        columns = [.. solver.Channels.Select(channel => channel.Name)];
        for (var step = 0; step < solver.Time.Samples; step++)
        {
            SerialLoop.Step(partitions);
            if (partitions[0].TakeWarning() is { } warning)
            {
                Warnings.Add(warning);
            }

            var row = new double[columns.Count];
            if (partitions[0].Record(row))
            {
                rows.Add(row);
            }
        }

        IsComplete = rows.Count == solver.Time.Samples;
    }

    public List<string> Notes { get; }

    public List<string> Warnings { get; }

    /// <summary>Whether every row was found, so that the run would succeed.</summary>
    public bool IsComplete { get; }

    public double[] Hertz => this["frequency"];

    public double[] this[string column] => [.. rows.Select(row => row[columns.IndexOf(column)])];

    /// <summary>The frequency in Hz, with the decay over 2π as its imaginary part.</summary>
    private Complex[] Damped => [.. Hertz.Zip(this["decay"], (hertz, decay) => new Complex(hertz, decay / (2 * Math.PI)))];

    public void Require(bool condition, string fault) =>
        Assert.True(condition, $"{fault}\nwarnings: {string.Join(" | ", Warnings)}\n{text}");

    /// <summary>
    /// The modes are the expected ones, place by place, so none is missed, doubled or false; and nothing is warned of.
    /// </summary>
    public void AssertModes(IEnumerable<Complex> expected, double tolerance, int? zeros)
    {
        AssertClose([.. expected], tolerance, zeros);
        Require(Warnings.Count == 0, "a right result has a warning");
    }

    public void AssertModes(IEnumerable<double> expected, double tolerance, int? zeros) =>
        AssertModes(expected.Select(hertz => (Complex)hertz), tolerance, zeros);

    /// <summary>For a case that may be outside the method's range, where a wrong result must come with a warning.</summary>
    public void AssertModesOrWarning(IEnumerable<double> expected, double tolerance)
    {
        if (Warnings.Count == 0)
        {
            AssertClose([.. expected.Select(hertz => (Complex)hertz)], tolerance, null);
        }
    }

    private void AssertClose(List<Complex> expected, double tolerance, int? zeros)
    {
        Require(IsComplete && rows.Count <= expected.Count, $"{rows.Count} modes were found");

        // Lossy modes of nearly one frequency may come in either order, so each takes the nearest that is left.
        var left = Damped.ToList();
        var worst = 0.0;
        var hasLosses = expected.Exists(value => value.Imaginary != 0);
        var candidates = hasLosses ? expected.Take(rows.Count + 1).ToList() : expected;
        foreach (var found in left)
        {
            var match = hasLosses ? candidates.MinBy(value => (value - found).Magnitude) : candidates[0];
            worst = Math.Max(worst, (found / match - 1).Magnitude);
            candidates = [.. candidates.Where((_, index) => index != candidates.IndexOf(match))];
        }

        static string Listed(IEnumerable<Complex> values) =>
            string.Join(' ', values.Select(value => value.Imaginary == 0 ? $"{value.Real:G6}" : $"{value:G6}"));
        var skipped = hasLosses && candidates is [var spare] ? left.Max(found => found.Magnitude) / spare.Magnitude - 1 : 0;
        Require(
            worst <= tolerance && skipped <= 2 * tolerance,
            $"the error is {worst:G2}\nexpected {Listed(expected.Take(rows.Count))}\nfound    {Listed(left)}"
        );
        Require(zeros is null || zeros == this["zero_modes"][0], $"{this["zero_modes"][0]} modes at zero, not {zeros}");
    }
}
