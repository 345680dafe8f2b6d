using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Materials;

namespace StreamSim.Cases.Sheets;

internal static class SheetLimits
{
    /// <summary>Names what cannot go with a case's plates or membranes, or what needs one that is not there.</summary>
    public static void Check(Section root, ModelReader body, ModelForm form)
    {
        var (materials, sheets) = (root.Child("materials"), body.Sheets);
        var others = body.Entries.FindAll(entry => entry.Material.Typical is not Sheet);
        foreach (var (key, condition) in body.Boundaries.Conditions)
        {
            var isEdge =
                condition == BoundaryCondition.Free
                || condition == BoundaryCondition.Rigid
                || condition == BoundaryCondition.Supported
                || condition == BoundaryCondition.Roller;
            if (body.IsSheet ? !isEdge : condition == BoundaryCondition.Supported && !form.HasHingedSolids)
            {
                root.Child("boundaries")
                    .Error(
                        key,
                        body.IsSheet
                            ? "the edge of a plate or membrane is free, clamped or simply-supported"
                            : "simply-supported is for a plate on a 2D mesh; one in a 3D fluid has its own key, edges"
                    );
            }
        }

        if (sheets.Count == 0)
        {
            return;
        }

        if (sheets.DistinctBy(entry => entry.Material.Typical.GetType()).Count() > 1)
        {
            materials.Error("", "a model has plates or membranes, not both");
        }

        others
            .FindAll(entry => entry.Material.Phase == Phase.Solid)
            .ForEach(entry => entry.Section.Error("type", "a plate or membrane can be coupled to a fluid, but not to a solid"));
        if (body.Source.Dimension == 3 && others.Count == 0)
        {
            materials.Error("", "in 3D a plate or membrane needs a fluid round it; by itself it takes a 2D mesh");
        }
    }
}
