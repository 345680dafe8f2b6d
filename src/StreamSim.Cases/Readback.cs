namespace StreamSim.Cases;

/// <summary>What the readers understood of a case, in words, so that a user can compare it with what was meant.</summary>
public sealed class Readback
{
    private readonly OrderedDictionary<(string Block, string Name), List<string>> facts = [];

    /// <summary>The entries of one block of the case, such as <c>materials</c>, each with the facts about it.</summary>
    public IEnumerable<(string Name, IReadOnlyList<string> Facts)> Of(string block) =>
        facts.Where(pair => pair.Key.Block == block).Select(pair => (pair.Key.Name, (IReadOnlyList<string>)pair.Value));

    /// <summary>Adds where the sources and receivers of a valid case ended up.</summary>
    public void AddPlacesOf(PreparedCase problem) => new Whereabouts(problem).AddTo(this);

    internal void Add(string block, string name, string fact)
    {
        facts.TryAdd((block, name), []);
        if (!facts[(block, name)].Contains(fact))
        {
            facts[(block, name)].Add(fact);
        }
    }
}
