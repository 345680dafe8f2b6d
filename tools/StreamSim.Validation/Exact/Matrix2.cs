using System.Numerics;

namespace StreamSim.Validation.Exact;

/// <summary>A complex matrix whose rows are (A, B) and (C, D).</summary>
internal readonly record struct Matrix2(Complex A, Complex B, Complex C, Complex D)
{
    public static Matrix2 Identity => Diagonal(1, 1);

    public static Matrix2 operator +(Matrix2 x, Matrix2 y) => new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

    public static Matrix2 operator -(Matrix2 x, Matrix2 y) => new(x.A - y.A, x.B - y.B, x.C - y.C, x.D - y.D);

    public static Matrix2 operator *(Matrix2 x, Matrix2 y) =>
        new(x.A * y.A + x.B * y.C, x.A * y.B + x.B * y.D, x.C * y.A + x.D * y.C, x.C * y.B + x.D * y.D);

    public static Matrix2 Diagonal(Complex first, Complex second) => new(first, 0, 0, second);

    public Matrix2 Inverse()
    {
        var scale = 1 / (A * D - B * C);
        return new Matrix2(scale * D, -scale * B, -scale * C, scale * A);
    }

    public (Complex First, Complex Second) Times(Complex first, Complex second) =>
        (A * first + B * second, C * first + D * second);
}
