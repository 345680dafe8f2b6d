using StreamSim.Validation.Checks;
using StreamSim.Validation.Prediction;

namespace StreamSim.Validation;

public static class Catalogue
{
    public static IReadOnlyList<Check> All { get; } =
    [
        .. SourceChecks.All,
        .. ConvergenceChecks.All,
        .. InvariantChecks.All,
        .. CohenFauqueuxChecks.All,
        .. AccuracyChecks.All,
        .. PredictionChecks.All,
        .. MeshChecks.All,
        .. MediaChecks.All,
        .. BoundaryChecks.All,
        .. LayerChecks.All,
        .. LayerOverHalfSpaceChecks.All,
        .. LocalStepChecks.All,
        .. RungeKuttaChecks.All,
        .. GalerkinChecks.All,
        .. DualPrimalChecks.All,
        .. SplittingChecks.All,
        .. AgreementChecks.All,
        .. NetworkChecks.All,
        .. ColumnChecks.All,
        .. ShockChecks.All,
        .. PlateChecks.All,
        .. ImmersedChecks.All,
        .. ShellChecks.All,
        .. PanelChecks.All,
        .. CylinderChecks.All,
        .. HarmonicChecks.All,
        .. RadiationChecks.All,
        .. ReconstructionChecks.All,
        .. SimplexChecks.All,
        .. RayChecks.All,
        .. ModeChecks.All,
        .. LanczosChecks.All,
        .. HermiteChecks.All,
        .. KirchhoffChecks.All,
        .. CavityChecks.All,
        .. WetModeChecks.All,
        .. TrappedWaveChecks.All,
    ];
}
