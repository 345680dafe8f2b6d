using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;

namespace StreamSim.Numerics.Boundaries;

/// <summary>
/// The layer outside one side. Its rates, in 1/s, are those at its far end, and grow from zero as a power of the depth.
/// </summary>
/// <param name="Side">As in <see cref="Axes.SideNames"/>.</param>
/// <param name="Stretch">The d of a matched layer's s = 1 + d / (α + iω); zero for a sponge.</param>
/// <param name="Shift">The α, which is the same throughout.</param>
/// <param name="Drag">The γ of a force −γ m u_t.</param>
/// <param name="Caveat">Why the layer is not perfectly matched; null if it is.</param>
public sealed record LayerSide(
    int Side,
    int Elements,
    double Thickness,
    double Stretch,
    double Shift,
    double Drag,
    string? Caveat
);

/// <summary>
/// The layers round a user's mesh. Their elements are extruded along the axes, so a reference axis runs across each.
/// </summary>
/// <param name="Faces">The boundary of the user's mesh, the faces that the layers cover included.</param>
public sealed record AbsorbingLayers(
    Box Interior,
    int InteriorElements,
    IReadOnlyList<LayerSide> Sides,
    IReadOnlyList<BoundaryFace> Faces
)
{
    public const int Power = 3;

    /// <summary>
    /// The drag on ripples times the step is at most this, and takes twice as much per axis off the bound on Δt² λ.
    /// </summary>
    internal const double MostRippleDrag = 0.06;

    /// <summary>The share of a layer's thickness by which a point is inside it; zero if it is not.</summary>
    public double Depth(LayerSide layer, Vec position)
    {
        var axis = layer.Side / 2;
        var depth =
            (layer.Side % 2 == 0 ? Interior.Min[axis] - position[axis] : position[axis] - Interior.Max[axis]) / layer.Thickness;
        return depth > 1e-7 ? depth : 0;
    }

    internal double DragAt(Vec position) => Sides.Sum(layer => layer.Drag * Math.Pow(Depth(layer, position), Power));

    /// <summary>The rate at which a solid element's ripples are damped.</summary>
    internal double RippleDrag(ElementShape shape, double step) =>
        Math.Min(
            MostRippleDrag / step,
            0.6
                * Enumerable
                    .Range(0, shape.Dimension)
                    .Sum(axis => Math.Max(StretchAlong(shape, axis, -1).Damping, StretchAlong(shape, axis, 1).Damping))
        );

    /// <summary>A bit for each of an element's reference axes that runs across a matched layer.</summary>
    internal int StretchedAxes(ElementShape shape) =>
        Enumerable.Range(0, shape.Dimension).Sum(axis => StretchAlong(shape, axis, 0).Damping > 0 ? 1 << axis : 0);

    /// <summary>The d and α at a place along one of an element's reference axes.</summary>
    internal (double Damping, double Shift) StretchAlong(ElementShape shape, int axis, double xi)
    {
        var tangent = shape.Jacobian(default)[axis];
        foreach (var layer in Sides)
        {
            if (Depth(layer, shape.Centre) > 0 && Math.Abs(tangent[layer.Side / 2]) > 0.5 * tangent.Length)
            {
                return (layer.Stretch * Math.Pow(Depth(layer, shape.Centre + xi * tangent), Power), layer.Shift);
            }
        }

        return default;
    }
}
