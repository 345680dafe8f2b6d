using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.Integration;
using StreamSim.Numerics.Geometry;

namespace StreamSim.Numerics.Surfaces;

/// <summary>The values of the polynomials along one axis of a patch.</summary>
[InlineArray(BoundarySpace.MostDegree + 1)]
internal struct LineValues
{
    private double first;
}

/// <summary>A quadrature point of a patch.</summary>
/// <param name="Area">Its share of the area, times the outward normal.</param>
internal readonly record struct Sample(
    Vec Xi,
    double Weight,
    Vec Position,
    Vec Area,
    double Size,
    LineValues Along,
    LineValues Across
);

/// <summary>A place with an unknown.</summary>
/// <param name="Normal">The outward unit one.</param>
public readonly record struct BoundaryNode(int Patch, Vec Xi, Vec Position, Vec Normal, double Area);

/// <summary>
/// Functions on a closed surface that are polynomials on each patch, and may jump between patches. Their nodes are Gauss points,
/// so none is on an edge or a corner.
/// </summary>
public sealed class BoundarySpace
{
    public const int MostDegree = 4;

    private readonly double[] abscissas;
    private readonly GaussLegendreRule nearRule;
    private readonly Sample[][] farSamples;
    private readonly (Vec Centre, double Size)[] extents;

    public BoundarySpace(IReadOnlyList<Patch> patches, int degree)
    {
        var own = new GaussLegendreRule(-1, 1, degree + 1);
        (Patches, Degree, Dimension, abscissas, nearRule) = (
            patches,
            degree,
            patches[0].Shape.Dimension + 1,
            own.Abscissas,
            new GaussLegendreRule(-1, 1, Math.Max(4, degree + 2))
        );
        Nodes =
        [
            .. patches.SelectMany(
                (patch, index) =>
                    Samples(patch, own)
                        .Select(sample => new BoundaryNode(
                            index,
                            sample.Xi,
                            sample.Position,
                            sample.Area / sample.Size,
                            sample.Size
                        ))
            ),
        ];
        var far = new GaussLegendreRule(-1, 1, degree + 2);
        farSamples = [.. patches.Select(patch => Samples(patch, far).ToArray())];
        extents =
        [
            .. patches.Select(patch =>
                Extent(patch, default, new Vec(1, 1)) is var (centre, sides) ? (centre, sides.Length) : default
            ),
        ];
        Bounds = extents.Aggregate(Box.Empty, (box, extent) =>
            box.Including(new Box(extent.Centre, extent.Centre).Grown(extent.Size / 2))
        );
    }

    public IReadOnlyList<Patch> Patches { get; }

    public int Degree { get; }

    public int Dimension { get; }

    /// <summary>Patch by patch, the first axis running fastest.</summary>
    public BoundaryNode[] Nodes { get; }

    /// <summary>A little larger than it.</summary>
    public Box Bounds { get; }

    /// <summary>The longest side of any patch.</summary>
    public double Longest => Patches.Max(patch => Extent(patch, default, new Vec(1, 1)).Sides.ToArray(2).Max());

    /// <summary>The smallest pieces near a node. What is left out there errs in proportion to their size.</summary>
    internal double FinestAtNodes => Dimension == 3 ? 2e-5 : 1e-9;

    internal int PerPatch => Nodes.Length / Patches.Count;

    /// <summary>Across a patch.</summary>
    public double SizeOf(int patch) => extents[patch].Size;

    /// <summary>The point of it that is nearest another, and the distance between them.</summary>
    public (int Patch, Vec Xi, double Distance) Nearest(Vec target)
    {
        var reach = extents.Min(extent => (extent.Centre - target).Length);
        var best = (Patch: 0, Xi: default(Vec), Distance: double.MaxValue);
        foreach (
            var patch in Enumerable
                .Range(0, extents.Length)
                .Where(patch => (extents[patch].Centre - target).Length <= reach + 0.7 * extents[patch].Size)
                .OrderBy(patch => (extents[patch].Centre - target).Length)
                .Take(12)
        )
        {
            var xi = Patches[patch].Nearest(target);
            best =
                (Patches[patch].At(xi).Position - target).Length is var distance && distance < best.Distance
                    ? (patch, xi, distance)
                    : best;
        }

        return best;
    }

    /// <summary>One inside it, zero outside, and a half on it: the angle that it subtends, as a share of the whole.</summary>
    public double Winding(Vec target)
    {
        var (sum, scratch) = (0.0, new List<Sample>());
        for (var patch = 0; patch < Patches.Count; patch++)
        {
            foreach (ref readonly var sample in Cover(patch, target, 1e-9, scratch))
            {
                var ray = sample.Position - target;
                sum +=
                    ray.Dot(sample.Area) / (Dimension == 3 ? 4 * Math.PI * Math.Pow(ray.Length, 3) : 2 * Math.PI * ray.Dot(ray));
            }
        }

        return sum;
    }

