using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.Accuracy;

/// <summary>Anything that sets off waves, reduced to what a forecast of the misfit needs.</summary>
/// <param name="OriginFor">Where the wave that reaches a receiver's position starts.</param>
/// <param name="Derivatives">The wave far away is the wavelet, differentiated this often. The count may be a half.</param>
public sealed record Emitter(Func<Vec, Vec> OriginFor, Wavelet Wavelet, double Derivatives)
{
    /// <summary>Whether the wave is plane, and so does not spread.</summary>
    public bool IsPlane { get; init; }

    /// <summary>The mechanism of a source, which gives its radiation pattern; null for anything else.</summary>
    public Mechanism? Mechanism { get; init; }

    /// <summary>The standard deviation of a Gaussian source; zero for a point.</summary>
    public double Width { get; init; }

    /// <summary>Whether it loads the field's gradient, which elements hold an order less exactly than the field.</summary>
    public bool LoadsGradient { get; init; }

    /// <summary>The share of a solid's waves that leave as shear waves, where there is no mechanism to tell.</summary>
    public double ShearShare { get; init; } = 0.5;

    public static Emitter Of(Source source, WaveModel model, PointLocator locator)
    {
        var element = model.Holding(locator, source.Position, source.Mechanism.Phases)[0].Element;
        var loadsGradient =
            source.Mechanism is Moment || (source.Mechanism is Force && model.MaterialOf(element).Phase == Phase.Fluid);
        return new Emitter(_ => source.Position, source.Wavelet, PointDerivatives(model) + (loadsGradient ? 1 : 0))
        {
            Mechanism = source.Mechanism,
            Width = source.Width,
            LoadsGradient = loadsGradient,
        };
    }

    public static Emitter Of(PlaneWave wave, Box bounds)
    {
        var direction = wave.Slowness / wave.Slowness.Length;
        Vec Entry(Vec position) =>
            position
            - Enumerable
                .Range(0, 3)
                .Where(axis => direction[axis] != 0)
                .Min(axis => (position[axis] - (direction[axis] > 0 ? bounds.Min : bounds.Max)[axis]) / direction[axis])
                * direction;
        return new Emitter(Entry, wave.Wavelet, 0)
        {
            IsPlane = true,
            ShearShare = Math.Pow(wave.Amplitude.Cross(direction).Length / wave.Amplitude.Length, 2),
        };
    }

    /// <summary>A field at time zero, which is taken to be a bump at one point.</summary>
    /// <param name="equivalent">A wavelet with the band of the waves that the bump sets off.</param>
    public static Emitter OfInitialField(Vec position, Wavelet equivalent, WaveModel model) =>
        new(_ => position, equivalent, PointDerivatives(model) + 1);

    /// <summary>A boundary that fills most of a side sends a plane wave. A smaller one spreads its wave as a point does.</summary>
    public static IEnumerable<Emitter> OfBoundaries(WaveModel model, Box bounds)
    {
        foreach (var faces in (model.Layers?.Faces ?? model.Mesh.BoundaryFaces).GroupBy(face => face.Boundary))
        {
            if (model.Boundaries[faces.Key] is not DrivenBoundary driven)
            {
                continue;
            }

            var patch = faces
                .SelectMany(face => model.Mesh.VerticesOf(face.Element, face.Side))
                .Aggregate(Box.Empty, (box, vertex) => box.Including(model.Mesh.Vertices[vertex]));
            var isPlane = model.Dimension == 1 || patch.Size.Length > 0.7 * bounds.Size.ToArray(model.Dimension).Min();

            // A solid's displacement is the integral of the pressure or the velocity that drives a plane wave.
            var isSolid = model.MaterialOf(faces.First().Element).Phase == Phase.Solid;
            var derivatives = (isSolid ? -1 : 0) + (isPlane ? 0 : PointDerivatives(model) + 1);
            yield return new Emitter(position => Vec.Min(Vec.Max(position, patch.Min), patch.Max), driven.Wavelet, derivatives)
            {
                IsPlane = isPlane,
                ShearShare = driven is TractionBoundary || !isPlane ? 0.5 : 0,
            };
        }
    }

    /// <summary>Green's function is the wavelet itself in 3D, half an integral of it in 2D, and a whole one in 1D.</summary>
    private static double PointDerivatives(WaveModel model) => (model.Dimension - 3) / 2.0;
}
