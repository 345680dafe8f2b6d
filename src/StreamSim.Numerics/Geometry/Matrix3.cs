namespace StreamSim.Numerics.Geometry;

/// <summary>A 3×3 matrix, by columns.</summary>
public readonly record struct Matrix3(Vec A, Vec B, Vec C)
{
    public static Matrix3 Identity => new(Vec.Unit(0), Vec.Unit(1), Vec.Unit(2));

    public double Determinant => A.Dot(B.Cross(C));

    /// <summary>For a Jacobian ∂x/∂ξ, column r is det · ∇ξ_r: the area-weighted normal of a surface of constant ξ_r.</summary>
    public Matrix3 Cofactors => new(B.Cross(C), C.Cross(A), A.Cross(B));

    public Vec this[int column] =>
        column == 0 ? A
        : column == 1 ? B
        : C;

    public static Vec operator *(Matrix3 matrix, Vec x) => x.X * matrix.A + x.Y * matrix.B + x.Z * matrix.C;

    public static Matrix3 operator *(double factor, Matrix3 matrix) =>
        new(factor * matrix.A, factor * matrix.B, factor * matrix.C);

    public static Matrix3 operator +(Matrix3 a, Matrix3 b) => new(a.A + b.A, a.B + b.B, a.C + b.C);

    public static Matrix3 Outer(Vec x) => new(x.X * x, x.Y * x, x.Z * x);

    public Matrix3 Inverse() => new(Solve(Vec.Unit(0)), Solve(Vec.Unit(1)), Solve(Vec.Unit(2)));

    public Vec Solve(Vec right)
    {
        var cofactors = Cofactors;
        return new Vec(cofactors.A.Dot(right), cofactors.B.Dot(right), cofactors.C.Dot(right)) / A.Dot(cofactors.A);
    }
}
