using StreamSim.Store.Traces;

namespace StreamSim.Store.Exports;

internal static class FormatAdvice
{
    /// <summary>Names the formats from which other programs read these traces' times correctly, as in "mseed or csv".</summary>
    public static string Holding(ITraces traces) =>
        (MiniSeedExport.HoldsTimesOf(traces), SacExport.HoldsTimesOf(traces)) switch
        {
            (true, true) => "mseed, sac or csv",
            (true, false) => "mseed or csv",
            (false, true) => "sac or csv",
            (false, false) => "csv",
        };
}
