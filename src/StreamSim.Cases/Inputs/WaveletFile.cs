using StreamSim.Cases.Reading;

namespace StreamSim.Cases.Inputs;

/// <summary>The samples of a wavelet, from a WAV file, a table of times and values, or a list of values alone.</summary>
internal sealed class WaveletFile
{
    private const string ValueNames = "value amplitude s signal wavelet pressure force";

    private static readonly Column Time = new("time t seconds", Measure.Time) { Increases = true };
    private static readonly Column Value = new(ValueNames, Measure.Ratio);

    /// <summary>With no other column to mistake it for, the values may go by more names.</summary>
    private static readonly Column LoneValue = new(
        $"{ValueNames} values amp data p u y voltage displacement velocity acceleration",
        Measure.Ratio
    )
    {
        IsEnough = true,
    };

    private readonly Section section;
    private readonly double? channel;
    private readonly double? interval;

    /// <param name="section">The wavelet's keys.</param>
    public WaveletFile(Section section)
    {
        this.section = section;
        channel = section.OptionalNumber("channel", Measure.Ratio, Bound.Whole(1, 1000));
        interval = section.OptionalNumber("interval", Measure.Time, Bound.Between(1e-15, 1e11));
    }

    public (double[] Times, double[] Values) Read(TableFile file)
    {
        if (WavFile.IsWav(file.Input))
        {
            return ReadSound(file);
        }

        if (channel is not null)
        {
            section.Report(Severity.Note, "channel", "left aside, since only a WAV file has channels");
        }

        var rows = RowsOfNumbers(file.Input);
        if (rows is [{ Length: > 2 } row] && !IsOneColumn(rows))
        {
            var column = new FileContents(System.Text.Encoding.UTF8.GetBytes(string.Join('\n', row)));
            return ReadValues(file with { Input = file.Input with { Contents = column } }, "row");
        }

        if (IsOneColumn(rows))
        {
            return ReadValues(file, "column");
        }

        Table table;
        try
        {
            table = new Table(file, section.Diagnostics, Time, Value);
        }
        catch (InputException) when (interval is not null && NamesValues(file))
        {
            return ReadValues(file, "column");
        }

        var times = table.Increasing(Time);
        AdviseOnInterval(times);
        return (times, table.Values(Value));
    }

    /// <summary>Whether a header shows which column holds the values, as it does beside a column of sample numbers.</summary>
    private static bool NamesValues(TableFile file)
    {
        var scratch = new Diagnostics();
        return scratch.Attempt(() => new Table(file with { Units = [] }, scratch, LoneValue))?.HasHeader == true;
    }

    /// <summary>The first empty line under the header or among the values, unless every value has one above it.</summary>
    private static int? FindGap(InputFile file, Table table)
    {
        var lines = file.ReadText().Split('\n');
        bool IsEmpty(int line) => line >= 1 && line <= lines.Length && lines[line - 1].Trim(' ', '\t', '"', ',', ';').Length == 0;
        var gaps = table.Rows.Skip(table.HasHeader ? 0 : 1).Select(row => row.Line - 1).Where(IsEmpty).ToList();
        return gaps.Count > 0 && gaps.Count < table.Rows.Count - 1 ? gaps[0] : null;
    }

    /// <summary>The lines that hold only numbers, each cut into them.</summary>
    private static List<string[]> RowsOfNumbers(InputFile file)
    {
        var rows = new List<string[]>();
        foreach (var line in file.ReadText().Split('\n'))
        {
            var text = line.Split('#', '%', '!')[0].Replace("\"", "");
            var cells = text.Split([' ', '\t', ';', '|'], StringSplitOptions.RemoveEmptyEntries);
            cells =
                cells.Length == 1
                    ? cells[0].Split(',', StringSplitOptions.RemoveEmptyEntries)
                    : Array.ConvertAll(cells, cell => cell.Trim(','));
            if (cells.Length > 0 && cells.All(Table.LooksNumeric))
            {
                rows.Add(cells);
            }
        }

        return rows;
    }

    /// <summary>"0,25" is one number with a decimal comma, unless the parts before the commas increase, as times do.</summary>
    private static bool IsOneColumn(List<string[]> rows)
    {
        if (rows.Count < 2)
        {
            return false;
        }

        if (rows.TrueForAll(row => row.Length == 1))
        {
            return true;
        }

        static bool MayBeOneNumber(string[] row) =>
            long.TryParse(row[0], out _) && (row.Length == 1 || (row.Length == 2 && !row[1].Contains('.') && row[1][0] != '-'));
        if (!rows.TrueForAll(MayBeOneNumber))
        {
            return false;
        }

        var wholeParts = rows.ConvertAll(row => long.Parse(row[0]));
        var rises = wholeParts.Zip(wholeParts.Skip(1)).Count(pair => pair.Second > pair.First);
        return 2 * rises < rows.Count;
    }

    /// <param name="layout">Whether the values stand in a row or a column, as the message words it.</param>
    private (double[] Times, double[] Values) ReadValues(TableFile file, string layout)
    {
        if (interval is not { } step)
        {
            throw new InputException(
                file.Origin,
                $"it has one {layout} of values and no times; give the time between samples as {section.Path}.interval, "
                    + "or add a column of times"
            );
        }

        var table = new Table(file, section.Diagnostics, LoneValue);
        var values = table.Values(LoneValue);
        if (FindGap(file.Input, table) is { } line)
        {
            const string Message = "this line has no value; if a sample is missing here, all that follow come too early";
            section.Diagnostics.Add(Severity.Warning, file.Origin with { Line = line }, "", Message);
        }

        return ([.. values.Select((_, index) => index * step)], values);
    }

    private (double[] Times, double[] Values) ReadSound(TableFile file)
    {
        var sound = new WavFile(file.Input);
        if (channel > sound.Channels || (channel is null && sound.Channels > 1))
        {
            throw new InputException(
                file.Origin,
                $"it has {Wording.Count(sound.Channels, "channel")} at {sound.Rate} Hz; choose one with the key \"channel\""
            );
        }

        var chosen = channel is > 0 ? (int)channel : 1;
        var values = sound.Samples(chosen);
        if (sound.Channels > 1)
        {
            section.Report(Severity.Note, "channel", $"only channel {chosen} of the file's {sound.Channels} is used");
        }

        if (sound.IsPiped)
        {
            var message = $"its header gives no length, so it is read to its end: {Wording.Count(values.Length, "sample")}";
            section.Report(Severity.Note, "file", message);
        }

        foreach (var unit in file.Units)
        {
            unit.Report(Severity.Note, "left aside, since a WAV file's full scale is 1; the key amplitude scales it");
        }

        double[] times = [.. values.Select((_, frame) => frame / sound.Rate)];
        AdviseOnInterval(times);
        return (times, values);
    }

    private void AdviseOnInterval(double[] times)
    {
        if (interval is > 0 && times.Length > 1)
        {
            var own = (times[^1] - times[0]) / (times.Length - 1);
            section.Report(
                Math.Abs(own / interval.Value - 1) > 1e-3 ? Severity.Warning : Severity.Note,
                "interval",
                $"left aside, since the file gives its own times, {Wording.Number(own)} s apart"
            );
        }
    }
}
