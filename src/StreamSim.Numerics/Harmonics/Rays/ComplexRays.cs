using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;

namespace StreamSim.Numerics.Harmonics.Rays;

/// <param name="Omegas">All the angular frequencies of a case, in rising order.</param>
/// <param name="Width">Of the widest band, in radians per second.</param>
/// <param name="Order">Of the polynomial that stands for the matrix over a band.</param>
public sealed record RayBandOptions(double[] Omegas, double Width, int Order);

/// <summary>The variational theory of complex rays, for a model whose elements are rectangles of plates.</summary>
public sealed class ComplexRays
{
    private const int ProbesPerPlate = 24;

    /// <summary>The factor on the number of rays in a solution that checks another, and the change that gets a warning.</summary>
    private const double CheckingRichness = 1.4;
    private const double PoorChange = 0.01;

    private readonly WaveModel model;
    private readonly double richness;
    private readonly RayForce[] forces;
    private readonly List<(Channel Channel, int Element)> listeners;

    public ComplexRays(
        WaveModel model,
        double richness,
        IReadOnlyList<Cause> causes,
        IReadOnlyList<Channel> channels,
        PointLocator locator
    )
    {
        this.model = model;
        this.richness = richness;
        forces =
        [
            .. causes
                .Select(cause => cause.Point!)
                .Select(source => new RayForce(locator.Locate(source.Position)[0].Element, source.Position, source.Amplitude)),
        ];
        listeners = [.. channels.Select(channel => (channel, channel.PointIn(model, locator).Element))];
    }

    private IEnumerable<int> Elements => Enumerable.Range(0, model.Mesh.ElementCount);

    /// <summary>Its outputs are the channels, and then the mean |w| of each material.</summary>
    /// <param name="highest">Of the angular frequencies.</param>
    /// <param name="band">Null to solve each frequency directly.</param>
    public FrequencyProblem For(double highest, RayBandOptions? band)
    {
        var size = Assemble(highest, highest).Size;
        var lossFactor = Elements.Min(element => ((Plate)model.MaterialOf(element).Typical).LossFactor);
        var bands = band is null ? null : new RayBands(band, Assemble, Difference, lossFactor);
        var matrices = band is null ? 2 : band.Order + 6;
        return new FrequencyProblem(size, 16 * Math.Pow(size, 2) * matrices, (omega, mixes, parallel) =>
        {
            var (assembly, rays) = bands?.At(omega.Real, mixes, parallel) ?? SolveDirectly(omega.Real, mixes, parallel);
            Complex[][] values = [.. rays.Zip(mixes, (own, mix) => Outputs(assembly, omega, [.. own, .. mix]))];
            return new Response(values, LongWaveWarning(assembly, omega.Real, mixes, values, parallel));
        });
    }

    private RayAssembly Assemble(double omega, double design) => new(model, forces, omega, design, richness);

    private (RayAssembly Assembly, Complex[][] Rays) SolveDirectly(double omega, Complex[][] mixes, ParallelOptions parallel)
    {
        var assembly = Assemble(omega, omega);
        return (assembly, assembly.Solve(mixes, parallel));
    }

    /// <summary>
    /// In a rectangle less than half a wavelength across, the rays are nearly alike, and must cancel most of the field that a
    /// force has in an infinite plate. There the receivers' values are checked against a solution with more rays.
    /// </summary>
    private string? LongWaveWarning(
        RayAssembly used,
        double omega,
        Complex[][] mixes,
        Complex[][] values,
        ParallelOptions parallel
    )
    {
        if (used.Plates.All(plate => plate.Wavenumber.Magnitude * Math.Min(plate.Box.Size.X, plate.Box.Size.Y) > Math.PI))
        {
            return null;
        }

        var richer = new RayAssembly(model, forces, omega, omega, CheckingRichness * richness);
        var change = 0.0;
        foreach (var (mix, own, rays) in mixes.Zip(values, richer.Solve(mixes, parallel)))
        {
            Complex[] checks = [.. ChannelValues(richer, omega, [.. rays, .. mix])];
            var difference = ComplexKernel.Norm([.. checks.Zip(own, Complex.Subtract)]);
            change = Math.Max(change, difference / Math.Max(ComplexKernel.Norm(checks), double.Epsilon));
        }

        return change <= PoorChange
            ? null
            : $"a rectangle is less than half a wavelength across, and more rays change the responses by {100 * change:F0}%; "
                + "raise rays.richness, or use spectral elements";
    }

    private IEnumerable<Complex> ChannelValues(RayAssembly assembly, Complex omega, Complex[] amplitudes) =>
        listeners.Select(listener =>
            Complex.Pow(Complex.ImaginaryOne * omega, listener.Channel.Quantity.Derivatives)
            * assembly.Deflection(listener.Element, listener.Channel.Receiver.Position, amplitudes)
        );

    private Complex[] Outputs(RayAssembly assembly, Complex omega, Complex[] amplitudes) =>
        [
            .. ChannelValues(assembly, omega, amplitudes),
            .. Elements
                .GroupBy(element => model.Mesh.Materials[element])
                .OrderBy(part => part.Key)
                .Select(part =>
                    (Complex)(
                        part.Sum(element => assembly.Magnitude(element, amplitudes))
                        / part.Select(model.Mesh.BoundsOf).Sum(box => box.Size.X * box.Size.Y)
                    )
                ),
        ];

    /// <summary>
    /// The largest difference between two deflections, at the receivers and at points scattered over each rectangle, as a share
    /// of the first one's mean magnitude over that rectangle.
    /// </summary>
    private double Difference(RayAssembly assembly, Complex[] first, Complex[] second)
    {
        Complex[] change = [.. first.Zip(second, Complex.Subtract)];
        var largest = 0.0;
        foreach (var element in Elements)
        {
            // Steps of the golden ratio along z share no spacing with the waves.
            var box = model.Mesh.BoundsOf(element);
            var probes = Enumerable
                .Range(0, ProbesPerPlate)
                .Select(index => new Vec((index + 0.5) / ProbesPerPlate, (index + 0.5) * 0.618034 % 1))
                .Select(share => box.Min + new Vec(share.X * box.Size.X, share.Y * box.Size.Y))
                .ToList();
            var typical = probes.Average(probe => assembly.Deflection(element, probe, first).Magnitude);
            var receivers = listeners.Where(own => own.Element == element).Select(own => own.Channel.Receiver.Position);
            largest = probes
                .Concat(receivers)
                .Select(place => assembly.Deflection(element, place, change).Magnitude / Math.Max(typical, double.Epsilon))
                .Aggregate(largest, Math.Max);
        }

        return largest;
    }
}
