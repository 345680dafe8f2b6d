using System.Numerics;
using System.Runtime.CompilerServices;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

/// <summary>
/// The forces −C u_t of absorbing sides, impedance walls and sponges, centred in time so that they are stable at any step:
/// (M + Δt C / 2) a = f − C (uⁿ − uⁿ⁻¹) / Δt. Each tile adds its own part of the right side; the left needs the total C.
/// </summary>
internal sealed class TileDamping<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Tile<T> tile;
    private readonly AlignedArray<T>? drag;
    private readonly (int First, Matrix3 Matrix)[] dashpots;
    private readonly (int First, Matrix3 Matrix)[] corrections;
    private readonly int[] corrected;

    /// <param name="massFactors">What each member's inverse mass is multiplied by in this tile.</param>
    public TileDamping(Tile<T> tile, IReadOnlyList<DampingCoefficients<T>> members, IReadOnlyList<double> massFactors)
    {
        (int First, Matrix3 Matrix)[] Placed(Func<DampingCoefficients<T>, (int Node, Matrix3 Matrix)[]> matrices) =>
            [
                .. members
                    .SelectMany(
                        (own, member) => matrices(own).Select(entry => (tile.EntriesOf(entry.Node, member).First, entry.Matrix))
                    )
                    .OrderBy(entry => entry.First),
            ];

        (this.tile, dashpots, corrections) = (tile, Placed(own => own.Dashpots), Placed(own => own.Corrections));
        corrected = Array.ConvertAll(corrections, correction => correction.First);
        drag = MemberLanes.ByNode(tile, [.. members.Select(own => own.Drag)]);
        InverseMass = members.All(own => own.HasPlainMass)
            ? tile.InverseMass
            : MemberLanes.ByNode(tile, [.. members.Select(own => own.InverseMass)], massFactors)!;
    }

    /// <summary>The inverse mass with the sponge's part of Δt C / 2.</summary>
    public AlignedArray<T> InverseMass { get; }

    public bool HasCorrections => corrected.Length > 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddForces(AlignedArray<T> forces, AlignedArray<T> increments)
    {
        if (drag is not null)
        {
            tile.Nodes.Drag(forces, drag, increments);
        }

        var origin = tile.EntriesOf(0, 0);
        Span<T> f = forces.Span,
            d = increments.Span;
        foreach (ref readonly var dashpot in dashpots.AsSpan())
        {
            var at = origin with { First = dashpot.First };
            at.Write(f, at.Read<T>(f) - dashpot.Matrix * at.Read<T>(d));
        }
    }

    /// <summary>Changes complete forces so that dividing them by the mass solves the centred equation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(NodeRange entries, AlignedArray<T> forces)
    {
        var origin = tile.EntriesOf(0, 0);
        var f = forces.Span;
        var found = corrected.AsSpan().BinarySearch(entries.Start);
        for (var index = found < 0 ? ~found : found; index < corrected.Length && corrected[index] < entries.End; index++)
        {
            var at = origin with { First = corrected[index] };
            at.Write(f, corrections[index].Matrix * at.Read<T>(f));
        }
    }
}
