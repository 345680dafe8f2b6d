using System.Collections.Concurrent;
using System.Numerics;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.LocalStepping;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sheets;

namespace StreamSim.Numerics.Tiles;

/// <summary>A model's stiffness and lumped mass, tile by tile.</summary>
internal sealed class TiledOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public TiledOperator(WaveModel model, ModelSurvey survey, int vectorBits, ParallelOptions parallel, StepLevels? levels = null)
    {
        (Model, Levels, Reference, Map) = (
            model,
            levels,
            new ReferenceElement(model.Dimension, model.Degree),
            new TileMap(model, levels?.OfElement)
        );
        Scales = new Scales(model, survey, Map);
        Frames = model.IsPlate ? new PlateFrames(model, Reference) : null;
        Faces = model.Mesh.BoundaryFaces.ToLookup(face => Map.TileOf[face.Element]);
        var numbering = new TileNumbering(model.Mesh, Map, Reference);
        var kernels = new ConcurrentDictionary<Type, ElementKernel<T>>();
        var sharedMass = new double[Map.Tiles.Count][];
        Tiles = new Tile<T>[Map.Tiles.Count];
        Parallel.For(0, Tiles.Length, parallel, index =>
        {
            var first = Map.Tiles[index][0];
            var (material, phase) = (model.MaterialOf(first), Map.PhaseOf(index));
            var kernel = kernels.GetOrAdd(model.EquationOf(material), equation =>
                ElementKernel<T>.Create(equation, Reference, vectorBits)
            );
            var layout = numbering.Number(index, kernel.Lanes);
            var packer = new ElementPacker<T>(model, Reference, layout);
            var tile = Tiles[index] = new Tile<T>(
                index,
                phase,
                layout,
                kernel,
                NodeKernel<T>.Create(kernel.Components, vectorBits),
                packer.Pack(Scales.Stiffness(phase), Frames),
                new AlignedArray<T>(layout.NodeCount),
                phase == Phase.Solid && material.Typical.Quality is not null ? model.Relaxation?.Rates.Length ?? 0 : 0,
                model.Layers?.StretchedAxes(model.Mesh.ShapeOf(first)) ?? 0
            )
            {
                Level = levels?.OfElement[first] ?? 0,
            };

            // An infinite mass holds a node still, and carries over to the other tiles that share it.
            var mass = packer.Mass();
            foreach (var face in Faces[index].Where(face => model.Boundaries[face.Boundary].Fixes(phase)))
            {
                foreach (var point in Reference.PointsOn(face.Side))
                {
                    mass[layout.NodeAt(layout.SlotOf(face.Element), point)] = double.PositiveInfinity;
                }
            }

            Invert(tile, mass.AsSpan(0, layout.Private.End), 0);
            sharedMass[index] = mass[layout.Shared.Start..];
        });
        Parallel.ForEach(Tiles, parallel, tile =>
        {
            var sums = new double[sharedMass[tile.Index].Length];
            foreach (var (node, other, otherNode) in Copies(tile, tile.Phase))
            {
                sums[node - tile.Layout.Shared.Start] += sharedMass[other.Index][otherNode - other.Layout.Shared.Start];
            }

            Invert(tile, sums, tile.Layout.Shared.Start);
        });
        HasFineWetSolid = Array.Exists(Tiles, tile => tile is { Phase: Phase.Solid, Level: > 0, IsWet: true });
    }

    public WaveModel Model { get; }

    /// <summary>Null without local steps.</summary>
    public StepLevels? Levels { get; }

    /// <summary>Whether local steps change the motion that loads a fluid.</summary>
    public bool HasFineWetSolid { get; }

    public ReferenceElement Reference { get; }

    /// <summary>Null unless the model is a plate.</summary>
    public PlateFrames? Frames { get; }

    public TileMap Map { get; }

    public Scales Scales { get; }

    public Tile<T>[] Tiles { get; }

    /// <summary>The boundary faces of each tile.</summary>
    public ILookup<int, BoundaryFace> Faces { get; }

    /// <summary>
    /// Each of a tile's shared nodes with its copies in the tiles of one phase, in tile order and its own included.
    /// </summary>
    public IEnumerable<(int Node, Tile<T> Other, int OtherNode)> Copies(Tile<T> tile, Phase phase)
    {
        foreach (var junction in tile.Layout.Junctions)
        {
            foreach (var other in junction.Tiles.Select(member => Tiles[member]).Where(member => member.Phase == phase))
            {
                var (start, otherStart) = (
                    tile.Layout.Shared.Start + junction.Start,
                    other.Layout.Shared.Start + other.Layout.JunctionOf(junction.Tiles).Start
                );
                for (var node = 0; node < junction.Count; node++)
                {
                    yield return (start + node, other, otherStart + node);
                }
            }
        }
    }

    /// <summary>A tile's values at a few nodes, with the other tiles' values added in at the shared ones.</summary>
    public Dictionary<int, TValue> Assemble<TValue>(
        Tile<T> tile,
        Dictionary<int, TValue>[] parts,
        Func<TValue, TValue, TValue> add
    )
        where TValue : struct
    {
        var sums = parts[tile.Index].Where(pair => pair.Key < tile.Layout.Shared.Start).ToDictionary();
        foreach (
            var (node, other, otherNode) in tile.Neighbours.Any(neighbour => parts[neighbour].Count > 0)
                ? Copies(tile, tile.Phase)
                : []
        )
        {
            if (parts[other.Index].TryGetValue(otherNode, out var part))
            {
                sums[node] = add(sums.GetValueOrDefault(node), part);
            }
        }

        return sums;
    }

    /// <summary>As the other overload, for values at every node. Null stands for all zero.</summary>
    public double[]? Assemble(Tile<T> tile, double[]?[] parts)
    {
        if (tile.Neighbours.All(neighbour => parts[neighbour] is null))
        {
            return null;
        }

        var sums = new double[tile.Layout.NodeCount];
        parts[tile.Index]?.AsSpan(0, tile.Layout.Shared.Start).CopyTo(sums);
        foreach (var (node, other, otherNode) in Copies(tile, tile.Phase))
        {
            sums[node] += parts[other.Index]?[otherNode] ?? 0;
        }

        return sums.AsSpan().ContainsAnyExcept(0) ? sums : null;
    }

    /// <summary>Sums a function of the medium and the outward area over some faces, node by node.</summary>
    public Dictionary<int, TValue> Integrate<TValue>(
        Tile<T> tile,
        IEnumerable<(int Element, int Side)> faces,
        Func<Medium, Vec, TValue> integrand,
        Func<TValue, TValue, TValue> add
    )
        where TValue : struct
    {
        var sums = new Dictionary<int, TValue>();
        foreach (var (element, side) in faces)
        {
            var (shape, slot) = (Model.Mesh.ShapeOf(element), tile.Layout.SlotOf(element));
            foreach (var (point, _, area) in Reference.Surface(shape, side))
            {
                int node = tile.Layout.NodeAt(slot, point);
                sums[node] = add(
                    sums.GetValueOrDefault(node),
                    integrand(Model.MaterialOf(element).Inside(shape, Reference.Points[point]), area)
                );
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
