using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases;

/// <summary>What a run's summary says of how it is computed.</summary>
public sealed record CaseOutline(string Method, string Scheme, int Dimension, long Elements, int Degree, Precision Precision);

/// <summary>A valid case, as the runtime sees it. Its operator and its fields are made when they are first asked for.</summary>
public abstract record PreparedCase
{
    public required string Name { get; init; }

    public required ResolvedCase Resolved { get; init; }

    /// <summary>In wall time.</summary>
    public required TimeSpan CheckpointEvery { get; init; }

    public abstract CaseOutline Outline { get; }

    public virtual string Study => "transient";

    public abstract TimeGrid Time { get; }

    /// <summary>In Hz, if its samples are responses at these rather than instants.</summary>
    public virtual IReadOnlyList<double>? Frequencies => null;

    public abstract IReadOnlyList<Channel> Channels { get; }

    public virtual IEnumerable<(string Name, Vec Position)> Sources => [];

    /// <summary>The most partitions that it can have, and its unknowns.</summary>
    public abstract (int Tiles, long Unknowns) Size { get; }

    /// <summary>Roughly the memory that it needs, and the part of that which every process of a cluster holds.</summary>
    public abstract (double Whole, double SetUp) Bytes { get; }

    /// <summary>About how many values one step computes.</summary>
    public abstract double StepWork { get; }

    /// <summary>Equal for cases that share their set-up.</summary>
    public virtual string ModelKey => "";

    /// <summary>Equal for cases that can be stepped together; null if its method steps each alone.</summary>
    public virtual string? FusionKey => null;

    /// <summary>Of this case by itself, for whoever steps it without a run.</summary>
    public ISolver Solver => field ??= Start();

    /// <summary>One case by itself, or several with the same <see cref="FusionKey"/> together.</summary>
    /// <param name="isFused">Whether even one case takes a lane of the fused solver, and so rounds as it would in a batch.</param>
    public static ISolver Start(IReadOnlyList<PreparedCase> members, int fusedBits, bool isFused = false) =>
        members is [var only] && !isFused
            ? only.Start()
            : SpectralDiscretisation.Fuse([.. members.Select(member => ((WaveCase)member).Placed)], fusedBits);

    /// <summary>The coordinates that are stored for a source's or a receiver's position.</summary>
    public virtual double[] Coordinates(Vec position) => position.ToArray(Outline.Dimension);

    protected abstract ISolver Start();
}
