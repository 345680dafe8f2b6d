using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Models;

namespace StreamSim.Numerics.Tiles;

/// <summary>
/// Powers of two that bring the stored stiffness and mass near one, so that single precision has the same range at
/// micrometres as at kilometres. The solver holds K / Stiffness and M / (Stiffness · Time²).
/// </summary>
internal sealed class Scales
{
    private readonly Dictionary<Phase, double> stiffness = [];

    public Scales(WaveModel model, ModelSurvey survey, TileMap map)
    {
        Time = PowerOfTwo(survey.Quickest[0].Seconds / (model.Degree * model.Degree));
        foreach (var element in map.Tiles.Select(elements => elements[0]).DistinctBy(element => model.MaterialOf(element).Phase))
        {
            var (shape, material) = (model.Mesh.ShapeOf(element), model.MaterialOf(element));
            var nodeMass =
                material.Typical.Inertia * shape.Jacobian(default).Determinant * Math.Pow(2.0 / model.Degree, model.Dimension);
            stiffness[material.Phase] = PowerOfTwo(nodeMass / (Time * Time));
        }
    }

    /// <summary>Roughly the stable step.</summary>
    public double Time { get; }

    public static double PowerOfTwo(double value) => Math.ScaleB(1, Math.ILogB(value));

    public double Stiffness(Phase phase) => stiffness[phase];

    /// <summary>
    /// A fluid's unit of pressure per unit of a solid's displacement, such that each loads the other by the same coefficients.
    /// </summary>
    public double Field(Phase phase) =>
        phase == Phase.Fluid && stiffness.TryGetValue(Phase.Solid, out var solid)
            ? Math.Sqrt(solid / stiffness[phase]) / Time
            : 1;

    public double Mass(Phase phase) => stiffness[phase] * Time * Time;
}
