using StreamSim.Numerics.TimeStepping;
using StreamSim.Validation.Exact;

namespace StreamSim.Validation;

/// <summary>Compares the exported traces of the full LOH.1 case with the wavenumber integral, or prints that reference.</summary>
internal static class Loh1Command
{
    public const string Flag = "--loh1";

    /// <summary>The largest misfit at which a station passes.</summary>
    private const double Tolerance = 0.01;

    /// <summary>The samples of the case file.</summary>
    private static readonly TimeGrid CaseTime = new(Interval: 0.008, StepsPerSample: 1, Samples: 1126);

    private static readonly string Header = string.Join(
        ',',
        Loh1.Stations.SelectMany(station => "xyz".Select(axis => $"{station.Name}.v{axis}")).Prepend("time")
    );

    /// <summary>Returns the exit code: 0 if every station passes, 1 if one does not, and 2 for an unusable file.</summary>
    /// <param name="arguments">Those after the flag: the name of a CSV file, or none to print the reference.</param>
    public static int Run(string[] arguments, TextWriter output, TextWriter errors)
    {
        if (arguments.Length == 0)
        {
            WriteReference(output);
            return 0;
        }

        try
        {
            return Compare(ReadColumns(arguments[0]), output) ? 0 : 1;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or FormatException)
        {
            errors.WriteLine($"error: {arguments[0]}: {fault.Message}");
            return 2;
        }
    }

    private static void WriteReference(TextWriter output)
    {
        var samples = (int)CaseTime.Samples;
        var columns = Loh1.Velocities(CaseTime, Loh1.PulseWidth).SelectMany(station => station.Chunk(samples)).ToList();
        output.WriteLine(Header);
        for (var sample = 0; sample < samples; sample++)
        {
            var values = columns.Select(column => $"{column[sample]:G7}");
            output.WriteLine($"{sample * CaseTime.Interval:G9},{string.Join(',', values)}");
        }
    }

    private static double[][] ReadColumns(string path)
    {
        var lines = File.ReadAllLines(path);
        if (lines.Length < 3 || lines[0] != Header)
        {
            throw new FormatException("expected the CSV export of a run of scec-loh1.conf, with all ten stations");
        }

        var width = Header.Split(',').Length;
        var rows = lines.Skip(1).Select(line => Array.ConvertAll(line.Split(','), double.Parse)).ToList();
        if (rows.Exists(row => row.Length != width) || rows[0][0] != 0 || rows[1][0] <= 0)
        {
            throw new FormatException($"expected rows of {width} numbers, with times that rise from zero");
        }

        return [.. Enumerable.Range(0, width).Select(column => rows.Select(row => row[column]).ToArray())];
    }

    private static bool Compare(double[][] columns, TextWriter output)
    {
        var times = columns[0];
        var reference = Loh1.Velocities(new TimeGrid(Interval: times[1], StepsPerSample: 1, times.Length), Loh1.PulseWidth);
        var allPass = true;
        output.WriteLine($"| Station | Distance | Expected | Computed | Error over {times[^1]:G4} s |\n|---|---|---|---|---|");
        foreach (var (index, (name, place)) in Loh1.Stations.Index())
        {
            double[] computed = [.. columns.Skip(1 + 3 * index).Take(3).SelectMany(column => column)];
            var outcome = Outcome.Traces(reference[index], computed, Tolerance);
            allPass &= outcome.Passes;
            var error = outcome.Passes ? outcome.Error : $"{outcome.Error} **fails**";
            output.WriteLine($"| {name} | {place.Length / 1000:G3} km | {outcome.Expected} | {outcome.Computed} | {error} |");
        }

        return allPass;
    }
}
