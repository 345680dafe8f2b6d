using System.Numerics;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sheets;

namespace StreamSim.Numerics.Tiles;

/// <summary>Lays a tile's geometry and materials out as the element kernel reads them, one element per lane.</summary>
internal sealed class ElementPacker<T>(WaveModel model, ReferenceElement reference, TileLayout layout)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ElementShape[] shapes = [.. layout.Elements.Select(model.Mesh.ShapeOf)];

    /// <param name="frames">For a plate, whose kernel reads a metric, moduli and a frame at every point.</param>
    public ElementBatches<T> Pack(double stiffnessScale, PlateFrames? frames = null)
    {
        var kind = frames is null ? shapes.Max(shape => shape.Kind) : ShapeKind.Curved;
        var geometry = Lay(slot => Geometry(shapes[Math.Min(slot, shapes.Length - 1)], kind));
        var varies = layout.Elements.Any(element => model.MaterialOf(element).Variation is not null);
        var count = model.ModuliOf(model.MaterialOf(layout.Elements[0]).Typical).Length;
        var moduli = Lay(slot => slot < shapes.Length ? Moduli(slot, varies, frames, stiffnessScale) : []);
        return new ElementBatches<T>(layout.Batches, layout.Nodes, kind, geometry, moduli, varies ? count : 0);
    }

    /// <summary>
    /// The batches of fused members, which share each element's nodes and geometry. The metric is stored at every point,
    /// since it is read once for all of them.
    /// </summary>
    public ElementBatches<T> PackFused(Tile<T> fused, IReadOnlyList<ElementBatches<T>> members)
    {
        var (kind, sequence) = (members[0].Shape == ShapeKind.Brick ? ShapeKind.Brick : ShapeKind.Curved, fused.Sequence!);
        var (nodes, length) = (new AlignedArray<ushort>(shapes.Length * layout.Points), Geometry(shapes[0], kind).Length);
        var geometry = new AlignedArray<T>(shapes.Length * length);
        foreach (var (turn, slot) in sequence.Slots.Index())
        {
            for (var point = 0; point < layout.Points; point++)
            {
                nodes.Span[turn * layout.Points + point] = (ushort)sequence.Places[layout.NodeAt(slot, point)];
            }

            AlignedArray.Convert(Geometry(shapes[slot], kind), geometry.Span[(turn * length)..]);
        }

        var moduli = MemberLanes.ByElement(fused, [.. members.Select(batches => batches.Moduli)]);
        return new ElementBatches<T>(shapes.Length, nodes, kind, geometry, moduli, members[0].ModuliPerPoint);
    }

    /// <summary>
    /// Each node's share of the lumped mass from this tile's elements, weighted by a function of the medium and the position.
    /// </summary>
    public double[] Mass(Func<Medium, Vec, double>? weight = null)
    {
        var mass = new double[layout.NodeCount];
        for (var slot = 0; slot < shapes.Length; slot++)
        {
            var (shape, material) = (shapes[slot], model.MaterialOf(layout.Elements[slot]));
            var isUniform = shape.Kind == ShapeKind.Brick && material.Variation is null && weight is null;
            var density = 0.0;
            for (var point = 0; point < reference.PointCount; point++)
            {
                if (point == 0 || !isUniform)
                {
                    var xi = reference.Points[point];
                    var medium = material.Inside(shape, xi);
                    density =
                        shape.Jacobian(xi).Determinant
                        * model.InertiaOf(medium)
                        * (weight?.Invoke(medium, shape.Position(xi)) ?? 1);
                }

                mass[layout.NodeAt(slot, point)] += reference.Weights[point] * density;
            }
        }

        return mass;
    }

    /// <summary>The <see cref="ElementMemory{T}.Profiles"/> for a time step.</summary>
    public AlignedArray<T> LayerProfiles(AbsorbingLayers layers, double step, double stiffnessScale) =>
        Lay(slot =>
        {
            var shape = shapes[Math.Min(slot, shapes.Length - 1)];
            var filters = Enumerable
                .Range(0, model.Dimension)
                .SelectMany(axis =>
                    reference.Rule.Nodes.SelectMany(xi =>
                    {
                        var (damping, shift) = layers.StretchAlong(shape, axis, xi);
                        return damping > 0 ? [LowPass.Gain(damping + shift, step), -damping / (damping + shift)] : new double[2];
                    })
                );
            var mass =
                slot < shapes.Length
                    ? model.MaterialOf(layout.Elements[slot]).At(shape.Centre).Density * shape.Jacobian(default).Determinant
                    : 0;
            return [.. filters, layers.RippleDrag(shape, step) * mass / (step * stiffnessScale)];
        });

    private AlignedArray<T> Lay(Func<int, double[]> entriesOf)
    {
        var length = entriesOf(0).Length;
        var packed = new AlignedArray<T>(layout.Batches * length * layout.Lanes);
        for (var slot = 0; slot < layout.Batches * layout.Lanes; slot++)
        {
            var entries = entriesOf(slot);
            var lane = packed.Span[(slot / layout.Lanes * length * layout.Lanes + slot % layout.Lanes)..];
            for (var entry = 0; entry < entries.Length; entry++)
            {
                lane[entry * layout.Lanes] = T.CreateTruncating(entries[entry]);
            }
        }

        return packed;
    }

    private double[] Moduli(int slot, bool perPoint, PlateFrames? frames, double scale)
    {
        var (element, material) = (layout.Elements[slot], model.MaterialOf(layout.Elements[slot]));
        double[] Scaled(Medium medium) => Array.ConvertAll(model.ModuliOf(medium), modulus => modulus / scale);
        return perPoint || frames is not null
            ?
            [
                .. reference.Points.SelectMany(
                    (xi, point) => Scaled(material.Inside(shapes[slot], xi)).Concat(frames?.At(element, point) ?? [])
                ),
            ]
            : Scaled(material.Typical);
    }

    private double[] Geometry(ElementShape shape, ShapeKind kind)
    {
        var dimension = model.Dimension;
        var entries = new List<double>(kind == ShapeKind.Curved ? reference.PointCount * (dimension * dimension + 1) : 0);
        if (kind == ShapeKind.Brick)
        {
            var jacobian = shape.Jacobian(default);
            var cofactors = jacobian.Cofactors;
            entries.AddRange(Enumerable.Range(0, dimension).Select(axis => cofactors[axis][axis]));
            entries.Add(1 / jacobian.Determinant);
        }

        for (var term = 1; kind == ShapeKind.Multilinear && term < 1 << dimension; term++)
        {
            entries.AddRange(shape.Terms[term].ToArray(dimension));
        }

        for (var point = 0; kind == ShapeKind.Curved && point < reference.PointCount; point++)
        {
            var jacobian = shape.Jacobian(reference.Points[point]);
            var cofactors = jacobian.Cofactors;
            for (var entry = 0; entry < dimension * dimension; entry++)
            {
                entries.Add(cofactors[entry / dimension][entry % dimension]);
            }

            entries.Add(reference.Weights[point] / jacobian.Determinant);
        }

        return [.. entries];
    }
}
