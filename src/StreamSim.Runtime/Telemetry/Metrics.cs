using System.Diagnostics.Metrics;
using StreamSim.Numerics.Receivers;
using StreamSim.Runtime.Campaigns;
using StreamSim.Store.Live;
using Tag = System.Collections.Generic.KeyValuePair<string, object?>;

namespace StreamSim.Runtime.Telemetry;

/// <summary>
/// A host's metrics. All are observed when an exporter collects them, so they cost a run nothing. A run that has ended is
/// observed until the next one starts, which lets the last export have its final values.
/// </summary>
public sealed class Metrics
{
    private readonly List<RunMonitor> monitors = [];

    /// <summary>The campaign that the host runs, if any.</summary>
    internal Tuple<string, CampaignProgress>? Campaign { get; set; }

    internal void Add(RunMonitor monitor)
    {
        lock (monitors)
        {
            monitors.RemoveAll(old => old.HasEnded);
            monitors.Add(monitor);
        }
    }

    internal Meter Publish()
    {
        var meter = new Meter(Spans.Scope, RunMember.ProductVersion);
        void Gauge(string name, string unit, string description, Func<LiveStatus, double?> valueOf) =>
            meter.CreateObservableGauge($"streamsim.{name}", () => OfRuns(valueOf), unit, description);

        meter.CreateObservableUpDownCounter(
            "streamsim.run.active",
            () => Monitors().Where(monitor => !monitor.HasEnded).Sum(monitor => monitor.Members.Count),
            "{run}",
            "Runs that are being computed"
        );
        Gauge("run.step", "{step}", "Steps that every partition has completed", status => status.Step);
        Gauge("run.simulated_time", "s", "Time that has been simulated", status => status.Time);
        Gauge("run.rate", "{element_step}/s", "Elements times steps per second", status => status.Rate);
        Gauge("run.time_left", "s", "Wall time to the end, at the present rate", status => status.SecondsLeft);
        Gauge("run.energy", "J", "Energy in the model", status => status.Energy is [.., var last] ? last.Joules : null);
        foreach (var quantity in Quantity.All)
        {
            Gauge(
                $"run.peak.{quantity.Name}",
                quantity.Unit.Replace('²', '2'),
                "Largest absolute value recorded so far",
                status => status.Peaks.FirstOrDefault(peak => peak.Quantity == quantity.Name)?.Value
            );
        }

        Gauge("checkpoint.age", "s", "Wall time since the last checkpoint, or since the start", status => status.CheckpointAge);
        meter.CreateObservableUpDownCounter(
            "streamsim.store.usage",
            () => OfRuns(status => status.StoredBytes),
            "By",
            "Committed output of a run"
        );
        meter.CreateObservableUpDownCounter(
            "streamsim.stream.backlog",
            () => OfPartitions(load => load.Backlog),
            "{block}",
            "Blocks of samples that wait for the store"
        );
        meter.CreateObservableCounter(
            "streamsim.partition.flux.io",
            () => OfPartitions(load => load.FluxBytes),
            "By",
            "Fluxes sent to neighbours"
        );
        meter.CreateObservableCounter(
            "streamsim.partition.time",
            () =>
                OfPartitions(load => load.ComputeSeconds, new Tag("streamsim.partition.state", "compute"))
                    .Concat(OfPartitions(load => load.WaitSeconds, new Tag("streamsim.partition.state", "wait"))),
            "s",
            "Wall time of a partition, by what it was doing"
        );
        meter.CreateObservableUpDownCounter(
            "streamsim.campaign.member.count",
            OfCampaign,
            "{member}",
            "Members of a campaign, by state"
        );
        return meter;
    }

    private static Tag[] TagsOf(RunMember member) =>
        [new("streamsim.run.id", member.Writer.Manifest.Run.Id), new("streamsim.run.name", member.Problem.Name)];

    private List<RunMonitor> Monitors()
    {
        lock (monitors)
        {
            return [.. monitors];
        }
    }

    private IEnumerable<Measurement<double>> OfRuns(Func<LiveStatus, double?> valueOf) =>
        from monitor in Monitors()
        from member in monitor.Members.Index()
        let value = valueOf(monitor.StatusOf(member.Index))
        where value is not null
        select new Measurement<double>(value.Value, TagsOf(member.Item));

    /// <summary>Fused members share their partitions, which count under the first of them.</summary>
    private IEnumerable<Measurement<double>> OfPartitions(Func<PartitionLoad, double> valueOf, params Tag[] more) =>
        from monitor in Monitors()
        from load in monitor.StatusOf(0).Partitions.Index()
        select new Measurement<double>(
            valueOf(load.Item),
            [
                .. TagsOf(monitor.Members[0]),
                new Tag("streamsim.partition.index", load.Index),
                new Tag("streamsim.node", load.Item.Node ?? "local"),
                .. more,
            ]
        );

    private IEnumerable<Measurement<int>> OfCampaign() =>
        Campaign is { Item1: var id, Item2: var now }
            ? new[]
            {
                ("completed", now.Completed),
                ("failed", now.Failed),
                ("running", now.Running),
                ("pending", now.Members - now.Completed - now.Failed - now.Running),
            }.Select(state => new Measurement<int>(
                state.Item2,
                new Tag("streamsim.campaign.id", id),
                new Tag("streamsim.member.state", state.Item1)
            ))
            : [];
}
