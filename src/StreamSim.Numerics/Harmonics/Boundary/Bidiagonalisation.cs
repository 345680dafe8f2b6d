using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Harmonics.Boundary;

/// <summary>
/// Golub and Kahan's reduction A V = U B, with full reorthogonalisation. The first column of U is along the data b, and B is
/// real, with <see cref="Alphas"/> on its diagonal and <see cref="Betas"/> below it. So |A V y − b| = |B y − |b| e₁|.
/// </summary>
internal sealed class Bidiagonalisation
{
    /// <summary>An entry of B that is this much smaller than the whole matrix is rounding error.</summary>
    private const double Negligible = 1e-13;

    private readonly ComplexMatrix matrix;
    private readonly double smallest;
    private readonly List<Complex[]> left = [];
    private readonly List<Complex[]> right = [];
    private readonly List<double> alphas = [];
    private readonly List<double> betas = [];
    private ulong randomState = 1;

    public Bidiagonalisation(ComplexMatrix matrix, Complex[] data)
    {
        this.matrix = matrix;
        MatrixNorm = ComplexKernel.Norm(matrix.Entries);
        smallest = Negligible * MatrixNorm;
        DataNorm = Extend(left, [.. data], 0);
    }

    /// <summary>The Frobenius norm of A.</summary>
    public double MatrixNorm { get; }

    public double DataNorm { get; }

    public IReadOnlyList<double> Alphas => alphas;

    public IReadOnlyList<double> Betas => betas;

    /// <summary>Whether B has every singular value of A.</summary>
    public bool IsComplete => alphas.Count == Math.Min(matrix.Rows, matrix.Columns);

    /// <summary>Adds a column to B. An entry of zero means that the Krylov space of the data is exhausted.</summary>
    public void Step()
    {
        alphas.Add(Extend(right, matrix.AdjointTimes(left[^1]), smallest));
        betas.Add(left.Count < matrix.Rows ? Extend(left, matrix.Times(right[^1]), smallest) : 0);
    }

    /// <summary>V y, for the leading coordinates y.</summary>
    public Complex[] Expand(double[] coordinates)
    {
        var vector = new Complex[matrix.Columns];
        foreach (var (weight, column) in coordinates.Zip(right))
        {
            ComplexKernel.AddScaled(weight, column, vector);
        }

        return vector;
    }

    /// <summary>The product of a row with V.</summary>
    public Complex[] Project(Complex[] row) => [.. right.Select(column => ComplexKernel.Dot(row, column))];

    /// <summary>Removes a vector's parts along an orthonormal basis, and returns the length that is left.</summary>
    private static double Orthogonalise(List<Complex[]> basis, Complex[] vector)
    {
        for (var pass = 0; pass < 2; pass++)
        {
            var conjugate = Array.ConvertAll(vector, Complex.Conjugate);
            foreach (var known in basis)
            {
                ComplexKernel.AddScaled(-Complex.Conjugate(ComplexKernel.Dot(known, conjugate)), known, vector);
            }
        }

        return ComplexKernel.Norm(vector);
    }

    /// <summary>
    /// Adds the unit vector along what is new in a vector, and returns the length of that part. If the length is below a floor,
    /// a random direction is added and zero is returned, so that repeated singular values are found too.
    /// </summary>
    private double Extend(List<Complex[]> basis, Complex[] vector, double floor)
    {
        var length = Orthogonalise(basis, vector);
        var isNew = length > floor;
        if (!isNew)
        {
            for (var index = 0; index < vector.Length; index++)
            {
                vector[index] = Lanczos.NextRandom(ref randomState);
            }

            length = Orthogonalise(basis, vector);
        }

        basis.Add(Array.ConvertAll(vector, value => value / length));
        return isNew ? length : 0;
    }
}
