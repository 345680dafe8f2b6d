using MathNet.Numerics;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.Accuracy;

/// <summary>Finds the main arrivals between an emitter and a receiver, along straight rays and along the free top.</summary>
internal sealed class ArrivalFinder(WaveModel model, PointLocator locator)
{
    private const int SamplesPerRay = 48;
    private const int SamplesPerEcho = 12;

    private readonly ImageRays images = new(model);
    private readonly LobattoRule rule = new(model.ResolvesLike.Degree);
    private readonly TopSurface top = new(model.Mesh, locator, FreeSolidFaces(model));
    private readonly double fastest = model.Materials.Max(material => material.Typical.FastestSpeed);

    public Box Bounds => images.Bounds;

    /// <param name="duration">How long a wave may travel and still be recorded.</param>
    public IEnumerable<Arrival> Between(Emitter emitter, Vec receiver, bool readsGradient, double duration)
    {
        var origin = emitter.OriginFor(receiver);
        var source = Locate(origin) ?? Locate(receiver)!.Value;
        var ends = new Ends(emitter, source, Locate(receiver)!.Value, readsGradient);
        var hasShear = model.Phases.Any(phase => model.Components(phase) > 1);
        foreach (var ray in images.Between(origin, receiver, duration * fastest))
        {
            Vec At(double share) => images.Fold(ray.From + share * (ray.To - ray.From));
            var energy = ray.Energy * Spreading(emitter, ray.Length, model.Dimension - 1);
            foreach (var kind in hasShear ? new[] { WaveKind.Compressional, WaveKind.Shear } : [WaveKind.Shear])
            {
                var (strength, pattern) = hasShear ? Radiation(emitter, MediumAt(source), ray, kind) : (1, 1);
                yield return Follow(ends, kind, ray, At, energy * strength, pattern);
            }
        }

        if (model.Dimension > 1 && !emitter.IsPlane && SurfaceWave(ends, origin, receiver) is { } guided)
        {
            yield return guided;
        }
    }

    private static IEnumerable<BoundaryFace> FreeSolidFaces(WaveModel model) =>
        (model.Layers?.Faces ?? model.Mesh.BoundaryFaces).Where(face =>
            model.MaterialOf(face.Element).Phase == Phase.Solid
            && !model.Boundaries[face.Boundary].Dissipates
            && !model.Boundaries[face.Boundary].Fixes(Phase.Solid)
        );

    /// <summary>A shear wave's amplitude exceeds a P wave's by about (vp / vs)² from a force, and by one power more from a moment.</summary>
    private static (double Strength, double Pattern) Radiation(Emitter emitter, Medium medium, Ray ray, WaveKind kind)
    {
        var direction = ray.Direction;
        var push = emitter.Mechanism switch
        {
            Force force when medium.Phase == Phase.Solid => force.Direction,
            Moment { Tensor: var tensor } => tensor
                * direction
                / Math.Max(tensor.A.Length, Math.Max(tensor.B.Length, tensor.C.Length)),
            _ => (Vec?)null,
        };
        var isShear = kind == WaveKind.Shear;
        if (push is not { } along)
        {
            return (1, isShear ? emitter.ShearShare : 1 - emitter.ShearShare);
        }

        // Reflections turn one kind into the other, and no real node of a pattern is quite silent.
        var pattern = isShear ? Math.Pow(along.Cross(direction).Length, 2) : Math.Pow(along.Dot(direction), 2);
        var strength = isShear ? 1 : Math.Pow(medium.SlowestSpeed / medium.FastestSpeed, emitter.LoadsGradient ? 5 : 3);
        return (strength, pattern + (ray.IsReflected ? Fitted.Conversion : Fitted.NodalLeak));
    }

    /// <summary>The energy of a wave that spreads over some dimensions, with distance in units of 1 / k.</summary>
    private double Spreading(Emitter emitter, double distance, int dimensions)
    {
        var wavenumber =
            2 * Math.PI * emitter.Wavelet.Spectrum.Typical / model.Materials.Min(material => material.Typical.SlowestSpeed);
        return emitter.IsPlane ? 1 : Math.Pow(1 + wavenumber * distance, -dimensions);
    }

