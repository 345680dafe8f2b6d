using StreamSim.Numerics.Materials;

namespace StreamSim.Numerics.LocalStepping;

/// <summary>
/// One application of the stiffness of a phase's elements at some level or finer, which turns one of the tiles' terms into
/// that level's term. Term zero is the step's increment. Level zero instead gives the fluid the solid's final increment.
/// </summary>
internal sealed record FilterPass(Phase Phase, int Level, int Source)
{
    /// <summary>The terms that are complete after it, each to be added to the one that it was made from.</summary>
    public List<(int Term, int Source)> Folds { get; } = [];

    /// <summary>Those of a phase in one step. A level filters its own input, and then its result, by the finer levels.</summary>
    public static List<FilterPass> Of(Phase phase, int finest)
    {
        var passes = new List<FilterPass>();
        Filter(1, 0);
        return passes;

        void Filter(int level, int source)
        {
            if (level <= finest)
            {
                Filter(level + 1, source);
                passes.Add(new FilterPass(phase, level, source));
                Filter(level + 1, level);
                passes[^1].Folds.Add((level, source));
            }
        }
    }
}
