using System.Text.Json;

namespace StreamSim.Store.Queries;

/// <summary>
/// What a query reads, from DuckDB's own parse of it. Anything but one SELECT that only reads is refused here, before it runs.
/// </summary>
internal sealed class QueryScope
{
    /// <summary>Some other table functions write files or run further SQL, so only these are let through.</summary>
    private static readonly string[] Readers =
    [
        "range", "generate_series", "unnest", "repeat", "json_each", "json_tree", "read_csv", "read_csv_auto", "read_json", "read_json_auto", "read_parquet", "parquet_scan",
    ];

    private readonly Dictionary<string, HashSet<string>?> runsOf = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="parsed">What <c>json_serialize_sql</c> makes of it.</param>
    public QueryScope(string parsed)
    {
        using var document = JsonDocument.Parse(parsed, new JsonDocumentOptions { MaxDepth = 4000 });
        var root = document.RootElement;
        if (Text(root, "error_message") is { } message)
        {
            throw new StoreRequestException(
                Text(root, "error_type") == "parser"
                    ? $"the SQL cannot be read: {message}"
                    : "a query cannot change the store, so it must be one SELECT (and a PIVOT must list its columns with IN)"
            );
        }

        Visit(root.GetProperty("statements") is var statements && statements.GetArrayLength() == 1 ? statements : throw new StoreRequestException("a query must be exactly one SELECT"), default);
    }

    public bool Reads(string view) => runsOf.ContainsKey(view);

    /// <summary>The ids that every use of a view is limited to by name; null if some use is not so limited.</summary>
    public IReadOnlySet<string>? RunsOf(string view) => runsOf.GetValueOrDefault(view, []);

    private static string? Text(JsonElement node, string key) =>
        node.ValueKind == JsonValueKind.Object && node.TryGetProperty(key, out var value) && value.ValueKind == JsonValueKind.String ? value.GetString() : null;

    private static bool IsAbsent(JsonElement node, string key) =>
        !node.TryGetProperty(key, out var value) || value.ValueKind == JsonValueKind.Null || (value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 0);

    /// <summary>The ids in a condition <c>run_id = '…'</c> or <c>run_id IN (…)</c> that the whole of another depends on.</summary>
    private static List<string>? Named(JsonElement condition, string table)
    {
        bool IsRunId(JsonElement node) =>
            Text(node, "type") == "COLUMN_REF"
            && node.GetProperty("column_names").EnumerateArray().Select(name => name.GetString()!.ToLowerInvariant()).ToList() is var names
            && (names is ["run_id"] || (names is [var owner, "run_id"] && owner.Equals(table, StringComparison.OrdinalIgnoreCase)));

        List<JsonElement> operands = Text(condition, "type") switch
        {
            "COMPARE_EQUAL" => [.. new[] { condition.GetProperty("left"), condition.GetProperty("right") }.OrderByDescending(IsRunId)],
            "COMPARE_IN" or "CONJUNCTION_AND" => [.. condition.GetProperty("children").EnumerateArray()],
            _ => [],
        };
        if (Text(condition, "type") == "CONJUNCTION_AND")
        {
            return operands.Select(operand => Named(operand, table)).FirstOrDefault(ids => ids is not null);
        }

        var constants = operands.Skip(1).Select(node => Text(node, "type") == "VALUE_CONSTANT" ? Text(node.GetProperty("value"), "value") : null).ToList();
        return operands.Count > 1 && IsRunId(operands[0]) && !constants.Contains(null) ? constants.ConvertAll(id => id!) : null;
    }

    /// <param name="where">A condition that drops every row of this table expression that fails it; undefined if none does.</param>
    private void Visit(JsonElement node, JsonElement where)
    {
        if (node.ValueKind == JsonValueKind.Array)
        {
            node.EnumerateArray().ToList().ForEach(item => Visit(item, default));
        }

        if (node.ValueKind != JsonValueKind.Object)
        {
            return;
        }

        if (Text(node, "type") == "TABLE_FUNCTION" && Text(node.GetProperty("function"), "function_name") is var function && !Readers.Contains(function, StringComparer.OrdinalIgnoreCase))
        {
            throw new StoreRequestException($"a query cannot change the store, so it cannot use {function}(); it can use {string.Join(", ", Readers)}");
        }

        var isPlain = IsAbsent(node, "sample") && IsAbsent(node, "column_name_alias");
        if (Text(node, "table_name")?.Trim('"') is { } view)
        {
            var ids = isPlain ? Named(where, Text(node, "alias") is { Length: > 0 } alias ? alias : view) : null;
            runsOf[view] = ids is not null && RunsOf(view) is { } earlier ? [.. earlier, .. ids] : null;
        }

        var isInnerJoin = Text(node, "join_type") == "INNER" && Text(node, "ref_type") is "REGULAR" or "CROSS" or "NATURAL";
        foreach (var property in node.EnumerateObject())
        {
            Visit(property.Value, !isPlain ? default
                : property.Name == "from_table" && node.TryGetProperty("where_clause", out var own) ? own
                : isInnerJoin && property.Name is "left" or "right" ? where
                : default);
        }
    }
}
