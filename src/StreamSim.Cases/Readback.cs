namespace StreamSim.Cases;

/// <summary>What the readers understood of a case, in words, so that a user can compare it with what was meant.</summary>
public sealed class Readback
{
    private const int MostListed = 24;

    private readonly OrderedDictionary<(string Block, string Name), List<string>> facts = [];

    /// <summary>The entries of one block of the case, such as <c>materials</c>, each with the facts about it.</summary>
    public IEnumerable<(string Name, IReadOnlyList<string> Facts)> Of(string block) =>
        facts.Where(pair => pair.Key.Block == block).Select(pair => (pair.Key.Name, (IReadOnlyList<string>)pair.Value));

    /// <summary>Adds where the sources and receivers of a valid case ended up.</summary>
    public void AddPlacesOf(PreparedCase problem) => new Whereabouts(problem).AddTo(this);

    /// <summary>How many of a list's first members are shown. A long list then has a line for the rest, and its last member.</summary>
    internal static int ShownOf(int count) => count <= MostListed ? count : MostListed - 2;

    internal void Add(string block, string name, string fact)
    {
        facts.TryAdd((block, name), []);
        if (!facts[(block, name)].Contains(fact))
        {
            facts[(block, name)].Add(fact);
        }
    }
}
