using Parquet;
using Parquet.Schema;

namespace StreamSim.Store.Snapshots;

/// <summary>Parquet files with only numbers in their columns: snapshots, their points, and modes.</summary>
internal static class NumberFiles
{
    /// <param name="groups">Row groups, each with the values of a row side by side.</param>
    public static async Task WriteAsync<T>(Stream file, IReadOnlyList<string> columns, IEnumerable<T[]> groups)
        where T : struct
    {
        var schema = new ParquetSchema(columns.Select(name => new DataField<T>(name)));
        await using var writer = await ParquetWriter.CreateAsync(schema, file);
        foreach (var rows in groups.Where(rows => rows.Length > 0))
        {
            using var group = writer.CreateRowGroup();
            var column = new T[rows.Length / columns.Count];
            foreach (var (index, field) in schema.DataFields.Index())
            {
                for (var row = 0; row < column.Length; row++)
                {
                    column[row] = rows[row * columns.Count + index];
                }

                await group.WriteAsync<T>(field, column.AsMemory());
            }
        }
    }

    public static async Task<T[][]> ReadAsync<T>(Stream file)
        where T : struct
    {
        await using var reader = await ParquetReader.CreateAsync(file, leaveStreamOpen: false);
        var columns = Array.ConvertAll(reader.Schema.DataFields, _ => new T[reader.Metadata!.NumRows]);
        for (int index = 0, first = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            foreach (var (field, column) in reader.Schema.DataFields.Zip(columns))
            {
                await group.ReadAsync(field, column.AsMemory(first, (int)group.RowCount));
            }

            first += (int)group.RowCount;
        }

        return columns;
    }
}
