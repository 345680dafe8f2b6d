using Akka.Actor;
using StreamSim.Store.Live;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime.Actors;

// From the run to a partition.

/// <summary>Every partition's actor, by index.</summary>
internal sealed record Introduce(IReadOnlyList<IActorRef> Partitions);

/// <summary>
/// Take steps until this many are complete, save the state if asked, send on every sample, and answer <see cref="Reached"/>.
/// </summary>
internal sealed record AdvanceTo(long Step, ICheckpointDraft? Checkpoint = null);

/// <summary>Start no further step, and answer <see cref="Held"/>.</summary>
internal sealed record Hold;

/// <summary>Answer <see cref="Waiting"/>.</summary>
internal sealed record ExplainWait;

// Between partitions.

/// <summary>The sender's forces on the nodes that it shares with the recipient, for its n-th exchange.</summary>
internal sealed record FluxComputed(int From, int To, long Exchange, ReadOnlyMemory<byte> Forces);

// From a partition to the run.

/// <summary>The step at which a held partition will stop.</summary>
internal sealed record Held(long Step);

internal sealed record Reached(long Step);

/// <param name="Energies">
/// Its share of each member's energy, for each step at which that was measured since its last report.
/// </param>
internal sealed record Progressed(
    int Partition,
    long Step,
    IReadOnlyList<(long Step, double[] Joules)> Energies,
    PartitionLoad Load,
    string? Warning = null
);

internal sealed record Waiting(int Partition, long Step, string For);

// To the run, from its timers, its stream and its user.

internal sealed record CheckpointDue;

internal sealed record CheckpointCommitted;

internal sealed record WatchdogTick;

/// <summary>Stop, with a checkpoint, at the first step that all partitions can agree on.</summary>
internal sealed record Interrupt;
