using DuckDB.NET.Data;
using StreamSim.Store.Runs;
using StreamSim.Store.Traces;

namespace StreamSim.Store.Queries;

/// <summary>
/// Shows a store to a database in memory. Only what a query reads is loaded, and Parquet files stay where they are.
/// </summary>
internal sealed class StoreViews(RunStore store, DuckDBConnection database, QueryScope scope)
{
    private const string TraceColumns = "receiver VARCHAR, channel VARCHAR, time DOUBLE, value DOUBLE";

    private const string ResponseColumns = "receiver VARCHAR, channel VARCHAR, frequency DOUBLE, re DOUBLE, im DOUBLE";

    private static readonly string PeakColumns =
        $"receiver VARCHAR, channel VARCHAR, {string.Join(", ", TracePeak.Measures.Select(measure => $"{measure} DOUBLE"))}";

    private List<IndexEntry> All => field ??= store.Entries();

    public static string Literal(string text) => $"'{text.Replace("'", "''")}'";

    public async Task CreateAsync()
    {
        database.Execute("CREATE SCHEMA store");
        AddRuns();
        AddParameters();
        await AddPeaksAsync();
        database.Execute(
            $"CREATE VIEW traces AS {Parts("parts", TraceColumns, Traced().FindAll(entry => entry.Run.HasTraces()))}"
        );
        database.Execute(
            $"""
            CREATE VIEW responses AS
            SELECT run_id, receiver, split_part(channel, '@', 1) AS channel, nullif(regexp_extract(channel, '@(.*)', 1), '') AS source,
                frequency, re, im, sqrt(re * re + im * im) AS magnitude, degrees(atan2(im, re)) AS phase
            FROM ({Parts("response_parts", ResponseColumns, EntriesOf("responses").FindAll(entry => entry.Run.HasResponses()))})
            """
        );
        AddModes();
    }

    /// <summary>
    /// A path is a pattern to DuckDB. It also splits a pattern at each backslash, which outside Windows is part of a name, so
    /// there a wildcard stands for it. The join on the file's name drops any other file that this matches.
    /// </summary>
    private static string Escaped(string path)
    {
        var pattern = path.Replace("[", "[[]").Replace("*", "[*]").Replace("?", "[?]");
        return pattern == path || OperatingSystem.IsWindows() ? pattern : pattern.Replace('\\', '?');
    }

    private void AddParameters()
    {
        const string Columns = "run_id VARCHAR, name VARCHAR, value DOUBLE, text VARCHAR, set_by VARCHAR[]";
        var parameters = EntriesOf("parameters").SelectMany(entry => store.Memberships.ParametersOf(entry.Run)).ToList();
        Fill("main", "parameters", Columns, parameters, (row, item) =>
            row.AppendValue(item.Run)
                .AppendValue(item.Name)
                .AppendValue(item.Value.Number)
                .AppendValue(item.Value.Text)
                .AppendValue(item.SetBy)
        );
        var disputed = parameters.GroupBy(item => (item.Run, item.Name)).FirstOrDefault(same => same.Count() > 1);
        if (disputed is not null && !scope.Mentions("set_by"))
        {
            var values = disputed.Select(item => $"{item.Name} = {item.Value} in campaign {item.SetBy[0]}");
            store.Warn(
                $"run {disputed.Key.Run} has {string.Join(" and ", values)}, and \"parameters\" has a row for each; "
                    + "list_contains(set_by, 'ID') keeps one campaign's"
            );
        }
    }

    private string Parts(string name, string columns, List<IndexEntry> entries) =>
        InPlace(
            name,
            columns,
            [
                .. entries.SelectMany(entry =>
                    Enumerable.Range(0, entry.Parts).Select(part => (entry.Run, RunWriter.PartName(part)))
                ),
            ],
            entries.Sum(entry => entry.Run.StoredSamples * entry.Run.Channels)
        );

    /// <summary>Runs that a query names are read from their folders, so it takes no longer in a large store.</summary>
    private List<IndexEntry> EntriesOf(string view) =>
        scope.RunsOf(view) is { } ids ? [.. ids.Where(store.Has).Select(store.TryRead).OfType<IndexEntry>()] : All;

    /// <summary>The runs whose samples can matter to the query.</summary>
    private List<IndexEntry> Traced()
    {
        if (scope.RunsOf("traces") is not null || scope.TraceUses is not { } uses)
        {
            return EntriesOf("traces");
        }

        Fill("store", TraceUse.Ids, "run_id VARCHAR", All, (row, entry) => row.AppendValue(entry.Run.Id));
        var needed = uses.SelectMany(use => use.Runs(database) ?? All.Select(entry => entry.Run.Id)).ToHashSet();
        return All.FindAll(entry => needed.Contains(entry.Run.Id));
    }

    private void AddModes()
    {
        string Modes(string view) =>
            ModeViews.Modes(
                Parts($"{view}_parts", ModeViews.PartColumns, EntriesOf(view).FindAll(entry => entry.Run.HasModes()))
            );
        database.Execute($"CREATE VIEW modes AS {Modes("modes")}");
        var shaped = EntriesOf("shapes")
            .Where(entry => entry.Run.HasModes())
            .Select(entry => (entry.Run, Frames: new StoredRun(entry.Run.Path!).Manifest.Snapshots?.Frames.Count ?? 0))
            .Where(run => run.Frames > 0)
            .ToList();
        var (points, frames) = (
            shaped.ConvertAll(run => (run.Run, RunWriter.PointsName)),
            shaped
                .SelectMany(run => Enumerable.Range(0, run.Frames).Select(frame => (run.Run, RunWriter.FrameName(frame))))
                .ToList()
        );
        var shapes = ModeViews.Shapes(
            Modes("shapes"),
            InPlace("shape_points", ModeViews.PointColumns, points, 10_000L * points.Count, hasPlaces: true),
            InPlace("shape_frames", ModeViews.FrameColumns, frames, 10_000L * frames.Count, hasPlaces: true)
        );
        database.Execute($"CREATE VIEW shapes AS {shapes}");
    }

