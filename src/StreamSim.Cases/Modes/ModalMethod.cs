using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Modes;

namespace StreamSim.Cases.Modes;

/// <summary>A method for modes on a volume mesh.</summary>
internal abstract class ModalMethod(string name) : MeshMethod(name)
{
    public override string Title => $"modes.method = {Name}";

    /// <summary>
    /// The degree by which a box is sized, given the mesh's own; null if its elements need not resolve anything.
    /// </summary>
    public virtual int? SizingDegree(int degree) => degree;

    /// <summary>What it cannot take, beyond what its form says.</summary>
    public abstract IEnumerable<(string Key, string What)> Refusals(ModelReader body);

    /// <summary>Null after an error.</summary>
    /// <param name="highest">About the frequency of the last mode, in Hz.</param>
    public abstract ModesSetup? Pose(Section root, PreparedModel prepared, ModeRequest request, double highest);

    protected static ModesSetup? Describe(
        Section root,
        WaveModel model,
        int degree,
        int unknowns,
        Func<ModeProblem> pose,
        string solver
    )
    {
        if (unknowns == 0)
        {
            root.Child("mesh").Error("", "every node is held, so nothing can move; refine it");
            return null;
        }

        return new ModesSetup(
            model.Dimension,
            model.Mesh.ElementCount,
            degree,
            pose(),
            [("mesh", $"{model.Mesh.ElementCount:N0} elements in {model.Dimension}D at degree {degree}"), ("solver", solver)]
        );
    }
}
