using System.Numerics;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;

namespace StreamSim.Numerics.Harmonics.Rays;

/// <summary>The variational theory of complex rays, for a model whose elements are rectangles of plates.</summary>
/// <param name="band">
/// The lowest angular frequency, the half-width and the order of the bands; null to solve each frequency.
/// </param>
public sealed class ComplexRays(WaveModel model, double richness, (double First, double Half, int Order)? band)
{
    private const double PoorBand = 0.05;

    private readonly Lock gate = new();
    private readonly OrderedDictionary<double, Lazy<RayBand>> bands = [];

    /// <summary>Its outputs are the channels, and then the mean |w| of each material.</summary>
    /// <param name="highest">Of the angular frequencies.</param>
    public FrequencyProblem For(
        IReadOnlyList<Cause> causes,
        IReadOnlyList<Channel> channels,
        PointLocator locator,
        double highest
    )
    {
        RayForce[] forces =
        [
            .. causes.Select(cause => new RayForce(
                locator.Locate(cause.Point!.Position)[0].Element,
                cause.Point.Position,
                cause.Point.Amplitude
            )),
        ];
        var (elements, size) = (
            channels.Select(channel => channel.PointIn(model, locator).Element).ToList(),
            new RayAssembly(model, forces, highest, highest, richness).Size
        );
        return new FrequencyProblem(size, 16 * Math.Pow(size, 2) * (2 + 2 * (band?.Order + 2 ?? 0)), (omega, mixes, parallel) =>
        {
            var centre = band is var (first, half, _)
                ? first + half * (2 * Math.Max(0, Math.Ceiling((omega.Real - first) / (2 * half) - 1e-9) - 1) + 1)
                : omega.Magnitude;
            var assembly = new RayAssembly(model, forces, omega, centre, richness);
            Complex[] Outputs(Func<Complex[], Complex[]> raysOf, Complex[] mix)
            {
                Complex[] amplitudes = [.. raysOf(mix), .. mix];
                return
                [
                    .. channels.Zip(elements, (channel, element) =>
                        Complex.Pow(Complex.ImaginaryOne * omega, channel.Quantity.Derivatives)
                        * assembly.Deflection(element, channel.Receiver.Position, amplitudes)
                    ),
                    .. Enumerable
                        .Range(0, model.Mesh.ElementCount)
                        .GroupBy(element => model.Mesh.Materials[element])
                        .OrderBy(part => part.Key)
                        .Select(part =>
                            (Complex)(
                                part.Sum(element => assembly.Magnitude(element, amplitudes))
                                / part.Select(model.Mesh.BoundsOf).Sum(box => box.Size.X * box.Size.Y)
                            )
                        ),
                ];
            }

            var place = (omega.Real - centre) / band?.Half ?? 0;
            var raysOf = band is null
                ? Direct(assembly, parallel)
                : mix => BandAt(centre, forces, parallel).RaysAt(place, mix);
            var values = Array.ConvertAll(mixes, mix => Outputs(raysOf, mix));

            // A band errs most at its edges, so there it is checked against a factorisation of its own.
            var error =
                Math.Abs(place) < 0.95
                    ? 0
                    : Outputs(Direct(assembly, parallel), mixes[0])
                        .Zip(values[0], (direct, own) => (own / direct - 1).Magnitude)
                        .Aggregate(0.0, double.MaxNumber);
            return new Response(
                values,
                error > PoorBand
                    ? $"the band's series is {100 * error:F0}% from a direct solution; narrow rays.band, or leave it out"
                    : null
            );
        });
    }

    private static Func<Complex[], Complex[]> Direct(RayAssembly assembly, ParallelOptions parallel)
    {
        var matrix = assembly.Matrix();
        var solve = new RaySolve(matrix, parallel);
        return mix => solve.Cancel(matrix.Times([.. new Complex[assembly.Size], .. mix]));
    }

    /// <summary>Frequencies come in order, so the last two bands are kept.</summary>
    private RayBand BandAt(double centre, RayForce[] forces, ParallelOptions parallel)
    {
        Lazy<RayBand> found;
        lock (gate)
        {
            if (
                bands.TryAdd(
                    centre,
                    new(() =>
                        new RayBand(
                            s => new RayAssembly(model, forces, centre + s * band!.Value.Half, centre, richness).Matrix(),
                            band!.Value.Order,
                            parallel
                        )
                    )
                )
                && bands.Count > 2
            )
            {
                bands.RemoveAt(0);
            }

            found = bands[centre];
        }

        return found.Value;
    }
}
