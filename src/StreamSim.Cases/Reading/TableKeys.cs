using StreamSim.Cases.Inputs;

namespace StreamSim.Cases.Reading;

/// <summary>The keys with which a case names a table and gives the units of its columns.</summary>
internal static class TableKeys
{
    /// <summary>
    /// Reads the table that a key names, as <c>KEY = FILE</c> or as <c>KEY { file = FILE }</c>. The key <c>units</c> goes beside
    /// the file's name. Returns null if the keys or the table have errors.
    /// </summary>
    public static T? Table<T>(this Section section, string key, Func<TableFile, T?> read)
        where T : class
    {
        if (key != "file" && section.HasObject(key))
        {
            return section.Child(key).Table("file", read);
        }

        var units = ReadUnits(section);
        return section.File(key, Limits.TableBytes, file => read(new TableFile(file, units)));
    }

    private static List<StatedUnit> ReadUnits(Section section)
    {
        if (!section.Has("units"))
        {
            return [];
        }

        var units = section.Child("units");
        var stated = new List<StatedUnit>();
        foreach (var column in units.Keys)
        {
            if (units.Text(column) is { } symbol)
            {
                stated.Add(new StatedUnit(column, symbol, (severity, message) => units.Report(severity, column, message)));
            }
        }

        return stated;
    }
}
