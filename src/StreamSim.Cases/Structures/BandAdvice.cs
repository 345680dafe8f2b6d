using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Structures;

/// <summary>
/// Judges a structure's resolution against its smooth wavelets. A jump has all frequencies, so no resolution holds it, and the
/// manual says how each method spreads one.
/// </summary>
internal sealed class BandAdvice(IEnumerable<StructureSource> sources)
{
    /// <summary>An estimated misfit above this gets a warning.</summary>
    public const double PoorMisfit = 0.05;

    private readonly List<Spectrum> spectra =
    [
        .. sources.Where(source => source.Wavelet.Front is null).Select(source => source.Wavelet.Spectrum),
    ];

    /// <summary>The top of the wavelets' band, in Hz.</summary>
    public double Highest => spectra.Select(spectrum => spectrum.Highest).DefaultIfEmpty().Max();

    /// <summary>The worst wavelet's misfit, from the relative error at each frequency.</summary>
    public double Misfit(Func<double, double> errorAt) =>
        spectra.Select(spectrum => spectrum.Rms(errorAt)).DefaultIfEmpty().Max();

    /// <summary>Whether so much of a wavelet lies above some frequency that losing it would spoil the result.</summary>
    public bool Exceeds(double hertz) => Misfit(frequency => frequency > hertz ? 1 : 0) > PoorMisfit;

    /// <summary>The words that compare a limit with the wavelets' band.</summary>
    public string Compare(double hertz) => $"up to about {hertz:G3} Hz, but the wavelets reach {Highest:G3} Hz";
}
