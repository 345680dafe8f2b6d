using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Retarded;

/// <summary>
/// Sorts the pairs of a sheet's nodes into kinds, whose hat functions are the same but for a shift. An even mesh has a few kinds
/// for each node, and an irregular one has one for each pair.
/// </summary>
public sealed class NodePairs
{
    public NodePairs(JumpSpace space)
    {
        var (count, grain) = (space.Count, 1e-8 * space.Diameter);
        (long X, long Y) Rounded(Vec offset) => ((long)Math.Round(offset.X / grain), (long)Math.Round(offset.Y / grain));
        var (shapes, known, firsts) = (
            new OrderedDictionary<string, bool>(),
            new Dictionary<(int, int, (long, long)), int>(),
            new List<(int, int)>()
        );
        int[] shapeOf =
        [
            .. space.Patches.Select(
                (patch, node) =>
                {
                    var outline = patch.Select(use =>
                        (
                            Rounded(space.Triangles[use.Triangle].Corners[(use.Corner + 1) % 3] - space.Positions[node]),
                            Rounded(space.Triangles[use.Triangle].Corners[(use.Corner + 2) % 3] - space.Positions[node])
                        )
                    );
                    shapes.TryAdd(string.Concat(outline.Order()), true, out var index);
                    return index;
                }
            ),
        ];
        var uses = shapeOf.CountBy(shape => shape).OrderBy(pair => pair.Key).Select(pair => pair.Value).ToArray();
        Kinds = new int[count * count];
        for (var row = 0; row < count; row++)
        {
            for (var column = row; column < count; column++)
            {
                var key = (shapeOf[row], shapeOf[column], Rounded(space.Positions[column] - space.Positions[row]));
                var kind =
                    uses[key.Item1] == 1 || uses[key.Item2] == 1 || known.TryAdd(key, firsts.Count) ? firsts.Count : known[key];
                Kinds[row * count + column] = Kinds[column * count + row] = kind;
                if (kind == firsts.Count)
                {
                    firsts.Add((row, column));
                }
            }
        }

        (Space, Firsts) = (space, [.. firsts]);
    }

    public JumpSpace Space { get; }

    /// <summary>Of every pair, by rows.</summary>
    internal int[] Kinds { get; }

    /// <summary>The first pair of each kind.</summary>
    internal (int Row, int Column)[] Firsts { get; }

    /// <summary>About how many values are stored, their bookkeeping included, and how many a step multiplies.</summary>
    /// <param name="travel">How far sound goes in one step of the fluid.</param>
    public (double Stored, double Work) Size(double travel)
    {
        double Lags(int row, int column) => 2 * (Space.Reaches[row] + Space.Reaches[column]) / travel + 12;
        var mean = Enumerable.Range(0, Space.Count).Average(node => Lags(node, node));
        return (Firsts.Sum(pair => Lags(pair.Row, pair.Column)), mean * Kinds.Length);
    }
}
