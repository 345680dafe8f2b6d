using System.Text.Json.Nodes;
using DuckDB.NET.Data;

namespace StreamSim.Store.Queries;

/// <summary>
/// A SELECT that reads <c>traces</c> through inner joins alone. The runs that can reach its answer are found by asking it again
/// with a row per run in place of the samples, and without the conditions that need those.
/// </summary>
/// <param name="Enclosing">That SELECT and the queries around it, outermost first, whose WITH clauses it may use.</param>
/// <param name="Name">What it calls the view.</param>
internal sealed record TraceUse(IReadOnlyList<JsonObject> Enclosing, string Name)
{
    /// <summary>A table of the store's runs, with one column.</summary>
    public const string Ids = "run_ids";

    /// <summary>Asked twice, a query with any of these could give two answers.</summary>
    private static readonly string[] Unsteady = ["\"sample_size\"", "random", "uuid", "\"now\"", "current_", "\"today\""];

    public static IEnumerable<JsonNode> Conjuncts(JsonNode? condition) =>
        condition is null ? []
        : condition.Text("type") == "CONJUNCTION_AND" ? condition["children"]!.AsArray().SelectMany(Conjuncts)
        : [condition];

    /// <summary>Null if they cannot be told.</summary>
    public List<string>? Runs(DuckDBConnection database)
    {
        var conditions = Conjuncts(Enclosing[^1]["where_clause"]).ToList();
        var statement = QueryScope.Parse(
            database,
            $"SELECT DISTINCT \"{Name.Replace("\"", "\"\"")}\".run_id FROM {Ids} WHERE true AND true"
        );
        var probe = statement["statements"]![0]!["node"]!;
        var (always, kept) = (probe["where_clause"]!["children"]![0]!, probe["where_clause"]!["children"]!.AsArray());
        probe["from_table"] = Loosen(Enclosing[^1]["from_table"]!.DeepClone(), conditions);
        probe["cte_map"]!["map"] = new JsonArray([
            .. Enclosing.SelectMany(query => query["cte_map"]?["map"]?.AsArray() ?? []).Select(entry => entry!.DeepClone()),
        ]);
        List<string>? Ask(string prefix)
        {
            try
            {
                var text = statement.ToJsonString(QueryScope.Deep);
                return Array.Exists(Unsteady, word => text.Contains(word, StringComparison.OrdinalIgnoreCase))
                    ? null
                    :
                    [
                        .. database
                            .Rows(prefix + database.Rows($"SELECT json_deserialize_sql({StoreViews.Literal(text)})").Single()[0])
                            .Select(row => row[0]!),
                    ];
            }
            catch (StoreRequestException)
            {
                return null;
            }
        }

        foreach (var condition in conditions)
        {
            kept.Add(condition.DeepClone());
            if (Ask("DESCRIBE ") is null)
            {
                kept[^1] = always.DeepClone();
            }
        }

        return Ask("");
    }

    /// <summary>Puts the ids in place of the samples, and moves the conditions of inner joins to the others.</summary>
    private static JsonNode Loosen(JsonNode table, List<JsonNode> conditions)
    {
        if (QueryScope.IsInnerJoin(table))
        {
            conditions.AddRange(Conjuncts(table["condition"]));
            var keys = table["using_columns"]!.AsArray();
            keys.RemoveAll(key => !"run_id".Equals((string?)key, StringComparison.OrdinalIgnoreCase));
            table["condition"] = null;
            table["ref_type"] = keys.Count > 0 || table.Text("ref_type") == "NATURAL" ? table.Text("ref_type") : "CROSS";
            Loosen(table["left"]!, conditions);
            Loosen(table["right"]!, conditions);
        }
        else if ("traces".Equals(table.Text("table_name"), StringComparison.OrdinalIgnoreCase))
        {
            (table["alias"], table["table_name"], table["schema_name"]) = (QueryScope.NameOf(table), Ids, "store");
        }

        return table;
    }
}
