using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Materials;

/// <summary>A named medium, uniform unless it has a <see cref="Variation"/>.</summary>
/// <param name="Typical">The medium itself, or a sample of one that varies. Every point is of the same type.</param>
public sealed record Material(string Name, Medium Typical, Func<Vec, Medium>? Variation = null)
{
    /// <summary>Stands for a solid whose own properties are not known here.</summary>
    internal static Material Structure { get; } = new("structure", new IsotropicSolid(1, 2, 1));

    public Phase Phase => Typical.Phase;

    public Medium At(Vec position) => Variation?.Invoke(position) ?? Typical;

    /// <summary>The medium just inside an element from a point of it, so that a jump on a face falls on the right side.</summary>
    internal Medium Inside(in ElementShape shape, Vec xi) =>
        Variation is null ? Typical : Variation(shape.Position((1 - 1e-7) * xi));
}