    private void AddRuns()
    {
        static string SqlType(Type type) =>
            type == typeof(string) ? "VARCHAR"
            : type == typeof(double) ? "DOUBLE"
            : type == typeof(DateTime) ? "TIMESTAMP"
            : type.IsPrimitive ? "BIGINT"
            : "VARCHAR[]";

        var columns = RunFields
            .All.Select(field => $"\"{field.Name}\" {SqlType(RunFields.TypeOf(field))}")
            .Append("run_id VARCHAR");
        Fill("main", "runs", string.Join(", ", columns), EntriesOf("runs"), (row, entry) => RunFields
                .All.Aggregate(row, (filled, field) => RunFields.ValueOf(field, entry.Run) switch
                    {
                        null => filled.AppendNullValue(),
                        string text => filled.AppendValue(text),
                        double number => filled.AppendValue(number),
                        DateTime time => filled.AppendValue(time),
                        IEnumerable<string> list => filled.AppendValue(list.ToList()),
                        var whole => filled.AppendValue(Convert.ToInt64(whole)),
                    })
                .AppendValue(entry.Run.Id));
    }

    /// <summary>
    /// Small sets of peaks come from the index and large ones from their files. A run that has neither is measured now.
    /// </summary>
    private async Task AddPeaksAsync()
    {
        var entries = EntriesOf("peaks").FindAll(entry => entry.Run.StoredSamples > 0 && entry.Run.HasTraces());
        var indexed = scope.RunsOf("peaks") is null && entries.Count > 0 ? store.Index.ReadPeaks() : [];
        var (known, inFiles) = (
            new List<(string Id, IReadOnlyList<TracePeak> Peaks)>(),
            new List<(RunSummary Run, string File)>()
        );
        foreach (var entry in entries)
        {
            var peaks = entry.Peaks ?? indexed.GetValueOrDefault((entry.Run.Id, entry.Stamp));
            if (peaks is null && entry.HasPeaks)
            {
                inFiles.Add((entry.Run, PeakFile.Name));
            }
            else
            {
                known.Add((entry.Run.Id, peaks ?? await PeakFile.ReadAsync(store.Open(entry.Run.Id))));
            }
        }

        Fill(
            "store",
            "known_peaks",
            $"run_id VARCHAR, {PeakColumns}",
            known.SelectMany(run => run.Peaks.Select(peak => (run.Id, Peak: peak))),
            (row, item) =>
                row.AppendValue(item.Id)
                    .AppendValue(item.Peak.Receiver)
                    .AppendValue(item.Peak.Channel)
                    .AppendValue(item.Peak.Peak)
                    .AppendValue(item.Peak.PeakTime)
                    .AppendValue(double.IsNaN(item.Peak.ArrivalTime) ? null : item.Peak.ArrivalTime)
                    .AppendValue(item.Peak.Rms)
        );
        database.Execute(
            $"CREATE VIEW peaks AS FROM store.known_peaks UNION ALL {InPlace("peak_files", PeakColumns, inFiles, inFiles.Sum(file => (long)file.Run.Channels))}"
        );
    }

    /// <summary>
    /// Selects from files, with each row's run in front. The run comes through a join on the file's name, which lets DuckDB
    /// itself skip files when a condition from an outer query leaves one run.
    /// </summary>
    /// <param name="hasPlaces">Whether each row also has its file's name and its number in that.</param>
    private string InPlace(
        string name,
        string columns,
        List<(RunSummary Run, string File)> files,
        long rows,
        bool hasPlaces = false
    )
    {
        if (files.Count == 0)
        {
            database.Execute(
                $"CREATE TABLE store.{name} (run_id VARCHAR, {columns}{(hasPlaces ? ", filename VARCHAR, file_row_number BIGINT" : "")})"
            );
            return $"FROM store.{name}";
        }

        Fill("store", name, "run_id VARCHAR, filename VARCHAR, pattern VARCHAR", files, (row, item) =>
        {
            var path = Path.GetFullPath(Path.Combine(item.Run.Path!, item.File));
            return row.AppendValue(item.Run.Id).AppendValue(path).AppendValue(Escaped(path));
        });
        var typed = columns.Split(", ").Select(column => column.Split(' ')).ToList();
        var schema = typed.Select(column => $"'{column[0]}': {{name: '{column[0]}', type: '{column[1]}', default_value: NULL}}");
        database.Execute($"SET VARIABLE {name} = (SELECT list(pattern) FROM store.{name})");
        var (names, map) = (string.Join(", ", typed.Select(column => column[0])), string.Join(", ", schema));
        return $$"""
            SELECT run_id, {{names}}{{(hasPlaces ? ", filename, file_row_number" : "")}}
            FROM read_parquet(getvariable('{{name}}'), filename = true, hive_partitioning = false, explicit_cardinality = {{rows}}, schema = MAP { {{map}} })
            JOIN store.{{name}} USING (filename)
            """;
    }

    private void Fill<T>(
        string schema,
        string table,
        string columns,
        IEnumerable<T> items,
        Func<IDuckDBAppenderRow, T, IDuckDBAppenderRow> append
    )
    {
        database.Execute($"CREATE TABLE {schema}.{table} ({columns})");
        using var appender = database.CreateAppender(schema, table);
        foreach (var item in items)
        {
            append(appender.CreateRow(), item).EndRow();
        }
    }
}
