using System.Text.Json;
using System.Text.Json.Nodes;
using DuckDB.NET.Data;

namespace StreamSim.Store.Queries;

/// <summary>
/// What a query reads, from DuckDB's own parse of it. Anything but one SELECT that only reads is refused here, before it runs.
/// </summary>
internal sealed class QueryScope
{
    /// <summary>Some other table functions write files or run further SQL, so only these are let through.</summary>
    private static readonly string[] Readers =
    [
        "range",
        "generate_series",
        "unnest",
        "repeat",
        "json_each",
        "json_tree",
        "read_csv",
        "read_csv_auto",
        "read_json",
        "read_json_auto",
        "read_parquet",
        "parquet_scan",
    ];

    private readonly Dictionary<string, HashSet<string>?> runsOf = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<TraceUse?> traceUses = [];
    private readonly HashSet<string> columns = new(StringComparer.OrdinalIgnoreCase);

    public QueryScope(DuckDBConnection database, string sql) =>
        Visit(
            Parse(database, sql)["statements"] is JsonArray and [var only]
                ? only
                : throw new StoreRequestException("a query must be exactly one SELECT"),
            [],
            isFiltered: false
        );

    public static JsonSerializerOptions Deep { get; } = new() { MaxDepth = 4000 };

    /// <summary>Null if any use of <c>traces</c> is not of that kind.</summary>
    public IEnumerable<TraceUse>? TraceUses => traceUses.Contains(null) ? null : traceUses.OfType<TraceUse>();

    public static JsonNode Parse(DuckDBConnection database, string sql)
    {
        var parsed = database.Rows($"SELECT json_serialize_sql({StoreViews.Literal(sql)})::VARCHAR").Single()[0]!;
        var root = JsonNode.Parse(parsed, documentOptions: new JsonDocumentOptions { MaxDepth = Deep.MaxDepth })!;
        return root.Text("error_message") is not { } message
            ? root
            : throw new StoreRequestException(
                root.Text("error_type") == "parser"
                    ? $"the SQL cannot be read: {message}"
                    : "a query cannot change the store, so it must be one SELECT (and a PIVOT must list its columns with IN)"
            );
    }

    public static bool IsInnerJoin(JsonNode table) =>
        table.Text("join_type") == "INNER" && table.Text("ref_type") is "REGULAR" or "CROSS" or "NATURAL" && IsPlain(table);

    public static string? NameOf(JsonNode table) =>
        table.Text("alias") is { Length: > 0 } alias ? alias : table.Text("table_name");

    /// <summary>The ids that every use of a view is limited to by name; null if some use is not so limited.</summary>
    public IReadOnlySet<string>? RunsOf(string view) => runsOf.GetValueOrDefault(view, []);

    public bool Mentions(string column) => columns.Contains(column);

    private static bool IsPlain(JsonNode node) =>
        node["sample"] is null && node["column_name_alias"] is null or JsonArray { Count: 0 };

    /// <summary>The ids in a condition <c>run_id = '…'</c> or <c>run_id IN (…)</c>.</summary>
    private static List<string>? Named(JsonNode condition, string table)
    {
        bool IsRunId(JsonNode? node) =>
            node.Text("type") == "COLUMN_REF"
            && node!["column_names"]!.AsArray().Select(name => ((string)name!).ToLowerInvariant()).ToList() is var names
            && (
                names is ["run_id"] || (names is [var owner, "run_id"] && owner.Equals(table, StringComparison.OrdinalIgnoreCase))
            );

        List<JsonNode?> operands = condition.Text("type") switch
        {
            "COMPARE_EQUAL" => [.. new[] { condition["left"], condition["right"] }.OrderByDescending(IsRunId)],
            "COMPARE_IN" => [.. condition["children"]!.AsArray()],
            _ => [],
        };
        var constants = operands
            .Skip(1)
            .Select(node => node.Text("type") == "VALUE_CONSTANT" ? node!["value"].Text("value") : null)
            .ToList();
        return operands.Count > 1 && IsRunId(operands[0]) && !constants.Contains(null) ? constants.ConvertAll(id => id!) : null;
    }

    /// <param name="enclosing">The queries that it is in, outermost first.</param>
    /// <param name="isFiltered">Whether it is a table of the innermost one, whose WHERE then drops its rows.</param>
    private void Visit(JsonNode? node, IReadOnlyList<JsonObject> enclosing, bool isFiltered)
    {
        (node as JsonArray)?.ToList().ForEach(item => Visit(item, enclosing, isFiltered: false));
        if (node is not JsonObject part)
        {
            return;
        }

        if (
            part.Text("type") == "TABLE_FUNCTION"
            && part["function"].Text("function_name") is var function
            && !Readers.Contains(function, StringComparer.OrdinalIgnoreCase)
        )
        {
            throw new StoreRequestException(
                $"a query cannot change the store, so it cannot use {function}(); it can use {string.Join(", ", Readers)}"
            );
        }

        if (part["column_names"] is JsonArray and [.., { } column])
        {
            columns.Add(column.ToString());
        }

        if (part.Text("table_name")?.Trim('"') is { } view)
        {
            var isLimited = isFiltered && IsPlain(part);
            var ids = isLimited
                ? TraceUse
                    .Conjuncts(enclosing[^1]["where_clause"])
                    .Select(condition => Named(condition, NameOf(part)!))
                    .FirstOrDefault(named => named is not null)
                : null;
            runsOf[view] = ids is not null && RunsOf(view) is { } earlier ? [.. earlier, .. ids] : null;
            if (view.Equals("traces", StringComparison.OrdinalIgnoreCase))
            {
                traceUses.Add(isLimited ? new TraceUse(enclosing, NameOf(part)!) : null);
            }
        }

        foreach (var (key, child) in part)
        {
            Visit(
                child,
                part.ContainsKey("cte_map") ? [.. enclosing, part] : enclosing,
                key == "from_table" ? IsPlain(part) : isFiltered && key is "left" or "right" && IsInnerJoin(part)
            );
        }
    }
}

internal static class SyntaxNodes
{
    /// <summary>Null if it has no such text.</summary>
    public static string? Text(this JsonNode? node, string key) =>
        (node as JsonObject)?[key] is JsonValue value && value.TryGetValue(out string? text) ? text : null;
}
