using StreamSim.Numerics.Geometry;
using StreamSim.Store.Runs;

namespace StreamSim.Store.Snapshots;

/// <summary>
/// A run's snapshots. Their points come element by element, a small tensor grid each with its first axis fastest.
/// </summary>
public sealed class SnapshotReader
{
    private readonly StoredRun run;
    private Box? bounds;

    private SnapshotReader(StoredRun run, SnapshotSeries series, double[][] points) =>
        (this.run, Series, Coordinates, Materials) = (run, series, points[..^1], points[^1]);

    /// <summary>A letter for each coordinate.</summary>
    public string Axes => Series.Axes ?? Numerics.Geometry.Axes.Letters(Coordinates.Length);

    public int CellDimension => Series.CellDimension ?? Coordinates.Length;

    public bool IsSurface => CellDimension < Coordinates.Length;

    public SnapshotSeries Series { get; }

    /// <summary>By axis and then point.</summary>
    public double[][] Coordinates { get; }

    /// <summary>At each point, an index into the series' materials.</summary>
    public double[] Materials { get; }

    public Box Bounds => bounds ??= BoundsOf(0, Materials.Length);

    public static async Task<SnapshotReader> OpenAsync(StoredRun run) =>
        run.Manifest.Snapshots is { Frames.Count: > 0 } series
            ? new SnapshotReader(run, series, await NumberFiles.ReadAsync<double>(run.OpenVerified(series.Points)))
            : throw new StoreRequestException(
                run.Summary.HasModes()
                    ? $"run {run.Summary.Id} has no shapes; it found no mode, or its case has modes.shapes = false"
                    : $"run {run.Summary.Id} has no snapshots; a case asks for them with output.snapshots.interval"
            );

    /// <summary>By field and then point.</summary>
    public Task<float[][]> ReadAsync(SnapshotFrame frame) => NumberFiles.ReadAsync<float>(run.OpenVerified(frame.File));

    public Vec Point(int index) =>
        new(
            Coordinates[0][index],
            Coordinates.ElementAtOrDefault(1)?[index] ?? 0,
            Coordinates.ElementAtOrDefault(2)?[index] ?? 0
        );

    /// <summary>A field in 1D as a line, with a NaN wherever its elements do not meet.</summary>
    public IEnumerable<Vec> Line(float[] values) =>
        Coordinates[0]
            .SelectMany(
                (x, point) =>
                    point > 0 && point % Series.PointsPerEdge == 0 && x - Coordinates[0][point - 1] > 1e-9 * Bounds.Size.X
                        ? [new Vec(x, double.NaN), new Vec(x, values[point])]
                        : new[] { new Vec(x, values[point]) }
            );

    /// <summary>The points at the corners of each little cell between neighbouring points, the first axis fastest.</summary>
    /// <param name="isWanted">Chooses elements by the box round them.</param>
    public IEnumerable<int[]> Cells(Func<Box, bool>? isWanted = null)
    {
        var (edge, dimension) = (Series.PointsPerEdge, CellDimension);
        var perElement = (int)Math.Pow(edge, dimension);
        int[] origins =
        [
            .. Enumerable
                .Range(0, perElement)
                .Where(point => point % edge < edge - 1 && point / edge % edge < edge - 1 && point / edge / edge < edge - 1),
        ];
        int[] offsets =
        [
            .. Enumerable
                .Range(0, 1 << dimension)
                .Select(corner => (corner & 1) + edge * (corner >> 1 & 1) + edge * edge * (corner >> 2)),
        ];
        return Enumerable
            .Range(0, Materials.Length / perElement)
            .Where(element => isWanted?.Invoke(BoundsOf(element * perElement, perElement)) ?? true)
            .SelectMany(element =>
                origins.Select(origin => Array.ConvertAll(offsets, offset => element * perElement + origin + offset))
            );
    }

    private Box BoundsOf(int first, int count) =>
        Enumerable.Range(first, count).Aggregate(Box.Empty, (box, index) => box.Including(Point(index)));
}
