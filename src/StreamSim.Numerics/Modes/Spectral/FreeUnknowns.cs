using System.Numerics;
using StreamSim.Numerics.Assembled;

namespace StreamSim.Numerics.Modes.Spectral;

/// <summary>A spectral system's blocks on those of its unknowns that are free to move, which it numbers afresh.</summary>
internal sealed class FreeUnknowns
{
    /// <summary>The share of its mass that each of the system's unknowns keeps.</summary>
    private readonly double[] shares;

    public FreeUnknowns(SpectralSystem system)
    {
        (System, shares) = (system, Array.ConvertAll(system.IsFixed, isFixed => isFixed ? 0.0 : 1));
        if ((system.Sheet ?? system.Body) is { Frames: { } frames } plate)
        {
            for (var place = 0; place < plate.Nodes.Length; place++)
            {
                var (element, point) = Math.DivRem(place, plate.Reference.PointCount);
                var first = plate.FirstAt(element, point);
                (system.IsFixed[first] ? [] : frames.Shares(element, point)).CopyTo(shares, first);
            }
        }

        var count = 0;
        Numbers = Array.ConvertAll(shares, share => share > 0 ? count++ : -1);
        Originals = [.. Enumerable.Range(0, shares.Length).Where(unknown => shares[unknown] > 0)];
        Blocks = [.. system.Blocks.Select(Restrict).Where(block => block.Unknowns.Length > 0)];
    }

    public SpectralSystem System { get; }

    /// <summary>Of each of the system's unknowns; −1 if it is held.</summary>
    public int[] Numbers { get; }

    /// <summary>The system's number for each free unknown.</summary>
    public int[] Originals { get; }

    public SpectralBlock[] Blocks { get; }

    public Complex ValueOf(int original, Complex[] mode) => Numbers[original] < 0 ? 0 : mode[Numbers[original]];

    private SpectralBlock Restrict(SpectralBlock block)
    {
        int[] kept = [.. Enumerable.Range(0, block.Unknowns.Length).Where(slot => shares[block.Unknowns[slot]] > 0)];
        return new SpectralBlock(
            Array.ConvertAll(kept, slot => Numbers[block.Unknowns[slot]]),
            block.Place,
            kept.Length == block.Unknowns.Length ? block.Terms : omega => Restrict(block.Terms(omega), block.Unknowns, kept)
        );
    }

    private BlockTerms Restrict(BlockTerms whole, int[] unknowns, int[] kept)
    {
        var terms = new BlockTerms(kept.Length);
        for (var entry = 0; entry < kept.Length * kept.Length; entry++)
        {
            terms.Stiffness.Entries[entry] = whole.Stiffness[kept[entry / kept.Length]][kept[entry % kept.Length]];
        }

        terms.Rates.AddRange(
            whole
                .Rates.Select(rate =>
                    (
                        Array.BinarySearch(kept, rate.Row),
                        Array.BinarySearch(kept, rate.Column),
                        rate.Damping,
                        shares[unknowns[rate.Row]] * rate.Inertia
                    )
                )
                .Where(rate => rate is ( >= 0, >= 0, _, _))
        );
        return terms;
    }
}
