namespace StreamSim.Numerics.Modes.Guided;

/// <summary>What one factorisation tells of a symmetric matrix.</summary>
/// <param name="Count">The number of its negative eigenvalues.</param>
/// <param name="LogSize">The logarithm of the magnitude of its determinant.</param>
internal readonly record struct Pivots(int Count, double LogSize);

/// <summary>A place at which an eigenvalue of the matrix passes through zero.</summary>
/// <param name="Branch">Which eigenvalue it is, counted from 0 in rising order.</param>
/// <param name="Step">The change in the count of negative eigenvalues as x rises through the place: 1 or −1.</param>
internal readonly record struct Crossing(double X, int Branch, int Step);

/// <summary>
/// Finds the positive x at which a symmetric matrix T(x) is singular, where T is an analytic function of x.
/// </summary>
/// <remarks>
/// A change in the count of negative eigenvalues brackets a root. Two roots with opposite steps leave the count as it was, so
/// they are found from the determinant. With the known roots divided out, g = ln |det T| is smooth except near the roots that
/// remain. A hidden pair at x₀ adds 2 ln |x − x₀| to g, which bends it by the same amount on every grid, however close the pair
/// is. Intervals on which g bends are halved, until a sample falls between the two roots or g is straight.
/// </remarks>
internal sealed class CrossingSearch(Func<double, Pivots> factorise)
{
    /// <summary>A limit on g″ w² / 2 for an interval of width w. A hidden pair gives about 1 or more.</summary>
    private const double MostBend = 0.12;

    /// <summary>Two opposite roots that are closer than this, relatively, are within rounding of not existing.</summary>
    private const double Narrowest = 1e-7;

    /// <summary>The relative width to which a root's bracket is narrowed.</summary>
    private const double Precision = 2e-14;

    private int factorisations;

    /// <summary>
    /// Far more than a smooth determinant takes. Where rounding makes the count flicker, a search would never end.
    /// </summary>
    private int mostFactorisations;

    /// <summary>False if a search gave up because rounding made the determinant rough, so that a pair may be missing.</summary>
    public bool IsComplete => factorisations <= mostFactorisations;

    /// <summary>The roots of the lowest branches, for a matrix whose count never turns back.</summary>
    public List<Crossing> Monotone(double low, double high, int branches)
    {
        Sample[] ends = [At(low), At(high)];
        SetBudget(ends);
        return Isolate(ends[0], ends[1], branches);
    }

    /// <summary>Every root between two places.</summary>
    /// <param name="parts">The number of intervals in the first grid, at least 3.</param>
    public List<Crossing> All(double low, double high, int parts)
    {
        var grid = Enumerable.Range(0, parts + 1).Select(index => At(double.Lerp(low, high, (double)index / parts))).ToList();
        SetBudget(grid);
        var intervals = grid.Zip(grid.Skip(1), (from, to) => Between(from, to, [])).ToList();
        while (true)
        {
            var roots = intervals.SelectMany(interval => interval.Roots).ToList();
            var isBent = Bends(intervals, roots);
            if (!isBent.Contains(true) || !IsComplete)
            {
                return roots;
            }

            intervals = [.. intervals.SelectMany((interval, index) => isBent[index] ? Halves(interval) : [interval])];
        }
    }

    /// <summary>For each interval, whether it is too wide for the curvature of g at either of its ends.</summary>
    private static bool[] Bends(List<Interval> intervals, List<Crossing> roots)
    {
        double Deflated(Sample sample) =>
            sample.LogSize - roots.Sum(root => Math.Log(Math.Max(Math.Abs(sample.X - root.X), Precision * sample.X)));
        var values = intervals.Select(interval => Deflated(interval.Low)).Append(Deflated(intervals[^1].High)).ToList();
        var slopes = intervals.Select((interval, index) => (values[index + 1] - values[index]) / interval.Width).ToList();
        var isBent = new bool[intervals.Count];
        for (var right = 1; right < intervals.Count; right++)
        {
            var left = right - 1;
            var curvature = Math.Abs(slopes[right] - slopes[left]) / (intervals[left].Width + intervals[right].Width);
            for (var side = left; side <= right; side++)
            {
                var width = intervals[side].Width;
                isBent[side] |= curvature * width * width > MostBend && width > Narrowest * intervals[side].High.X;
            }
        }

        return isBent;
    }

    private void SetBudget(IEnumerable<Sample> samples) =>
        mostFactorisations = 10_000 + 200 * samples.Max(sample => sample.Count);

    private Sample At(double x)
    {
        factorisations++;
        var pivots = factorise(x);
        return new Sample(x, pivots.Count, pivots.LogSize);
    }

    private Interval[] Halves(Interval interval)
    {
        var middle = At(interval.Low.X + interval.Width / 2);
        return
        [
            Between(interval.Low, middle, interval.Roots.FindAll(root => root.X < middle.X)),
            Between(middle, interval.High, interval.Roots.FindAll(root => root.X >= middle.X)),
        ];
    }

    /// <summary>Keeps the roots that are known, if they account for the change in the count.</summary>
    private Interval Between(Sample low, Sample high, List<Crossing> known) =>
        new(low, high, known.Sum(root => root.Step) == high.Count - low.Count ? known : Isolate(low, high, int.MaxValue));

    /// <summary>Bisects until a bracket holds one step of the count, and then closes in by Ridders' method.</summary>
    private List<Crossing> Isolate(Sample low, Sample high, int branches)
    {
        var change = high.Count - low.Count;
        var first = Math.Min(low.Count, high.Count);
        if (change == 0 || first >= branches || !IsComplete)
        {
            return [];
        }

        var centre = (low.X + high.X) / 2;
        var tolerance = Precision * high.X;
        if (high.X - low.X <= tolerance)
        {
            var crossed = Enumerable.Range(first, Math.Min(Math.Abs(change), branches - first));
            return [.. crossed.Select(branch => new Crossing(centre, branch, Math.Sign(change)))];
        }

        var middle = At(centre);
        if (Math.Abs(change) > 1 || (middle.Count != low.Count && middle.Count != high.Count))
        {
            return [.. Isolate(low, middle, branches), .. Isolate(middle, high, branches)];
        }

        // The estimate stays clear of the end, so that the bracket itself shrinks to the tolerance.
        var (from, to) = middle.Count == low.Count ? (middle, high) : (low, middle);
        var share = 1 / Math.Sqrt(1 + Math.Exp(low.LogSize + high.LogSize - 2 * middle.LogSize));
        var reach = to.X - from.X;
        var distance = Math.Clamp(double.IsNaN(share) ? reach / 2 : share * reach, 0.2 * tolerance, reach - 0.2 * tolerance);
        var estimate = At(middle.Count == low.Count ? centre + distance : centre - distance);
        return [.. Isolate(from, estimate, branches), .. Isolate(estimate, to, branches)];
    }

    private readonly record struct Sample(double X, int Count, double LogSize);

    private sealed record Interval(Sample Low, Sample High, List<Crossing> Roots)
    {
        public double Width => High.X - Low.X;
    }
}