    /// <summary>For each node, the radius of the largest ball inside the surface that touches it there.</summary>
    /// <param name="isOutward">Whether the ball is outside the surface instead.</param>
    public double[] Depths(bool isOutward = false)
    {
        var scratch = new List<Sample>();
        return Array.ConvertAll(Nodes, node =>
        {
            var radius = Bounds.Size.Length;
            for (var patch = 0; patch < Patches.Count; patch++)
            {
                // The far side of a thin body may be much nearer than its patches are wide, so near patches are subdivided.
                var samples = patch == node.Patch ? Plain(patch) : Cover(patch, node.Position, 1e-6, scratch);
                foreach (ref readonly var sample in samples)
                {
                    var chord = node.Position - sample.Position;
                    var height = isOutward ? -chord.Dot(node.Normal) : chord.Dot(node.Normal);
                    if (chord.Dot(chord) < 2 * radius * height && chord.Length > 1e-6 * extents[node.Patch].Size)
                    {
                        radius = chord.Dot(chord) / (2 * height);
                    }
                }
            }

            return radius;
        });
    }

    /// <summary>The indexes of nodes spread over the surface, each at least its own spacing from those before it.</summary>
    /// <param name="spacingOf">By node; infinite for one that must be left out.</param>
    internal List<int> SpreadNodes(Func<int, double> spacingOf)
    {
        var kept = new List<int>();
        foreach (var (index, node) in Nodes.Index())
        {
            var spacing = spacingOf(index);
            if (double.IsFinite(spacing) && kept.TrueForAll(other => (Nodes[other].Position - node.Position).Length >= spacing))
            {
                kept.Add(index);
            }
        }

        return kept;
    }

    /// <summary>A patch's rule for a smooth integrand. None of its points is a node.</summary>
    internal ReadOnlySpan<Sample> Plain(int patch) => farSamples[patch];

    /// <summary>
    /// A patch's rule for a kernel that is singular at a target. Near that, the patch is halved until its pieces are smaller than
    /// their distances from it.
    /// </summary>
    /// <param name="finest">The smallest piece, as a share of the patch.</param>
    /// <param name="scratch">Holds the result, unless the target is far.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<Sample> Cover(int patch, Vec target, double finest, List<Sample> scratch)
    {
        var (centre, size) = extents[patch];
        if ((centre - target).Length > 2 * size)
        {
            return farSamples[patch];
        }

        scratch.Clear();
        Refine(Patches[patch], target, default, new Vec(1, 1), finest * size, scratch);
        return CollectionsMarshal.AsSpan(scratch);
    }

    /// <summary>The value of each of a patch's functions at a place on it.</summary>
    internal double[] Values(Vec xi)
    {
        var (along, across) = (Line(xi.X), Line(xi.Y));
        return
        [
            .. Enumerable
                .Range(0, PerPatch)
                .Select(node => along[node % (Degree + 1)] * (Dimension == 3 ? across[node / (Degree + 1)] : 1)),
        ];
    }

    /// <summary>That of a function with some values at the nodes.</summary>
    internal Complex ValueAt(int patch, Vec xi, Complex[] values) =>
        Values(xi).Select((basis, node) => basis * values[patch * PerPatch + node]).Aggregate(Complex.Add);

    private (Vec Centre, Vec Sides) Extent(Patch patch, Vec centre, Vec half)
    {
        var point = patch.At(centre);
        return (point.Position, new Vec(2 * half.X * point.Along.Length, Dimension == 3 ? 2 * half.Y * point.Across.Length : 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refine(Patch patch, Vec target, Vec centre, Vec half, double finest, List<Sample> samples)
    {
        var (middle, sides) = Extent(patch, centre, half);
        if (sides.Length <= (middle - target).Length)
        {
            Add(patch, nearRule, centre, half, samples);
        }
        else if (sides.Length > finest)
        {
            var axis = sides.X >= sides.Y ? 0 : 1;
            var shift = half[axis] / 2 * Vec.Unit(axis);
            Refine(patch, target, centre - shift, half - shift, finest, samples);
            Refine(patch, target, centre + shift, half - shift, finest, samples);
        }
    }

    private List<Sample> Samples(Patch patch, GaussLegendreRule rule)
    {
        var samples = new List<Sample>();
        Add(patch, rule, default, new Vec(1, 1), samples);
        return samples;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Patch patch, GaussLegendreRule rule, Vec centre, Vec half, List<Sample> samples)
    {
        for (var j = 0; j < (Dimension == 3 ? rule.Order : 1); j++)
        {
            var (eta, weight) = Dimension == 3 ? (centre.Y + half.Y * rule.GetAbscissa(j), half.Y * rule.GetWeight(j)) : (0, 1);
            var across = Line(eta);
            across[0] = Dimension == 3 ? across[0] : 1;
            for (var i = 0; i < rule.Order; i++)
            {
                var (xi, share) = (new Vec(centre.X + half.X * rule.GetAbscissa(i), eta), weight * half.X * rule.GetWeight(i));
                var point = patch.At(xi);
                var area = share * point.Area;
                samples.Add(new Sample(xi, share, point.Position, area, area.Length, Line(xi.X), across));
            }
        }
    }

    private LineValues Line(double x)
    {
        LineValues values = default;
        for (var node = 0; node < abscissas.Length; node++)
        {
            values[node] = 1;
            for (var other = 0; other < abscissas.Length; other++)
            {
                values[node] *= other == node ? 1 : (x - abscissas[other]) / (abscissas[node] - abscissas[other]);
            }
        }

        return values;
    }
}
