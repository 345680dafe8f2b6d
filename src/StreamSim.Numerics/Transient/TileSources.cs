using System.Numerics;
using StreamSim.Numerics.Kernels;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Transient;

/// <summary>How a wavelet acts on some entries of a tile.</summary>
internal enum Drive
{
    /// <summary>It is added to the forces.</summary>
    Load,

    /// <summary>It is the field at fixed nodes.</summary>
    Value,

    /// <summary>It is the field's rate at fixed nodes.</summary>
    Rate,

    /// <summary>
    /// It is an incident wave, which a layer's elements must not see, so that they absorb only what is scattered.
    /// </summary>
    Incident,
}

/// <param name="Weights">In the solver's units, for a wavelet of value one.</param>
/// <param name="Delays">Of the wavelet at each entry; null if there are none.</param>
internal sealed record TileTerm(Drive Drive, Wavelet Wavelet, int[] Entries, double[] Weights, double[]? Delays = null);

/// <summary>Everything that drives one tile.</summary>
internal sealed class TileSources<T>(TileTerm[] terms, double step)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TileTerm[] loads = Array.FindAll(terms, term => term.Drive == Drive.Load);
    private readonly TileTerm[] prescribed = Array.FindAll(terms, term => term.Drive is Drive.Value or Drive.Rate);
    private readonly TileTerm[] incident = Array.FindAll(terms, term => term.Drive == Drive.Incident);
    private readonly T[][] hidden =
    [
        .. terms.Where(term => term.Drive == Drive.Incident).Select(term => new T[term.Entries.Length]),
    ];

    public bool HasIncident => incident.Length > 0;

    public void AddLoads(double time, int stage, Span<T> forces)
    {
        foreach (var load in loads)
        {
            Add(load, time, stage, 1, forces);
        }
    }

    public void HideIncident(double time, int stage, Span<T> field)
    {
        for (var index = 0; index < incident.Length; index++)
        {
            for (var i = 0; i < hidden[index].Length; i++)
            {
                hidden[index][i] = field[incident[index].Entries[i]];
            }

            Add(incident[index], time, stage, -1, field);
        }
    }

    public void RestoreIncident(Span<T> field)
    {
        for (var index = incident.Length - 1; index >= 0; index--)
        {
            for (var i = 0; i < hidden[index].Length; i++)
            {
                field[incident[index].Entries[i]] = hidden[index][i];
            }
        }
    }

    /// <summary>
    /// Sets the increments of the driven nodes in a range, whose infinite mass keeps the update from changing them.
    /// </summary>
    public void Prescribe(NodeRange entries, double time, ReadOnlySpan<T> field, Span<T> increments)
    {
        foreach (var (drive, wavelet, at, weights, _) in prescribed)
        {
            var next = wavelet.At(time + step);
            var travel = step * (wavelet.At(time) + 4 * wavelet.At(time + step / 2) + next) / 6;
            for (var i = 0; i < at.Length; i++)
            {
                if (at[i] >= entries.Start && at[i] < entries.End)
                {
                    increments[at[i]] =
                        drive == Drive.Rate
                            ? T.CreateTruncating(weights[i] * travel)
                            : T.CreateTruncating(weights[i] * next) - field[at[i]];
                }
            }
        }
    }

    /// <summary>Adds the Δt² u_tt / 12 of the fourth-order prediction at the driven nodes in a range.</summary>
    public void Predict(NodeRange entries, double time, ReadOnlySpan<T> field, Span<T> predicted)
    {
        foreach (var (drive, wavelet, at, weights, _) in prescribed)
        {
            var (before, after) = (wavelet.At(time - step / 2), wavelet.At(time + step / 2));
            var change = drive == Drive.Rate ? step * (after - before) / 12 : (after - 2 * wavelet.At(time) + before) / 3;
            for (var i = 0; i < at.Length; i++)
            {
                if (at[i] >= entries.Start && at[i] < entries.End)
                {
                    predicted[at[i]] = field[at[i]] + T.CreateTruncating(weights[i] * change);
                }
            }
        }
    }

    private void Add(TileTerm term, double time, int stage, int sign, Span<T> target)
    {
        var (strength, delay) = (0.0, double.NaN);
        for (var i = 0; i < term.Entries.Length; i++)
        {
            if ((term.Delays?[i] ?? 0) != delay)
            {
                delay = term.Delays?[i] ?? 0;
                strength = sign * TimeScheme.Forcing(term.Wavelet, time - delay, step, stage);

                // A wavelet's far tails would only make subnormal numbers.
                strength = Math.Abs(strength) > 1e-25 * term.Wavelet.Peak ? strength : 0;
                if (strength == 0 && term.Delays is null)
                {
                    return;
                }
            }

            target[term.Entries[i]] += T.CreateTruncating(strength * term.Weights[i]);
        }
    }
}
