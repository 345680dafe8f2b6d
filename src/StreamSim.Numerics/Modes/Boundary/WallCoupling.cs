using System.Numerics;
using StreamSim.Numerics.Dense;
using StreamSim.Numerics.Eigenproblems;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.Modes.Boundary;

/// <summary>
/// Joins a structure to the fluid that it encloses (Ali and Rajakumar 2004, eq. 10.6). The wall's acceleration gives the pressure's
/// slope, and the pressure loads the wall. The structure's unknowns follow the fluid's.
/// </summary>
internal sealed class WallCoupling(BoundedBody body, WallStructure wall)
{
    public int Size => wall.Structure.Size;

    public bool IsDamped => wall.Structure.IsDamped;

    /// <summary>Those that <see cref="Round"/> adds.</summary>
    public int Cells => wall.Patches.Count;

    public DensePencil Join(StaticSystem fluid, DenseMatrix? fluidDamping, DenseMatrix fluidInertia)
    {
        var (first, structure, space) = (fluid.Size, wall.Structure, body.Space);
        DenseMatrix Joined(DenseMatrix? own, List<(int Row, int Column, double Value)> entries)
        {
            var matrix = new DenseMatrix(first + Size, first + Size);
            matrix.Add(1, own ?? new DenseMatrix(0, 0));
            return matrix.Add(entries, first);
        }

        var (stiffness, inertia) = (Joined(fluid.H, structure.Stiffness), Joined(fluidInertia, structure.Mass));
        foreach (var node in wall.Patches.SelectMany(patch => Enumerable.Range(patch * space.PerPatch, space.PerPatch)))
        {
            var (patch, xi, _, normal, area) = space.Nodes[node];
            foreach (var (index, motion) in wall.Motions(patch, xi))
            {
                stiffness[first + index][node] -= area * motion.Dot(normal);
                for (var row = 0; row < first; row++)
                {
                    inertia[row][first + index] += fluid.G[row][node] * motion.Dot(normal);
                }
            }
        }

        // A unit of each unknown holds the same energy.
        var share = body.Medium.Inertia * body.Volume / first / (body.Scale * body.Scale);
        double[] units = [.. fluid.Units, .. structure.Units(body.Scale).Select(unit => unit * Math.Sqrt(share))];
        return new DensePencil(
            stiffness,
            fluidDamping is null && !IsDamped ? null : Joined(fluidDamping, structure.Damping),
            inertia,
            units,
            body.Scale
        );
    }

    /// <summary>A fluid's grid, with the wall as a rim of cells just outside it.</summary>
    public ShapeGrid Round(ShapeGrid fluid)
    {
        var (dimension, rim) = (body.Space.Dimension, 0.02 * body.Diameter);
        ElementShape Raised(int patch) =>
            new(
                dimension,
                Array.ConvertAll(new ReferenceElement(dimension, 1).Points, xi =>
                    body.Space.Patches[patch].At(OnPatch(xi)) is var point
                    && body.Space.Patches[patch].At(default).Area is var area
                        ? point.Position + rim * (1 + xi.X) / 2 / area.Length * area
                        : default
                )
            );
        return new ShapeGrid(
            fluid.Axes,
            [.. fluid.Cells, .. wall.Patches.Select(patch => (Raised(patch), 1))],
            fluid.PointsPerEdge,
            [.. fluid.Materials, Material.Structure],
            fluid.Axes
        );
    }

    public Complex MotionAt(int cell, Vec xi, int component, ReadOnlySpan<Complex> mode)
    {
        var sum = Complex.Zero;
        foreach (var (index, motion) in wall.Motions(wall.Patches[cell], OnPatch(xi)))
        {
            sum += motion[component] * mode[index];
        }

        return sum;
    }

    /// <summary>A rim cell's first axis runs outwards.</summary>
    private static Vec OnPatch(Vec xi) => new(xi.Y, xi.Z);
}
