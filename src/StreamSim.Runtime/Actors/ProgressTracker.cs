using StreamSim.Numerics.Transient;
using StreamSim.Store.Live;

namespace StreamSim.Runtime.Actors;

/// <summary>Joins the partitions' reports into the run's progress, and has its energy watched.</summary>
internal sealed class ProgressTracker(Attempt attempt, int partitions)
{
    private readonly long[] steps = [.. Enumerable.Repeat(attempt.FirstStep, partitions)];
    private readonly EnergyGuard[] guards =
    [
        .. attempt.Solver.Members.Select(
            (member, index) => new EnergyGuard(Math.Max(member.SteadyStep, attempt.FirstStep), index, member.QuietStep)
        ),
    ];
    private readonly GrowthWatch[] watches =
    [
        .. attempt.Solver.Members.Select(member => new GrowthWatch(member.Drives, attempt.Solver.Time.Step, attempt.FirstStep)),
    ];
    private readonly Dictionary<long, (int Shares, double[] Joules)> incomplete = [];
    private readonly PartitionLoad[] loads = [.. Enumerable.Repeat(new PartitionLoad(0, 0, 0, 0), partitions)];

    public void Add(Progressed report)
    {
        (steps[report.Partition], loads[report.Partition]) = (report.Step, report.Load);
        if (report.Warning is { } warning)
        {
            attempt.Observer.Warn(warning);
        }

        var energies = new List<(long, double[])>();
        foreach (var (step, share) in report.Energies)
        {
            var sum = incomplete.Remove(step, out var others) ? [.. share.Zip(others.Joules, (a, b) => a + b)] : share;
            if (others.Shares + 1 < steps.Length)
            {
                incomplete[step] = (others.Shares + 1, sum);
                continue;
            }

            energies.Add((step, sum));
            foreach (var (guard, joules) in guards.Zip(sum))
            {
                guard.Add(step, joules);
            }

            WatchGrowth(step, sum);
        }

        attempt.Observer.Advance(
            new RunProgress(steps.Min(), energies, [.. loads]) { StepsTaken = steps.Min() - attempt.FirstStep }
        );
    }

    private void WatchGrowth(long step, double[] joules)
    {
        for (var member = 0; member < watches.Length; member++)
        {
            if (watches[member].Add(step, joules[member]) is not { } growth)
            {
                continue;
            }

            if (growth.IsRunaway)
            {
                throw new BlowUpException(growth.Message, member);
            }

            attempt.Observer.Warn(growth.Message);
        }
    }
}
