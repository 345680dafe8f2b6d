using System.Text.Json;
using System.Text.RegularExpressions;
using StreamSim.Store.Exports;

namespace StreamSim.Store.Queries;

/// <summary>Writes a query's rows as they come, so that an answer of any size fits in memory.</summary>
public static partial class QueryWriter
{
    public static void WriteCsv(StoreQuery query, Stream file)
    {
        using var text = new StreamWriter(file, leaveOpen: true, bufferSize: 1 << 16);
        using var csv = new FieldWriter(text);
        foreach (var (index, row) in query.Rows().Prepend([.. query.Columns.Select(column => column.Name)]).Index())
        {
            csv.WriteRow(row.Zip(query.Columns, (cell, column) => (cell, index > 0 && column.Kind == ColumnKind.Number)));
            csv.NextRecord();
        }
    }

    /// <summary>An array with an object per row. JSON has no infinity and no NaN, so those are null.</summary>
    public static void WriteJson(StoreQuery query, Stream file)
    {
        using var json = new Utf8JsonWriter(file, new JsonWriterOptions { Indented = true });
        json.WriteStartArray();
        foreach (var row in query.Rows())
        {
            json.WriteStartObject();
            foreach (var ((name, kind), cell) in query.Columns.Zip(row))
            {
                json.WritePropertyName(name);
                if (cell is null || (kind == ColumnKind.Number && char.IsLetter(cell[^1])))
                {
                    json.WriteNullValue();
                }
                else if (kind == ColumnKind.Text)
                {
                    json.WriteStringValue(cell);
                }
                else
                {
                    json.WriteRawValue(
                        kind == ColumnKind.Nested
                            ? NotFinite().Replace(cell, match => match.Value[0] == '"' ? match.Value : "null")
                            : cell
                    );
                }
            }

            json.WriteEndObject();
            if (json.BytesPending > 1 << 16)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
        json.Flush();
        file.WriteByte((byte)'\n');
    }

    /// <summary>Strings match too, so that what is inside one does not.</summary>
    [GeneratedRegex("""("(\\.|[^"\\])*"|NaN|-?Infinity)""")]
    private static partial Regex NotFinite();
}
