using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Retarded;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Modes.Spectral;

/// <summary>
/// The mass that an unbounded, incompressible fluid adds to a flat sheet with no baffle: ρ C W⁻¹ Cᵀ, where W = ∫∫ ∇μ·∇ν / 4πR is the
/// energy of a jump in the potential, and C its overlap with the deflection. The jump's square root at the rim makes linear panels first
/// order, so two sizes of them are extrapolated.
/// </summary>
internal sealed class SheetAddedMass
{
    private readonly FreeUnknowns free;
    private readonly double density;
    private readonly int divisions;

    /// <summary>The row of each deflection that is free, by its number in the system.</summary>
    private readonly Dictionary<int, int> rows;

    /// <param name="panels">About how many the finer size has.</param>
    public SheetAddedMass(FreeUnknowns free, double density, int panels)
    {
        (this.free, this.density) = (free, density);
        divisions = Math.Max(1, (int)Math.Round(Math.Sqrt(panels / 4.0 / free.System.Body.Model.Mesh.ElementCount)));
        var deflections = free
            .System.Body.Nodes.Distinct()
            .Select(node => free.System.Body.FirstOf(node, Phase.Solid))
            .Where(unknown => free.Numbers[unknown] >= 0)
            .ToList();
        (rows, Unknowns) = (
            deflections.Index().ToDictionary(pair => pair.Item, pair => pair.Index),
            [.. deflections.Select(unknown => free.Numbers[unknown])]
        );
    }

    public int[] Unknowns { get; }

    public double Bytes =>
        24 * Math.Pow(Unknowns.Length + 4.0 * divisions * divisions * free.System.Body.Model.Mesh.ElementCount, 2);

    /// <summary>The extrapolated mass, and the part of it that the extrapolation adds to the finer panels' mass.</summary>
    public (DenseMatrix Mass, DenseMatrix Extrapolated) Matrices(ParallelOptions parallel)
    {
        var mass = OnPanels(2 * divisions, parallel).Scaled(density, _ => 0);
        var extrapolated = OnPanels(divisions, parallel).Scaled(-density, _ => 0);
        extrapolated.Add(1, mass);
        mass.Add(1, extrapolated);
        return (mass, extrapolated);
    }

    /// <summary>
    /// What the extrapolation leaves is of second order, so it goes as the square of what the extrapolation adds.
    /// </summary>
    /// <param name="mode">Scaled so that its whole mass is one.</param>
    /// <param name="sheetInertia">The sheet's own mass per area.</param>
    public FluidLoading LoadingOf(Complex[] mode, (DenseMatrix Mass, DenseMatrix Extrapolated) matrices, double sheetInertia)
    {
        var deflections = Array.ConvertAll(Unknowns, unknown => mode[unknown]);
        double Form(DenseMatrix matrix) => ComplexKernel.Dot(deflections, matrix.Times(deflections)).Real;
        var share = Form(matrices.Mass);
        var depth = share / (1 - share) * sheetInertia / (2 * density);
        return new FluidLoading(share, depth, 2 * Math.Pow(Form(matrices.Extrapolated) / share, 2));
    }

    private static DenseMatrix Energy(JumpSpace space, ParallelOptions parallel)
    {
        var (triangles, rule) = (space.Triangles, new TriangleRule(3));
        var (panels, centres) = (
            Array.ConvertAll(triangles, own => new Panel([own.Corners.A, own.Corners.B, own.Corners.C])),
            Array.ConvertAll(triangles, own => own.Centre)
        );

        // Far apart, two triangles act as points, but for their second moments.
        var spreads = Array.ConvertAll(triangles, own =>
            Enumerable
                .Range(0, 3)
                .Aggregate(default(Matrix3), (sum, corner) => sum + 1 / 12.0 * Matrix3.Outer(own.Corners[corner] - own.Centre))
        );
        double Between(int a, int b)
        {
            var (ray, spread, sum) = (centres[a] - centres[b], spreads[a] + spreads[b], 0.0);
            var (square, trace) = (ray.Dot(ray), spread.A.X + spread.B.Y);
            if (square > 20 * trace)
            {
                return triangles[a].Area
                    * triangles[b].Area
                    * (1 + (3 * ray.Dot(spread * ray) / square - trace) / (2 * square))
                    / Math.Sqrt(square);
            }

            foreach (var (mix, share) in rule.Points)
            {
                sum += share * triangles[a].Area * panels[b].Potentials(triangles[a].Corners * mix).Single;
            }

            return sum;
        }

        var energy = DenseMatrix.ByRows(space.Count, space.Count, parallel, (node, line) =>
        {
            foreach (var (own, corner) in space.Patches[node])
            {
                for (var other = 0; other < triangles.Length; other++)
                {
                    var pull = Between(own, other) / (8 * Math.PI) * triangles[own].Slopes[corner];
                    for (var end = 0; end < 3; end++)
                    {
                        line[Math.Max(0, triangles[other].Nodes[end])] +=
                            triangles[other].Nodes[end] < 0 ? 0 : pull.Dot(triangles[other].Slopes[end]);
                    }
                }
            }
        });
        energy.Add(1, energy.Transposed());
        return energy;
    }

    private DenseMatrix OnPanels(int parts, ParallelOptions parallel)
    {
        var (body, space) = (free.System.Body, new JumpSpace(free.System.Body.Model.Mesh, parts));
        var overlaps = new DenseMatrix(rows.Count, space.Count);
        foreach (var (element, point, node, value) in space.Overlaps(body.Reference))
        {
            if (rows.TryGetValue(body.FirstAt(element, point), out var row))
            {
                overlaps[row][node] += value;
            }
        }

        return space.Count == 0
            ? new DenseMatrix(rows.Count, rows.Count)
            : overlaps.Times(Energy(space, parallel).Invert(parallel), parallel).Times(overlaps.Transposed(), parallel);
    }
}
