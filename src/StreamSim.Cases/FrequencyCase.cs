using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Models;

namespace StreamSim.Cases;

/// <summary>A case of responses or of modes, on a volume mesh or on a surface.</summary>
public abstract record FrequencyCase : PreparedCase
{
    /// <summary>What is particular to its method.</summary>
    public abstract IReadOnlyList<(string Label, string Text)> Details { get; }

    /// <summary>Null if it has only a surface.</summary>
    public abstract WaveModel? Model { get; }

    public abstract IEnumerable<(Vec From, Vec To)> Wireframe { get; }
}
