using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;

namespace StreamSim.Cases;

/// <summary>
/// A model for one method, with what every experiment on it needs. The costly parts are made when first asked for.
/// </summary>
internal sealed class PreparedModel(string key, WaveModel model, double bytes, bool isForCluster)
{
    private readonly Dictionary<string, (double Step, object Value)> made = [];

    public string Key => key;

    public WaveModel Model => model;

    public PointLocator Locator { get; } = new(model.Mesh);

    public ModelSurvey Survey { get; } = new(model);

    public double Bytes => bytes;

    /// <summary>A model for a cluster may have fields that do not fit here, or that are of no further use here.</summary>
    public bool HasRoomForFields => !isForCluster || bytes <= SharedSetup.KeptBytes;

    public string Shape => field ??= Fusion.ShapeOf(model);

    /// <summary>Makes a part of the set-up, unless it has it already.</summary>
    /// <param name="step">That the part is for, or zero. Only the last step's is kept.</param>
    public T Once<T>(string part, double step, Func<T> make)
        where T : notnull
    {
        lock (made)
        {
            return made.TryGetValue(part, out var found) && found.Step == step
                ? (T)found.Value
                : (T)(made[part] = (step, make())).Value;
        }
    }
}
