using System.Numerics;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;

namespace StreamSim.Numerics.Modes.Guided;

/// <summary>
/// A profile's response as the sum of its trapped waves. Each adds the residue of its pole: i U(z) (load · U*) exp(ik|x|) / (∂T/∂k), for
/// the time factor exp(−iωt), which is then conjugated. Body waves and leaky modes are left out. Each wave carries its energy
/// away from the source, so a backward wave has the opposite wavenumber, and its crests run towards the source.
/// </summary>
/// <param name="isPoint">Whether a source is a point in 3D, whose waves spread over the plane, rather than a line.</param>
public sealed class ModalSum(Profile profile, IReadOnlyList<Cause> causes, IReadOnlyList<Channel> channels, bool isPoint)
{
    private readonly TrappedWaves waves = new(profile);

    /// <summary>A group is seldom slower than half the slowest rock.</summary>
    public FrequencyProblem Problem => new(0, 1e6, Solve) { Lasts = 2 * profile.Bounds.Size.X / profile.Slowest };

    private Response Solve(Complex omega, Complex[][] mixes, ParallelOptions parallel)
    {
        var trapped = omega.Real > 0 ? waves.AtFrequency(omega.Real, int.MaxValue).Waves : [];
        var atSources = causes.Select(cause => trapped.ConvertAll(wave => wave.FieldAt(cause.Point!.Position.Y))).ToList();
        Complex[] ResponsesOf(Channel channel)
        {
            var atReceiver = trapped.ConvertAll(wave => wave.FieldAt(channel.Receiver.Position.Y).Value);
            Complex Sum(Cause cause, List<(Vec Value, Vec Slope)> atSource) =>
                trapped
                    .Select((wave, index) => Term(wave, cause.Point!, atSource[index], channel, atReceiver[index]))
                    .Aggregate(Complex.Zero, Complex.Add);
            return [.. causes.Zip(atSources, Sum)];
        }

        var responses = channels.Select(ResponsesOf).ToList();
        return new Response(Array.ConvertAll(mixes, mix => responses.Select(each => ComplexKernel.Dot(each, mix)).ToArray()));
    }

    private Complex Term(TrappedWave wave, Source source, (Vec Value, Vec Slope) atSource, Channel channel, Vec atReceiver)
    {
        var offset = channel.Receiver.Position.X - source.Position.X;
        var distance = Math.Abs(offset);
        var (value, slope) = atSource;
        var sense = wave.Group < 0 ? -1 : 1;
        var way = offset < 0 ? -sense : sense;

        // The conjugate of the polarisation (r₁, ± i r₂), since the time factor is exp(iωt).
        Complex Of(Vec field, int component) => component == 0 ? field.X : new Complex(0, -way * field.Y);
        var load = Complex.Zero;
        for (var component = 0; component < (profile.IsLove ? 1 : 2); component++)
        {
            var (force, moment) = source.Mechanism.Load(profile.MediumAt(source.Position.Y), component);
            load +=
                new Complex(force, way * wave.K * moment.X) * Complex.Conjugate(Of(value, component))
                + moment.Y * Complex.Conjugate(Of(slope, component));
        }

        var spreading = isPoint ? Complex.Sqrt(new Complex(0, sense * wave.K / (2 * Math.PI * distance))) : 1;
        return -Complex.ImaginaryOne
            * source.Amplitude
            * load
            * spreading
            / (sense * wave.Flux)
            * Of(atReceiver, channel.Component)
            * Complex.Exp(-Complex.ImaginaryOne * sense * (wave.K - wave.Loss / wave.Flux) * distance)
            * Complex.Pow(new Complex(0, wave.Omega), channel.Quantity.Derivatives);
    }
}
