namespace StreamSim.Numerics.Eigenproblems;

/// <summary>
/// The Lanczos iteration for the extreme eigenvalues of a symmetric operator, which it approaches from within. Its caller puts
/// the operator times <see cref="Vector"/> into <see cref="Product"/>, and calls <see cref="Advance"/>.
/// </summary>
internal sealed class Lanczos
{
    private readonly List<double> diagonal = [];
    private readonly List<double> offDiagonal = [0];
    private double[] previous;
    private bool isExhausted;

    public Lanczos(int length)
    {
        (Vector, Product, previous) = (new double[length], new double[length], new double[length]);
        var state = 0UL;
        for (var i = 0; i < length; i++)
        {
            Vector[i] = NextRandom(ref state);
        }

        Normalise(Vector);
    }

    public double[] Vector { get; private set; }

    public double[] Product { get; }

    public double Largest => LargestOf(diagonal, offDiagonal);

    /// <summary>The largest magnitude.</summary>
    public double Radius => Math.Max(Largest, LargestOf(diagonal.ConvertAll(entry => -entry), offDiagonal));

    /// <summary>From −1 to 1, by Knuth's 64-bit linear congruential generator.</summary>
    public static double NextRandom(ref ulong state) =>
        (int)((state = state * 6364136223846793005 + 1442695040888963407) >> 32) / (double)int.MaxValue;

    /// <summary>Bisection on the signs of the pivots of x I − T, which are all positive only above the spectrum.</summary>
    /// <param name="offDiagonal">Entry i joins rows i − 1 and i.</param>
    public static double LargestOf(List<double> diagonal, List<double> offDiagonal)
    {
        bool IsAbove(double x)
        {
            var pivot = 1.0;
            for (var i = 0; i < diagonal.Count && pivot > 0; i++)
            {
                pivot = x - diagonal[i] - offDiagonal[i] * offDiagonal[i] / pivot;
            }

            return pivot > 0;
        }

        return Halving.Narrow(0, diagonal.DefaultIfEmpty().Max() + 2 * offDiagonal.DefaultIfEmpty().Max(), IsAbove, 50).After;
    }

    public void Advance()
    {
        if (isExhausted)
        {
            return;
        }

        var (vector, product, next, alpha, before) = (Vector, Product, previous, 0.0, offDiagonal[^1]);
        for (var i = 0; i < next.Length; i++)
        {
            alpha += vector[i] * product[i];
        }

        for (var i = 0; i < next.Length; i++)
        {
            next[i] = product[i] - alpha * vector[i] - before * next[i];
        }

        var beta = Normalise(next);
        diagonal.Add(alpha);
        offDiagonal.Add(beta);
        (previous, Vector, isExhausted) = (vector, next, beta <= 1e-5 * (Math.Abs(alpha) + before));
    }

    private static double Normalise(double[] vector)
    {
        var squares = 0.0;
        foreach (var entry in vector)
        {
            squares += entry * entry;
        }

        var factor = squares > 0 ? 1 / Math.Sqrt(squares) : 0;
        for (var i = 0; i < vector.Length; i++)
        {
            vector[i] *= factor;
        }

        return Math.Sqrt(squares);
    }
}
