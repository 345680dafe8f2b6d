using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases;

/// <summary>A model, with what every experiment on it needs. The costly parts are made when first asked for.</summary>
internal sealed class PreparedModel(string key, WaveModel model, bool isForCluster)
{
    private readonly Lock gate = new();
    private Discretisation? discretisation;
    private double? largest;

    public string Key => key;

    public WaveModel Model => model;

    public PointLocator Locator { get; } = new(model.Mesh);

    public ModelSurvey Survey { get; } = new(model);

    public double Bytes { get; } = MemoryEstimate.Of(model, stages: 1);

    public string Shape => field ??= Fusion.ShapeOf(model);

    public Discretisation Discretise(int threads)
    {
        lock (gate)
        {
            return discretisation ??= Discretisation.Of(model, Survey, threads);
        }
    }

    public double LargestEigenvalue(int threads)
    {
        lock (gate)
        {
            // A model for a cluster may have fields that do not fit here, or that are of no further use here.
            using var scratch = new ScratchFile();
            return largest ??= Discretise(threads)
                .EstimateLargestEigenvalue(isForCluster && Bytes > SharedSetup.KeptBytes ? scratch.Lend : null);
        }
    }
}
