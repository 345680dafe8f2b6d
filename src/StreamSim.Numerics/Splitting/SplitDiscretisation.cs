using StreamSim.Numerics.Blocks;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Splitting;

/// <summary>Linear elements cut into subdomains, each of which solves for itself and some layers of cells round it.</summary>
public sealed class SplitDiscretisation : Discretisation
{
    private readonly WaveModel model;
    private readonly LinearElements elements;
    private readonly int[][] subdomains;
    private readonly int overlap;

    /// <param name="subdomains">With one, the scheme is plain Crank-Nicolson.</param>
    public SplitDiscretisation(WaveModel model, int subdomains, int overlap)
    {
        (this.model, elements, this.overlap) = (model, new LinearElements(model), overlap);
        this.subdomains = [.. new BlockCutter(model.Mesh).Cut([.. Enumerable.Range(0, model.Mesh.ElementCount)], subdomains)];
    }

    public override int TileCount => subdomains.Length;

    public override long Unknowns => elements.Mass.Count;

    /// <summary>Leapfrog's stable step on these elements.</summary>
    public double ExplicitStep => elements.ExplicitStep;

    public override ISolver Start(Experiment experiment, PointLocator locator)
    {
        const string Remedy =
            "the slow growth of domain splitting at a long step: try a shorter time.step, or a larger splitting.overlap";
        return new SplitStep(elements, new(subdomains, experiment) { Remedy = Remedy }, experiment, locator).Build([
            .. subdomains.Select(Extend),
        ]);
    }

    private Subdomain Extend(int[] cells)
    {
        int[] VerticesOf(IEnumerable<int> some) =>
            [.. some.SelectMany(cell => model.Mesh.CornersOf(cell).ToArray()).Distinct().Order()];
        var (covered, own) = (cells.ToHashSet(), VerticesOf(cells));
        var front = own;
        for (var layer = 0; layer < overlap; layer++)
        {
            front = VerticesOf(front.SelectMany(vertex => elements.Around[vertex].ToArray()).Where(covered.Add));
        }

        return new Subdomain(
            own,
            Array.FindAll(VerticesOf(covered), vertex => Array.TrueForAll(elements.Around[vertex].ToArray(), covered.Contains))
        );
    }
}
