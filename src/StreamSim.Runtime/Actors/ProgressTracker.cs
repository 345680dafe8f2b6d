namespace StreamSim.Runtime.Actors;

/// <summary>Joins the partitions' reports into the run's progress, and has its energy watched.</summary>
internal sealed class ProgressTracker(Attempt attempt)
{
    private readonly long[] steps = [.. attempt.Partitions.Select(partition => partition.CompletedSteps)];
    private readonly EnergyGuard guard = new(Math.Max(attempt.Solver.SteadyStep, attempt.Partitions[0].CompletedSteps));
    private readonly Dictionary<long, (int Shares, double Joules)> incomplete = [];
    private double energy;

    public void Add(Progressed report)
    {
        steps[report.Partition] = report.Step;
        foreach (var (step, share) in report.Energies)
        {
            incomplete.Remove(step, out var sum);
            if (sum.Shares + 1 == steps.Length)
            {
                guard.Add(step, energy = sum.Joules + share);
            }
            else
            {
                incomplete[step] = (sum.Shares + 1, sum.Joules + share);
            }
        }

        attempt.Observer.Advance(new RunProgress(steps.Min(), energy));
    }
}
