namespace StreamSim.Store;

/// <summary>A request that the store cannot meet as it was put: an unknown run, or a value that a format cannot hold.</summary>
public sealed class StoreRequestException(string message) : Exception(message);

/// <summary>A stored file that is not what was written.</summary>
public sealed class DamagedFileException(string path, string cause) : IOException($"{path} is damaged: {cause}")
{
    /// <summary>Whether the message says what to do. If not, resuming the run is the remedy.</summary>
    public bool HasRemedy { get; private init; }

    /// <summary>The message without any remedy.</summary>
    public string Damage { get; private init; } = $"{path} is damaged: {cause}";

    internal DamagedFileException WithRemedy(string remedy) =>
        new(path, $"{cause}; {remedy}") { HasRemedy = true, Damage = Damage };
}
