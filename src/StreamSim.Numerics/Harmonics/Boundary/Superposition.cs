using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Harmonics.Boundary;

/// <param name="Depth">Of the sources below the surface; null to follow the body's thickness.</param>
/// <param name="HistoryOmega">
/// For histories, the angular frequency at which one scheme is chosen for all. A change of scheme between frequencies would be a
/// jump in the spectrum, which the transform magnifies. Null for responses.
/// </param>
public sealed record SuperpositionOptions(InnerSources Kind, double? Depth, bool HasPower, double? HistoryOmega);

/// <summary>
/// The field outside a body as that of point sources inside it. Three schemes are tried in turn, and the first that passes its
/// check is kept: collocation with a source behind each node, if the body is smooth (Jeans and Mathews 1992); Galerkin's method,
/// which also suits facets; and boundary elements, for the sharp edges and thin parts that no inner sources can follow.
/// </summary>
public sealed class Superposition
{
    /// <summary>The share of the boundary's data that collocation may miss between the nodes.</summary>
    private const double GoodMisfit = 0.01;

    /// <summary>The share that Galerkin's method may miss. Facets alone account for 10 to 30%.</summary>
    private const double PoorMisfit = 0.4;

    /// <summary>The share by which Galerkin's outputs may change when the sources are moved nearer the surface.</summary>
    private const double GoodChange = 0.015;

    /// <summary>
    /// The depths of Galerkin's sources and of those that check them, as shares of the depth that the body allows.
    /// </summary>
    private const double Deep = 0.7;
    private const double Shallow = 0.5;

    private const string Missed = "the sources miss the boundary's data";
    private const string Replaced = "so boundary elements were used; harmonic.method = boundary-elements goes straight to them";

    private readonly BoundaryModel model;
    private readonly SuperpositionOptions options;
    private readonly FrequencyProblem elements;
    private readonly bool isSmooth;
    private readonly Lazy<double[]> nodeDepths;
    private readonly Lazy<(BoundarySpace Feet, double[] Depths, BoundaryNode[] Points)> galerkin;
    private readonly Lazy<Scheme> historyScheme;

    /// <param name="elements">The same model by boundary elements, with the same channels and power.</param>
    public Superposition(BoundaryModel model, SuperpositionOptions options, FrequencyProblem elements)
    {
        this.model = model;
        this.options = options;
        this.elements = elements;
        isSmooth = model.Space.Patches.All(patch => patch.Sphere is not null || patch.IsCurved);
        nodeDepths = new(() => model.Space.Depths());
        galerkin = new(() => GalerkinLayout(model.Space));
        historyScheme = new(() =>
        {
            Complex[][] eachCause = [.. model.Causes.Select(Alone)];
            return Choose(options.HistoryOmega!.Value, eachCause, new ParallelOptions { MaxDegreeOfParallelism = 1 }).Scheme;
        });
    }

    private enum Scheme
    {
        Collocation,
        Galerkin,
        Elements,
    }

    /// <summary>Its outputs are the channels, the power if that is asked for, and for responses the misfit.</summary>
    public FrequencyProblem Problem =>
        new(model.Space.Nodes.Length, elements.Bytes, options.HistoryOmega is null ? SolveForResponses : SolveForHistories);

    /// <summary>The points that may have a source behind them, the depths that the body allows there, and a finer rule.</summary>
    private static (BoundarySpace Feet, double[] Depths, BoundaryNode[] Points) GalerkinLayout(BoundarySpace space)
    {
        var parts = space.Dimension == 2 ? space.Degree + 1 : 1;
        Patch[] pieces = [.. space.Patches.SelectMany(patch => patch.Split(parts))];
        var feet = new BoundarySpace(pieces, 0);
        var points = Array.ConvertAll(new BoundarySpace(pieces, 3).Nodes, point => point with { Patch = point.Patch / parts });
        return (feet, feet.Depths(), points);
    }

    private Complex[] Alone(Cause cause) => [.. model.Causes.Select(other => ReferenceEquals(other, cause) ? Complex.One : 0)];

    private static string? CollocationWarning(Fit fit) =>
        fit.WorstMisfit <= 5 * GoodMisfit
            ? null
            : $"{Missed} by {100 * fit.WorstMisfit:F0}% between the nodes; use hybrid sources, more nodes or another depth";

    private Response SolveForResponses(Complex omega, Complex[][] mixes, ParallelOptions parallel)
    {
        var (scheme, fit) = Choose(omega, mixes, parallel);
        var values = scheme == Scheme.Elements ? elements.Solve(omega, mixes, parallel).Values : fit.Values;
        var warning = scheme switch
        {
            Scheme.Collocation => CollocationWarning(fit),
            Scheme.Elements => $"{Missed} by {100 * fit.WorstMisfit:0.#}%, which is too much here, {Replaced}",
            _ => null,
        };
        return new Response([.. values.Zip(fit.Misfits, (own, misfit) => (Complex[])[.. own, misfit])], warning);
    }

