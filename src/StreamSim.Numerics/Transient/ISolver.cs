using System.Security.Cryptography;
using System.Text;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Snapshots;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Transient;

/// <summary>
/// One of the problems that a solver steps together. Its channels, snapshot pieces and state follow the previous one's.
/// </summary>
/// <param name="Snapshots">Null if it takes none.</param>
/// <param name="SteadyStep">The step after which nothing that drives the model changes any more.</param>
/// <param name="StateLayout">Differs between two members unless one can restore what the other saved.</param>
public sealed record SolverMember(
    IReadOnlyList<Channel> Channels,
    SnapshotGrid? Snapshots,
    long SteadyStep,
    long StateBytes,
    string StateLayout
)
{
    /// <summary>The step from which its energy cannot rise over two steps, for a method that can promise that.</summary>
    public long QuietStep { get; init; } = long.MaxValue;

    /// <summary>The wavelets that drive the member, by which a <see cref="GrowthWatch"/> judges its energy.</summary>
    public IReadOnlyList<DrivingWavelet> Drives { get; init; } = [];

    /// <summary>The <see cref="StateLayout"/> of a state whose parts are so described.</summary>
    internal static string LayoutOf(IEnumerable<string> parts) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(' ', parts))))[..16];
}

/// <summary>
/// A problem of any study, or several fused, set up by some method and ready to step. This is all that the runtime knows of a
/// method.
/// </summary>
public interface ISolver
{
    TimeGrid Time { get; }

    IReadOnlyList<SolverMember> Members { get; }

    /// <summary>Of all members.</summary>
    IReadOnlyList<Channel> Channels { get; }

    /// <summary>How many steps after its time a sample is known.</summary>
    int Lag { get; }

    /// <summary>Whether a step may take hours, so that a wait is no sign of a stall.</summary>
    bool HasLongSteps => false;

    /// <summary>The steps to take for the last sample to be known.</summary>
    long LastStep => Time.Steps + Lag;

    /// <summary>How many samples have been recorded once a step is complete.</summary>
    long SamplesAt(long step) => step < Lag + Time.Lead ? 0 : (step - Lag - Time.Lead) / Time.StepsPerSample + 1;

    /// <summary>
    /// Cuts it into a partition for each share of the work, or into as many as it can be. A partition has no fields until it
    /// is restored, and one that another process will step need never be.
    /// </summary>
    IReadOnlyList<IPartition> Divide(IReadOnlyList<double> shares);

    /// <summary>Says where the first member's field is wildest, among the partitions that have been restored.</summary>
    Diagnosis Diagnose();
}

/// <param name="Severity">Larger for the more likely origin, when several processes each give one.</param>
/// <param name="Text">The place, and what is likely to have gone wrong there.</param>
public sealed record Diagnosis(double Severity, string Text);

public static class Solvers
{
    /// <summary>The transfer for a part of a state that starts at some offset.</summary>
    internal static StateTransfer From(this StateTransfer transfer, long start) =>
        (offset, bytes) => transfer(start + offset, bytes);

    /// <summary>Equal partitions, all restored to one state.</summary>
    public static IReadOnlyList<IPartition> Split(this ISolver solver, int count, long step = 0, StateTransfer? read = null)
    {
        var partitions = solver.Divide([.. Enumerable.Repeat(1.0, Math.Min(count, 1 << 20))]);
        partitions.ToList().ForEach(partition => partition.Restore(step, read));
        return partitions;
    }
}

/// <summary>
/// A share of a problem, used by one thread at a time. A step is one or more exchanges, each of which is
/// <see cref="ComputeBorder"/>, <see cref="ComputeInterior"/>, a <see cref="Receive"/> from every neighbour, and
/// <see cref="FinishExchange"/>.
/// </summary>
public interface IPartition
{
    /// <summary>The other partitions that it exchanges fluxes with.</summary>
    IReadOnlyList<int> Neighbours { get; }

    /// <summary>The solver's channels that it records.</summary>
    IReadOnlyList<int> Channels { get; }

    /// <summary>Its expected time per step, relative to the other partitions.</summary>
    double Cost { get; }

    long CompletedSteps { get; }

    /// <summary>
    /// Its share of each member's energy in joules, as last measured, and the step at which that was; −1 before the first.
    /// </summary>
    (long Step, IReadOnlyList<double> Joules) Energy { get; }

    /// <summary>
    /// Takes its share of a state that partitions saved, however many they were; or with none, that of time zero.
    /// </summary>
    void Restore(long step, StateTransfer? read);

    /// <summary>Computes what the neighbours need.</summary>
    void ComputeBorder();

    /// <summary>
    /// The flux for a neighbour. The memory is reused two exchanges later, by when the neighbour must have read it.
    /// </summary>
    ReadOnlyMemory<byte> FluxFor(int neighbour);

    void ComputeInterior();

    void Receive(int neighbour, ReadOnlySpan<byte> flux);

    /// <summary>Returns whether this completed a step.</summary>
    bool FinishExchange();

    /// <summary>
    /// Call once at time zero and once after each step. Returns whether it wrote the next sample of its channels.
    /// </summary>
    bool Record(Span<double> sample);

    /// <summary>What the user should know of its last step, once; null if nothing.</summary>
    string? TakeWarning() => null;

    /// <summary>Its pieces of a snapshot, if one is due at this step.</summary>
    IReadOnlyList<SnapshotPiece>? Snapshot();

    /// <summary>Writes its share of the state, between steps and after <see cref="Record"/>.</summary>
    void Save(StateTransfer write);
}
