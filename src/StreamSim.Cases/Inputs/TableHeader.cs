namespace StreamSim.Cases.Inputs;

/// <summary>Which cell of a row holds each column, and in what unit.</summary>
/// <param name="FirstRow">The index of the first row of data.</param>
internal sealed record TableHeader(int FirstRow, int Width, Dictionary<Column, (int Index, string Name, Unit Unit)> Places)
{
    /// <summary>Finds the header among the rows above the data, and removes the comments from the rows.</summary>
    /// <param name="lines">The file's lines, if spaces separate the cells, in which case a unit may stand apart from its name.</param>
    public static TableHeader Find(InputFile file, List<TableRow> rows, Column[] columns, string[]? lines)
    {
        var required = columns.Where(column => !column.IsOptional).ToArray();
        var firstData = rows.FindIndex(row => !IsComment(row) && row.Cells.Count(Table.LooksNumeric) >= 2);
        var titles = rows[..(firstData < 0 ? rows.Count : firstData)].ConvertAll(row => (Row: row, Labels: Labels(row, lines is not null)));
        bool IsHeader((TableRow Row, (string Name, string Unit)[] Labels) title) => required.All(column => title.Labels.Any(label => Names(column, label.Name)));

        // A title may hold numbers too, such as a date, but then it has words beside them.
        var (named, labels) = titles.Exists(IsHeader) ? titles.FindLast(IsHeader)
            : rows.Take(20).TakeWhile(row => row.Cells.Count(cell => cell.Any(char.IsLetter) && !Table.LooksNumeric(cell)) > 1 || IsComment(row))
                .Select(row => (row, Labels(row, lines is not null))).FirstOrDefault(IsHeader);
        rows.RemoveAll(row => IsComment(row) && row != named);
        var expected = string.Join(", ", required.Select(column => column.Name));
        if (firstData < 0)
        {
            throw new InputException(file.Origin, $"found no rows of numbers; the table needs the columns {expected}");
        }

        if (named is not null)
        {
            var unitsRow = rows.ElementAtOrDefault(rows.IndexOf(named) + 1) ?? named;
            var hasUnits = unitsRow.Cells.All(cell => cell is "" or "-" || cell[0] is '(' or '[');
            var units = hasUnits ? unitsRow.Cells.Select(cell => cell.Trim('(', ')', '[', ']', '-')).ToArray() : [];
            labels = [.. labels.Select((label, index) => label.Unit == "" && index < units.Length ? (label.Name, units[index]) : label)];
            return rows.IndexOf(named) + (hasUnits ? 2 : 1) is var start && start < rows.Count
                ? new TableHeader(start, labels.Length, Match(new Origin(file.Path, named.Line), labels, columns))
                : throw new InputException(new Origin(file.Path, named.Line), "found no rows of numbers under this header");
        }

        // Without a full header the order counts, unless the line above the data looks like a header that says otherwise.
        var first = rows.FindIndex(row => row.Cells.Count(Table.LooksNumeric) >= 2);
        var width = rows[first].Cells.Length;
        var (above, aboveLabels) = titles.FindLast(title => !IsComment(title.Row) || title.Labels.Length == width);
        if (above is not null && (above.Cells.Any(Table.LooksNumeric) ? !IsComment(above) && above.Cells.Length == width
            : aboveLabels.Length == width && (!IsComment(above) || aboveLabels.Any(label => columns.Any(column => Names(column, label.Name))))))
        {
            throw new InputException(new Origin(file.Path, above.Line),
                $"{Spelling.Quote(string.Join(", ", above.Cells))} is neither a row of numbers nor a header with the columns {expected}");
        }

        var present = width == required.Length ? required : columns.Where((column, index) => !column.IsOptional || index < width).ToArray();
        return present.Length == width
            ? new TableHeader(first, width, present.Index().ToDictionary(pair => pair.Item, pair => (pair.Index, "", Unit.Si)))
            : throw new InputException(new Origin(file.Path, rows[first].Line), $"this row has {width} cells; add a header that names the columns {expected}");
    }

    private static bool IsComment(TableRow row) => Table.StartsComment(row.Cells[0]);

    private static bool Names(Column column, string label) => column.Names.Split(' ').Contains(label, StringComparer.OrdinalIgnoreCase);

    /// <summary>Splits cells such as "time (ms)", "x [km]" and "depth_m" into a name and a unit.</summary>
    private static (string Name, string Unit)[] Labels(TableRow row, bool splitAtSpaces)
    {
        var cells = new List<string>();
        foreach (var cell in row.Cells.Select(cell => cell.TrimStart('#', ' ')).Where(cell => !splitAtSpaces || cell.Length > 0))
        {
            if (splitAtSpaces && cells.Count > 0 && cell[0] is '(' or '[')
            {
                cells[^1] += cell;
            }
            else
            {
                cells.Add(cell);
            }
        }

        return [.. cells.Select(cell => cell.IndexOfAny(['(', '[', '_', '/', ' ']) is > 0 and var at
            ? (cell[..at], cell[at..].TrimStart('(', '[', '_', '/', ' ').TrimEnd(')', ']', ' '))
            : (cell, ""))];
    }

    private static Dictionary<Column, (int Index, string Name, Unit Unit)> Match(Origin origin, (string Name, string Unit)[] labels, Column[] columns)
    {
        var places = new Dictionary<Column, (int Index, string Name, Unit Unit)>();
        foreach (var (index, (name, symbol)) in labels.Index())
        {
            if (Array.Find(columns, column => Names(column, name)) is not { } column)
            {
                continue;
            }

            // A plain number, such as a wavelet's value, is taken as it is whatever its header says of it.
            var unit = Unit.Si;
            var fault = column.Measure is null || column.Measure == Measure.Ratio ? null : column.Measure.TryUnit(symbol, out unit);
            if (fault is not null || !places.TryAdd(column, (index, name, unit)))
            {
                throw new InputException(origin, $"column {Spelling.Quote(name)}: {fault ?? $"there are two columns for {column.Name}"}");
            }
        }

        return places;
    }
}
