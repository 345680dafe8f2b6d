using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.Transient;

/// <summary>
/// Experiments that step together, one per SIMD lane. They share the tiles, the geometry and the clock. Materials,
/// boundary conditions, sources and receivers are each lane's own.
/// </summary>
public static class Fusion
{
    /// <summary>
    /// A digest of all that fixes a model's tiles, their geometry, their kernels and the shape of their arrays.
    /// </summary>
    public static string ShapeOf(WaveModel model)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var kinds = model
            .Materials.Select(material =>
                $"{model.EquationOf(material)} {material.Variation is null} {material.Typical.Quality is null}"
            )
            .ToList();
        hash.AppendData(
            Encoding.UTF8.GetBytes(
                $"{model.Dimension} {model.Degree} {model.Precision} {model.InteriorElements} {model.Relaxation?.Rates.Length} {string.Join(' ', kinds.Distinct())}"
            )
        );
        int[] kindOf = [.. kinds.Select(kind => kinds.Distinct().ToList().IndexOf(kind))];
        hash.AppendData(MemoryMarshal.AsBytes(Array.ConvertAll(model.Mesh.Materials, material => kindOf[material]).AsSpan()));
        hash.AppendData(MemoryMarshal.AsBytes(model.Mesh.Corners.AsSpan()));
        hash.AppendData(MemoryMarshal.AsBytes(model.Mesh.Vertices.AsSpan()));
        foreach (var nodes in model.Mesh.CurvedNodes ?? [])
        {
            hash.AppendData(nodes is null ? [0] : MemoryMarshal.AsBytes(nodes.AsSpan()));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>Equal for experiments that can be fused.</summary>
    /// <param name="shape">The model's <see cref="ShapeOf"/>.</param>
    public static string KeyOf(string shape, WaveModel model, Experiment experiment, PointLocator locator)
    {
        var reference = new ReferenceElement(model.Dimension, model.Degree);
        var lag = ChannelProbes.LagOf(
            experiment.ChannelsIn(model).Select(channel => ChannelProbes.For(channel, model, reference, locator))
        );
        return $"{shape} {experiment.Scheme.Name} {experiment.Time} {experiment.Snapshots} {lag}";
    }

    internal static Tile<T>[] Tiles<T>(IReadOnlyList<SteppedModel<T>> members, int vectorBits, ParallelOptions parallel)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var (first, kernels) = (members[0].Tiled, new ConcurrentDictionary<Type, ElementKernel<T>>());
        var fused = new Tile<T>[first.Tiles.Length];
        Parallel.ForEach(first.Tiles, parallel, tile =>
        {
            var equation = first.Model.EquationOf(first.Model.MaterialOf(tile.Layout.Elements[0]));
            var kernel = kernels.GetOrAdd(equation, _ =>
                ElementKernel<T>.Create(equation, first.Reference, vectorBits, isFused: true)
            );
            var own = members.Select(member => member.Tiled.Tiles[tile.Index]).ToList();
            var mesh = first.Model.Mesh;
            var bare = tile with
            {
                Kernel = kernel,
                Nodes = NodeKernel<T>.Create(kernel.Components, vectorBits, isFused: true),
                Sequence = new ElementSequence(
                    tile.Layout,
                    Array.ConvertAll(tile.Layout.Elements, mesh.CentroidOf),
                    mesh.Dimension
                ),
            };
            fused[tile.Index] = bare with
            {
                Batches = new ElementPacker<T>(first.Model, first.Reference, tile.Layout).PackFused(
                    bare,
                    own.ConvertAll(each => each.Batches)
                ),
                InverseMass = MemberLanes.ByNode(
                    bare,
                    [.. own.Select(each => each.InverseMass)],
                    SteppedModel<T>.MassFactors(members)
                )!,
            };
        });
        return fused;
    }
}
