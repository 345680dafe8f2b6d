using StreamSim.Cases.Inputs;

namespace StreamSim.Cases.Reading;

/// <summary>The <c>accuracy</c> of a case: the relative misfit to aim for.</summary>
internal static class Accuracy
{
    public static double Default => Defaults.Number("accuracy");

    /// <summary>Null if the case asks for none.</summary>
    public static double? Read(Section root) => root.OptionalNumber("accuracy", Measure.Ratio, Bound.Between(1e-8, 0.5));
}
