using StreamSim.Cases.Inputs;

namespace StreamSim.Cases.Reading;

/// <summary>What every kind of case says of its run. Use it only if the case has no errors.</summary>
internal sealed record RunHeader(string? Name, double CheckpointSeconds)
{
    public TimeSpan CheckpointEvery => TimeSpan.FromSeconds(CheckpointSeconds);

    public static RunHeader Read(Section root) =>
        new(root.Text("name"), root.Child("checkpoint").Number("every", Measure.Time, Bound.Between(1e-3, 1e7)));
}
