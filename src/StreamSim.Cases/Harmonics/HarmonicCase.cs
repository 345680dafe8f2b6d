using StreamSim.Cases.Meshes;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Harmonics.Boundary;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Harmonics;

/// <summary>What a harmonic method has made of a case.</summary>
/// <param name="Outputs">What the problem gives for each right-hand side.</param>
internal sealed record HarmonicSetup(
    CaseOutline Outline,
    IReadOnlyList<Cause> Causes,
    IReadOnlyList<Channel> Outputs,
    FrequencyProblem Problem
)
{
    public IReadOnlyList<(string Label, string Text)> Details { get; init; } = [];

    public PreparedModel? Prepared { get; init; }

    public IEnumerable<(Vec From, Vec To)> Wireframe { get; init; } = [];

    public static HarmonicSetup OnSurface(
        string method,
        BoundaryModel model,
        IReadOnlyList<Channel> outputs,
        FrequencyProblem problem
    ) =>
        new(
            new CaseOutline(method, "", model.Space.Dimension, model.Space.Patches.Count, model.Space.Degree, Precision.Double),
            model.Causes,
            outputs,
            problem
        )
        {
            Details =
            [
                ("surface", $"{BodySurface.Describe(model.Space)}, with the fluid {(model.IsOutside ? "outside" : "inside")}"),
            ],
            Wireframe = model.Space.Patches.SelectMany(patch => patch.Outline()),
        };

    /// <summary>An output that belongs to a whole surface or plate.</summary>
    public static Channel Whole(string owner, Vec place, string name, string unit) =>
        new(new Receiver(owner, place, []), new Quantity(name, name, unit, 0), 0, name);
}

/// <summary>A case that is solved one frequency at a time.</summary>
public sealed record HarmonicCase : FrequencyCase
{
    private readonly HarmonicSetup setup;
    private readonly FrequencyPlan plan;
    private readonly bool isSeparate;
    private readonly int threads;

    internal HarmonicCase(HarmonicSetup setup, FrequencyPlan plan, bool isSeparate, int threads) =>
        (this.setup, this.plan, this.isSeparate, this.threads) = (setup, plan, isSeparate, threads);

    public override string Study => HarmonicSolver.Study;

    public override CaseOutline Outline =>
        setup.Outline with
        {
            Scheme = plan.History is null ? HarmonicSolver.Responses : "synthesis",
        };

    public override TimeGrid Time => plan.Time;

    /// <summary>Those that are solved at, in Hz.</summary>
    public required IReadOnlyList<double> Solved { get; init; }

    public override IReadOnlyList<double>? Frequencies => plan.History is null ? Solved : null;

    public override IReadOnlyList<Channel> Channels =>
        field ??= [
            .. from output in setup.Outputs
            from cause in isSeparate ? setup.Causes.Select(cause => $"@{cause.Name}") : [""]
            from part in plan.History is null ? [".re", ".im"] : (string[])[""]
            select output with
            {
                Name = output.Name + cause + part,
            },
        ];

    public override IEnumerable<(string Name, Vec Position)> Sources =>
        setup.Causes.Where(cause => cause.Point is not null).Select(cause => (cause.Name, cause.Point!.Position));

    public override (int Tiles, long Unknowns) Size =>
        ((int)Math.Clamp(0.6 * Limits.Memory / setup.Problem.Bytes, 1, Solved.Count), setup.Problem.Unknowns);

    public override (double Whole, double SetUp) Bytes => (Math.Min(threads, Size.Tiles) * setup.Problem.Bytes, 0);

    public override double StepWork => setup.Problem.Bytes * Solved.Count / Time.Steps;

    public override string ModelKey => setup.Prepared?.Key ?? "";

    public override IReadOnlyList<(string Label, string Text)> Details => setup.Details;

    public override WaveModel? Model => setup.Prepared?.Model;

    public override IEnumerable<(Vec From, Vec To)> Wireframe => setup.Wireframe;

    public override double[] Coordinates(Vec position) => WaveCase.AlongEdge(Model, position) ?? base.Coordinates(position);

    protected override ISolver Start() => new HarmonicSolver(setup.Problem, plan, Channels, Size.Tiles, threads);
}
