using System.Runtime.CompilerServices;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Modes.Boundary;

/// <summary>
/// The static boundary equations H u = G t of a body, at its nodes and then at some points inside it. Each point's own entries of H
/// come from the rigid translations, which leaves no strongly singular integral.
/// </summary>
internal sealed class StaticSystem
{
    private readonly BoundedBody body;

    public StaticSystem(BoundedBody body, IEnumerable<Vec> inner, ParallelOptions parallel)
    {
        (this.body, Kernel) = (body, new StaticKernel(body.Medium, body.Space.Dimension, body.Diameter));
        Points = [.. body.Space.Nodes.Select(node => node.Position), .. inner];
        (H, G) = (new DenseMatrix(Size, Size), new DenseMatrix(Size, body.Components * body.Space.Nodes.Length));
        Parallel.For(0, Points.Length, parallel, Integrate);
    }

    public StaticKernel Kernel { get; }

    public Vec[] Points { get; }

    public int Size => body.Components * Points.Length;

    public DenseMatrix H { get; }

    public DenseMatrix G { get; }

    /// <summary>
    /// The usual size of each unknown, for a field of one. A flux gets little weight, since it holds no energy.
    /// </summary>
    public double[] Units =>
        [
            .. Enumerable
                .Range(0, Size)
                .Select(column =>
                    IsHeld(column) ? 100 * body.Medium.Traction(Vec.Unit(0), Vec.Unit(0), Vec.Unit(0)).X / body.Diameter : 1
                ),
        ];

    public bool IsHeld(int unknown) => unknown < G.Columns && body.IsHeld(unknown / body.Components);

    /// <summary>Adds to the entries that join two points.</summary>
    public void Add(DenseMatrix matrix, int row, int column, in Matrix3 block)
    {
        for (var (i, count) = (0, body.Components); i < count; i++)
        {
            for (var j = 0; j < count; j++)
            {
                matrix[row * count + i][column * count + j] += block[j][i];
            }
        }
    }

    /// <summary>
    /// Puts the walls' conditions into H, which becomes the stiffness, and returns the damping; null if no wall absorbs. Where the field is
    /// held its flux is the unknown, with no inertia.
    /// </summary>
    public DenseMatrix? ApplyWalls(DenseMatrix inertia)
    {
        var (nodes, count) = (body.Space.Nodes, body.Components);
        var damping = Array.Exists(body.Walls, wall => wall.Dissipates) ? new DenseMatrix(Size, Size) : null;
        for (var column = 0; column < G.Columns; column++)
        {
            var (node, own) = Math.DivRem(column, count);
            var (dashpot, isHeld) = (body.Walls[nodes[node].Patch].Damping(body.Medium, nodes[node].Normal), IsHeld(column));
            for (var row = 0; row < Size; row++)
            {
                (H[row][column], inertia[row][column]) = isHeld ? (-G[row][column], 0) : (H[row][column], inertia[row][column]);
                for (var other = 0; dashpot is { } law && other < count; other++)
                {
                    damping![row][column] += G[row][node * count + other] * law[own][other];
                }
            }
        }

        return damping;
    }

    /// <summary>
    /// After <see cref="ApplyWalls"/>. A free solid's rotations are exact only to the discretisation, so they are counted.
    /// </summary>
    public DensePencil PencilOf(DenseMatrix? damping, DenseMatrix inertia) =>
        new(H, damping, inertia, Units, body.Scale)
        {
            RigidRoots = Enumerable.Range(0, Size).Any(IsHeld) ? 0 : body.Components * (body.Components + 1) / 2,
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate(int row)
    {
        var (space, scratch, total) = (body.Space, new List<Sample>(), default(Matrix3));
        var (along, fields, fluxes) = (space.Degree + 1, new Matrix3[space.PerPatch], new Matrix3[space.PerPatch]);
        for (var patch = 0; patch < space.Patches.Count; patch++)
        {
            Array.Clear(fields);
            Array.Clear(fluxes);
            foreach (ref readonly var sample in space.Cover(patch, Points[row], space.FinestAtNodes, scratch))
            {
                var (ray, first, second) = (sample.Position - Points[row], sample.Along, sample.Across);
                var (field, flux) = (Kernel.Field(ray), Kernel.Flux(ray, sample.Area / sample.Size));
                for (var node = 0; node < fields.Length; node++)
                {
                    var share = sample.Size * first[node % along] * second[node / along];
                    (fields[node], fluxes[node]) = (fields[node] + share * field, fluxes[node] + share * flux);
                }
            }

            for (var node = 0; node < fields.Length; node++)
            {
                Add(G, row, patch * fields.Length + node, fields[node]);
                Add(H, row, patch * fields.Length + node, fluxes[node]);
                total += fluxes[node];
            }
        }

        Add(H, row, row, -1 * total);
    }
}
