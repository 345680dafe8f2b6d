using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Tiles;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Discontinuous;

/// <summary>
/// Turns an experiment's sources, driven boundaries, incident waves and initial fields into terms on triangles.
/// </summary>
internal sealed class TriangleExcitation<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TriangleSpace space;
    private readonly TriangleTile<T>[] tiles;
    private readonly int[] tileOf;
    private readonly Experiment experiment;
    private readonly List<TriangleTerm>[] terms;

    public TriangleExcitation(
        TriangleSpace space,
        TriangleTile<T>[] tiles,
        int[] tileOf,
        Experiment experiment,
        PointLocator locator
    )
    {
        (this.space, this.tiles, this.tileOf, this.experiment, terms) = (
            space,
            tiles,
            tileOf,
            experiment,
            Array.ConvertAll(tiles, _ => new List<TriangleTerm>())
        );
        var (model, quadrature) = (space.Model, new SourceQuadrature(space.Model, locator));
        foreach (var source in experiment.Sources)
        {
            AddSource(source, quadrature);
        }

        foreach (var face in model.Mesh.BoundaryFaces)
        {
            AddBoundary(face.Element, Triangulation.SideOfEdge.IndexOf(face.Side));
        }

        // The unit makes the strongest cause about a thousand. An initial displacement counts as if it were covered in a step.
        var strongest = terms
            .SelectMany(own => own)
            .Select(term => term.Wavelet.Peak * term.Weights.Max(Math.Abs))
            .Concat(
                experiment.InitialFields.Select(field =>
                    field.Peak
                    / (field.Phase == Phase.Fluid ? space.TractionUnit : space.VelocityUnit * (field.IsRate ? 1 : TimeUnit))
                )
            )
            .DefaultIfEmpty()
            .Max();
        Unit = strongest > 0 ? Scales.PowerOfTwo(strongest) / 1024 : 1;
    }

    /// <summary>The physical size of one unit of the unknowns, in √J.</summary>
    public double Unit { get; }

    public double TimeUnit => space.TimeUnit;

    /// <summary>The time from which nothing drives the model; infinite if something does for ever.</summary>
    public double Silence =>
        experiment.SettlesIn(space.Model) is var settled
        && terms
            .SelectMany(own => own)
            .DistinctBy(term => term.Wavelet)
            .All(term => Math.Abs(term.Wavelet.At(settled)) < 1e-7 * term.Wavelet.Peak)
            ? settled
            : double.PositiveInfinity;

    public IEnumerable<TriangleTerm> On(int tile) => terms[tile];

    public void WriteInitialState(TriangleTile<T> tile, Span<T> state)
    {
        foreach (var element in experiment.InitialFields.Count > 0 ? tile.Elements : [])
        {
            var (medium, shape) = (space.MediumOf(element), space.Model.Mesh.ShapeOf(element));
            var (root, gradients) = (
                Math.Sqrt(space.Jacobian(element)) / Unit,
                1 / shape.Edges.Determinant * shape.Edges.Cofactors
            );
            foreach (var field in experiment.InitialFields.Where(field => field.IsRate || field.Phase == medium.Medium.Phase))
            {
                var samples = Array.ConvertAll(space.Basis.Area, point => field.At(shape.Position(point.Xi)));
                Vec[] modes =
                [
                    .. Enumerable
                        .Range(0, space.Basis.Modes)
                        .Select(mode => Sum(samples.Select((sample, point) => space.Basis.Area[point].Weights[mode] * sample))),
                ];
                Vec Slope(int axis, int mode) =>
                    Sum(modes.Select((value, other) => space.Basis.Slopes[axis][mode][other] * value));
                foreach (var (mode, value) in modes.Index())
                {
                    var stresses =
                        field.IsRate ? CreateVector.Dense<double>(medium.Stresses)
                        : field.Phase == Phase.Fluid ? -value.X * medium.Compliance.Column(0)
                        : medium.Root.TransposeThisAndMultiply(
                            medium.Strain(Slope(0, mode), gradients.A) + medium.Strain(Slope(1, mode), gradients.B)
                        );

                    // A solid that starts strained starts to relax.
                    var memory =
                        field.Phase == Phase.Fluid
                            ? []
                            : medium.Defects.SelectMany(
                                (defect, mechanism) => TimeUnit * space.Model.Relaxation!.Rates[mechanism] * defect * stresses
                            );
                    var velocities = (field.IsRate ? Math.Sqrt(medium.Medium.Density) : 0) * value;
                    foreach (
                        var (variable, start) in velocities.ToArray(medium.Velocities).Concat(stresses).Concat(memory).Index()
                    )
                    {
                        state[tile.StateEntry(element, mode, variable)] +=
                            Math.Abs(root * start) > 1e-15 ? T.CreateTruncating(root * start) : T.Zero;
                    }
                }
            }
        }
    }

    private static Vec Sum(IEnumerable<Vec> vectors) => vectors.Aggregate((a, b) => a + b);

    /// <summary>A monopole is the flow A ∫s / ρ, and a moment the stress −A s M, which keeps its static offset exact.</summary>
    private void AddSource(Source source, SourceQuadrature quadrature)
    {
        var wavelet = source.Mechanism switch
        {
            Monopole => source.Wavelet.Integral(experiment.Time.End + 3 * experiment.Time.Step),
            Moment => source.Wavelet.Rate(experiment.Time.Step),
            _ => source.Wavelet,
        };
        foreach (var points in quadrature.PointsOf(source).GroupBy(weighted => weighted.Point.Element))
        {
            var (element, medium) = (points.Key, space.MediumOf(points.Key));
            var modes = points
                .Select(weighted => weighted.Weight * CreateVector.Dense(space.Basis.At(weighted.Point.Xi)))
                .Aggregate((a, b) => a + b);
            var (first, sizes) = source.Mechanism switch
            {
                Force force => (0, (force.Direction / Math.Sqrt(medium.Medium.Density)).ToArray(medium.Velocities)),
                Moment { Tensor: var m } => (
                    medium.Velocities,
                    (
                        medium.Compliance
                        * -CreateVector.Dense<double>(medium.Stresses == 2 ? [m.A.X, m.A.Y] : [m.A.X, m.B.Y, m.A.Y])
                    ).ToArray()
                ),
                _ => (medium.Velocities, [-medium.Root[0, 0] / medium.Medium.Density]),
            };
            terms[tileOf[element]]
                .Add(
                    new TriangleTerm(
                        source.Mechanism is Moment ? Target.RelaxedRate : Target.Rate,
                        wavelet,
                        [
                            .. sizes.SelectMany(
                                (_, variable) =>
                                    modes.Select((_, mode) => tiles[tileOf[element]].StateEntry(element, mode, first + variable))
                            ),
                        ],
                        [.. sizes.SelectMany(size => TimeUnit / Math.Sqrt(space.Jacobian(element)) * size * modes)]
                    )
                );
        }
    }

    private void AddBoundary(int element, int index)
    {
        var (edge, medium) = (space.Edge(element, index), space.MediumOf(element).Medium);
        var inwards = medium is AntiplaneSolid ? Vec.Unit(0) : -1 * edge.Normal;
        if (edge.Boundary is DrivenBoundary driven)
        {
            var along = driven.Amplitude * ((driven as TractionBoundary)?.Direction ?? inwards);
            AddGhost(element, index, driven.Wavelet, driven is VelocityBoundary ? (along, default) : (default, along), [1], 0);
        }

        foreach (var wave in edge.Boundary == BoundaryCondition.Absorbing ? experiment.PlaneWaves : [])
        {
            var wavelet = medium is Fluid ? wave.Wavelet : wave.Wavelet.Rate(experiment.Time.Step);
            var state =
                medium is Fluid
                    ? (wave.Amplitude.X / medium.Density * wave.Slowness, wave.Amplitude.X * inwards)
                    : (wave.Amplitude, -1 * medium.Traction(wave.Amplitude, wave.Slowness, edge.Normal));
            foreach (var (at, weights) in space.Basis.Line)
            {
                AddGhost(element, index, wavelet, state, weights, wave.DelayAt(edge.To + at * (edge.From - edge.To)));
            }
        }
    }

    /// <summary>Writes a state as a neighbour would: along the edge backwards, and with the opposite normal.</summary>
    private void AddGhost(
        int element,
        int edge,
        Wavelet wavelet,
        (Vec Velocity, Vec Traction) state,
        double[] modes,
        double delay
    )
    {
        var (tile, medium, normal) = (tiles[tileOf[element]], space.MediumOf(element), -1 * space.Edge(element, edge).Normal);
        var sizes = Enumerable
            .Range(0, medium.Pairs)
            .Select(pair => medium.Polarisation(normal, pair))
            .SelectMany(along =>
                new[] { along.Dot(state.Velocity) / space.VelocityUnit, -along.Dot(state.Traction) / space.TractionUnit }
            )
            .ToList();
        terms[tileOf[element]]
            .Add(
                new TriangleTerm(
                    Target.Ghost,
                    wavelet,
                    [
                        .. sizes.SelectMany(
                            (_, row) =>
                                modes.Select(
                                    (_, mode) => tile.Across + tile.TraceEntry(element, edge, row * space.Basis.EdgeModes + mode)
                                )
                        ),
                    ],
                    [.. sizes.SelectMany(size => modes.Select(mode => size * mode))],
                    delay
                )
            );
    }
}
