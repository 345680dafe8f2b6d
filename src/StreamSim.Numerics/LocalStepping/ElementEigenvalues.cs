using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Tiles;

namespace StreamSim.Numerics.LocalStepping;

/// <summary>
/// The largest eigenvalue of M⁻¹K of each element by itself, which bounds that of any mesh made of them. Each SIMD lane runs
/// its own Lanczos iteration, so the result does not depend on the processor.
/// </summary>
internal sealed class ElementEigenvalues
{
    private const int Iterations = 16;

    private readonly TileLayout layout;
    private readonly ElementKernel<float> kernel;
    private readonly ElementBatches<float> batches;
    private readonly Workspace<float> workspace;
    private readonly AlignedArray<float> field;
    private readonly double[] weights;
    private readonly int stride;

    private ElementEigenvalues(WaveModel model, ReferenceElement reference, Scales scales, int[] elements)
    {
        var material = model.MaterialOf(elements[0]);
        kernel = ElementKernel<float>.Create(model.EquationOf(material), reference, VectorWidth.Widest);
        var nodes = new AlignedArray<ushort>(
            (elements.Length + kernel.Lanes - 1) / kernel.Lanes * kernel.Lanes * reference.PointCount
        );
        for (var node = 0; node < nodes.Length; node++)
        {
            nodes.Span[node] = (ushort)node;
        }

        var all = new NodeRange(0, nodes.Length);
        layout = new TileLayout(
            elements,
            reference.PointCount,
            kernel.Lanes,
            nodes,
            all,
            all,
            all with
            {
                Start = all.End,
            },
            [],
            all.End
        );
        var packer = new ElementPacker<float>(model, reference, layout);
        (batches, stride) = (packer.Pack(scales.Stiffness(material.Phase)), kernel.Components == 3 ? 4 : kernel.Components);
        weights = Array.ConvertAll(packer.Mass(), mass => mass > 0 ? Math.Sqrt(scales.Mass(material.Phase) / mass) : 0);
        (field, workspace) = (
            new AlignedArray<float>(all.End * stride),
            new Workspace<float>(all.End * stride, kernel.ScratchLength)
        );
    }

    /// <summary>In 1/s².</summary>
    public static double[] Of(WaveModel model, ModelSurvey survey, ParallelOptions parallel)
    {
        var (map, reference) = (new TileMap(model), new ReferenceElement(model.Dimension, model.Degree));
        var (scales, eigenvalues) = (new Scales(model, survey, map), new double[model.Mesh.ElementCount]);
        Parallel.ForEach(map.Tiles, parallel, elements =>
        {
            var apart = new ElementEigenvalues(model, reference, scales, elements);
            foreach (var (element, largest) in elements.Zip(Enumerable.Range(0, apart.layout.Batches).SelectMany(apart.OfBatch)))
            {
                eigenvalues[element] = largest / (scales.Time * scales.Time);
            }
        });
        return eigenvalues;
    }

    private IEnumerable<double> OfBatch(int batch)
    {
        var lanes = new Lanczos[kernel.Lanes];
        for (var lane = 0; lane < lanes.Length; lane++)
        {
            lanes[lane] = new Lanczos(layout.Points * kernel.Components);
        }

        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            for (var lane = 0; lane < lanes.Length; lane++)
            {
                Transfer(batch, lane, lanes[lane].Vector, isLoading: true);
            }

            kernel.AddForces(batches, null, field, workspace, batch..(batch + 1));
            for (var lane = 0; lane < lanes.Length; lane++)
            {
                Transfer(batch, lane, lanes[lane].Product, isLoading: false);
                lanes[lane].Advance();
            }
        }

        return lanes.Select(lane => lane.Largest);
    }

    /// <summary>
    /// Moves an element's vector into the field, or its forces out, weighted so that the operator is symmetric.
    /// </summary>
    private void Transfer(int batch, int lane, Span<double> vector, bool isLoading)
    {
        Span<float> values = field.Span,
            forces = workspace.Forces.Span;
        for (int point = 0, at = 0; point < layout.Points; point++)
        {
            var node = (batch * layout.Points + point) * layout.Lanes + lane;
            for (var entry = node * stride; entry < node * stride + kernel.Components; entry++, at++)
            {
                if (isLoading)
                {
                    (values[entry], forces[entry]) = ((float)(weights[node] * vector[at]), 0);
                }
                else
                {
                    vector[at] = -weights[node] * forces[entry];
                }
            }
        }
    }
}
