using System.CommandLine;
using System.Text;
using StreamSim.Cli.Terminal;
using StreamSim.Store.Queries;

namespace StreamSim.Cli.Commands;

internal sealed class QueryCommand : Command
{
    /// <summary>A table's columns are as wide as these first rows need.</summary>
    private const int AlignedRows = 1000;

    private readonly Argument<string> sql = new("SQL")
    {
        Description = "One DuckDB SELECT over runs, parameters, traces, peaks and responses; - reads it from standard input",
    };
    private readonly Option<string?> format = new("--format")
    {
        Description = "How to write the rows [default: from the output's name, or else table]",
    };
    private readonly Option<string> output = new("--output")
    {
        Description = "The file to write; - is standard output",
        HelpName = "FILE",
        DefaultValueFactory = _ => "-",
    };

    public QueryCommand()
        : base("query", "Ask the whole store a question in SQL")
    {
        format.Among("table", "csv", "json", "parquet");
        Add(sql);
        Array.ForEach<Option>([format, output], Add);
        SetAction(ExecuteAsync);
    }

    private static void WriteTable(StoreQuery query, Stream file)
    {
        // People read a table, so its fractions are cut to seven digits.
        string Cell(string? text, int column) =>
            text is null ? "NULL"
            : query.Columns[column].Kind == ColumnKind.Number && text.Contains('.') && double.TryParse(text, out var number)
                ? (Math.Abs(number) is >= 1e7 and < 1e15 ? $"{number:F0}" : $"{number:g7}")
            : text;

        using var text = new StreamWriter(file, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        Format.Table(
            query.Rows().Select(row => row.Select(Cell).ToArray()).Prepend([.. query.Columns.Select(column => column.Name)]),
            output: text,
            measured: AlignedRows
        );
    }

    private static void WriteParquet(StoreQuery query, Stream file)
    {
        var folder = Directory.CreateTempSubdirectory("streamsim-");
        try
        {
            query.WriteParquet(Path.Combine(folder.FullName, "answer"));
            using var answer = File.OpenRead(Path.Combine(folder.FullName, "answer"));
            answer.CopyTo(file);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private async Task<int> ExecuteAsync(ParseResult parsed)
    {
        var (store, path, text) = (parsed.OpenStore(), parsed.GetRequiredValue(output), parsed.GetRequiredValue(sql));
        var kind = parsed.GetValue(format) ?? Path.GetExtension(path).TrimStart('.').ToLowerInvariant();
        if (path == "-" ? kind == "parquet" && !Console.IsOutputRedirected : store.Holds(path))
        {
            throw new UsageException(
                path == "-"
                    ? "parquet needs --output"
                    : $"a query cannot change the store, and \"{path}\" is one of its own files"
            );
        }

        Action<StoreQuery, Stream> write = kind switch
        {
            "csv" => QueryWriter.WriteCsv,
            "json" => QueryWriter.WriteJson,
            "parquet" => WriteParquet,
            "table" or "txt" or "" => WriteTable,
            _ => throw new UsageException($"the name \"{path}\" does not tell the format; give --format"),
        };
        using var query = await StoreQuery.OpenAsync(store, text == "-" ? await Console.In.ReadToEndAsync() : text);
        await OutputFile.WriteAsync(path, file =>
        {
            write(query, file);
            return Task.CompletedTask;
        });
        return ExitCodes.Done;
    }
}
