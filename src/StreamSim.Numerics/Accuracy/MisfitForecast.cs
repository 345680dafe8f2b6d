using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Accuracy;

/// <summary>The predicted relative L2 misfit of the worst trace.</summary>
/// <param name="Mesh">From the elements, what they miss of the materials included.</param>
/// <param name="Step">From the time step, and from rounding.</param>
public sealed record Misfit(double Mesh, double Step)
{
    /// <summary>The receiver that has this misfit. Null if the misfit is a bound for any wave in the model.</summary>
    public string? Receiver { get; init; }

    /// <summary>The part of <see cref="Mesh"/> that comes from materials that change inside elements.</summary>
    public double Materials { get; init; }

    public double Total => Mesh + Step;
}

/// <summary>
/// Predicts the misfit of a run's traces without running it. Each trace is taken as a sum of arrivals whose energies add. An
/// arrival drifts in phase on its way, and is interpolated once at each end. The misfit is the root mean square of those errors
/// over the arrivals and their spectra. <see cref="ErrorBudget"/>, which sizes meshes, is a bound instead.
/// </summary>
public sealed class MisfitForecast(
    WaveModel model,
    PointLocator locator,
    MaterialSampling sampling,
    TimeScheme scheme,
    TimeGrid time
)
{
    private const int MostEmitters = 4;
    private const int MostReceivers = 16;
    private const int Frequencies = 40;

    private readonly ArrivalFinder finder = new(model, locator);
    private readonly SingularCorners corners = new(model);
    private readonly bool dissipates = model.Mesh.BoundaryFaces.Any(face => model.Boundaries[face.Boundary].Dissipates);

    public Box Bounds => finder.Bounds;

    /// <summary>Null if no wave reaches any receiver during the run.</summary>
    public Misfit? Worst(IReadOnlyList<Emitter> emitters, IReadOnlyList<Receiver> receivers) =>
        Spread(receivers, MostReceivers)
            .SelectMany(receiver =>
                receiver.Quantities.Select(quantity => At(receiver, quantity, Spread(emitters, MostEmitters)))
            )
            .MaxBy(misfit => misfit?.Total);

    /// <summary>An even sample that includes the first and the last.</summary>
    private static IEnumerable<T> Spread<T>(IReadOnlyList<T> items, int most) =>
        items.Count <= most
            ? items
            : Enumerable.Range(0, most).Select(index => items[(int)((items.Count - 1L) * index / (most - 1))]);

    /// <summary>The error of a wave whose phase is wrong by an angle. It cannot exceed that of an unrelated wave.</summary>
    private static double Saturated(double error) => Math.Min(error, Math.Sqrt(2));

    private static bool IsStep(Wavelet wavelet) => Math.Abs(wavelet.At(wavelet.Settles)) > 0.1 * wavelet.Peak;

    private Misfit? At(Receiver receiver, Quantity quantity, IEnumerable<Emitter> emitters)
    {
        var point = model.Holding(locator, receiver.Position, quantity.Phases)[0];
        var readsGradient = quantity != Quantity.Pressure && model.MaterialOf(point.Element).Phase == Phase.Fluid;
        var sums = new Sums();
        foreach (var emitter in emitters)
        {
            var band = Band(emitter, receiver, quantity);
            var duration = time.End - Onset(emitter);
            foreach (var arrival in finder.Between(emitter, receiver.Position, readsGradient, duration))
            {
                var nearField = NearField(emitter, receiver.Position, point, readsGradient);
                band.ForEach(line =>
                    Add(sums, arrival, line.Omega, line.Power * Recorded(emitter, duration - arrival.Time), nearField)
                );
            }
        }

        if (!(sums.Signal > 0))
        {
            return null;
        }

        var typicalOmega = Math.Sqrt(sums.Omega / sums.Signal);
        var materials = Saturated(sampling.MisfitAt(typicalOmega / (2 * Math.PI)));
        var rounding = Rounding(quantity, typicalOmega, emitters.Any(emitter => IsStep(emitter.Wavelet)));
        var echoes = model.Layers is null ? 0 : Fitted.LayerEcho;
        var mesh = Math.Sqrt(sums.Mesh / sums.Signal + materials * materials + echoes * echoes);
        return new Misfit(mesh, double.Hypot(Math.Sqrt(sums.Step / sums.Signal), rounding))
        {
            Receiver = receiver.Name,
            Materials = materials,
        };
    }

    /// <summary>
    /// Rounding errors add up as a random walk. A source that stays on leaves a large static field, whose rounding is white noise,
    /// and each difference in time raises that noise against the wave.
    /// </summary>
    private double Rounding(Quantity quantity, double omega, bool leavesStaticField)
    {
        var walk = (model.Precision == Precision.Single ? 1e-7 : 1e-15) * Math.Sqrt(time.Steps);
        return leavesStaticField ? walk * Math.Pow(2 / (omega * time.Step), quantity.Derivatives) : walk;
    }

    private void Add(Sums sums, Arrival arrival, double omega, double power, Func<double, double> nearField)
    {
        var unpatterned = power * arrival.Energy * Math.Exp(-omega * (arrival.Attenuation + arrival.Burial));
        var energy = unpatterned * arrival.Pattern;
        var drift = Saturated(arrival.Drift * Math.Pow(omega, 2 * model.ResolvesLike.Degree + 1));
        double[] meshErrors = [drift, Saturated(arrival.ReceiverError(omega)), nearField(omega), corners.ErrorAt(omega)];

        // A source's error radiates in every direction, even where its mechanism sends nothing.
        var stray =
            unpatterned * Math.Max(arrival.Pattern, Fitted.StrayRadiation) * Math.Pow(Saturated(arrival.SourceError(omega)), 2);

        // Losses and open sides are of second order in time, whatever the scheme.
        var secondOrder =
            TimeScheme.Leapfrog.SpeedError(omega * time.Step)
            * (omega * arrival.Attenuation + (dissipates ? Fitted.OpenSide : 0));
        var step = Saturated((omega * arrival.Time + 1) * scheme.SpeedError(omega * time.Step) + secondOrder);
        sums.Signal += energy;
        sums.Omega += energy * omega * omega;
        sums.Mesh += energy * meshErrors.Sum(error => error * error) + stray;
        sums.Step += energy * step * step;
    }

    /// <summary>The time at which the wavelet is first at half its peak.</summary>
    private double Onset(Emitter emitter) =>
        BoxMesher
            .Divide(0, Math.Clamp(emitter.Wavelet.Settles, time.Step, time.End), 200)
            .FirstOrDefault(at => Math.Abs(emitter.Wavelet.At(at)) >= emitter.Wavelet.Peak / 2);

    /// <summary>The share of a pulse's energy that comes before the run ends, if its onset is some time before the end.</summary>
    private static double Recorded(Emitter emitter, double timeLeft) =>
        Math.Clamp(0.3 + 2 * timeLeft * emitter.Wavelet.Spectrum.Typical, 0, 1);

    /// <summary>The power spectrum of an emitter's wave as a quantity records it, at a few frequencies. It sums to one.</summary>
    private List<(double Omega, double Power)> Band(Emitter emitter, Receiver receiver, Quantity quantity)
    {
        var wavelet = emitter.Wavelet;
        var spectrum = wavelet.Spectrum;

        // The spectrum of a wavelet that does not return to zero is that of its rate. A fluid's pressure goes as its velocity.
        var origin = locator.Locate(emitter.OriginFor(receiver.Position));
        var startsInFluid =
            model.Phases is [Phase.Fluid] || origin.Exists(point => model.MaterialOf(point.Element).Phase == Phase.Fluid);
        var recorded = (quantity == Quantity.Pressure ? 1 : quantity.Derivatives) - (startsInFluid ? 1 : 0);
        var derivatives = emitter.Derivatives + recorded - (IsStep(wavelet) ? 1 : 0);
        var lines = spectrum
            .Differentiated(0)
            .Amplitudes.Select(
                (amplitude, index) =>
                {
                    // A run holds no period much longer than itself.
                    var omega = Math.Max(2 * Math.PI * index * spectrum.Spacing, 1 / time.End);
                    return (Omega: omega, Power: Math.Pow(amplitude * Math.Pow(omega, derivatives), 2));
                }
            )
            .ToList();
        var total = lines.Sum(line => line.Power);
        return
        [
            .. lines
                .Chunk((lines.Count + Frequencies - 1) / Frequencies)
                .Select(chunk => (chunk.MaxBy(line => line.Power).Omega, chunk.Sum(line => line.Power) / total)),
        ];
    }

    /// <summary>
    /// Elements cannot hold the singular field of a point source. What is left over falls by a factor of r + 1 across each element
    /// of degree r, and it is larger for a source or a receiver that acts through a gradient.
    /// </summary>
    private Func<double, double> NearField(Emitter emitter, Vec receiver, MeshPoint point, bool readsGradient)
    {
        if (emitter.Mechanism is null || emitter.Width > 0 || model.Dimension == 1)
        {
            return _ => 0;
        }

        var shape = model.Mesh.ShapeOf(point.Element);
        var offset = receiver - emitter.OriginFor(receiver);
        var elements = shape.IsTriangle
            ? offset.Length / shape.Size.Longest
            : shape.Jacobian(default).Solve(offset).ToArray(3).Sum(Math.Abs) / 2;
        var crossing = shape.Size.Longest / model.MaterialOf(point.Element).At(receiver).SlowestSpeed;
        var gradients = (emitter.LoadsGradient ? 1 : 0) + (readsGradient ? 1 : 0);
        var leftOver = Fitted.NearField * Math.Pow(model.Degree + 1, -elements);
        return omega => Saturated(leftOver * Math.Pow(model.Degree / Math.Max(1, omega * crossing), gradients));
    }

    /// <summary>Sums over arrivals and frequencies of the energy, and of the energy times ω² and each squared error.</summary>
    private sealed class Sums
    {
        public double Signal { get; set; }

        public double Omega { get; set; }

        public double Mesh { get; set; }

        public double Step { get; set; }
    }
}
