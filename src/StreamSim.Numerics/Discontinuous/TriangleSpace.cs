using System.Collections.Concurrent;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Discontinuous;

public enum Flux
{
    /// <summary>The exact solution of the Riemann problem. It damps what the mesh cannot resolve.</summary>
    Upwind,

    /// <summary>It conserves energy, and loses an order.</summary>
    Centred,
}

/// <summary>An edge of a triangle, and what is beyond it: another triangle's edge, or a boundary.</summary>
internal readonly record struct TriangleEdge(Vec From, Vec To, (int Element, int Edge)? Across, BoundaryCondition? Boundary)
{
    public double Length => (To - From).Length;

    public Vec Normal => new Vec(To.Y - From.Y, From.X - To.X) / Length;
}

/// <summary>
/// A model's triangles, with one medium each, and their coefficients. The unknowns are √(ρJ) v and √J L⁻¹σ, with J twice the
/// area, so the energy is half their square. Traces and times are in units taken from the first triangle.
/// </summary>
internal sealed class TriangleSpace
{
    private readonly Flux flux;
    private readonly StressMedium[] media;
    private readonly (int Across, int Boundary)[] beyond;

    public TriangleSpace(WaveModel model, Flux flux)
    {
        var (mesh, known) = (model.Mesh, new ConcurrentDictionary<Medium, StressMedium>());
        (Model, this.flux, Basis) = (model, flux, new TriangleBasis(model.Degree));
        media =
        [
            .. Enumerable
                .Range(0, mesh.ElementCount)
                .Select(element =>
                    known.GetOrAdd(model.MaterialOf(element).At(mesh.CentroidOf(element)), medium => new StressMedium(
                        model,
                        medium
                    ))
                ),
        ];
        (TimeUnit, VelocityUnit) = (
            Math.Sqrt(Jacobian(0)) / media[0].Medium.FastestSpeed,
            1 / Math.Sqrt(media[0].Medium.Density * Jacobian(0))
        );
        beyond = [.. Enumerable.Repeat((-1, -1), 3 * mesh.ElementCount)];
        var unmatched = new Dictionary<(int, int), int>();
        for (var edge = 0; edge < beyond.Length; edge++)
        {
            var (from, to) = (mesh.CornersOf(edge / 3)[edge % 3], mesh.CornersOf(edge / 3)[(edge + 1) % 3]);
            if (unmatched.Remove((to, from), out var other))
            {
                (beyond[edge].Across, beyond[other].Across) = (other, edge);
            }
            else
            {
                unmatched[(from, to)] = edge;
            }
        }

        foreach (var face in mesh.BoundaryFaces)
        {
            beyond[3 * face.Element + Triangulation.SideOfEdge.IndexOf(face.Side)].Boundary = face.Boundary;
        }
    }

    public WaveModel Model { get; }

    public TriangleBasis Basis { get; }

    public double TimeUnit { get; }

    /// <summary>Of a trace, when the unknowns are in √J.</summary>
    public double VelocityUnit { get; }

    public double TractionUnit => VelocityUnit * ImpedanceUnit;

    /// <summary>Whether nothing takes energy out, so that the operator is skew.</summary>
    public bool IsLossless =>
        flux == Flux.Centred
        && Model.Relaxation is null
        && !Model.Mesh.BoundaryFaces.Any(face => Model.Boundaries[face.Boundary].Dissipates);

    private double ImpedanceUnit => media[0].Medium.Density * media[0].Medium.FastestSpeed;

    public StressMedium MediumOf(int element) => media[element];

    public double Jacobian(int element) => Model.Mesh.ShapeOf(element).Edges.Determinant;

    /// <summary>
    /// The fastest speed over the inscribed radius, to which a triangle's part of the operator is about proportional.
    /// </summary>
    public double Stiffness(int element) =>
        media[element].Medium.FastestSpeed * Enumerable.Range(0, 3).Sum(edge => Edge(element, edge).Length) / Jacobian(element);

    public TriangleLayout LayoutOf(int element) =>
        new(
            Model.Degree,
            media[element].Velocities,
            media[element].Stresses,
            media[element].Pairs,
            media[element].Defects.Length
        );

    public TriangleEdge Edge(int element, int edge)
    {
        var (across, boundary) = beyond[3 * element + edge];
        var corners = Model.Mesh.CornersOf(element);
        return new TriangleEdge(
            Model.Mesh.Vertices[corners[edge]],
            Model.Mesh.Vertices[corners[(edge + 1) % 3]],
            across < 0 ? null : Math.DivRem(across, 3),
            boundary < 0 ? null : Model.Boundaries[boundary]
        );
    }

    /// <summary>
    /// In the order of <see cref="TriangleLayout.CoefficientRows"/>. A layer damps both fields alike, which matches it at normal
    /// incidence.
    /// </summary>
    public IEnumerable<double> CoefficientsOf(int element) =>
        Enumerable
            .Range(0, 3)
            .SelectMany(edge => CoefficientsOf(element, Edge(element, edge)))
            .Append(-TimeUnit * (Model.Layers?.DragAt(Model.Mesh.CentroidOf(element)) ?? 0) / 2)
            .Concat(
                media[element]
                    .Defects.SelectMany(
                        (defect, mechanism) => defect.ToRowMajorArray().Prepend(TimeUnit * Model.Relaxation!.Rates[mechanism])
                    )
            );

    private IEnumerable<double> CoefficientsOf(int element, TriangleEdge edge)
    {
        var (medium, normal, root) = (media[element], edge.Normal, Math.Sqrt(Jacobian(element)));
        return Enumerable
            .Range(0, medium.Pairs)
            .SelectMany(pair =>
                (medium.Polarisation(normal, pair) / (VelocityUnit * root * Math.Sqrt(medium.Medium.Density)))
                    .ToArray(medium.Velocities)
                    .Concat(
                        medium.Root.TransposeThisAndMultiply(medium.Strain(medium.Polarisation(normal, pair), normal))
                            / (TractionUnit * root)
                    )
                    .Concat(FluxOf(medium, edge, pair))
            )
            .Append(edge.Length * TimeUnit * VelocityUnit * TractionUnit);
    }

    /// <summary>
    /// α, β and γ from the impedances on both sides. A boundary is a neighbour at rest, of no impedance if it is free and of
    /// infinite impedance if it is rigid. The centred flux keeps β and γ only where the boundary is to absorb.
    /// </summary>
    private double[] FluxOf(StressMedium medium, TriangleEdge edge, int pair)
    {
        var own = medium.Impedance(edge.Normal, pair) / ImpedanceUnit;
        var other = edge.Boundary switch
        {
            null => media[edge.Across!.Value.Element].Impedance(edge.Normal, pair) / ImpedanceUnit,
            ImpedanceWall wall => pair == 0 ? wall.Impedance / ImpedanceUnit : 0,
            { IsOpen: true } => medium.OpenImpedance(edge.Normal, pair) / ImpedanceUnit,
            var condition => condition.Fixes(Phase.Solid) ? double.PositiveInfinity : 0,
        };
        var (alpha, damps) = (1 - own / (own + other), flux == Flux.Upwind || edge.Boundary?.Dissipates == true);
        return [alpha, damps ? 1 / (own + other) : 0, damps ? alpha * own : 0];
    }
}
