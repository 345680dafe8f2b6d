using System.Numerics;
using StreamSim.Numerics.Dense;

namespace StreamSim.Numerics.Harmonics.Rays;

/// <summary>
/// Divides a case's frequencies into bands that each have a <see cref="RayBand"/>. A band's series is checked against direct
/// solutions at its two ends, and a band that fails is halved. A band with too few frequencies to repay a series has none.
/// The bands depend only on the case, so the results do not depend on which partition comes to a band first.
/// </summary>
internal sealed class RayBands
{
    /// <summary>The relative error that a series may have anywhere in its band.</summary>
    private const double Tolerance = 0.002;

    private readonly RayBandOptions options;
    private readonly Func<double, double, RayAssembly> assemble;
    private readonly Func<RayAssembly, Complex[], Complex[], double> difference;
    private readonly double lossFactor;
    private readonly List<FrequencyRun> widest;

    /// <param name="assemble">Makes the assembly for an angular frequency, with the rays of a design frequency.</param>
    /// <param name="difference">The relative difference between the deflections of two sets of amplitudes.</param>
    /// <param name="lossFactor">The least of any plate.</param>
    public RayBands(
        RayBandOptions options,
        Func<double, double, RayAssembly> assemble,
        Func<RayAssembly, Complex[], Complex[], double> difference,
        double lossFactor
    )
    {
        this.options = options;
        this.assemble = assemble;
        this.difference = difference;
        this.lossFactor = lossFactor;
        widest =
        [
            .. options
                .Omegas.GroupBy(omega => Math.Max(1, Math.Ceiling((omega - options.Omegas[0]) / options.Width - 1e-9)))
                .Select(omegas => new FrequencyRun([.. omegas])),
        ];
    }

    /// <summary>The assembly at a frequency and the rays for each mix; null if the frequency must be solved directly.</summary>
    /// <param name="mixes">The same at every frequency.</param>
    public (RayAssembly Assembly, Complex[][] Rays)? At(double omega, Complex[][] mixes, ParallelOptions parallel)
    {
        var run = widest.Find(own => omega <= own.Omegas[^1]);
        while (run is not null)
        {
            lock (run.Gate)
            {
                if (!run.IsSettled)
                {
                    Settle(run, mixes, parallel);
                    run.IsSettled = true;
                }
            }

            if (run.Series is { } series)
            {
                var place = (omega - run.Centre) / run.Half;
                return (assemble(omega, run.Centre), Array.ConvertAll(series, raysAt => raysAt(place)));
            }

            run = run.Parts.Find(part => omega <= part.Omegas[^1]);
        }

        return null;
    }

    /// <summary>Gives a run a series, or parts, or neither.</summary>
    private void Settle(FrequencyRun run, Complex[][] mixes, ParallelOptions parallel)
    {
        // A series and its check take order + 3 matrices. With no losses, nothing bounds its error between the ends.
        if (run.Omegas.Length <= options.Order + 3 || lossFactor == 0)
        {
            return;
        }

        ComplexMatrix MatrixAt(double place) => assemble(run.Centre + place * run.Half, run.Centre).Matrix();
        var band = new RayBand(MatrixAt, options.Order, parallel);
        var series = Array.ConvertAll(mixes, band.SeriesFor);
        var errorAtEnds = 0.0;
        foreach (var end in (double[])[-1, 1])
        {
            var assembly = assemble(run.Centre + end * run.Half, run.Centre);
            foreach (var (mix, raysAt, direct) in mixes.Zip(series, assembly.Solve(mixes, parallel)))
            {
                errorAtEnds = Math.Max(errorAtEnds, difference(assembly, [.. direct, .. mix], [.. raysAt(end), .. mix]));
            }
        }

        // A resonance inside the band may show little at the ends. Its pole is at least η ω / 2 from the real axis, which
        // bounds how much larger the error can be next to it.
        var error = errorAtEnds * (1 + run.Half / (lossFactor * run.Centre / 2));
        if (error <= Tolerance)
        {
            run.Series = series;
            return;
        }

        // The error falls about as the cube of the width, so halvings that could not be enough are skipped.
        var needed = double.IsFinite(error) ? Math.Cbrt(error / Tolerance) : 2;
        var parts = Math.Pow(2, Math.Max(1, Math.Floor(Math.Log2(needed))));
        run.Parts.AddRange(
            run.Omegas.GroupBy(omega => Math.Min(parts - 1, Math.Floor(parts * (omega - run.Omegas[0]) / (2 * run.Half))))
                .Select(omegas => new FrequencyRun([.. omegas]))
        );
    }

    /// <summary>A run of the case's angular frequencies.</summary>
    private sealed class FrequencyRun(double[] omegas)
    {
        public Lock Gate { get; } = new();

        public double[] Omegas => omegas;

        public double Centre => (omegas[0] + omegas[^1]) / 2;

        public double Half => (omegas[^1] - omegas[0]) / 2;

        public bool IsSettled { get; set; }

        /// <summary>For each mix, the rays by the place in the band, from −1 to 1.</summary>
        public Func<double, Complex[]>[]? Series { get; set; }

        public List<FrequencyRun> Parts { get; } = [];
    }
}
