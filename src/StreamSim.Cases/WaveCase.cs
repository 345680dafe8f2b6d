using StreamSim.Cases.Methods;
using StreamSim.Numerics.Accuracy;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases;

/// <summary>A case of waves in a model.</summary>
public sealed record WaveCase : PreparedCase
{
    private readonly PreparedModel prepared;
    private readonly TransientMethod method;
    private readonly int threads;

    internal WaveCase(PreparedModel prepared, TransientMethod method, int threads) =>
        (this.prepared, this.method, this.threads) = (prepared, method, threads);

    public required Experiment Experiment { get; init; }

    /// <summary>The top of the wavelets' band, in Hz.</summary>
    public required double HighestFrequency { get; init; }

    /// <summary>The misfit that the worst trace is expected to have. It is worked out when it is first asked for.</summary>
    public required Lazy<Misfit> PredictedMisfit { get; init; }

    public override CaseOutline Outline =>
        new(method.Name, Experiment.Scheme.Name, Model.Dimension, Model.Mesh.ElementCount, Model.Degree, Model.Precision);

    public WaveModel Model => prepared.Model;

    public ModelSurvey Survey => prepared.Survey;

    /// <summary>None are named where a sheet in the fluid may be what limits the step.</summary>
    public IReadOnlyList<Crossing> LimitingCells => Model.Immersed is null ? Survey.Quickest : [];

    public Discretisation Discretisation => field ??= method.Discretise(prepared, Experiment.Time.Step, threads);

    public PlacedExperiment Placed => new(Discretisation, Experiment, prepared.Locator);

    /// <summary>The estimated stability limit of the scheme on this model, in seconds; infinite if it has none.</summary>
    public double StableStep => method.StableStep(prepared, threads);

    /// <summary>What is particular to its method.</summary>
    public IEnumerable<(string Label, string Text)> Details => method.Describe(prepared, Experiment.Time, threads);

    public override TimeGrid Time => Experiment.Time;

    public override IReadOnlyList<Channel> Channels => InOwnUnits(Experiment.ChannelsIn(Model), Model);

    public override IEnumerable<(string Name, Vec Position)> Sources =>
        Experiment.Sources.Select(source => (source.Name, source.Position));

    public override (int Tiles, long Unknowns) Size => (Discretisation.TileCount, Discretisation.Unknowns);

    public override (double Whole, double SetUp) Bytes =>
        (prepared.Bytes + StepBytes, method.Bytes(Model, withFields: false) + StepBytes);

    public override double StepWork =>
        Model.Mesh.Materials.Sum(material => (double)Model.Components(Model.Materials[material].Phase))
            * Axes.Power(Model.Degree + 1, Model.Dimension)
            * Experiment.Scheme.Stages
        + method.ExtraWork(prepared, Time);

    public override string ModelKey => prepared.Key;

    public override string? FusionKey => method.Fuses ? Fusion.KeyOf(prepared.Shape, Model, Experiment, prepared.Locator) : null;

    private double StepBytes => method.StepBytes(prepared, Time);

    public override double[] Coordinates(Vec position) => AlongEdge(Model, position) ?? base.Coordinates(position);

    /// <summary>The distance along its edge of a place on a network; null for another model.</summary>
    internal static double[]? AlongEdge(WaveModel? model, Vec position) =>
        model?.Mesh.Network is { } network ? [position.X - network.Edges[network.EdgeAt(position.X)].Start] : null;

    /// <summary>A rod in torsion turns through an angle.</summary>
    internal static IReadOnlyList<Channel> InOwnUnits(IReadOnlyList<Channel> channels, WaveModel model) =>
        model is { IsAntiplane: true, Mesh.Network: not null }
            ?
            [
                .. channels.Select(channel =>
                    channel with
                    {
                        Quantity = channel.Quantity with { Unit = channel.Quantity.Unit.Replace("m", "rad") },
                    }
                ),
            ]
            : channels;

    protected override ISolver Start() => Placed.Start();
}
