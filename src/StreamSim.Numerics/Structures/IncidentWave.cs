using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.Surfaces;
using StreamSim.Numerics.Transient;

namespace StreamSim.Numerics.Structures;

/// <summary>
/// A wave in the outer fluid, as its mean over each panel. A front takes some time to cross a panel, and that is a window over
/// which the wavelet is averaged; so a sharp one loads the surface smoothly.
/// </summary>
public sealed class IncidentWave
{
    private static readonly TriangleRule Rule = new(2);

    private readonly (double Delay, double Window, double Pressure, double Velocity, double Flow)[] panels;
    private readonly Wavelet wavelet;
    private readonly Wavelet? integral;

    /// <param name="rayAt">
    /// At a point: how far the wave has come, its amplitude, its direction, and its front's curvature.
    /// </param>
    private IncidentWave(
        SurfaceMesh surface,
        Fluid fluid,
        Wavelet wavelet,
        Wavelet? integral,
        Func<Vec, (double Range, double Amplitude, Vec Direction, double Curvature)> rayAt
    )
    {
        (this.wavelet, this.integral) = (wavelet, integral);
        panels = Array.ConvertAll(surface.Panels, panel =>
        {
            var (ray, variance) = (rayAt(panel.Centroid), 0.0);
            foreach (var piece in panel.Fan(panel.Centroid))
            {
                Rule.Visit(piece, (point, area) => variance += area / panel.Area * Math.Pow(rayAt(point).Range - ray.Range, 2));
            }

            var velocity = ray.Amplitude * ray.Direction.Dot(panel.Normal) / (fluid.Density * fluid.Speed);
            return (
                ray.Range / fluid.Speed,
                Math.Sqrt(12 * variance) / fluid.Speed,
                ray.Amplitude,
                velocity,
                velocity * fluid.Speed * ray.Curvature
            );
        });
    }

    public DrivingWavelet Drive => new(wavelet, panels.Max(panel => panel.Delay + panel.Window));

    /// <summary>A plane wave whose wavelet's time zero is when it first touches the surface.</summary>
    public static IncidentWave Plane(
        SurfaceMesh surface,
        Fluid fluid,
        Vec direction,
        double start,
        double amplitude,
        Wavelet wavelet
    ) => new(surface, fluid, wavelet, null, point => (direction.Dot(point) - start, amplitude, direction, 0));

    /// <summary>p = amplitude · s(t − R / c) / 4πR. Its velocity has the afterflow ∫ p dt / ρR too.</summary>
    public static IncidentWave Spherical(
        SurfaceMesh surface,
        Fluid fluid,
        Vec origin,
        double amplitude,
        Wavelet wavelet,
        double end
    ) =>
        new(surface, fluid, wavelet, wavelet.Integral(end), point =>
            (point - origin).Length is var range
                ? (range, amplitude / (4 * Math.PI * range), (point - origin) / range, 1 / range)
                : default
        );

    /// <summary>The pressure and the outward velocity on a panel, as means over a duration about a time.</summary>
    internal (double Pressure, double Velocity) At(int index, double time, double duration)
    {
        var (delay, window, pressure, velocity, flow) = panels[index];
        var half = Math.Sqrt(window * window + duration * duration) / 2;
        var value = wavelet.Mean(time - delay - half, time - delay + half);
        return (pressure * value, velocity * value + (integral is null || time <= delay ? 0 : flow * integral.At(time - delay)));
    }
}
