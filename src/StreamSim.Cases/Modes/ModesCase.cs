using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Modes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Modes;

/// <summary>What a method has made of a case of modes.</summary>
internal sealed record ModesSetup(
    int Dimension,
    long Elements,
    int Degree,
    ModeProblem Problem,
    IReadOnlyList<(string Label, string Text)> Details
)
{
    public PreparedModel? Prepared { get; init; }

    public IEnumerable<(Vec From, Vec To)> Wireframe { get; init; } = [];
}

/// <summary>A case whose natural modes, or dispersion curves, are wanted.</summary>
public sealed record ModesCase : FrequencyCase
{
    private readonly ModesSetup setup;
    private readonly ModeSolver solver;
    private readonly double shapeBytes;

    internal ModesCase(string method, ModesSetup setup, ModeRequest request, bool keepsShapes, int threads)
    {
        (this.setup, solver) = (
            setup,
            new ModeSolver(setup.Problem, request, keepsShapes ? setup.Problem.Grid() : null, threads)
        );
        (Outline, shapeBytes) = (
            new CaseOutline(method, ModeSolver.Study, setup.Dimension, setup.Elements, setup.Degree, Precision.Double),
            solver.StateBytes
        );
    }

    public override string Study => ModeSolver.Study;

    public override CaseOutline Outline { get; }

    public override TimeGrid Time => solver.Time;

    public override IReadOnlyList<Channel> Channels => solver.Channels;

    public override (int Tiles, long Unknowns) Size => (1, setup.Problem.Unknowns);

    public override (double Whole, double SetUp) Bytes => (setup.Problem.Bytes + shapeBytes, 0);

    public override double StepWork => Bytes.Whole / Time.Steps;

    public override string ModelKey => setup.Prepared?.Key ?? "";

    /// <summary>Whether its samples are points of dispersion curves.</summary>
    public bool HasCurves => setup.Problem.CurvePoints is not null;

    public override IReadOnlyList<(string Label, string Text)> Details => setup.Details;

    public override WaveModel? Model => setup.Prepared?.Model;

    public override IEnumerable<(Vec From, Vec To)> Wireframe => setup.Wireframe;

    protected override ISolver Start() => solver;
}
