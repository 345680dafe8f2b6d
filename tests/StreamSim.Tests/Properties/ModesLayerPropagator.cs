using MathNet.Numerics.LinearAlgebra;

namespace StreamSim.Tests.Properties;

/// <summary>A layer whose axis of symmetry is z, with Thomsen's ε, δ and γ.</summary>
internal sealed record ModesLayer(double Thickness, double Density, double Vp, double Vs)
{
    public (double Epsilon, double Delta, double Gamma) Thomsen { get; init; }

    public double C33 => Density * Vp * Vp;

    public double C44 => Density * Vs * Vs;

    public double C11 => C33 * (1 + 2 * Thomsen.Epsilon);

    public double C66 => C44 * (1 + 2 * Thomsen.Gamma);

    public double C13 => Math.Sqrt((C33 - C44) * (C33 - C44 + 2 * Thomsen.Delta * C33)) - C44;

    public string Keys =>
        $"density = {Density}, vp = {Vp}, vs = {Vs}, "
        + (
            Thomsen == default
                ? "type = elastic"
                : $"type = anisotropic, epsilon = {Thomsen.Epsilon}, delta = {Thomsen.Delta}, gamma = {Thomsen.Gamma}"
        );
}

/// <summary>
/// Layers on an isotropic half-space, and their dispersion function by propagator matrices, which shares nothing with the finite
/// elements. The solutions that die away downwards are carried to the top, and are made orthonormal at each step to keep them
/// apart.
/// </summary>
/// <param name="Layers">From the bottom up.</param>
/// <param name="Top">"free", "rigid", or "absorbing" for a second half-space.</param>
internal sealed record ModesLayerPropagator(ModesLayer Below, ModesLayer[] Layers, string Top, ModesLayer Above, bool IsLove)
{
    public double Height => Layers.Sum(layer => layer.Thickness);

    /// <summary>The speed at which waves start to leak.</summary>
    public double Limit => Top == "absorbing" ? Math.Min(Below.Vs, Above.Vs) : Below.Vs;

    public double Slowest => Layers.Min(layer => layer.Vs);

    public string Text
    {
        get
        {
            var top = Top == "absorbing" ? 1.5 * Height : Height;
            var text = $"modes.method = trapped-waves\nmotion = {(IsLove ? "antiplane" : "in-plane")}\n";
            text += $"mesh.box {{ min = [0, {-Height}], max = [{Height}, {top}] }}\n";
            text += $"boundaries {{ zmin = absorbing, zmax = {Top} }}\nmaterials.below {{ {Below.Keys} }}\n";
            var level = 0.0;
            foreach (var (index, layer) in Layers.Index())
            {
                text += $"materials.layer{index} {{ {layer.Keys}, region.zmin = {level} }}\n";
                level += layer.Thickness;
            }

            return Top == "absorbing" ? $"{text}materials.above {{ {Above.Keys}, region.zmin = {level} }}\n" : text;
        }
    }

    /// <summary>A continuous function that changes its sign at each trapped wave.</summary>
    public double Dispersion(double hertz, double speed)
    {
        var k = 2 * Math.PI * hertz / speed;
        var half = IsLove ? 1 : 2;
        var solutions = Decaying(Below, speed, 1);
        var unit = Below.C44;
        foreach (var layer in Layers)
        {
            Rescale(solutions, unit / layer.C44);
            unit = layer.C44;
            var steps = (int)Math.Ceiling(k * layer.Thickness / 2);
            var step = Exponential(Slopes(layer, speed), k * layer.Thickness / steps);
            for (var taken = 0; taken < steps; taken++)
            {
                solutions = Orthonormal(Product(solutions, step));
            }
        }

        if (Top == "absorbing")
        {
            Rescale(solutions, unit / Above.C44);
            return CreateMatrix.DenseOfRowArrays([.. solutions, .. Decaying(Above, speed, -1)]).Determinant();
        }

        var first = Top == "free" ? half : 0;
        return IsLove
            ? solutions[0][first]
            : solutions[0][first] * solutions[1][first + 1] - solutions[0][first + 1] * solutions[1][first];
    }

