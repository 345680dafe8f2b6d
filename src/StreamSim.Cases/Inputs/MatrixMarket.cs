namespace StreamSim.Cases.Inputs;

/// <summary>
/// A real matrix from a Matrix Market file, sparse or dense. Entries that are given twice are meant to be added.
/// </summary>
internal sealed record MatrixMarket(int Rows, int Columns, List<(int Row, int Column, double Value)> Entries)
{
    private static readonly char[] Blanks = [' ', '\t', '\u00A0', '\r'];

    public static MatrixMarket Read(InputFile file) => file.Contents.Once("matrix", () => Parse(file));

    private static MatrixMarket Parse(InputFile file)
    {
        var lines = file.ReadText().Split('\n');
        InputException Fault(int line, string message) => new(new Origin(file.Path, line + 1), message);
        string[] Words(int line) => lines[line].Split('%')[0].Split(Blanks, StringSplitOptions.RemoveEmptyEntries);
        var start = Math.Max(0, Array.FindIndex(lines, line => line.Trim(Blanks).Length > 0));
        var banner = lines[start].ToLowerInvariant().Split(Blanks, StringSplitOptions.RemoveEmptyEntries);
        if (
            banner
            is not [
                "%%matrixmarket"
                or "%matrixmarket",
                "matrix",
                ("coordinate" or "array")
                and var layout,
                var field,
                ("general" or "symmetric" or "skew-symmetric" or "hermitian")
                and var symmetry,
            ]
        )
        {
            throw Fault(
                start,
                "this is not a Matrix Market file, whose first line is like \"%%MatrixMarket matrix coordinate real symmetric\""
            );
        }

        if (field is not ("real" or "double" or "integer"))
        {
            throw Fault(start, $"its values must be real, not {Spelling.Quote(field)}");
        }

        var (isSparse, mirror) = (
            layout == "coordinate",
            symmetry == "general" ? 0
            : symmetry == "skew-symmetric" ? -1
            : 1
        );
        var body = Enumerable.Range(start + 1, lines.Length - start - 1).Where(line => Words(line).Length > 0).ToList();
        double[] Numbers(int line, int count, string what) =>
            Words(line) is var words && words.Length != count
                ? throw Fault(line, $"expected {what}, not {Spelling.Quote(lines[line].Trim())}")
                : Array.ConvertAll(words, word =>
                    Inputs.Numbers.TryParse(word, out var value)
                        ? value
                        : throw Fault(
                            line,
                            $"{Spelling.Quote(word)} is not a finite number{(word.Contains(',') ? "; write a decimal point, not a comma" : "")}"
                        )
                );
        int Whole(int line, double value, int least, int most, string what) =>
            double.IsInteger(value) && value >= least && value <= most
                ? (int)value
                : throw Fault(line, $"{what} must be a whole number from {least} to {most:N0}, not {value}");

        var size =
            body.Count > 0
                ? Numbers(
                    body[0],
                    isSparse ? 3 : 2,
                    isSparse ? "the numbers of rows, columns and entries" : "the numbers of rows and columns"
                )
                : throw Fault(start, "the file is cut short");
        var (rows, columns) = (
            Whole(body[0], size[0], 1, Limits.Unknowns, "the number of rows"),
            Whole(body[0], size[1], 1, Limits.Unknowns, "the number of columns")
        );
        var stated =
            isSparse ? size[2]
            : mirror == 0 ? (double)rows * columns
            : rows * (rows + (double)mirror) / 2;
        if (stated != body.Count - 1 || (mirror != 0 && rows != columns))
        {
            throw Fault(
                body[0],
                stated != body.Count - 1
                    ? $"it should have {stated:N0} entries, and has {body.Count - 1:N0}; is it cut short?"
                    : $"a {symmetry} matrix must be square"
            );
        }

        // A dense matrix is listed by columns, from the diagonal down if it has a symmetry.
        var places = Enumerable
            .Range(0, columns)
            .SelectMany(column =>
                (mirror == 0 ? 0 : column + (1 - mirror) / 2) is var top
                    ? Enumerable.Range(top, rows - top).Select(row => (row, column))
                    : []
            );
        List<(int Row, int Column, double Value)> entries = isSparse
            ?
            [
                .. body.Skip(1)
                    .Select(line =>
                        Numbers(line, 3, "a row, a column and a value") is var entry
                            ? (
                                Whole(line, entry[0], 1, rows, "a row") - 1,
                                Whole(line, entry[1], 1, columns, "a column") - 1,
                                entry[2]
                            )
                            : default
                    ),
            ]
            : [.. body.Skip(1).Zip(places, (line, place) => (place.row, place.column, Numbers(line, 1, "one value")[0]))];
        if (mirror != 0 && entries.Exists(entry => entry.Row > entry.Column) && entries.Exists(entry => entry.Row < entry.Column))
        {
            throw Fault(
                start,
                $"a {symmetry} file holds one triangle, and this has entries in both; if it is the whole matrix, call it general"
            );
        }

        return new MatrixMarket(
            rows,
            columns,
            [
                .. entries,
                .. entries
                    .Where(entry => mirror != 0 && entry.Row != entry.Column)
                    .Select(entry => (entry.Column, entry.Row, mirror * entry.Value)),
            ]
        );
    }
}
