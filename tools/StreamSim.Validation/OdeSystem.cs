using StreamSim.Numerics.Blocks;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Discontinuous;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Validation;

/// <summary>
/// A small system y′ = f(y), stepped by the solver and the Runge-Kutta stepper of <c>method = dg</c>. Each unknown is a block
/// of its own, on one cell of a line, and a receiver in that cell reads it.
/// </summary>
internal sealed class OdeSystem : IBlockScheme<double>
{
    private readonly StagePlan plan;
    private readonly Func<double[], double[]> rates;
    private readonly double[] initial;
    private readonly int firstFine;

    private OdeSystem(StagePlan plan, Func<double[], double[]> rates, double[] initial, int firstFine)
    {
        this.plan = plan;
        this.rates = rates;
        this.initial = initial;
        this.firstFine = firstFine;
        Blocks = [.. initial.Select((_, index) => new Unknown(this, index))];
    }

    public IReadOnlyList<Block<double>> Blocks { get; }

    public int Patterns => Enum.GetValues<Traffic>().Length;

    public Quantity SolidField => Quantity.Velocity;

    public string Remedy => "a step that is too long";

    /// <summary>Returns the state after some steps.</summary>
    /// <param name="firstFine">The unknowns from this index on take the plan's substeps.</param>
    public static double[] Solve(StagePlan plan, int steps, Func<double[], double[]> rates, double[] initial, int firstFine)
    {
        var mesh = BoxMesher.FromLines([BoxMesher.Divide(0, initial.Length, initial.Length)]);
        var experiment = new Experiment(
            [],
            [.. initial.Select((_, index) => new Receiver($"y{index}", new Vec(index + 0.5, 0), [Quantity.Pressure]))],
            TimeScheme.Leapfrog,
            new TimeGrid(plan.Step, 1, steps + 1)
        );
        var solver = new BlockSolver<double>(
            new OdeSystem(plan, rates, initial, firstFine),
            SampleMeshes.Model(mesh, new Fluid(1, 1), BoundaryCondition.Rigid, 1),
            experiment,
            new PointLocator(mesh)
        );
        return Array.ConvertAll(new Recording(solver).Traces, trace => trace[^1]);
    }

    public int StagesIn(long step) => plan.StagesIn(step);

    public int PatternOf(long step, int stage) => (int)plan.TrafficOf(step, stage);

    public Reading Read(MeshPoint point, Quantity quantity, int component) => new([0], [1], Derivatives: 0);

    private bool IsFine(int index) => index >= firstFine;

    private sealed class Unknown(OdeSystem system, int index)
        : RungeKuttaBlock<double>(
            system.plan,
            system.IsFine(index),
            new StageLayout(Batches: 1, BatchLength: 1, Stage: 1, Sum: 2),
            timeUnit: 1,
            [
                .. Enumerable
                    .Range(0, system.initial.Length)
                    .Where(other => other != index)
                    .Select(other => new HaloLink(other, [Trace], [Others + other])),
            ],
            system.IsFine
        )
    {
        /// <summary>Where the value that other blocks read lies, and where theirs arrive.</summary>
        private const int Trace = 3;
        private const int Others = 4;

        private double rate;

        public override int[] Elements => [index];

        public override AlignedArray<double> Values { get; } = AlignedArray<double>.Deferred(Others + system.initial.Length);

        public override double Cost => 1;

        public override void Reset(bool toInitialState)
        {
            Values.Reset();
            Values.Span[0] = system.initial[index];
            WriteTraces(0, 0);
        }

        public override double Energy() => Values.Span[0] * Values.Span[0] / 2;

        protected override void BeginStage(double time) { }

        protected override void WriteRates(int batch, int state, double time)
        {
            var unknowns = Values.Span.Slice(Others, system.initial.Length).ToArray();
            unknowns[index] = Values.Span[state];
            rate = system.rates(unknowns)[index];
        }

        protected override void AddRates(int target, int start, double factor) =>
            Values.Span[target] = Values.Span[start] + factor * rate;

        protected override void WriteTraces(int batch, int state) => Values.Span[Trace] = Values.Span[state];
    }
}
