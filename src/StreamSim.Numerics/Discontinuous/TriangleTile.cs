using System.Numerics;
using StreamSim.Numerics.Blocks;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Discontinuous;

/// <summary>
/// Triangles of one kind and one level: their coefficients, and where their rows lie in a block's values. It never changes.
/// </summary>
internal sealed class TriangleTile<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Of one batch.</summary>
    private readonly int traceLength;
    private readonly int coefficientLength;

    private TriangleTile(TriangleSpace space, int[] elements, bool isFine, TriangleKernel<T> kernel)
    {
        (Elements, IsFine, Kernel, Layout) = (elements, isFine, kernel, space.LayoutOf(elements[0]));
        (Batches, BatchLength) = ((elements.Length + Lanes - 1) / Lanes, Layout.StateRows * Lanes);
        (StateLength, traceLength, coefficientLength) = (
            Batches * BatchLength,
            3 * Layout.EdgeRows * Lanes,
            Layout.CoefficientRows * Lanes
        );
        Across = Traces + Batches * traceLength;
        Stage = Across + Batches * traceLength;
        (Sum, Rates) = (Stage + StateLength, Stage + 2 * StateLength);
        Coefficients = new AlignedArray<T>(Batches * coefficientLength);
        foreach (var (slot, element) in elements.Index())
        {
            foreach (var (row, coefficient) in space.CoefficientsOf(element).Index())
            {
                Coefficients.Span[Entry(slot, Layout.CoefficientRows, row)] = T.CreateTruncating(coefficient);
            }
        }
    }

    public static int Lanes => TriangleKernel<T>.Lanes;

    public int[] Elements { get; }

    public bool IsFine { get; }

    public TriangleLayout Layout { get; }

    public TriangleKernel<T> Kernel { get; }

    public AlignedArray<T> Coefficients { get; }

    /// <summary>The traces that its triangles take from each other, and from other tiles.</summary>
    public HaloLink Inner { get; private set; } = null!;

    public HaloLink[] Outer { get; private set; } = [];

    public int Batches { get; }

    public int BatchLength { get; }

    public int StateLength { get; }

    /// <summary>Where each part of the values starts. The state is first, and lasts from step to step with its traces.</summary>
    public int Traces => StateLength;

    public int Across { get; }

    public int Stage { get; }

    public int Sum { get; }

    /// <summary>Of one batch.</summary>
    public int Rates { get; }

    public int Length => Rates + BatchLength + Layout.ScratchRows * Lanes;

    /// <param name="isFine">Of each element.</param>
    public static TriangleTile<T>[] Cut(TriangleSpace space, bool[] isFine, int vectorBits)
    {
        // A tile's arrays are to fit a core's second-level cache, and a small mesh still to give several tiles.
        var (cutter, capacity) = (
            new BlockCutter(space.Model.Mesh),
            Math.Clamp(isFine.Length / 16, 32, 4096 / space.Basis.Modes)
        );
        TriangleTile<T>[] tiles =
        [
            .. from element in Enumerable.Range(0, isFine.Length)
            group element by (Layout: space.LayoutOf(element), IsFine: isFine[element]) into alike
            let kernel = TriangleKernel<T>.Create(space.Basis, alike.Key.Layout, vectorBits)
            from elements in cutter.Cut([.. alike], 1 + alike.Count() / capacity, Lanes)
            select new TriangleTile<T>(space, elements, alike.Key.IsFine, kernel),
        ];
        var tileOf = BlockCutter.IndexOf(tiles.Select(tile => tile.Elements), isFine.Length);
        foreach (var (index, tile) in tiles.Index())
        {
            var edges = (
                from element in tile.Elements
                from edge in Enumerable.Range(0, 3)
                from across in new[] { space.Edge(element, edge).Across }.OfType<(int Element, int Edge)>()
                select (Own: (Element: element, Edge: edge), Across: across)
            ).ToLookup(pair => tileOf[pair.Across.Element]);
            HaloLink Link(int source) =>
                new(
                    source,
                    [
                        .. edges[source]
                            .Select(pair =>
                                tiles[source].Traces + tiles[source].TraceEntry(pair.Across.Element, pair.Across.Edge, 0)
                            ),
                    ],
                    [.. edges[source].Select(pair => tile.Across + tile.TraceEntry(pair.Own.Element, pair.Own.Edge, 0))],
                    Math.Min(tile.Layout.EdgeRows, tiles[source].Layout.EdgeRows),
                    Lanes
                );
            (tile.Inner, tile.Outer) = (
                Link(index),
                [.. edges.Select(source => source.Key).Where(source => source != index).Select(Link)]
            );
        }

        return tiles;
    }

    public int StateEntry(int element, int mode, int variable) =>
        Entry(Array.BinarySearch(Elements, element), Layout.StateRows, mode * Layout.Variables + variable);

    /// <summary>From the start of the traces, or of those from across.</summary>
    public int TraceEntry(int element, int edge, int row) =>
        Entry(Array.BinarySearch(Elements, element), 3 * Layout.EdgeRows, edge * Layout.EdgeRows + row);

    /// <param name="state">Where the state that it acts on starts.</param>
    public TriangleBatch Batch(int batch, int state) =>
        new(
            batch * coefficientLength,
            state + batch * BatchLength,
            Traces + batch * traceLength,
            Across + batch * traceLength,
            Rates,
            Rates + BatchLength
        );

    /// <summary>Whether an entry of the state is a velocity, and whether it is that or a stress.</summary>
    public (bool IsVelocity, bool IsField) KindOf(int entry) =>
        entry / Lanes % Layout.Variables is var variable
            ? (variable < Layout.Velocities, variable < Layout.Velocities + Layout.Stresses)
            : default;

    public void WriteTraces(AlignedArray<T> values)
    {
        for (var batch = 0; batch < Batches; batch++)
        {
            Kernel.WriteTraces(Coefficients, values, Batch(batch, 0));
        }
    }

    private static int Entry(int slot, int rows, int row) => (slot / Lanes * rows + row) * Lanes + slot % Lanes;
}
