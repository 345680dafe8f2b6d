using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Structures;
using StreamSim.Numerics.TimeStepping;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases.Structures;

/// <summary>A case of a structure whose fluid, or ground, has no volume mesh.</summary>
public sealed record StructureCase : PreparedCase
{
    private readonly StructureModel model;
    private readonly IReadOnlyList<Probe> probes;
    private readonly int threads;

    internal StructureCase(StructureModel model, IReadOnlyList<Probe> probes, TimeGrid time, int threads) =>
        (this.model, this.probes, Time, this.threads) = (model, probes, time, threads);

    public override CaseOutline Outline =>
        new(model.Method, StructureSolver.Trapezoidal.Name, 3, model.Cost.Elements, 0, Precision.Double);

    public override TimeGrid Time { get; }

    public override IReadOnlyList<Channel> Channels => [.. probes.Select(probe => probe.Channel)];

    public override IEnumerable<(string Name, Vec Position)> Sources =>
        model.Sources.Where(source => source.Position is not null).Select(source => (source.Name, source.Position!.Value));

    public override (int Tiles, long Unknowns) Size => (RowSharing.MostPartitions(model.Cost.ProductWork), model.Cost.Unknowns);

    public override (double Whole, double SetUp) Bytes => (model.Cost.Bytes, model.Cost.Bytes);

    public override double StepWork => model.Cost.ProductWork / 10 + 10.0 * model.Cost.Unknowns;

    /// <summary>What is particular to its model.</summary>
    public IEnumerable<(string Label, string Text)> Details => model.Describe(threads);

    /// <summary>Lines that show its shape.</summary>
    public IEnumerable<(Vec From, Vec To)> Wireframe => model.Wireframe();

    protected override ISolver Start() => model.Start(probes, Time, threads);
}
