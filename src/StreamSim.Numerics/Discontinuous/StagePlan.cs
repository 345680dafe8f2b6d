using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Numerics.Discontinuous;

/// <summary>Which links a stage uses.</summary>
internal enum Traffic
{
    All,
    AmongCoarse,
    AmongFine,
}

/// <summary>
/// The stages of a step with fine tiles that take several substeps. All tiles take the first stage together. The coarse ones then
/// finish theirs, and the fine ones follow. In the first step, which has no history, all take the substeps together.
/// </summary>
/// <param name="Ratio">Substeps in a step; one if there are no fine tiles.</param>
internal sealed record StagePlan(RungeKutta Method, int Ratio, double Step)
{
    public bool IsUniform(long step) => step == 0 || Ratio == 1;

    public int StagesIn(long step) => Method.Stages * Ratio + (IsUniform(step) ? 0 : Method.Stages - 1);

    public Traffic TrafficOf(long step, int stage) =>
        IsUniform(step) || stage <= 1 || stage == Method.Stages ? Traffic.All
        : stage < Method.Stages ? Traffic.AmongCoarse
        : Traffic.AmongFine;

    /// <summary>The length of a level's own steps.</summary>
    public double LengthOf(long step, bool isFine) => isFine || step == 0 ? Step / Ratio : Step;

    /// <summary>The substep, and the stage of it, that a level computes; null while it waits.</summary>
    public (int Substep, int Stage)? TurnOf(long step, int stage, bool isFine) =>
        IsUniform(step) || stage == 0 || (!isFine && stage < Method.Stages) ? Math.DivRem(stage, Method.Stages)
        : isFine && stage >= Method.Stages ? Math.DivRem(stage - Method.Stages + 1, Method.Stages)
        : null;
}
