using System.Diagnostics;
using Akka.Actor;
using StreamSim.Numerics.Transient;
using StreamSim.Runtime.Streams;
using StreamSim.Store.Live;
using StreamSim.Store.Runs;

namespace StreamSim.Runtime.Actors;

/// <summary>
/// Steps one partition. It waits only for its neighbours' fluxes and for room in the sample stream, never for the run.
/// A neighbour can be at most one exchange ahead, so two slots per neighbour hold whatever arrives early.
/// </summary>
internal sealed class PartitionActor : UntypedActor
{
    private readonly int index;
    private readonly IPartition partition;
    private readonly SampleOutlet outlet;
    private readonly TimeSpan reportEvery;
    private readonly List<FluxComputed>[] arrived =
    [
        [],
        [],
    ];
    private readonly List<(long Step, double[] Joules)> energies = [];
    private readonly Stopwatch whole = Stopwatch.StartNew();
    private readonly Stopwatch computing = new();
    private long fluxBytes;
    private IReadOnlyList<IActorRef> peers = [];
    private long reportedAt = Stopwatch.GetTimestamp();
    private long measuredStep = -1;
    private ICheckpointDraft? checkpoint;
    private long exchange;
    private long target;
    private bool mustAnswer;
    private bool isInStep;
    private bool awaitsFluxes;
    private bool awaitsWake;

    public PartitionActor(int index, IPartition partition, SampleOutlet outlet, TimeSpan reportEvery)
    {
        (this.index, this.partition, this.outlet, this.reportEvery) = (index, partition, outlet, reportEvery);
        target = partition.CompletedSteps;
    }

    public static Props Props(int index, IPartition partition, SampleOutlet outlet, TimeSpan reportEvery) =>
        Akka.Actor.Props.Create<PartitionActor>(index, partition, outlet, reportEvery);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case FluxComputed flux:
                arrived[flux.Exchange & 1].Add(flux);
                break;
            case Wake:
                awaitsWake = false;
                break;
            case Introduce introduction:
                peers = introduction.Partitions;
                WaitFor(partition.CompletedSteps == 0 ? Record() : null);
                break;
            case AdvanceTo order:
                (target, checkpoint, mustAnswer) = (order.Step, order.Checkpoint, true);
                break;
            case Hold:
                (target, mustAnswer) = (partition.CompletedSteps + (isInStep ? 1 : 0), false);
                Context.Parent.Tell(new Held(target));
                break;
            case ExplainWait:
                Context.Parent.Tell(new Waiting(index, partition.CompletedSteps, Awaited()));
                break;
        }

        computing.Start();
        Proceed();
        computing.Stop();
    }

    private void Proceed()
    {
        while (!awaitsWake)
        {
            if (awaitsFluxes)
            {
                if (arrived[exchange & 1].Count < partition.Neighbours.Count)
                {
                    return;
                }

                FinishExchange();
            }
            else if (partition.CompletedSteps < target)
            {
                StartExchange();
            }
            else if (mustAnswer)
            {
                Answer();
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>The border goes first, so that its fluxes travel while the interior is computed.</summary>
    private void StartExchange()
    {
        partition.ComputeBorder();
        for (var n = 0; n < partition.Neighbours.Count; n++)
        {
            var flux = partition.FluxFor(partition.Neighbours[n]);
            peers[partition.Neighbours[n]].Tell(new FluxComputed(index, partition.Neighbours[n], exchange, flux));
            fluxBytes += flux.Length;
        }

        partition.ComputeInterior();
        isInStep = awaitsFluxes = true;
    }

    private void FinishExchange()
    {
        var fluxes = arrived[exchange++ & 1];
        foreach (var flux in fluxes)
        {
            partition.Receive(flux.From, flux.Forces.Span);
        }

        fluxes.Clear();
        awaitsFluxes = false;
        isInStep = !partition.FinishExchange();
        if (isInStep)
        {
            return;
        }

        if (partition.Energy.Step != measuredStep)
        {
            measuredStep = partition.Energy.Step;
            double[] joules = [.. partition.Energy.Joules];
            energies.Add(
                Array.FindIndex(joules, share => !double.IsFinite(share)) is >= 0 and var member
                    ? throw new BlowUpException($"the field is no longer finite at step {measuredStep}", member)
                    : (measuredStep, joules)
            );
        }

        WaitFor(Record());
        if (
            partition.TakeWarning() is var warning
            && (warning is not null || Stopwatch.GetElapsedTime(reportedAt) >= reportEvery)
        )
        {
            Report(warning);
        }

        // A partition without neighbours would otherwise never return to its mailbox, and so never hear a Hold.
        if (partition.Neighbours.Count == 0 && !awaitsWake)
        {
            awaitsWake = true;
            Self.Tell(new Wake());
        }
    }

    private Task? Record() => outlet.Add(partition.CompletedSteps, partition.Record(outlet.NextRow), partition.Snapshot());

    private string Awaited() =>
        awaitsWake ? "the store to take its samples"
        : awaitsFluxes
            ? $"the flux of partition {string.Join(", ", partition.Neighbours.Except(arrived[exchange & 1].Select(flux => flux.From)))}"
        : "the others to reach its step";

    private void Answer()
    {
        if (checkpoint is not null)
        {
            partition.Save(checkpoint.Write);
        }

        WaitFor(outlet.Flush(target, checkpoint));
        checkpoint = null;
        if (!awaitsWake)
        {
            mustAnswer = false;
            Report();
            Context.Parent.Tell(new Reached(target));
        }
    }

    private void Report(string? warning = null)
    {
        var busy = computing.Elapsed;
        var load = new PartitionLoad(busy.TotalSeconds, (whole.Elapsed - busy).TotalSeconds, fluxBytes, outlet.Reader.Count);
        Context.Parent.Tell(new Progressed(index, partition.CompletedSteps, [.. energies], load, warning));
        energies.Clear();
        reportedAt = Stopwatch.GetTimestamp();
    }

    /// <summary>If the task fails, the stream has failed, and the run hears of that from the stream.</summary>
    private void WaitFor(Task? task)
    {
        awaitsWake |= task is not null;
        task?.PipeTo(Self, success: () => new Wake());
    }

    private sealed record Wake;
}
