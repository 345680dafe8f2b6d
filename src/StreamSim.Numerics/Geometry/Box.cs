namespace StreamSim.Numerics.Geometry;

/// <summary>An axis-aligned box, its faces included.</summary>
public readonly record struct Box(Vec Min, Vec Max)
{
    private const double Far = double.PositiveInfinity;

    public static Box Empty => new(new Vec(Far, Far, Far), new Vec(-Far, -Far, -Far));

    public static Box Everywhere => new(Empty.Max, Empty.Min);

    public Vec Size => Max - Min;

    public Box Including(Vec point) => new(Vec.Min(Min, point), Vec.Max(Max, point));

    public Box Including(Box other) => new(Vec.Min(Min, other.Min), Vec.Max(Max, other.Max));

    public Box Grown(double margin) => new(Min - new Vec(margin, margin, margin), Max + new Vec(margin, margin, margin));

    public bool Contains(Vec point) => Overlaps(new Box(point, point));

    public bool Overlaps(Box other) =>
        Min.X <= other.Max.X
        && other.Min.X <= Max.X
        && Min.Y <= other.Max.Y
        && other.Min.Y <= Max.Y
        && Min.Z <= other.Max.Z
        && other.Min.Z <= Max.Z;
}
