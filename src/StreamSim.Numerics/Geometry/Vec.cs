namespace StreamSim.Numerics.Geometry;

/// <summary>A point or direction, by axis. A 2D model uses the first two axes, so its z is held in <see cref="Y"/>.</summary>
public readonly record struct Vec(double X, double Y, double Z = 0)
{
    public double this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    public double Length => Math.Sqrt(Dot(this));

    public static Vec operator +(Vec a, Vec b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vec operator -(Vec a, Vec b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vec operator *(double factor, Vec a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public static Vec operator /(Vec a, double divisor) => new(a.X / divisor, a.Y / divisor, a.Z / divisor);

    public static Vec From(IReadOnlyList<double> values) =>
        new(values[0], values.Count > 1 ? values[1] : 0, values.Count > 2 ? values[2] : 0);

    public static Vec Unit(int axis) => default(Vec).With(axis, 1);

    public static Vec Min(Vec a, Vec b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    public static Vec Max(Vec a, Vec b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    public double Dot(Vec other) => X * other.X + Y * other.Y + Z * other.Z;

    public Vec Cross(Vec other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    public Vec With(int axis, double value) => new(axis == 0 ? value : X, axis == 1 ? value : Y, axis == 2 ? value : Z);

    public double[] ToArray(int dimension) => new[] { X, Y, Z }[..dimension];

    /// <summary>The point as a case file would give it.</summary>
    public string Describe(int dimension) => $"[{string.Join(", ", ToArray(dimension).Select(value => $"{value:G7}"))}]";

    public override string ToString() => Describe(3);
}
