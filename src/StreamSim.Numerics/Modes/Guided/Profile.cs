using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Modes.Guided;

/// <summary>
/// A 2D solid that varies only with z, as intervals within which it is smooth. Where a side is open, the rock at that side goes on for
/// ever, and as much of it as is uniform is left out.
/// </summary>
public sealed class Profile
{
    /// <summary>
    /// A material that varies is sampled at least this often over the box's height, so that thin beds are seen.
    /// </summary>
    private const int Samples = 20_000;

    private readonly List<(double Low, double High, Material Material)> layers;
    private readonly double middle;

    public Profile(WaveModel model)
    {
        var (mesh, elements) = (model.Mesh, Enumerable.Range(0, model.Mesh.ElementCount).ToList());
        (Bounds, IsLove) = (mesh.Bounds(), model.IsAntiplane);
        middle = (Bounds.Min.X + Bounds.Max.X) / 2;
        layers =
        [
            .. elements
                .Select(element => (Box: mesh.BoundsOf(element), Material: model.MaterialOf(element)))
                .Where(cell => cell.Box.Min.X == Bounds.Min.X)
                .Select(cell => (cell.Box.Min.Y, cell.Box.Max.Y, cell.Material))
                .OrderBy(layer => layer.Item1),
        ];
        var ends = Array.ConvertAll([2, 3], side =>
            mesh.BoundaryFaces.Where(face => face.Side == side)
                .Select(face => model.Boundaries[face.Boundary])
                .Distinct()
                .ToList()
        );
        Fault =
            elements.Exists(element =>
                mesh.CentroidOf(element) is var centre
                && Moduli.Of(model.MaterialOf(element).At(centre)).From(At(centre.Y)) > 1e-9
            )
                ? "the solid must vary only with z"
            : layers.Exists(layer => Moduli.IsTilted(layer.Material.Typical)) ? "an anisotropic solid must have no tilt"
            : Array.Exists(ends, end =>
                end is not [var only] || !(only.IsOpen || only == BoundaryCondition.Free || only == BoundaryCondition.Rigid)
            )
                ? "zmin and zmax must each be wholly free, rigid, absorbing or pml"
            : !Array.Exists(ends, end => end[0].IsOpen)
                ? "zmin or zmax must be absorbing or pml, which makes the rock there a half-space"
            : null;
        if (Fault is not null)
        {
            return;
        }

        IsHeld = Array.ConvertAll(ends, end => end[0] == BoundaryCondition.Rigid);
        Walls =
        [
            ends[0][0].IsOpen ? new HalfSpace(At(Bounds.Min.Y), IsLove, 1) : null,
            ends[1][0].IsOpen ? new HalfSpace(At(Bounds.Max.Y), IsLove, -1) : null,
        ];
        Cuts = Merged([
            .. layers.SelectMany(layer => Pieces(layer.Low, layer.High, layer.Material.Variation is null ? 0 : 20, 4)),
        ]);
        Slowest = Cuts.Zip(Cuts.Skip(1), (low, high) => MediumAt((low + high) / 2).SlowestSpeed).Min();
        Fastest = Walls.OfType<HalfSpace>().Min(wall => wall.Limit());
    }

    /// <summary>Why the model is no such profile; null if it is one.</summary>
    public string? Fault { get; }

    public Box Bounds { get; }

    public bool IsLove { get; }

    /// <summary>The least speed of its rock.</summary>
    public double Slowest { get; }

    /// <summary>No trapped wave is as fast.</summary>
    public double Fastest { get; }

    /// <summary>The ends of its intervals.</summary>
    internal double[] Cuts { get; } = [];

    /// <summary>Below and above; null where the side is closed.</summary>
    internal HalfSpace?[] Walls { get; } = [];

    internal bool[] IsHeld { get; } = [];

    internal bool HasLosses => layers.Exists(layer => layer.Material.Typical.Quality is not null);

    internal Medium MediumAt(double z) =>
        layers[Math.Max(0, layers.FindLastIndex(layer => layer.Low <= z))].Material.At(new Vec(middle, z));

    internal Moduli At(double z) => Moduli.Of(MediumAt(z));

    /// <summary>
    /// Halves an interval until its moduli are nearly straight lines, which also closes in on any jump in a table.
    /// </summary>
    /// <param name="least">Halvings that are made regardless.</param>
    private IEnumerable<(double Low, double High)> Pieces(double low, double high, int most, int least)
    {
        if (most == 0)
        {
            return [(low, high)];
        }

        var first = At(double.Lerp(low, high, 1e-7));
        var change = At(double.Lerp(low, high, 1 - 1e-7)).Plus(-1, first);
        var parts = Math.Max(4, (int)(Samples * (high - low) / Bounds.Size.Y));
        bool IsOffLine(double share) => At(double.Lerp(low, high, share)).From(first.Plus(share, change)) > 3e-4;
        return least > 0 || Enumerable.Range(1, parts - 1).Any(index => IsOffLine((double)index / parts))
            ? Pieces(low, (low + high) / 2, most - 1, least - 1).Concat(Pieces((low + high) / 2, high, most - 1, least - 1))
            : [(low, high)];
    }

    /// <summary>Joins neighbours of one uniform rock, and drops those that are the rock of an open side.</summary>
    private double[] Merged(List<(double Low, double High)> pieces)
    {
        Medium? Uniform((double Low, double High) piece) =>
            Array
                .ConvertAll([1e-7, 0.5, 1 - 1e-7], share => MediumAt(double.Lerp(piece.Low, piece.High, share)))
                .Distinct()
                .ToList()
                is [var only]
                ? only
                : null;
        var rocks = pieces.ConvertAll(Uniform);
        List<double> cuts =
        [
            pieces[0].Low,
            .. pieces
                .Where((_, index) => rocks[index] is null || rocks.ElementAtOrDefault(index + 1) != rocks[index])
                .Select(piece => piece.High),
        ];
        cuts.RemoveRange(0, cuts.Count > 2 && Walls[0] is not null && rocks[0] is not null ? 1 : 0);
        return [.. cuts.SkipLast(cuts.Count > 2 && Walls[1] is not null && rocks[^1] is not null ? 1 : 0)];
    }
}
