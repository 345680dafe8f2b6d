using System.Collections.Concurrent;
using System.Numerics;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Tiles;

/// <summary>A model's stiffness and lumped mass, tile by tile.</summary>
internal sealed class TiledOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public TiledOperator(WaveModel model, ModelSurvey survey, int vectorBits, ParallelOptions parallel)
    {
        (Model, Reference, Map) = (model, new ReferenceElement(model.Dimension, model.Degree), new TileMap(model));
        Scales = new Scales(model, survey, Map);
        var numbering = new TileNumbering(model.Mesh, Map, Reference);
        var faces = model.Mesh.BoundaryFaces.ToLookup(face => Map.TileOf[face.Element]);
        var kernels = new ConcurrentDictionary<Type, ElementKernel<T>>();
        var sharedMass = new double[Map.Tiles.Count][];
        Tiles = new Tile<T>[Map.Tiles.Count];
        Parallel.For(0, Tiles.Length, parallel, index =>
        {
            var medium = model.MaterialOf(Map.Tiles[index][0]).Typical;
            var kernel = kernels.GetOrAdd(medium.Equation, equation => ElementKernel<T>.Create(equation, Reference, vectorBits));
            var layout = numbering.Number(index, kernel.Lanes);
            var packer = new ElementPacker<T>(model, Reference, layout);
            var tile = Tiles[index] = new Tile<T>(
                index, medium.Phase, layout, kernel, NodeKernel<T>.Create(kernel.Components, vectorBits),
                packer.Pack(Scales.Stiffness(medium.Phase)), new AlignedArray<T>(layout.NodeCount));

            // An infinite mass holds a node still, and carries over to the other tiles that share it.
            var mass = packer.Mass();
            foreach (var face in faces[index].Where(face => model.Boundaries[face.Boundary].Fixes(medium.Phase)))
            {
                foreach (var point in Reference.PointsOn(face.Side))
                {
                    mass[layout.NodeAt(layout.SlotOf(face.Element), point)] = double.PositiveInfinity;
                }
            }

            Invert(tile, mass.AsSpan(0, layout.Private.End), 0);
            sharedMass[index] = mass[layout.Shared.Start..];
        });
        Parallel.ForEach(Tiles, parallel, tile => Invert(tile, SumShared(tile, sharedMass), tile.Layout.Shared.Start));
    }

    public WaveModel Model { get; }

    public ReferenceElement Reference { get; }

    public TileMap Map { get; }

    public Scales Scales { get; }

    public Tile<T>[] Tiles { get; }

    private double[] SumShared(Tile<T> tile, double[][] parts)
    {
        var sums = new double[parts[tile.Index].Length];
        foreach (var junction in tile.Layout.Junctions)
        {
            foreach (var member in junction.Tiles)
            {
                var start = Tiles[member].Layout.JunctionOf(junction.Tiles).Start;
                for (var node = 0; node < junction.Count; node++)
                {
                    sums[junction.Start + node] += parts[member][start + node];
                }
            }
        }

        return sums;
    }

    private void Invert(Tile<T> tile, ReadOnlySpan<double> mass, int firstNode)
    {
        var scale = Scales.Mass(tile.Phase);
        var inverse = tile.InverseMass.Span[firstNode..];
        for (var node = 0; node < mass.Length; node++)
        {
            inverse[node] = mass[node] > 0 ? T.CreateTruncating(scale / mass[node]) : T.Zero;
        }
    }
}
