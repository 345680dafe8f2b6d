namespace StreamSim.Store.Exports;

/// <summary>Fits users' names into formats that allow few letters, without ever merging two of them.</summary>
internal static class ExportNames
{
    /// <summary>
    /// Each name as it is or in capitals if that fits and is free, and otherwise a serial number. The changes are reported.
    /// </summary>
    public static Dictionary<string, string> Codes(
        IEnumerable<string> names,
        Func<string, bool> fits,
        string format,
        Action<string> tell
    )
    {
        var (codes, taken, serial) = (new Dictionary<string, string>(), new HashSet<string>(), 0);
        var all = names.Distinct().ToList();
        foreach (var spell in new Func<string, string>[] { name => name, name => name.ToUpperInvariant() })
        {
            all.FindAll(name => !codes.ContainsKey(name) && fits(spell(name)) && taken.Add(spell(name)))
                .ForEach(name => codes[name] = spell(name));
        }

        foreach (var name in all.Where(name => !codes.ContainsKey(name)))
        {
            do
            {
                codes[name] =
                    ++serial < 100_000
                        ? $"{serial:D5}"
                        : throw new StoreRequestException($"{format} cannot name so many receivers; choose some with --receiver");
            } while (!taken.Add(codes[name]));
        }

        all.FindAll(name => codes[name] != name)
            .ForEach(name => tell($"{format} cannot hold the name \"{name}\", so it is written as {codes[name]}"));
        return codes;
    }

    /// <summary>File names that stay in their folder and differ even where letter case does not count.</summary>
    public static List<string> Files(IEnumerable<string> labels, string extension)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return
        [
            .. labels.Select(label =>
            {
                var safe = string.Concat(
                        label
                            .TakeLast(100)
                            .Select((c, at) => char.IsAsciiLetterOrDigit(c) || (at > 0 && c is '-' or '.') ? c : '_')
                    )
                    .Replace("..", "__");
                return Enumerable
                    .Range(1, int.MaxValue - 1)
                    .Select(copy => copy == 1 ? $"{safe}{extension}" : $"{safe}-{copy}{extension}")
                    .First(taken.Add);
            }),
        ];
    }

    /// <summary>SEED's three letters: the band from the sampling rate, the quantity, and east, north, up or hydrophone.</summary>
    public static string SeedChannel(string channel, double interval) =>
        string.Concat(
            (1 / interval) switch
            {
                >= 1000 => 'F',
                >= 250 => 'C',
                >= 80 => 'H',
                >= 10 => 'B',
                > 1 => 'M',
                > 0.3 => 'L',
                _ => 'V',
            },
            "DXHN"["puva".IndexOf(channel[0])],
            channel == "p" ? 'H' : "ENZ"["xyz".IndexOf(channel[1])]
        );

    /// <summary>A name such as CI.PAS is a network and a station.</summary>
    public static (string Network, string Station) Split(string code) =>
        code.Split('.') is [var network, var station] ? (network, station) : ("XX", code);
}
