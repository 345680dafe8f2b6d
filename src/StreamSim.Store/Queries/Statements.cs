using DuckDB.NET.Data;

namespace StreamSim.Store.Queries;

/// <summary>Runs SQL, and tells a fault in it from a fault of the machine or of a file.</summary>
internal static class Statements
{
    public static void Execute(this DuckDBConnection database, string sql)
    {
        using var command = new DuckDBCommand(sql, database);
        Explaining(command.ExecuteNonQuery);
    }

    /// <summary>Every column must be text.</summary>
    public static IEnumerable<string?[]> Rows(this DuckDBConnection database, string sql)
    {
        using var command = new DuckDBCommand(sql, database) { UseStreamingMode = true };
        using var reader = Explaining(command.ExecuteReader);
        while (Explaining(reader.Read))
        {
            var row = new string?[reader.FieldCount];
            for (var column = 0; column < row.Length; column++)
            {
                row[column] = reader.IsDBNull(column) ? null : reader.GetString(column);
            }

            yield return row;
        }
    }

    private static T Explaining<T>(Func<T> run)
    {
        try
        {
            return run();
        }
        catch (DuckDBException fault)
        {
            // What follows the blank line quotes our wrapping of the query.
            var message = fault.Message.Split("\n\nLINE")[0].Trim();
            throw message.Contains(".parquet", StringComparison.Ordinal)
            || message.StartsWith("Out of Memory", StringComparison.Ordinal)
                ? new IOException(message)
                : new StoreRequestException(message);
        }
    }
}
