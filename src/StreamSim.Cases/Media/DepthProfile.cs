using StreamSim.Numerics.Geometry;

namespace StreamSim.Cases.Media;

/// <summary>A level of a table at which element faces would make the mesh more accurate.</summary>
/// <param name="Height">The z of the level over a horizontal position.</param>
/// <param name="Spacing">The least distance to the next face, as a share of an element, that the level is worth.</param>
internal sealed record TableInterface(Func<Vec, double> Height, double Contrast, double Spacing);

/// <summary>
/// Where a table against depth changes too sharply for the polynomials inside an element. A jump there acts as if it were
/// midway between two quadrature points, which is a first-order error, so the mesher puts element faces on it.
/// </summary>
internal sealed class DepthProfile
{
    /// <summary>A ramp thinner than this share of an element counts as a jump. At degree 4, it is a face node's weight.</summary>
    private const double ThinShare = 1.0 / 20;

    private const double LeastJump = 0.001;
    private const double LeastRamp = 0.02;
    private const double LeastKink = 0.01;

    private readonly double[] levels;
    private readonly IReadOnlyList<Func<double, double>> properties;
    private readonly Func<Vec, double> levelAt;
    private readonly int up;
    private readonly int direction;

    /// <summary>The sum of the contrasts between successive rows, up to each row.</summary>
    private readonly double[] variation;

    /// <param name="levels">The rows' levels, which increase. A jump is two levels that differ in their last bit.</param>
    /// <param name="properties">The speeds and the density, as functions of the level.</param>
    /// <param name="direction">+1 if the level increases with z, and −1 if it decreases.</param>
    public DepthProfile(
        double[] levels,
        IReadOnlyList<Func<double, double>> properties,
        Func<Vec, double> levelAt,
        int up,
        int direction
    )
    {
        (this.levels, this.properties, this.levelAt, this.up, this.direction) = (levels, properties, levelAt, up, direction);
        variation = new double[levels.Length];
        for (var row = 1; row < levels.Length; row++)
        {
            variation[row] = variation[row - 1] + Contrast(levels[row - 1], levels[row]);
        }
    }

    /// <summary>The jumps, and the ramps that are as good as jumps, for elements of some size.</summary>
    public IEnumerable<TableInterface> Jumps(double size)
    {
        for (var row = 1; row < levels.Length; row++)
        {
            if (IsJump(row) || (Thickness(row) <= ThinShare * size && IsIsolatedRamp(row, size)))
            {
                // The middle of a jump is its first level, to the bit.
                yield return Sharp(IsJump(row) ? levels[row - 1] : levels[row] - Thickness(row) / 2, ContrastBefore(row));
            }
        }
    }

    /// <summary>The rows at which the gradient changes enough to matter within an element of some size.</summary>
    public IEnumerable<TableInterface> Kinks(double size)
    {
        for (var row = 0; row < levels.Length; row++)
        {
            var ramps = new[] { row, row + 1 }.Where(end => end > 0 && end < levels.Length && IsIsolatedRamp(end, size)).ToList();
            if (ramps.Exists(end => Thickness(end) <= ThinShare * size))
            {
                continue;
            }

            var level = levels[row];
            var bend = properties.Max(at => Math.Abs((at(level - size / 4) + at(level + size / 4)) / (2 * at(level)) - 1));
            if (bend >= LeastKink)
            {
                // The rows of a noisy log are all kinks, and faces on them would shorten the step for little gain.
                yield return ramps.Count > 0 ? Sharp(level, bend) : Sharp(level, bend) with { Spacing = 0.5 };
            }
        }
    }

    /// <summary>
    /// Moves a point of an element's face past any jump or thin ramp that lies within half the point's weight of it, towards
    /// the element's centre. The face then has the element's own material, even if it only nearly follows the jump.
    /// </summary>
    public Vec OwnSide(Vec position, Vec centre)
    {
        var level = levelAt(position);
        var size = 2 * Math.Abs(levelAt(centre) - level);
        var inward = Math.Sign(levelAt(centre) - level);
        var reach = ThinShare / 2 * size;
        var moved = level;
        var last = Math.Min(RowAfter(level + reach), levels.Length - 1);
        for (var row = Math.Max(1, RowAfter(level - reach)); row <= last; row++)
        {
            if (IsJump(row) || (Thickness(row) <= 2 * ThinShare * size && IsIsolatedRamp(row, size)))
            {
                var far = inward > 0 ? levels[row] : levels[row - 1];
                var beyond = Math.Clamp(far + inward * 1e-7 * size, level - 1.001 * reach, level + 1.001 * reach);
                moved = inward > 0 ? Math.Max(moved, beyond) : Math.Min(moved, beyond);
            }
        }

        return moved == level ? position : position.With(up, position[up] + direction * (moved - level));
    }

    /// <summary>A stronger jump is worth a thinner element, and with it a shorter time step.</summary>
    private TableInterface Sharp(double level, double contrast) =>
        new(at => direction * (level - levelAt(at.With(up, 0))), contrast, Math.Clamp(0.003 / contrast, ThinShare / 2, 0.25));

    /// <summary>The largest relative change of a speed or the density between two levels.</summary>
    private double Contrast(double from, double to) => properties.Max(at => Math.Abs(Math.Log(at(to) / at(from))));

    private double ContrastBefore(int row) => variation[row] - variation[row - 1];

    private double Thickness(int row) => levels[row] - levels[row - 1];

    private bool IsJump(int row) => levels[row] == Math.BitIncrement(levels[row - 1]) && ContrastBefore(row) >= LeastJump;

    /// <summary>Whether the step up to a row is most of what happens near it, unlike the steps of a gradient or of noise.</summary>
    private bool IsIsolatedRamp(int row, double size) =>
        ContrastBefore(row) >= LeastRamp
        && Thickness(row) < size
        && ContrastBefore(row) >= 0.8 * (VariationAt(levels[row] + size / 8) - VariationAt(levels[row - 1] - size / 8));

    private double VariationAt(double level)
    {
        var row = RowAfter(level);
        if (row == 0 || row == levels.Length)
        {
            return row == 0 ? 0 : variation[^1];
        }

        return double.Lerp(variation[row - 1], variation[row], (level - levels[row - 1]) / Thickness(row));
    }

    /// <summary>The first row at or after a level; the number of rows if there is none.</summary>
    private int RowAfter(double level)
    {
        var found = Array.BinarySearch(levels, level);
        return found < 0 ? ~found : found;
    }
}
