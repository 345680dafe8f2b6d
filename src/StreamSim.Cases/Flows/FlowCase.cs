using StreamSim.Numerics.Flows;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Flows;

/// <summary>A steady flow with shocks. Its samples are the nodes of its profile.</summary>
public sealed record FlowCase(SteadyFlow Flow) : PreparedCase
{
    public override CaseOutline Outline => new(SteadyFlow.Method, "newton", 1, Flow.Cells, 1, Precision.Double);

    public override TimeGrid Time => Flow.Samples;

    public override IReadOnlyList<Channel> Channels => Flow.Channels;

    public override (int Tiles, long Unknowns) Size => (1, (Flow.Cells - 1L) * Flow.Law.Unknowns);

    public override (double Whole, double SetUp) Bytes => (2000.0 * Size.Unknowns, 0);

    /// <summary>The solves' work, spread over the steps, of which there is about one for each node.</summary>
    public override double StepWork => 1e4 * Flow.Law.Unknowns * Flow.Viscosities.Count;

    protected override ISolver Start() => new SteadySolver(Flow);
}
