using System.Numerics;
using StreamSim.Numerics.Assembled;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.Harmonics.Spectral;

/// <summary>What one mix of causes does at one frequency, by unknown.</summary>
internal sealed class SpectralDrive(SpectralBody body, int size, Complex omega)
{
    public Complex[] Loads { get; } = new Complex[size];

    /// <summary>The values of fixed unknowns.</summary>
    public Complex[] Prescribed { get; } = new Complex[size];

    /// <summary>
    /// The incident field where the layers begin. They must not see it, so that they absorb only what is scattered.
    /// </summary>
    public Complex[] Incident { get; } = new Complex[size];

    private Complex Rate => Complex.ImaginaryOne * omega;

    /// <summary>A piston loads a fluid with its acceleration, and a solid is bonded to it.</summary>
    public void AddBoundary(int boundary, Complex strength)
    {
        var (driven, inwards) = (
            (DrivenBoundary)body.Model.Boundaries[boundary],
            new Dictionary<(int Element, int First), Vec>()
        );
        strength *= driven.Amplitude;
        foreach (var (element, first, _, area) in Surface(body.Model.Mesh.BoundaryFaces.Where(face => face.Boundary == boundary)))
        {
            var isScalar = body.PhaseOf(element) == Phase.Fluid || body.Model.IsAntiplane;
            var push =
                driven is TractionBoundary traction ? area.Length * traction.Direction
                : isScalar ? area.Length * Vec.Unit(0)
                : -1 * area;
            if (driven.Fixes(body.PhaseOf(element)))
            {
                inwards[(element, first)] = inwards.GetValueOrDefault((element, first)) + push;
            }
            else
            {
                Add(Loads, element, first, driven is VelocityBoundary ? Rate * strength : strength, push);
            }
        }

        foreach (var node in inwards.GroupBy(pair => pair.Key.First))
        {
            var (direction, element) = (node.Aggregate(default(Vec), (sum, pair) => sum + pair.Value), node.First().Key.Element);
            Array.Clear(Prescribed, node.Key, body.Components(body.PhaseOf(element)));
            Add(
                Prescribed,
                element,
                node.Key,
                driven is VelocityBoundary ? strength / Rate : strength,
                direction / direction.Length
            );
        }
    }

    /// <summary>Open sides act on the total field less the incident wave, and let that wave's flux in.</summary>
    public void AddWave(PlaneWave wave, Complex strength)
    {
        var (model, seen) = (body.Model, new HashSet<int>());
        foreach (
            var face in (model.Layers?.Faces ?? model.Mesh.BoundaryFaces).Where(face => model.Boundaries[face.Boundary].IsOpen)
        )
        {
            var (medium, isLayer) = (
                body.MediumAt(face.Element, model.Mesh.ShapeOf(face.Element), default),
                model.Boundaries[face.Boundary] == BoundaryCondition.Layer
            );
            foreach (
                var (element, first, position, area) in Surface([face])
                    .Where(node => model.Dimension > 1 || wave.Slowness.Dot(node.Area) < 0)
            )
            {
                var phase = strength * Cause.PhaseOf(wave, position, omega);
                Add(
                    Loads,
                    element,
                    first,
                    Rate * phase,
                    (isLayer ? default : area.Length * (medium.Impedance(area / area.Length) * wave.Amplitude))
                        - medium.Traction(wave.Amplitude, wave.Slowness, area)
                );
                Add(Incident, element, first, isLayer && seen.Add(first) ? phase : 0, wave.Amplitude);
            }
        }
    }

    private IEnumerable<(int Element, int First, Vec Position, Vec Area)> Surface(IEnumerable<BoundaryFace> faces) =>
        faces.SelectMany(face =>
            body.Surface(face.Element, face.Side)
                .Select(node => (face.Element, body.FirstAt(face.Element, node.Point), node.Position, node.Area))
        );

    private void Add(Complex[] target, int element, int first, Complex factor, Vec value)
    {
        for (var component = 0; component < body.Components(body.PhaseOf(element)); component++)
        {
            target[first + component] += factor * value[component];
        }
    }
}
