namespace StreamSim.Runtime.Actors;

/// <summary>Joins the partitions' reports into the run's progress.</summary>
internal sealed class ProgressTracker(int partitions, Action<RunProgress> observer)
{
    private readonly long[] steps = new long[partitions];
    private readonly Dictionary<long, (int Shares, double Joules)> incomplete = [];
    private double energy;

    public void Add(Progressed report)
    {
        steps[report.Partition] = report.Step;
        foreach (var (step, share) in report.Energies)
        {
            if (!double.IsFinite(share))
            {
                throw new SimulationException($"the field is no longer finite at step {step}");
            }

            incomplete.Remove(step, out var sum);
            if (sum.Shares + 1 == partitions)
            {
                energy = sum.Joules + share;
            }
            else
            {
                incomplete[step] = (sum.Shares + 1, sum.Joules + share);
            }
        }

        observer(new RunProgress(steps.Min(), energy));
    }
}
