using System.Numerics;
using StreamSim.Cases;
using StreamSim.Cases.Harmonics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Transient;
using StreamSim.Validation;

namespace StreamSim.Tests.Properties;

/// <summary>The responses of a harmonic case, with every warning that its reading and its solving gave.</summary>
internal sealed class HarmonicRun
{
    private readonly HarmonicCase loaded;
    private readonly List<double[]> rows = [];

    public HarmonicRun(string text, params (string Name, byte[] Contents)[] files)
    {
        Text = $"study = harmonic\n{text}";
        var diagnostics = new Diagnostics();
        loaded = (HarmonicCase?)Recording.Load(Text, diagnostics, files)
            ?? throw new InvalidOperationException($"{string.Join('\n', diagnostics.Items)}\n{Text}");

        // Random materials are often unlike real ones, and the warning of that does not doubt the result.
        var doubts = diagnostics.Items.Where(item =>
            item.Severity == Severity.Warning && !item.Key.StartsWith("materials.", StringComparison.Ordinal)
        );
        Warnings = [.. doubts.Select(item => item.ToString())];
        var partitions = loaded.Solver.Split(1);
        foreach (var _ in loaded.Solved)
        {
            SerialLoop.Step(partitions);
            rows.Add(new double[loaded.Channels.Count]);
            Assert.True(partitions[0].Record(rows[^1]));
            if (partitions[0].TakeWarning() is { } warning)
            {
                Warnings.Add(warning);
            }
        }
    }

    public string Text { get; }

    public List<string> Warnings { get; }

    /// <summary>The values of some channels, receiver by receiver and then frequency by frequency.</summary>
    public Complex[] Values(params string[] channels) => [.. Points(channels).Select(point => point.Value)];

    /// <summary>The relative L2 misfit from an exact answer, which is given by position and component.</summary>
    public double Misfit(string[] channels, Func<Vec, int, Complex> exact) =>
        Sounding.Misfit(Points(channels).Select(point => exact(point.Position, point.Component)), Values(channels));

    public double Misfit(string channel, Func<Vec, Complex> exact) => Misfit([channel], (position, _) => exact(position));

    /// <summary>The result must be right, and no warning may doubt it.</summary>
    public void AssertRight(double misfit, double tolerance) =>
        Judge(misfit <= tolerance && Warnings.Count == 0, misfit, tolerance);

    /// <summary>The result must be right, with or without a warning.</summary>
    public void AssertWithin(double misfit, double tolerance) => Judge(misfit <= tolerance, misfit, tolerance);

    /// <summary>The result may be wrong only if a warning says so.</summary>
    public void AssertRightOrWarned(double misfit, double tolerance) =>
        Judge(misfit <= tolerance || Warnings.Count > 0, misfit, tolerance);

    private void Judge(bool passes, double misfit, double tolerance)
    {
        Assert.True(passes, $"misfit {misfit:G3} against a tolerance of {tolerance:G3}\n{string.Join('\n', Warnings)}\n{Text}");
    }

    private IEnumerable<(Vec Position, int Component, Complex Value)> Points(string[] channels) =>
        from column in loaded.Channels.Index()
        where channels.Any(name => column.Item.Name == $"{name}.re")
        from row in rows
        select (column.Item.Receiver.Position, column.Item.Component, new Complex(row[column.Index], row[column.Index + 1]));
}
