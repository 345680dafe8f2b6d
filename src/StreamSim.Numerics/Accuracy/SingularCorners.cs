using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Accuracy;

/// <summary>
/// The corners of a boundary at which the field grows as r^λ with λ below one. With α the angle inside the medium, λ is π / α,
/// or π / 2α where a side that holds the field meets one that does not (Grisvard, Elliptic Problems in Nonsmooth Domains, 1985).
/// Elements of size h and degree p then err as (kh / p²)^2λ, however well they resolve the waves elsewhere.
/// </summary>
internal sealed class SingularCorners
{
    /// <summary>For each corner: its λ, the time that a wave takes to cross the element there over p², and a weight.</summary>
    private readonly List<(double Exponent, double Time, double Weight)> corners = [];

    public SingularCorners(WaveModel model)
    {
        var mesh = model.Mesh;
        var closed = (model.Layers?.Faces ?? mesh.BoundaryFaces).Where(face =>
            model.Dimension > 1 && !model.Boundaries[face.Boundary].IsOpen
        );
        var byVertex = closed
            .SelectMany(face => mesh.VerticesOf(face.Element, face.Side), (face, vertex) => (face, vertex))
            .GroupBy(pair => pair.vertex, pair => pair.face);
        foreach (var faces in byVertex)
        {
            var vertex = mesh.Vertices[faces.Key];
            var exponent = faces.SelectMany(first => faces.Select(second => ExponentBetween(model, vertex, first, second))).Min();
            if (exponent < 0.99)
            {
                var crossing = faces.Max(face =>
                    mesh.ShapeOf(face.Element).Size.Longest
                    / model.MaterialOf(face.Element).At(mesh.CentroidOf(face.Element)).SlowestSpeed
                );

                // All of a wave meets the edge of the piston that sends it, and only a part meets any other corner.
                var weight = faces.Any(face => model.Boundaries[face.Boundary] is DrivenBoundary) ? 1 : Fitted.Corner;
                corners.Add((exponent, crossing / (model.Degree * model.Degree), weight));
            }
        }
    }

    /// <summary>The relative error that the worst corner gives a wave of angular frequency ω.</summary>
    public double ErrorAt(double omega) =>
        corners
            .Select(corner =>
                corner.Weight * Math.Pow(1 - corner.Exponent, 2) * Math.Pow(omega * corner.Time, 2 * corner.Exponent)
            )
            .DefaultIfEmpty()
            .Max();

    private static double ExponentBetween(WaveModel model, Vec vertex, BoundaryFace first, BoundaryFace second)
    {
        var (firstCentre, firstNormal) = model.Mesh.Face(first.Element, first.Side);
        var (secondCentre, secondNormal) = model.Mesh.Face(second.Element, second.Side);
        var turn = Math.Acos(Math.Clamp(firstNormal.Dot(secondNormal), -1, 1));
        var isConcave = firstNormal.Dot(secondCentre - vertex) + secondNormal.Dot(firstCentre - vertex) > 0;
        bool Holds(BoundaryFace face) => model.Boundaries[face.Boundary].Fixes(model.MaterialOf(face.Element).Phase);
        return Math.PI / (isConcave ? Math.PI + turn : Math.PI - turn) / (Holds(first) == Holds(second) ? 1 : 2);
    }
}
