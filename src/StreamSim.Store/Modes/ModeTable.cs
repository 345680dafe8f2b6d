using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Modes;

/// <summary>A natural mode, or a point of a dispersion curve.</summary>
/// <param name="Shape">The row's number, from 1, which is also that of its shape.</param>
/// <param name="Mode">From 1; for a curve, its branch.</param>
public sealed record ModeRow(
    int Shape,
    int Mode,
    double Frequency,
    double Decay,
    double Residual,
    double? PhaseSpeed,
    double? GroupSpeed
);

/// <summary>The modes that a run has stored, in memory.</summary>
public sealed record ModeTable(StoredRun Run, IReadOnlyList<ModeRow> Rows)
{
    /// <summary>What a campaign's modes can be drawn by, and their units.</summary>
    public static IReadOnlyList<(string Name, string Unit, Func<ModeRow, double> Of)> Measures { get; } =
    [("frequency", "Hz", row => row.Frequency), ("decay", "1/s", row => row.Decay)];

    public bool HasCurves => Run.Acquisition.Channels.Any(channel => channel.Channel == "phase_speed");

    public static async Task<ModeTable> ReadAsync(StoredRun run)
    {
        if (!run.Summary.HasModes())
        {
            throw new StoreRequestException($"run {run.Summary.Id} has no modes; they come from study = modes");
        }

        var columns = run
            .Acquisition.Channels.Select(channel => channel.Channel)
            .Zip(await TraceReader.Of(run).ReadWholeAsync())
            .ToDictionary();
        ModeRow Row(double shape, int row) =>
            new(
                (int)shape,
                (int)columns["mode"][row],
                columns["frequency"][row],
                columns["decay"][row],
                columns["residual"][row],
                columns.GetValueOrDefault("phase_speed")?[row],
                columns.GetValueOrDefault("group_speed")?[row]
            );
        return new ModeTable(run, [.. columns["shape"].Select(Row)]);
    }

    /// <summary>Those of some runs that hold modes, by run.</summary>
    public static async Task<Dictionary<string, ModeTable>> ReadAllAsync(IEnumerable<RunSummary> runs)
    {
        var tables = new Dictionary<string, ModeTable>();
        foreach (var run in runs.Where(run => run.HasModes()))
        {
            tables[run.Id] = await ReadAsync(new StoredRun(run.Path!));
        }

        return tables;
    }

    /// <summary>The modes that any of some tables has, in rising order.</summary>
    public static List<int> ModesOf(IEnumerable<ModeTable> tables) =>
        [.. tables.SelectMany(table => table.Rows).Select(row => row.Mode).Distinct().Order()];

    /// <summary>Only some modes; all if none is named.</summary>
    public ModeTable Of(IReadOnlyList<int> modes) =>
        Rows.Count == 0 ? throw new StoreRequestException($"run {Run.Summary.Id} has stored no modes yet")
        : modes.Except(Rows.Select(row => row.Mode)).ToList() is [var absent, ..]
            ? throw new StoreRequestException(
                $"there is no mode {absent}; run {Run.Summary.Id} has {Rows[0].Mode} to {Rows[^1].Mode}"
            )
        : this with { Rows = [.. Rows.Where(row => modes.Count == 0 || modes.Contains(row.Mode))] };
}