    /// <summary>Changes the unit of the tractions, which are the second half of each solution.</summary>
    private static void Rescale(double[][] solutions, double factor)
    {
        foreach (var solution in solutions)
        {
            for (var index = solution.Length / 2; index < solution.Length; index++)
            {
                solution[index] *= factor;
            }
        }
    }

    private static double[][] Orthonormal(double[][] rows)
    {
        for (var row = 0; row < rows.Length; row++)
        {
            var overlap = row == 0 ? 0 : Dot(rows[0], rows[row]);
            for (var index = 0; index < rows[row].Length; index++)
            {
                rows[row][index] -= overlap * rows[0][index];
            }

            var length = Math.Sqrt(Dot(rows[row], rows[row]));
            rows[row] = Array.ConvertAll(rows[row], value => value / length);
        }

        return rows;
    }

    private static double Dot(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var index = 0; index < a.Length; index++)
        {
            sum += a[index] * b[index];
        }

        return sum;
    }

    /// <summary>A matrix times each of some vectors.</summary>
    private static double[][] Product(double[][] vectors, double[][] matrix) =>
        Array.ConvertAll(vectors, vector => Array.ConvertAll(matrix, row => Dot(row, vector)));

    /// <summary>exp(A h), by Taylor's series and repeated squaring.</summary>
    private static double[][] Exponential(double[,] slopes, double length)
    {
        var size = slopes.GetLength(0);
        double[,] Times(double[,] a, double[,] b, double factor, double diagonal)
        {
            var product = new double[size, size];
            for (var entry = 0; entry < size * size; entry++)
            {
                var (row, column) = Math.DivRem(entry, size);
                product[row, column] = row == column ? diagonal : 0;
                for (var inner = 0; inner < size; inner++)
                {
                    product[row, column] += factor * a[row, inner] * b[inner, column];
                }
            }

            return product;
        }

        var rate = 2 + Math.Sqrt(Math.Abs(slopes[size / 2, 0]));
        var squarings = Math.Max(0, (int)Math.Ceiling(Math.Log2(4 * rate * length)));
        var sum = new double[size, size];
        for (var term = 13; term > 0; term--)
        {
            sum = Times(slopes, sum, Math.ScaleB(length, -squarings) / term, 1);
        }

        for (var squaring = 0; squaring < squarings; squaring++)
        {
            sum = Times(sum, sum, 1, 0);
        }

        return
        [
            .. Enumerable.Range(0, size).Select(row => Enumerable.Range(0, size).Select(column => sum[row, column]).ToArray()),
        ];
    }

    /// <summary>The matrix A of dr/d(kz) = A r, where r holds the displacements, and then the tractions over k C₄₄.</summary>
    private double[,] Slopes(ModesLayer layer, double speed)
    {
        var inertia = layer.Density * speed * speed / layer.C44;
        if (IsLove)
        {
            return new[,]
            {
                { 0, 1 },
                { layer.C66 / layer.C44 - inertia, 0 },
            };
        }

        var ratio = layer.C13 / layer.C33;
        return new[,]
        {
            { 0, 1, 1, 0 },
            { -ratio, 0, 0, layer.C44 / layer.C33 },
            { (layer.C11 - ratio * layer.C13) / layer.C44 - inertia, 0, 0, ratio },
            { 0, -inertia, -1, 0 },
        };
    }

    /// <summary>The P and S waves, or the SH wave, that go as exp(sign × rate × kz) in a half-space.</summary>
    private double[][] Decaying(ModesLayer rock, double speed, int sign)
    {
        var p = sign * Math.Sqrt(1 - Math.Pow(speed / rock.Vp, 2));
        var s = sign * Math.Sqrt(1 - Math.Pow(speed / rock.Vs, 2));
        return IsLove
            ?
            [
                [1, s],
            ]
            : Orthonormal([
                [1, -p, 2 * p, -(1 + s * s)],
                [s, -1, 1 + s * s, -2 * s],
            ]);
    }
}
