using System.Runtime.InteropServices;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Modes;

/// <summary>
/// An eigenproblem as a run. The first step solves it on all threads. Each step records one mode as a sample, and its shape as a
/// snapshot. From the first mode that has not converged, nothing is recorded.
/// </summary>
/// <param name="grid">Null if no shapes are kept.</param>
public sealed class ModeSolver(ModeProblem problem, ModeRequest request, ShapeGrid? grid, int threads) : ISolver
{
    public const string Study = "modes";

    /// <summary>The channel that tells how many modes at zero frequency were left out.</summary>
    public const string ZeroModes = "zero_modes";

    public TimeGrid Time { get; } = new(1, 1, problem.CurvePoints ?? request.Count) { Lead = 1 };

    public IReadOnlyList<Channel> Channels { get; } =
    [
        Column("shape", ""),
        Column(ZeroModes, ""),
        Column("mode", ""),
        Column("frequency", "Hz"),
        Column("decay", "1/s"),
        Column("residual", ""),
        .. problem.CurvePoints is null ? [] : new[] { Column("phase_speed", "m/s"), Column("group_speed", "m/s") },
    ];

    public IReadOnlyList<SolverMember> Members =>
        [new(Channels, grid?.AsSnapshots(), 0, StateBytes, SolverMember.LayoutOf([$"{Study} {Time.Samples} {RowBytes}"]))];

    /// <summary>Of all that it finds.</summary>
    public long StateBytes => Time.Samples * RowBytes;

    public int Lag => 0;

    public bool HasLongSteps => true;

    private long ShapeValues => grid?.StoredValues ?? 0;

    private long RowBytes => sizeof(double) * Channels.Count + sizeof(float) * ShapeValues;

    public Diagnosis Diagnose() => new(0, "A search for modes has no energy to watch");

    public IReadOnlyList<IPartition> Divide(IReadOnlyList<double> shares) => [new Partition(this)];

    private static Channel Column(string name, string unit) =>
        new(new Receiver(Study, default, []), new Quantity(name, name, unit, 0), 0, name);

    /// <summary>Fills a row and a shape for each mode that is found, and returns what the user should know.</summary>
    private string? Solve(double[][] rows, float[][] shapes)
    {
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads };
        var set = problem.Solve(parallel);
        var (modes, zeros, remark) = set;
        var found = modes.Take(rows.Length).TakeWhile(mode => mode.Residual <= request.Tolerance).ToList();
        Parallel.For(0, found.Count, parallel, index =>
        {
            var (omega, residual, shape) = found[index];
            double[] speeds = found[index].Wave is var (_, phase, group) ? [phase, group] : [];
            rows[index] =
            [
                index + 1,
                zeros,
                found[index].Wave?.Branch ?? index + 1,
                found[index].GivenHertz ?? omega.Real / (2 * Math.PI),
                omega.Imaginary + 0.0,
                residual,
                .. speeds,
            ];
            shapes[index] = grid?.Stored(shape(), omega.Magnitude) ?? [];
        });
        var coarse = found.FindIndex(mode => mode.Omega.Real / (2 * Math.PI) > problem.Resolves);
        if (found.Count < Math.Min(rows.Length, modes.Count))
        {
            return $"mode {found.Count + 1} has not converged: its residual is {modes[found.Count].Residual:0.#e0}, "
                + $"and modes.tolerance is {request.Tolerance:0.#e0}";
        }

        if (found.Count < rows.Length)
        {
            return remark ?? $"the model has only {found.Count} modes that could be found; ask for fewer, or refine the mesh";
        }

        var unresolved =
            $"the mesh resolves {problem.Resolves:G4} Hz, so distrust the modes from {coarse + 1} on; {problem.Remedy}";
        return set.Doubting(coarse >= 0 ? unresolved : null).Doubt;
    }

    private sealed class Partition(ModeSolver solver) : IPartition
    {
        /// <summary>Those of modes that were not found are all zero.</summary>
        private double[][] rows = [];
        private float[][] shapes = [];
        private string? warning;

        public IReadOnlyList<int> Neighbours => [];

        public IReadOnlyList<int> Channels { get; } = [.. Enumerable.Range(0, solver.Channels.Count)];

        public double Cost => 1;

        public long CompletedSteps { get; private set; }

        public (long Step, IReadOnlyList<double> Joules) Energy { get; } = (-1, [0]);

        private bool HasMode => CompletedSteps > 0 && rows[CompletedSteps - 1][0] > 0;

        public void Restore(long step, StateTransfer? read)
        {
            var (each, blank) = (Enumerable.Range(0, (int)solver.Time.Samples), new float[solver.ShapeValues]);
            (CompletedSteps, rows, shapes) = (
                step,
                [.. each.Select(_ => new double[Channels.Count])],
                [.. each.Select(_ => read is null ? blank : new float[blank.Length])]
            );
            if (read is not null)
            {
                Save(read);
            }
        }

        public void ComputeBorder() { }

        public ReadOnlyMemory<byte> FluxFor(int neighbour) => default;

        public void ComputeInterior() => warning = CompletedSteps == 0 ? solver.Solve(rows, shapes) : null;

        public void Receive(int neighbour, ReadOnlySpan<byte> flux) { }

        public bool FinishExchange() => ++CompletedSteps > 0;

        public bool Record(Span<double> sample)
        {
            (HasMode ? rows[CompletedSteps - 1] : []).CopyTo(sample);
            return HasMode;
        }

        public string? TakeWarning() => Interlocked.Exchange(ref warning, null);

        public IReadOnlyList<SnapshotPiece>? Snapshot() =>
            HasMode && solver.ShapeValues > 0 ? [new SnapshotPiece(0, shapes[CompletedSteps - 1])] : null;

        public void Save(StateTransfer write)
        {
            for (var row = 0; row < rows.Length; row++)
            {
                write(row * solver.RowBytes, MemoryMarshal.AsBytes(rows[row].AsSpan()));
                write(row * solver.RowBytes + sizeof(double) * Channels.Count, MemoryMarshal.AsBytes(shapes[row].AsSpan()));
            }
        }
    }
}
