using MathNet.Numerics.Integration;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Structures;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Numerics.Modes.Boundary;

/// <summary>A structure that some of a cavity's walls belong to.</summary>
/// <param name="Patches">Those that it moves.</param>
/// <param name="Motions">The displacement that each unknown gives a place on one of them.</param>
public sealed record WallStructure(
    Structure Structure,
    IReadOnlyList<int> Patches,
    Func<int, Vec, IEnumerable<(int Index, Vec Motion)>> Motions
)
{
    /// <summary>A rigid mass on a spring and a dashpot, which moves along a unit vector.</summary>
    public static WallStructure Piston(IReadOnlyList<int> patches, Vec direction, double mass, double stiffness, double damping)
    {
        var structure = new Structure();
        structure.Mass.Add((structure.Grow(1), 0, mass));
        structure.Stiffness.Add((0, 0, stiffness));
        structure.Damping.Add((0, 0, damping));
        return new WallStructure(structure, patches, (_, _) => [(0, direction)]);
    }

    /// <summary>
    /// A thin wall in plane strain, as a beam along each patch's chord: linear in its stretch and cubic in its bending, with two
    /// displacements and a rotation at each end. It is clamped where it ends.
    /// </summary>
    public static WallStructure Beams(BoundarySpace space, IReadOnlyList<int> patches, Plate wall)
    {
        var (structure, rule) = (new Structure(), new GaussLegendreRule(0, 1, 4));
        var chords = patches.ToDictionary(
            patch => patch,
            patch => (From: space.Patches[patch].At(new Vec(-1, 0)).Position, To: space.Patches[patch].At(new Vec(1, 0)).Position)
        );
        var (atStart, atEnd) = (new Dictionary<int, int>(), new Dictionary<int, int>());
        foreach (var patch in patches)
        {
            foreach (
                var next in patches
                    .Where(other => (chords[other].From - chords[patch].To).Length < 1e-6 * space.SizeOf(patch))
                    .Take(1)
            )
            {
                atEnd[patch] = atStart[next] = structure.Grow(3);
            }
        }

        IEnumerable<(int Index, Vec Motion, double Stretch, double Bend)> Functions(int patch, double x)
        {
            var length = (chords[patch].To - chords[patch].From).Length;
            var along = (chords[patch].To - chords[patch].From) / length;
            var across = new Vec(-along.Y, along.X);
            foreach (
                var (joints, y, sign) in new[] { (atStart, 1 - x, -1), (atEnd, x, 1) }.Where(end => end.Item1.ContainsKey(patch))
            )
            {
                for (var axis = 0; axis < 2; axis++)
                {
                    yield return (
                        joints[patch] + axis,
                        y * along[axis] * along + y * y * (3 - 2 * y) * across[axis] * across,
                        sign * along[axis] / length,
                        (6 - 12 * y) * across[axis] / (length * length)
                    );
                }

                yield return (joints[patch] + 2, sign * length * y * y * (y - 1) * across, 0, sign * (6 * y - 2) / length);
            }
        }

        foreach (
            var (patch, x, weight) in from patch in patches
                                      from point in rule.Abscissas.Zip(rule.Weights)
                                      select (patch, point.First, point.Second)
        )
        {
            var (functions, share) = (Functions(patch, x).ToList(), weight * (chords[patch].To - chords[patch].From).Length);
            foreach (var (a, b) in functions.SelectMany(_ => functions, (a, b) => (a, b)))
            {
                structure.Mass.Add((a.Index, b.Index, share * wall.Inertia * a.Motion.Dot(b.Motion)));
                structure.Stiffness.Add(
                    (
                        a.Index,
                        b.Index,
                        share * wall.Rigidity * (12 * a.Stretch * b.Stretch / Math.Pow(wall.Thickness, 2) + a.Bend * b.Bend)
                    )
                );
            }
        }

        return new WallStructure(structure, patches, (patch, xi) =>
            Functions(patch, (1 + xi.X) / 2).Select(function => (function.Index, function.Motion))
        );
    }
}
