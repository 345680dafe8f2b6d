using System.Collections.Concurrent;
using StreamSim.Cases.Inputs;
using StreamSim.Numerics.Models;

namespace StreamSim.Cases;

/// <summary>
/// What cases that are read together need only once: their files, and their models. Models are kept while they fit a share
/// of the memory, and the ones used longest ago go first. Any thread may use it.
/// </summary>
public sealed class SharedSetup
{
    private const int MostModels = 256;
    private readonly ConcurrentDictionary<string, Lazy<FileContents>> files = [];
    private readonly ConcurrentDictionary<string, Lock> gates = [];
    private readonly List<PreparedModel> models = [];
    private readonly OrderedDictionary<string, (Lazy<object> Value, double Bytes)> operators = [];

    /// <summary>
    /// Whether the fields will be spread over several processes, so that a model need fit this one only without them.
    /// </summary>
    public bool IsForCluster { get; init; }

    /// <summary>The pressures of a stored run as a table of microphones, for an input named <c>run:ID</c>.</summary>
    public Func<string, byte[]>? StoredRuns { get; init; }

    public bool IsEmpty => gates.IsEmpty;

    /// <summary>The most that its models hold between them, beyond the one last used.</summary>
    public static long KeptBytes => Limits.Memory / 8;

    /// <summary>By a model's key. They outlast the models, being small and slow to find.</summary>
    internal ConcurrentDictionary<string, double> StableSteps { get; } = [];

    internal FileContents File(string fullPath, Func<byte[]> read) =>
        files
            .GetOrAdd(fullPath, _ => new Lazy<FileContents>(() => new FileContents(read()), LazyThreadSafetyMode.PublicationOnly))
            .Value;

    /// <param name="key">Equal only for cases that give the same model.</param>
    /// <param name="build">Gives null for a model with errors, which is not kept, so that each case reports its own.</param>
    internal PreparedModel? Model(string key, Func<WaveModel?> build, Func<WaveModel, double> bytesOf)
    {
        lock (gates.GetOrAdd(key, _ => new Lock()))
        {
            PreparedModel? found;
            lock (models)
            {
                found = models.Find(model => model.Key == key);
            }

            found ??= build() is { } built ? new PreparedModel(key, built, bytesOf(built), IsForCluster) : null;
            if (found is not null)
            {
                Keep(found);
            }

            return found;
        }
    }

    /// <summary>A dense operator that depends only on what its key names. The latest few are kept.</summary>
    internal T Operator<T>(string key, Func<T> make, double bytes)
        where T : class
    {
        Lazy<object> found;
        lock (operators)
        {
            while (!operators.ContainsKey(key) && operators.Count > 1 && operators.Values.Sum(kept => kept.Bytes) > KeptBytes)
            {
                operators.RemoveAt(0);
            }

            operators.TryAdd(key, (new Lazy<object>(make), bytes));
            found = operators[key].Value;
        }

        return (T)found.Value;
    }

    private void Keep(PreparedModel model)
    {
        lock (models)
        {
            models.Remove(model);
            while (models.Count > MostModels || models.Sum(kept => kept.Bytes) > KeptBytes)
            {
                models.RemoveAt(0);
            }

            models.Add(model);
        }
    }
}
