using StreamSim.Store.Modes;

namespace StreamSim.Cli.Analysis;

internal static class ModeComparison
{
    /// <summary>
    /// Mode by mode, and along a dispersion curve point by point. A misfit is the larger relative difference of the complex frequency and of
    /// the phase speed.
    /// </summary>
    public static Comparison Of(ModeTable ours, ModeTable theirs, IReadOnlyList<SettingDifference> settings)
    {
        static System.Numerics.Complex Omega(ModeRow row) => new(2 * Math.PI * row.Frequency, row.Decay);
        var (own, other) = (ours.Of([]).Rows.ToLookup(row => row.Mode), theirs.Of([]).Rows.ToLookup(row => row.Mode));
        var common = own.Where(mode => other[mode.Key].Count() == mode.Count() && ours.HasCurves == theirs.HasCurves).ToList();
        var matches = common.ConvertAll(mode => new TraceComparison(
            $"mode {mode.Key}",
            "frequency",
            mode.Zip(
                    other[mode.Key],
                    (a, b) => Math.Max((Omega(a) / Omega(b) - 1).Magnitude, Math.Abs(a.PhaseSpeed / b.PhaseSpeed - 1 ?? 0))
                )
                .Max(),
            null,
            null,
            Comparison.Defined(mode.First().Frequency / other[mode.Key].First().Frequency)
        ));
        var frequencies = common.SelectMany(mode => mode).Select(row => row.Frequency).ToList();
        return matches.Count == 0
            ? throw new UsageException($"{ours.Run.Summary.Id} and {theirs.Run.Summary.Id} have no mode in common")
            : new Comparison(
                ours.Run.Summary.Id,
                theirs.Run.Summary.Id,
                frequencies.Min(),
                frequencies.Max(),
                matches.Max(match => match.Misfit),
                matches,
                [.. own.Except(common).Select(mode => $"mode {mode.Key}")],
                settings
            );
    }
}
