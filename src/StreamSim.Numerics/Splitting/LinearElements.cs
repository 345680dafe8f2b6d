using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Recurrences;

namespace StreamSim.Numerics.Splitting;

/// <summary>Linear elements on intervals or triangles, with a lumped mass. The nodes are the mesh's vertices.</summary>
internal sealed class LinearElements : NodalSystem
{
    public LinearElements(WaveModel model)
        : base(model)
    {
        var mesh = model.Mesh;
        Around = new VertexElements(mesh);
        for (var vertex = 0; vertex < mesh.Vertices.Length; vertex++)
        {
            AddNode(mesh.Vertices[vertex], Around[vertex][0]);
        }

        for (var element = 0; element < mesh.ElementCount; element++)
        {
            AddElement(element);
        }

        foreach (var face in mesh.BoundaryFaces)
        {
            var ends = mesh.VerticesOf(face.Element, face.Side);
            var area = ends is [var from, var to] ? (mesh.Vertices[to] - mesh.Vertices[from]).Length / 2 : 1;
            Array.ForEach(ends, vertex => AddBoundary(face, vertex, MediumAt(new MeshPoint(face.Element, default)), area));
        }
    }

    public VertexElements Around { get; }

    /// <summary>Leapfrog's stable step, by Gershgorin's bound on M⁻¹K. In 1D it is h / c.</summary>
    public double ExplicitStep =>
        2
        / Math.Sqrt(
            Stiffness.Select((row, unknown) => row.Terms.Sum(term => Math.Abs(term.Weight)) / Mass[unknown][unknown]).Max()
        );

    public override (int Node, double Value, Vec Gradient)[] Basis(MeshPoint point)
    {
        var (corners, shape) = (Model.Mesh.DistinctCornersOf(point.Element).ToArray(), Model.Mesh.ShapeOf(point.Element));
        if (!shape.IsTriangle)
        {
            var slope = new Vec(0.5 / shape.Jacobian(default).A.X, 0);
            return [(corners[0], (1 - point.Xi.X) / 2, -1 * slope), (corners[1], (1 + point.Xi.X) / 2, slope)];
        }

        var ((b, c, _), slopes) = (ElementShape.InUnitTriangle(point.Xi), 1 / shape.Edges.Determinant * shape.Edges.Cofactors);
        return [(corners[0], 1 - b - c, -1 * (slopes.A + slopes.B)), (corners[1], b, slopes.A), (corners[2], c, slopes.B)];
    }

    /// <summary>An element's own is of first order, so each vertex takes the mean over its elements of one material.</summary>
    public override Row Slope(MeshPoint point, int axis) =>
        Row.Sum(
            from corner in Basis(point)
            let alike = Array.FindAll([.. Around[corner.Node].ToArray().Distinct()], other =>
                Model.Mesh.Materials[other] == Model.Mesh.Materials[point.Element]
            )
            from other in alike
            from term in Basis(new MeshPoint(other, default))
            select corner.Value / alike.Length * term.Gradient[axis] * Row.Of(term.Node)
        );

    public override Medium MediumAt(MeshPoint point) => Model.MaterialOf(point.Element).At(Model.Mesh.CentroidOf(point.Element));

    private void AddElement(int element)
    {
        var (basis, medium) = (Basis(new MeshPoint(element, default)), MediumAt(new MeshPoint(element, default)));
        var volume = (1 << Model.Dimension) * Model.Mesh.ShapeOf(element).Jacobian(default).Determinant;
        foreach (var (vertex, _, gradient) in basis)
        {
            for (var component = 0; component < Components; component++)
            {
                Mass[vertex * Components + component] +=
                    medium.Inertia * volume / basis.Length * Row.Of(vertex * Components + component);
                Stiffness[vertex * Components + component] += Row.Sum(
                    basis.Select(other =>
                        Dot(volume * medium.Traction(Vec.Unit(component), gradient, other.Gradient), other.Node)
                    )
                );
            }
        }
    }
}
