using DuckDB.NET.Data;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Queries;

public enum ColumnKind
{
    Text,
    Number,
    Boolean,

    /// <summary>A list, a structure or a map, as JSON.</summary>
    Nested,
}

/// <summary>One SELECT over a store, in a DuckDB database that exists only in memory and only for it.</summary>
public sealed class StoreQuery : IDisposable
{
    private static readonly string[] NumberTypes =
    [
        "TINYINT",
        "SMALLINT",
        "INTEGER",
        "BIGINT",
        "HUGEINT",
        "FLOAT",
        "DOUBLE",
        "DECIMAL",
    ];

    private readonly DuckDBConnection database = new(
        "DataSource=:memory:;autoinstall_known_extensions=false;autoload_known_extensions=false"
    );
    private readonly string spill = Path.Combine(Path.GetTempPath(), $"streamsim-query-{RunStore.NewId()}");
    private readonly string source;

    private StoreQuery(string sql) => source = $"query({StoreViews.Literal(sql)})";

    public IReadOnlyList<(string Name, ColumnKind Kind)> Columns { get; private set; } = [];

    public static async Task<StoreQuery> OpenAsync(RunStore store, string sql)
    {
        var query = new StoreQuery(sql);
        try
        {
            await query.PrepareAsync(store, sql);
            return query;
        }
        catch
        {
            query.Dispose();
            throw;
        }
    }

    /// <summary>The rows as text, one at a time. Numbers have the digits that give them back exactly.</summary>
    public IEnumerable<string?[]> Rows()
    {
        var cells = Columns.Select(
            (column, index) => column.Kind == ColumnKind.Nested ? $"to_json(#{index + 1})::VARCHAR" : $"#{index + 1}::VARCHAR"
        );
        return database.Rows($"SELECT {string.Join(", ", cells)} FROM {source}");
    }

    public void WriteParquet(string path) =>
        database.Execute($"COPY (FROM {source}) TO {StoreViews.Literal(path)} (FORMAT parquet, USE_TMP_FILE false)");

    public void Dispose()
    {
        database.Dispose();
        if (Directory.Exists(spill))
        {
            Directory.Delete(spill, recursive: true);
        }
    }

    private static ColumnKind KindOf(string type) =>
        type.EndsWith(']') || type.Split('(')[0] is "STRUCT" or "MAP" or "JSON" ? ColumnKind.Nested
        : NumberTypes.Contains(type.Split('(')[0].TrimStart('U')) ? ColumnKind.Number
        : type == "BOOLEAN" ? ColumnKind.Boolean
        : ColumnKind.Text;

    private async Task PrepareAsync(RunStore store, string sql)
    {
        store.CheckFormat();
        database.Open();
        var scope = new QueryScope(database, sql);
        database.Execute(
            $"SET temp_directory = {StoreViews.Literal(spill)}; SET TimeZone = 'UTC'; SET enable_external_file_cache = false"
        );
        await new StoreViews(store, database, scope).CreateAsync();
        database.Execute("SET lock_configuration = true");
        Columns = [.. database.Rows($"DESCRIBE FROM {source}").Select(row => (row[0]!, KindOf(row[1]!)))];
    }
}
