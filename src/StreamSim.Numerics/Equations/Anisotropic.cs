using System.Runtime.CompilerServices;
using StreamSim.Numerics.Kernels;

namespace StreamSim.Numerics.Equations;

/// <summary>
/// General elasticity, σ = C ε. The moduli are the upper triangle of Voigt's matrix, by rows: 21 in 3D and 6 in plane strain.
/// </summary>
internal readonly struct Anisotropic : IWaveEquation
{
    public static bool IsVector => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ModulusCount(int dimension) => dimension == 2 ? 6 : 21;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Flux<TLanes>(ref Tensor<TLanes> tensor, PointData<TLanes> point, TLanes scale, int dimension)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        var shear = scale * (tensor.X.Y + tensor.Y.X);
        var normals = new Row<TLanes>
        {
            X = scale * tensor.X.X,
            Y = scale * tensor.Y.Y,
            Z = dimension == 2 ? shear : scale * tensor.Z.Z,
        };
        if (dimension == 2)
        {
            tensor.X.X = Dot(point, 0, 1, 2, normals);
            tensor.Y.Y = Dot(point, 1, 3, 4, normals);
            tensor.X.Y = tensor.Y.X = Dot(point, 2, 4, 5, normals);
            return;
        }

        var shears = new Row<TLanes>
        {
            X = scale * (tensor.Y.Z + tensor.Z.Y),
            Y = scale * (tensor.X.Z + tensor.Z.X),
            Z = shear,
        };
        tensor.X.X = Dot(point, 0, 1, 2, normals) + Dot(point, 3, 4, 5, shears);
        tensor.Y.Y = Dot(point, 1, 6, 7, normals) + Dot(point, 8, 9, 10, shears);
        tensor.Z.Z = Dot(point, 2, 7, 11, normals) + Dot(point, 12, 13, 14, shears);
        tensor.Y.Z = tensor.Z.Y = Dot(point, 3, 8, 12, normals) + Dot(point, 15, 16, 17, shears);
        tensor.X.Z = tensor.Z.X = Dot(point, 4, 9, 13, normals) + Dot(point, 16, 18, 19, shears);
        tensor.X.Y = tensor.Y.X = Dot(point, 5, 10, 14, normals) + Dot(point, 17, 19, 20, shears);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Dot<TLanes>(in PointData<TLanes> point, int a, int b, int c, in Row<TLanes> strains)
        where TLanes : unmanaged, ILanes<TLanes> =>
        TLanes.MultiplyAdd(
            point.Modulus(a),
            strains.X,
            TLanes.MultiplyAdd(point.Modulus(b), strains.Y, point.Modulus(c) * strains.Z)
        );
}
