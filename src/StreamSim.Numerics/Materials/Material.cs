using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Materials;

/// <summary>A named medium, uniform unless it has a <see cref="Variation"/>.</summary>
/// <param name="Typical">The medium itself, or a sample of one that varies. Every point is of the same type.</param>
public sealed record Material(string Name, Medium Typical, Func<Vec, Medium>? Variation = null)
{
    /// <summary>Stands for a solid whose own properties are not known here.</summary>
    internal static Material Structure { get; } = new("structure", new IsotropicSolid(1, 2, 1));

    /// <summary>
    /// For a medium with jumps: maps a point on an element's face, and the element's centre, to a point that is on the centre's
    /// side of any jump that the face nearly follows.
    /// </summary>
    public Func<Vec, Vec, Vec>? OwnSide { get; init; }

    public Phase Phase => Typical.Phase;

    public Medium At(Vec position) => Variation?.Invoke(position) ?? Typical;

    /// <summary>The medium just inside an element from a point of it, so that a jump on a face falls on the right side.</summary>
    internal Medium Inside(in ElementShape shape, Vec xi)
    {
        if (Variation is null)
        {
            return Typical;
        }

        var position = shape.Position((1 - 1e-7) * xi);
        var isOnFace = Math.Max(Math.Max(Math.Abs(xi.X), Math.Abs(xi.Y)), Math.Abs(xi.Z)) > 1 - 1e-6;
        return Variation(isOnFace && OwnSide is not null ? OwnSide(position, shape.Centre) : position);
    }

    /// <summary>The same material inside a box, and beyond it the values that it has on the box's sides.</summary>
    internal Material ContinuedBeyond(Box box)
    {
        if (Variation is not { } at)
        {
            return this;
        }

        Vec Clamped(Vec position) => Vec.Min(Vec.Max(position, box.Min), box.Max);
        return this with
        {
            Variation = position => at(Clamped(position)),
            OwnSide = OwnSide is { } ownSide ? (position, centre) => ownSide(Clamped(position), Clamped(centre)) : null,
        };
    }
}
