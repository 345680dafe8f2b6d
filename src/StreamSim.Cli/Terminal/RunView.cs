using StreamSim.Runtime;
using StreamSim.Store.Live;

namespace StreamSim.Cli.Terminal;

/// <summary>A run's status as a few lines, whether it is this process's or another's.</summary>
internal sealed class RunView : IRunObserver
{
    private const string Bars = "▁▂▃▄▅▆▇█";
    private const int SparkWidth = 40;

    public static Progress Describe(LiveStatus? status)
    {
        if (status is null || status.Partitions.Count == 0)
        {
            return new Progress(
                (double?)status?.Step / status?.Steps ?? 0,
                status?.HasNoClock == true ? "solving" : "setting up",
                "",
                []
            );
        }

        if (status.HasNoClock)
        {
            return new Progress(
                (double)status.Step / status.Steps,
                $"{status.Step:N0} of {status.Steps:N0} done"
                    + (status.SecondsLeft is { } rest ? $", {Format.Duration(rest)} left" : ""),
                "",
                []
            );
        }

        var (rate, joules) = (
            $"{Format.Si(status.Rate, "")} element steps/s".Replace("  ", " "),
            status.Energy is [.., var last] ? Format.Si(last.Joules, "J") : "not measured yet"
        );
        var waiting =
            status.Partitions.Sum(load => load.WaitSeconds)
            / Math.Max(1e-9, status.Partitions.Sum(load => load.WaitSeconds + load.ComputeSeconds));
        var nodes = status.Partitions.Select(load => load.Node).OfType<string>().Distinct().Count();
        return new Progress(
            (double)status.Step / status.Steps,
            $"step {status.Step:N0} of {status.Steps:N0}"
                + (status.SecondsLeft is { } left ? $", {Format.Duration(left)} left" : ""),
            $", t = {Format.Si(status.Time, "s")}, {rate}, energy {joules}",
            [
                $"time    {Format.Si(status.Time, "s")}; peak {string.Join(", ", status.Peaks.Select(peak => Format.Si(peak.Value, peak.Unit)))}",
                $"rate    {rate}; {Format.Count(status.Partitions.Count, "partition")}{(nodes > 0 ? $" on {Format.Count(nodes, "node")}" : "")}, waiting {100 * waiting:F0}%"
                    + (status.Partitions.Any(load => load.Backlog > 1) ? " (for the store)" : ""),
                $"energy  {Sparkline(status.Energy)} {joules}",
            ]
        );
    }

    /// <summary>The view asks for the status when it is ready, so that a blocked terminal cannot hold the run up.</summary>
    public void Advance(RunProgress progress) { }

    public void Warn(string message) => Messages.Warning(message);

    private static string Sparkline(IReadOnlyList<EnergySample> energy)
    {
        var columns = energy
            .Select((sample, index) => (Column: index * Math.Min(SparkWidth, energy.Count) / energy.Count, sample.Joules))
            .GroupBy(each => each.Column, (_, alike) => alike.Max(each => each.Joules))
            .ToList();
        var top = columns.Append(double.Epsilon).Max();
        return string.Concat(columns.Select(joules => Bars[(int)Math.Round(Math.Max(0, joules / top) * (Bars.Length - 1))]));
    }
}
