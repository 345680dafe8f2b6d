using System.Numerics;
using System.Runtime.InteropServices;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Harmonics;

/// <summary>
/// A harmonic problem as a run. In each round every partition solves one frequency, and each step then brings one of those to the
/// first partition, which records it. A response is two channels, its real and its imaginary part.
/// </summary>
/// <param name="mostPartitions">As many frequencies as there is memory for at once.</param>
/// <param name="threads">That the partitions have between them.</param>
public sealed class HarmonicSolver(
    FrequencyProblem problem,
    FrequencyPlan plan,
    IReadOnlyList<Channel> channels,
    int mostPartitions,
    int threads
) : ISolver
{
    public const string Study = "harmonic";

    /// <summary>The scheme of a run that stores responses, not histories.</summary>
    public const string Responses = "responses";

    public TimeGrid Time => plan.Time;

    public IReadOnlyList<SolverMember> Members =>
        [
            new(
                channels,
                null,
                0,
                16L * Math.Max(1, Kept),
                SolverMember.LayoutOf([$"{channels.Count} {plan.Omegas.Length} {plan.Omegas[^1]}"])
            ),
        ];

    public IReadOnlyList<Channel> Channels => channels;

    public int Lag => 0;

    public bool HasLongSteps => true;

    private FrequencyPlan Plan => plan;

    /// <summary>The responses that wait to become histories.</summary>
    private int Kept => plan.History is null ? 0 : plan.Omegas.Length * channels.Count;

    public Diagnosis Diagnose() => new(0, "A harmonic run has no energy to watch");

    public IReadOnlyList<IPartition> Divide(IReadOnlyList<double> shares)
    {
        var count = Math.Min(shares.Count, mostPartitions);
        return [.. Enumerable.Range(0, count).Select(index => new Partition(this, index, count, threads))];
    }

    private static ConvergenceException NotFinite(string what) =>
        new(
            $"{what} is not finite, and is not stored; either the system is singular, as at a resonance with no damping, "
                + "or the sizes of the sources, the materials or the mesh are beyond the range of double precision"
        );

    private (Complex[] Values, string? Warning) Solve(int frequency, int cores)
    {
        var name = $"at {plan.Omegas[frequency].Real / (2 * Math.PI):G7} Hz";
        try
        {
            var (values, warning) = problem.Solve(
                plan.Omegas[frequency],
                plan.MixesAt(frequency),
                new ParallelOptions { MaxDegreeOfParallelism = cores }
            );
            Complex[] all = [.. values[0].SelectMany((_, output) => values.Select(mix => mix[output]))];
            return Array.TrueForAll(all, Complex.IsFinite)
                ? (all, warning is null ? null : $"{name}, {warning}")
                : throw NotFinite("a response");
        }
        catch (ConvergenceException fault)
        {
            throw new ConvergenceException($"{name}, {fault.Message}");
        }
    }

    private sealed class Partition(HarmonicSolver solver, int index, int count, int threads) : IPartition
    {
        private byte[] solved = [];
        private byte[] latest = [];
        private Complex[] kept = [];
        private double[][]? histories;
        private string? warning;
        private long firstStep;

        public IReadOnlyList<int> Neighbours { get; } = index == 0 ? [.. Enumerable.Range(1, count - 1)] : [0];

        public IReadOnlyList<int> Channels { get; } = [.. Enumerable.Range(0, index == 0 ? solver.Channels.Count : 0)];

        public double Cost => 1;

        public long CompletedSteps { get; private set; }

        public (long Step, IReadOnlyList<double> Joules) Energy { get; } = (-1, [0]);

        private long Left => solver.Plan.Omegas.Length - CompletedSteps;

        /// <summary>The partition whose frequency this step brings.</summary>
        private long Turn => Left > 0 ? (CompletedSteps - firstStep) % count : -1;

        public void Restore(long step, StateTransfer? read)
        {
            (firstStep, CompletedSteps, histories, kept) = (
                step,
                step,
                null,
                new Complex[Math.Max(1, index == 0 ? solver.Kept : 0)]
            );
            if (read is not null)
            {
                Save(read);
            }
        }

        public void ComputeBorder()
        {
            if (Turn == 0 && index < Left)
            {
                (var values, warning) = solver.Solve(
                    (int)CompletedSteps + index,
                    Math.Max(1, threads / (int)Math.Min(count, Left))
                );
                solved = MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
            }
        }

        public ReadOnlyMemory<byte> FluxFor(int neighbour) => index > 0 && Turn == index ? solved : default;

        public void ComputeInterior() => latest = solved;

        public void Receive(int neighbour, ReadOnlySpan<byte> flux) => latest = flux.IsEmpty ? latest : flux.ToArray();

        public bool FinishExchange()
        {
            if (index == 0 && Left > 0 && solver.Kept > 0)
            {
                MemoryMarshal.Cast<byte, Complex>(latest).CopyTo(kept.AsSpan((int)CompletedSteps * Channels.Count));
            }

            CompletedSteps++;
            return true;
        }

        public bool Record(Span<double> sample)
        {
            var row = CompletedSteps - solver.Time.Lead;
            if (index == 0 && row >= 0 && solver.Plan.History is { } history)
            {
                histories ??=
                [
                    .. Channels.Select(channel =>
                        history([.. solver.Plan.Omegas.Select((_, frequency) => kept[frequency * Channels.Count + channel])])
                    ),
                ];
                for (var channel = 0; channel < histories.Length; channel++)
                {
                    sample[channel] = double.IsFinite(histories[channel][row])
                        ? histories[channel][row]
                        : throw NotFinite($"the history of {solver.Channels[channel].Receiver.Name}");
                }
            }
            else if (index == 0 && row >= 0)
            {
                MemoryMarshal.Cast<byte, double>(latest).CopyTo(sample);
            }

            return row >= 0;
        }

        public string? TakeWarning() => Interlocked.Exchange(ref warning, null);

        public IReadOnlyList<SnapshotPiece>? Snapshot() => null;

        public void Save(StateTransfer write)
        {
            if (index == 0)
            {
                write(0, MemoryMarshal.AsBytes(kept.AsSpan()));
            }
        }
    }
}
