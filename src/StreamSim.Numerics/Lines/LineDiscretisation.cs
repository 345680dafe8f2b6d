using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Lines;

/// <summary>A column or a network. A block is a run of its cells, and so a group of a network's edges.</summary>
public sealed class LineDiscretisation : Discretisation
{
    /// <summary>A block with fewer would spend most of a step on its messages.</summary>
    private const int UnknownsPerBlock = 2048;

    private readonly LineSystem system;
    private readonly int[][] blocks;
    private double? largest;

    /// <param name="isOneSystem">Whether each step solves for all unknowns together.</param>
    private LineDiscretisation(LineSystem system, bool isOneSystem, bool isImplicit)
    {
        var (cells, count) = (
            system.Model.Mesh.ElementCount,
            isOneSystem ? 1 : Math.Min(1024, 1 + system.Nodes.Count / UnknownsPerBlock)
        );
        (this.system, IsImplicit, blocks) = (
            system,
            isImplicit,
            [.. Enumerable.Range(0, cells).Chunk((cells + count - 1) / count)]
        );
    }

    public static int FewestCells => SymmetricDifferences.FewestCells;

    public override int TileCount => blocks.Length;

    public override long Unknowns => system.Nodes.Count;

    /// <summary>Of M⁻¹K in 1/s², or a close bound on it.</summary>
    public double LargestEigenvalue => largest ??= system.LargestEigenvalue;

    private bool IsImplicit { get; }

    public static LineDiscretisation Spectral(WaveModel model) =>
        new(new SpectralLine(model), isOneSystem: false, isImplicit: false);

    /// <param name="order">Of the time scheme that it is for.</param>
    public static LineDiscretisation Differences(WaveModel model, bool isLumped, int order)
    {
        var isImplicit = order == 4 && model.Mesh.BoundaryFaces.Any(face => model.Boundaries[face.Boundary].Dissipates);
        return new(new SymmetricDifferences(model, isLumped), isImplicit || !isLumped, isImplicit);
    }

    /// <summary>The runs of cells with one material and one size, which the differences do not reach across.</summary>
    public static IEnumerable<(int First, int Count)> Layers(Mesh mesh) => SymmetricDifferences.Layers(mesh);

    public override ISolver Start(Experiment experiment, PointLocator locator) =>
        new LineStep(system, new(blocks, experiment), experiment, locator, IsImplicit).Build(locator);
}
