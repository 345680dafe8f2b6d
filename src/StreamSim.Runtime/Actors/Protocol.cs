using Akka.Actor;

namespace StreamSim.Runtime.Actors;

// From the run to a partition.

/// <summary>Every partition's actor, by index.</summary>
internal sealed record Introduce(IReadOnlyList<IActorRef> Partitions);

/// <summary>Take steps until this many are complete, send on every sample, and answer <see cref="Reached"/>.</summary>
internal sealed record AdvanceTo(long Step);

/// <summary>Start no further step, and answer <see cref="Held"/>.</summary>
internal sealed record Hold;

// Between partitions.

/// <summary>The sender's forces on the nodes that it shares with the recipient, for its n-th exchange.</summary>
internal sealed record FluxComputed(int From, long Exchange, ReadOnlyMemory<byte> Forces);

// From a partition to the run.

/// <summary>The step at which a held partition will stop.</summary>
internal sealed record Held(long Step);

internal sealed record Reached(long Step);

/// <param name="Energies">Its share of each energy measured since its last report.</param>
internal sealed record Progressed(int Partition, long Step, IReadOnlyList<(long Step, double Joules)> Energies);

// To the run, from outside.

/// <summary>Stop at the first step that all partitions can agree on.</summary>
internal sealed record Interrupt;
