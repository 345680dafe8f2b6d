namespace StreamSim.Numerics.Accuracy;

/// <summary>One wave that reaches a receiver, and the errors that it has gathered on its way.</summary>
/// <param name="Energy">Relative to the other arrivals, before the radiation pattern and the losses.</param>
/// <param name="Pattern">The share of that energy which the source's mechanism sends this way.</param>
/// <param name="Time">The travel time.</param>
/// <param name="Attenuation">t* = ∫ dt / Q. The energy falls by exp(−ω t*).</param>
/// <param name="Drift">The mesh shifts the phase by this times ω^(2r + 1), at degree r.</param>
internal sealed record Arrival(double Energy, double Pattern, double Time, double Attenuation, double Drift)
{
    /// <summary>The energy falls by exp(−ω × this), for the depths of a surface wave's source and receiver.</summary>
    public double Burial { get; init; }

    /// <summary>The relative error with which the source's element sends the wave, as a function of ω.</summary>
    public required Func<double, double> SourceError { get; init; }

    /// <summary>The relative error with which the receiver's element reads the wave, as a function of ω.</summary>
    public required Func<double, double> ReceiverError { get; init; }
}
