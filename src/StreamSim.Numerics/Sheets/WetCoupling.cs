using System.Runtime.CompilerServices;
using MathNet.Numerics.Integration;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Sheets;

/// <summary>
/// Couples a sheet's velocity Λ to a fluid's pressure P through C = ∫ [q] w, centred in time (Grob 2006, eqs. 3.3.7 to 3.3.12).
/// Each has taken its step alone, and s is its change over the last two. With μ the mobilities and h = Δt / 2, the corrections
/// are δΛ = h μ Cᵀ (s_P + δP) and δP = −h μ C (s_Λ + δΛ). They do no work, so the energy is kept.
/// </summary>
internal sealed class WetCoupling
{
    private readonly (DenseMatrix Block, int[] Sheet, (int Sign, int[] Nodes)[] Sides)[] faces;
    private readonly double[] fluidMobility;
    private readonly double[] roots;
    private readonly double tolerance;
    private readonly double[] onSheet;
    private readonly double[] onFluid;
    private readonly double[] residual;
    private readonly double[] direction;
    private readonly double[] product;
    private readonly double[] scaled;

    public WetCoupling(WaveModel model, ITappedSolver fluid, ITappedSolver sheet)
    {
        var (immersed, half) = (model.Immersed!, fluid.Time.Step / 2);
        var (volume, surface, own) = (
            new ReferenceElement(3, model.Degree),
            new ReferenceElement(2, model.Degree),
            new ReferenceElement(2, immersed.Model.Degree)
        );
        var elements = Enumerable.Range(0, immersed.Model.Mesh.ElementCount).ToList();
        Fluid = fluid.Tap(
            immersed.Faces.SelectMany(face =>
                surface.Points.Select(xi => (face.Element, volume.PointAt(SheetCutter.InFluid(face, xi))))
            )
        );
        Sheet = sheet.Tap(elements.SelectMany(element => own.Points.Select((_, point) => (element, point))));
        var sides = immersed
            .Faces.Zip(Fluid.Nodes.Chunk(surface.PointCount))
            .ToLookup(pair => pair.First.SheetElement, pair => (pair.First.Sign, pair.Second));
        faces =
        [
            .. Blocks(immersed.Model, surface, own)
                .Zip(Sheet.Nodes.Chunk(own.PointCount), elements)
                .Select(face => (face.First, face.Second, sides[face.Third].ToArray())),
        ];
        fluidMobility = Array.ConvertAll(Fluid.Mobility, mobility => half * mobility);
        roots = Array.ConvertAll(Sheet.Mobility, mobility => Math.Sqrt(half * mobility));
        tolerance = model.Precision == Precision.Single ? 1e-7 : 1e-15;
        (onSheet, onFluid) = (new double[own.PointCount], new double[surface.PointCount]);
        (residual, direction, product, scaled) = (
            new double[roots.Length],
            new double[roots.Length],
            new double[roots.Length],
            new double[roots.Length]
        );
        (SheetChange, FluidChange) = (new double[roots.Length], new double[fluidMobility.Length]);
    }

    public NodeTap Fluid { get; }

    public NodeTap Sheet { get; }

    public double[] SheetChange { get; }

    public double[] FluidChange { get; }

    /// <summary>Conjugate gradients on (I + R Cᵀ hμ C R) y = R Cᵀ (s_P − hμ C s_Λ), with δΛ = R y and R = √(hμ).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> sheet, ReadOnlySpan<double> fluid)
    {
        Push(sheet);
        DenseKernel.AddScaled(1, fluid, FluidChange);
        Pull(residual);
        Array.Clear(SheetChange);
        residual.CopyTo(direction, 0);
        var square = DenseKernel.Dot(residual, residual);
        for (
            var (left, goal) = (roots.Length + 100, tolerance * tolerance * square);
            left > 0 && square > Math.Max(goal, 1e-280);
            left--
        )
        {
            for (var node = 0; node < roots.Length; node++)
            {
                scaled[node] = -roots[node] * direction[node];
            }

            Push(scaled);
            Pull(product);
            DenseKernel.AddScaled(1, direction, product);
            var (length, before) = (square / DenseKernel.Dot(direction, product), square);
            DenseKernel.AddScaled(-length, scaled, SheetChange);
            DenseKernel.AddScaled(-length, product, residual);
            square = DenseKernel.Dot(residual, residual);
            for (var node = 0; node < roots.Length; node++)
            {
                direction[node] = residual[node] + square / before * direction[node];
            }
        }

        sheet.CopyTo(scaled);
        DenseKernel.AddScaled(1, SheetChange, scaled);
        Push(scaled);
    }

    /// <summary>
    /// ∫ q w over each element, by a Gauss rule that is exact for straight edges. Equal rectangles share a block.
    /// </summary>
    public static IEnumerable<DenseMatrix> Blocks(WaveModel sheet, ReferenceElement surface, ReferenceElement own)
    {
        var rule = new GaussLegendreRule(-1, 1, Math.Max(surface.Degree, own.Degree) + 1);
        var points = (
            from j in Enumerable.Range(0, rule.Order)
            from i in Enumerable.Range(0, rule.Order)
            let xi = new Vec(rule.GetAbscissa(i), rule.GetAbscissa(j))
            select (Xi: xi, Weight: rule.GetWeight(i) * rule.GetWeight(j), Fluid: surface.Basis(xi), Sheet: own.Basis(xi))
        ).ToList();
        var known = new Dictionary<string, DenseMatrix>();
        for (var element = 0; element < sheet.Mesh.ElementCount; element++)
        {
            var shape = sheet.Mesh.ShapeOf(element);
            var key = shape.Kind == ShapeKind.Brick ? $"{shape.Jacobian(default).Determinant:E12}" : $"{element}";
            if (!known.TryGetValue(key, out var block))
            {
                known[key] = block = new DenseMatrix(surface.PointCount, own.PointCount);
                foreach (var point in points)
                {
                    var area = point.Weight * shape.Jacobian(point.Xi).Determinant;
                    for (var row = 0; row < block.Rows; row++)
                    {
                        DenseKernel.AddScaled(area * point.Fluid[row], point.Sheet, block[row]);
                    }
                }
            }

            yield return block;
        }
    }

    /// <summary>Sets the fluid's change to −hμ C times a motion of the sheet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Push(ReadOnlySpan<double> motion)
    {
        Array.Clear(FluidChange);
        foreach (var (block, sheet, sides) in faces)
        {
            for (var point = 0; point < sheet.Length; point++)
            {
                onSheet[point] = motion[sheet[point]];
            }

            block.Multiply(onSheet, 0, onFluid);
            foreach (var (sign, nodes) in sides)
            {
                for (var point = 0; point < nodes.Length; point++)
                {
                    FluidChange[nodes[point]] -= sign * fluidMobility[nodes[point]] * onFluid[point];
                }
            }
        }
    }

    /// <summary>R Cᵀ times the fluid's change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pull(Span<double> result)
    {
        result.Clear();
        foreach (var (block, sheet, sides) in faces)
        {
            Array.Clear(onSheet);
            for (var point = 0; point < onFluid.Length; point++)
            {
                var jump = 0.0;
                foreach (var (sign, nodes) in sides)
                {
                    jump += sign * FluidChange[nodes[point]];
                }

                DenseKernel.AddScaled(jump, block[point], onSheet);
            }

            for (var point = 0; point < sheet.Length; point++)
            {
                result[sheet[point]] += roots[sheet[point]] * onSheet[point];
            }
        }
    }
}
