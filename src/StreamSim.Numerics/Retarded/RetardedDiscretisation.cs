using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Retarded;

/// <summary>A sheet on spectral elements, in an unbounded fluid that has no mesh. It holds for one time step.</summary>
public sealed class RetardedDiscretisation(
    WaveModel model,
    SpectralDiscretisation sheet,
    NodePairs pairs,
    Fluid fluid,
    double step,
    int threads
) : Discretisation
{
    private readonly RetardedHistory history = new(
        pairs,
        fluid.Speed,
        step,
        new ParallelOptions { MaxDegreeOfParallelism = threads }
    );

    public override int TileCount => RowSharing.MostPartitions(history.Work);

    public override long Unknowns => sheet.Unknowns + history.Size;

    /// <summary>A receiver of pressure has its height in Z.</summary>
    public override ISolver Start(Experiment experiment, PointLocator locator)
    {
        var channels = experiment.ChannelsIn(model);
        var moving = experiment.Receivers.Select(receiver =>
            receiver with
            {
                Quantities = [.. receiver.Quantities.Where(quantity => quantity != Quantity.Pressure)],
            }
        );
        var dry = sheet.StartCoupled(experiment with { Receivers = [.. moving] }, locator, new CoupledRole(ChannelRecorder.Lag));
        var hub = new RadiatingSheet(dry, new ReferenceElement(2, model.Degree), pairs.Space, history, fluid, channels);
        var member = dry.Members[0] with
        {
            Channels = channels,
            StateBytes = hub.StateBytes,
            StateLayout = SolverMember.LayoutOf([
                dry.Members[0].StateLayout,
                $"{history.Size} {history.MemoryLength} {hub.StateBytes}",
            ]),
        };
        return new HubSolver(
            experiment.Time,
            member,
            hub,
            [history],
            history.MemoryLength,
            "a time step that is too long for the sheet, or triangles that are badly shaped"
        );
    }
}