    /// <summary>A Rayleigh wave, or a Love wave in a soft top layer. Null where the top is not a free solid.</summary>
    private Arrival? SurfaceWave(Ends ends, Vec origin, Vec receiver)
    {
        var up = model.Dimension - 1;
        if (top.HeightAt(origin) is not { } aboveSource || top.HeightAt(receiver) is not { } aboveReceiver)
        {
            return null;
        }

        var ray = new Ray(origin.With(up, aboveSource), receiver.With(up, aboveReceiver), 1, IsReflected: false);
        Vec At(double share)
        {
            var point = ray.From + share * (ray.To - ray.From);
            return point.With(up, top.HeightAt(point) ?? point[up]);
        }

        // The wave's amplitude falls with depth z about as exp(−0.35 k z).
        double Burial(Vec point, double height, MeshPoint place) =>
            0.7 * Math.Max(0, height - point[up]) / MediumAt(place).SlowestSpeed;
        var energy = Spreading(ends.Emitter, ray.Length, model.Dimension - 2);
        return Follow(ends, WaveKind.Surface, ray, At, energy, pattern: 0.5) with
        {
            Burial = Burial(origin, aboveSource, ends.Source) + Burial(receiver, aboveReceiver, ends.Receiver),
        };
    }

    /// <param name="pathAt">The point of the model at a share of the way.</param>
    private Arrival Follow(Ends ends, WaveKind kind, Ray ray, Func<double, Vec> pathAt, double energy, double pattern)
    {
        var (degree, cells) = model.ResolvesLike;
        var time = 0.0;
        var attenuation = 0.0;
        var drift = 0.0;
        var place = ends.Source;
        var samples = ray.IsReflected ? SamplesPerEcho : SamplesPerRay;
        for (var sample = 0; sample < samples; sample++)
        {
            // Where a ray leaves the mesh, the wave goes round through elements like the last one.
            place = Locate(pathAt((sample + 0.5) / samples)) ?? place;
            var passage = PassageAt(place, kind, ray.Direction);
            var lasts = ray.Length / samples / passage.Speed;
            time += lasts;
            attenuation += lasts * passage.Loss;
            drift += lasts * passage.SpeedError(degree, cells);
        }

        var emitter = ends.Emitter;
        var sourceError = InterpolationError(ends.Source, kind, ray.Direction, emitter.LoadsGradient);
        return new Arrival(energy, pattern, time, attenuation, drift)
        {
            SourceError = emitter is { Mechanism: not null, Width: 0 } ? sourceError : _ => 0,
            ReceiverError = InterpolationError(ends.Receiver, kind, ray.Direction, ends.ReadsGradient),
        };
    }

    /// <summary>
    /// The relative error of a plane wave's interpolant at a point, or of its slope. With θ the phase across the element, the
    /// leading term at degree r is (θ / 2)^(r + 1) Π(ξ − ξᵢ) / (r + 1)!. It vanishes at the nodes ξᵢ, where the next term remains.
    /// </summary>
    private Func<double, double> InterpolationError(MeshPoint point, WaveKind kind, Vec direction, bool isSlope)
    {
        var (degree, cells) = model.ResolvesLike;
        var passage = PassageAt(point, kind, direction);
        double Nodal(double xi) => rule.Nodes.Aggregate(1.0, (product, node) => product * (xi - node));
        double Size(double xi) => Math.Abs(isSlope ? (Nodal(xi + 1e-4) - Nodal(xi - 1e-4)) / 2e-4 : Nodal(xi));
        var typical = BoxMesher.Divide(-1, 1, 23).Average(Size);
        var axes = Enumerable
            .Range(0, model.Dimension)
            .Select(axis =>
                (Crossing: cells * passage.Crossing(axis), Size: passage.Shape.IsTriangle ? typical : Size(point.Xi[axis]))
            )
            .ToList();
        var factorial = SpecialFunctions.Factorial(degree + 1);
        return omega =>
            axes.Sum(axis =>
            {
                var half = omega * axis.Crossing / 2;
                return Math.Pow(half, isSlope ? degree : degree + 1)
                    * double.Hypot(axis.Size, Fitted.NextOrder * typical * half / (degree + 2))
                    / factorial;
            });
    }

    private Passage PassageAt(MeshPoint point, WaveKind kind, Vec direction) =>
        new(model.Mesh.ShapeOf(point.Element), MediumAt(point), kind, direction);

    private Medium MediumAt(MeshPoint point) =>
        model.MaterialOf(point.Element).Inside(model.Mesh.ShapeOf(point.Element), point.Xi);

    private MeshPoint? Locate(Vec position) => locator.Locate(position) is [var first, ..] ? first : null;

    private sealed record Ends(Emitter Emitter, MeshPoint Source, MeshPoint Receiver, bool ReadsGradient);
}
