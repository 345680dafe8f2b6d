using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sheets;

namespace StreamSim.Numerics.Modes.Hermite;

/// <summary>An unknown within one element: the component that it moves, and its weights on the element's functions.</summary>
internal sealed record CoonsUnknown(int Number, int Component, (int Function, double Weight)[] Terms);

/// <summary>
/// The unknowns of Coons-Hermite elements: at each node, every component's value and Cartesian gradient. Where a side holds a
/// component, only its slope along the normal is left, and at a corner of such sides nothing is.
/// </summary>
internal sealed class CoonsSpace
{
    public CoonsSpace(WaveModel model, IReadOnlyList<int> intervals)
    {
        (Element, Components) = (new CoonsElement(intervals), model.Components(model.Phases[0]));
        var (mesh, parts, numbers) = (
            model.Mesh,
            intervals.Aggregate((a, b) => a * b),
            new Dictionary<(UInt128, int, int), int>()
        );
        UInt128 KeyOf(int element, int node) =>
            MeshRefiner.KeyOf(
                mesh.CornersOf(element),
                Vec.From([.. Element.Indexes[node].Zip(intervals, (i, count) => 2.0 * i / count - 1)]),
                parts,
                mesh.Dimension
            );
        var held = new Dictionary<(UInt128, int), Vec>();
        foreach (var (element, side, boundary) in mesh.BoundaryFaces)
        {
            foreach (
                var node in Enumerable
                    .Range(0, Element.Nodes.Length)
                    .Where(node => Element.Nodes[node][side / 2] == side % 2 * 2 - 1)
            )
            {
                var area = (side % 2 * 2 - 1) * mesh.ShapeOf(element).Jacobian(Element.Nodes[node]).Cofactors[side / 2];
                var (normal, condition) = (area / area.Length, model.Boundaries[boundary]);
                bool Holds(int component) =>
                    area.Length > 0
                    && (
                        condition == BoundaryCondition.Supported
                            ? Math.Abs(normal[component]) < 0.5
                            : condition.Fixes(model.Phases[0])
                    );
                foreach (
                    var key in Enumerable.Range(0, Components).Where(Holds).Select(component => (KeyOf(element, node), component))
                )
                {
                    var other = held.GetValueOrDefault(key, normal);
                    held[key] =
                        other.Dot(normal) < PlateFrames.CornerCosine ? default : (other + normal) / (other + normal).Length;
                }
            }
        }

        IEnumerable<(int Number, int Component, int Function, double Weight)> Terms(int element, int node, int component)
        {
            var (key, jacobian, first) = (
                KeyOf(element, node),
                mesh.ShapeOf(element).Jacobian(Element.Nodes[node]),
                node * (1 + mesh.Dimension)
            );
            int NumberOf(int slot) =>
                numbers.TryAdd((key, component, slot), numbers.Count) ? numbers.Count - 1 : numbers[(key, component, slot)];
            var isHeld = held.TryGetValue((key, component), out var normal);
            var directions =
                !isHeld ? Enumerable.Range(0, mesh.Dimension).Select(Vec.Unit)
                : normal == default ? []
                : [normal];
            return (isHeld ? [] : new[] { (NumberOf(0), component, first, 1.0) }).Concat(
                directions.SelectMany(
                    (direction, slot) =>
                        Enumerable
                            .Range(0, mesh.Dimension)
                            .Select(axis => (NumberOf(1 + slot), component, first + 1 + axis, jacobian[axis].Dot(direction)))
                )
            );
        }

        Unknowns =
        [
            .. Enumerable
                .Range(0, mesh.ElementCount)
                .Select(element =>
                    Element
                        .Nodes.SelectMany(
                            (_, node) => Enumerable.Range(0, Components).SelectMany(component => Terms(element, node, component))
                        )
                        .GroupBy(
                            term => term.Number,
                            (number, terms) =>
                                new CoonsUnknown(
                                    number,
                                    terms.First().Component,
                                    [.. terms.Select(term => (term.Function, term.Weight))]
                                )
                        )
                        .ToArray()
                ),
        ];
        Size = numbers.Count;
    }

    public CoonsElement Element { get; }

    public int Components { get; }

    public int Size { get; }

    /// <summary>Of each element.</summary>
    public CoonsUnknown[][] Unknowns { get; }
}