    private Response SolveForHistories(Complex omega, Complex[][] mixes, ParallelOptions parallel)
    {
        switch (historyScheme.Value)
        {
            case Scheme.Collocation:
                var fit = Collocated(omega, mixes, parallel);
                return new Response(fit.Values, CollocationWarning(fit));
            case Scheme.Galerkin:
                return new Response(Projected(omega, mixes, Deep, parallel).Values);
            default:
                // The warning holds for every frequency, so only the first gives it.
                var warning = omega.Real == 0 ? $"and at every other frequency, {Missed}, {Replaced}" : null;
                return new Response(elements.Solve(omega, mixes, parallel).Values, warning);
        }
    }

    /// <summary>The first scheme that passes its check, and the last fit of the sources.</summary>
    private (Scheme Scheme, Fit Fit) Choose(Complex omega, Complex[][] mixes, ParallelOptions parallel)
    {
        if (isSmooth)
        {
            // Plain monopoles or dipoles are asked for to see how they behave, so on a smooth body nothing replaces them.
            var collocated = Collocated(omega, mixes, parallel);
            if (collocated.WorstMisfit <= GoodMisfit || options.Kind != InnerSources.Hybrid)
            {
                return (Scheme.Collocation, collocated);
            }
        }

        var projected = Projected(omega, mixes, Deep, parallel);
        var isGood =
            projected.WorstMisfit <= PoorMisfit
            && projected.Values.Zip(Projected(omega, mixes, Shallow, parallel).Values, Agree).All(agrees => agrees);
        return (isGood ? Scheme.Galerkin : Scheme.Elements, projected);
    }

    /// <summary>
    /// Compares each output with its own size, or near a null with a third of the typical size of its quantity.
    /// </summary>
    private bool Agree(Complex[] first, Complex[] second) =>
        Enumerable
            .Range(0, first.Length)
            .GroupBy(output => model.Channels.ElementAtOrDefault(output)?.Quantity)
            .All(outputs =>
            {
                var floor = outputs.Average(output => first[output].Magnitude) / 3;
                return outputs.All(output =>
                    (first[output] - second[output]).Magnitude <= GoodChange * Math.Max(first[output].Magnitude, floor)
                );
            });

    private Fit Collocated(Complex omega, Complex[][] mixes, ParallelOptions parallel)
    {
        var nodes = model.Space.Nodes;
        double Depth(double allowed) => options.Depth is { } given ? Math.Min(given, 0.99 * allowed) : allowed / 2;
        var green = model.GreenAt(omega);
        var field = FieldOf(omega, green, nodes.Zip(nodeDepths.Value.Select(Depth)));

        // Gauss rules of neighbouring orders share no point.
        var degree = model.Space.Degree;
        var between = new BoundarySpace(model.Space.Patches, degree < BoundarySpace.MostDegree ? degree + 1 : degree - 1);
        return Evaluate(field, field.Collocate(nodes, mixes, parallel), between.Nodes, omega, green, mixes, parallel);
    }

    /// <param name="share">Of the depth that the body and the wavelength allow.</param>
    private Fit Projected(Complex omega, Complex[][] mixes, double share, ParallelOptions parallel)
    {
        var (feet, depths, points) = galerkin.Value;
        var deepest = options.Depth / Deep ?? 4 / DesignWavenumber(omega);
        double Allowed(int foot) => Math.Min(depths[foot], deepest);

        // Sources much closer together than their depth add nothing but work and rounding error.
        var green = model.GreenAt(omega);
        var kept = feet.SpreadNodes(foot => Math.Min(Allowed(foot), 4 / DesignWavenumber(omega)) / 6);
        var field = FieldOf(omega, green, kept.Select(foot => (feet.Nodes[foot], share * Allowed(foot))));
        return Evaluate(field, field.Project(points, mixes, parallel), points, omega, green, mixes, parallel);
    }

    private double DesignWavenumber(Complex omega) => (options.HistoryOmega ?? omega.Magnitude) / model.Fluid.Speed;

    private InnerField FieldOf(Complex omega, Green green, IEnumerable<(BoundaryNode Foot, double Depth)> sources)
    {
        var length = 1 / Math.Max(DesignWavenumber(omega), 4 / model.Space.Bounds.Size.Length);
        (Vec, Vec)[] placed = [.. sources.Select(own => (own.Foot.Position - own.Depth * own.Foot.Normal, own.Foot.Normal))];
        return new InnerField(model, omega, green, options.Kind, length, placed);
    }

    private Fit Evaluate(
        InnerField field,
        Complex[][] strengths,
        BoundaryNode[] points,
        Complex omega,
        Green green,
        Complex[][] mixes,
        ParallelOptions parallel
    )
    {
        Complex[] Outputs(Complex[] own, Complex[] mix) =>
            [
                .. model.Channels.Select(channel =>
                    model.Read(channel, green, mix, omega, direction => field.At(own, channel.Receiver.Position, direction))
                ),
                .. options.HasPower ? [field.Power(points, own, mix)] : Array.Empty<Complex>(),
            ];
        var misfits = strengths.Zip(mixes, (own, mix) => field.Misfit(points, own, mix, parallel));
        return new Fit([.. strengths.Zip(mixes, Outputs)], [.. misfits]);
    }

    /// <summary>The outputs and the misfit of each mix.</summary>
    private sealed record Fit(Complex[][] Values, double[] Misfits)
    {
        public double WorstMisfit => Misfits.Aggregate(Math.Max);
    }
}
