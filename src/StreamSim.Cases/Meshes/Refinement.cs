using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;

namespace StreamSim.Cases.Meshes;

internal static class Refinement
{
    /// <summary>The parts that <c>mesh.refine</c> cuts each side of an element into.</summary>
    public static double Read(Section mesh) => mesh.OptionalNumber("refine", Measure.Ratio, Bound.Whole(1, 100)) ?? 1;
}
