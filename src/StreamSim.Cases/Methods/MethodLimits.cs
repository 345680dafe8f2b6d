using StreamSim.Cases.Reading;
using StreamSim.Numerics.Materials;

namespace StreamSim.Cases.Methods;

internal static class MethodLimits
{
    /// <summary>Names what a case holds that its method cannot take, and returns whether there is nothing.</summary>
    public static bool Check(Section root, TransientMethod method, ModelReader body, bool hasPlaneWaves)
    {
        var (form, before, mesh) = (method.Form, root.Diagnostics.ErrorCount, root.Child("mesh"));
        if (body.Source.Dimension is { } dimension && !form.Dimensions.Contains(dimension))
        {
            root.Error(
                "method",
                $"{method.Name} works in {string.Join(" and ", form.Dimensions.Select(known => $"{known}D"))}, and this mesh is in {dimension}D"
                    + (dimension == 1 ? "; dual-primal and linear-elements take a line" : "")
            );
        }

        (Features Feature, bool IsUsed, Section Where, string What)[] uses =
        [
            (Features.Solids, body.Has(Phase.Solid), root.Child("materials"), "solids"),
            (
                Features.FluidsWithSolids,
                body.Has(Phase.Solid) && body.Has(Phase.Fluid) && form.Features.HasFlag(Features.Solids),
                root.Child("materials"),
                "fluids together with solids"
            ),
            (Features.Attenuation, body.HasAttenuation, root.Child("materials"), "attenuation"),
            (Features.Layers, body.Boundaries.HasLayers, root.Child("boundaries"), "pml; absorbing sides work"),
            (
                Features.PlaneWaves,
                hasPlaneWaves,
                root.Child("sources"),
                "plane waves; a boundary with a pressure or a velocity can launch one"
            ),
            (
                Features.PlaneWavesThroughLayers,
                hasPlaneWaves && body.Boundaries.HasLayers && form.Features.HasFlag(Features.PlaneWaves),
                root.Child("sources"),
                "plane waves with a pml; absorbing sides work"
            ),
            (
                Features.MeshFiles,
                mesh.Has("file")
                    || mesh.Has("topography")
                    || body.Materials?.Exists(entry => entry.Region?.Surfaces.Any() == true) == true,
                mesh,
                "mesh but a box with flat layers"
            ),
        ];
        foreach (var use in uses.Where(use => use.IsUsed && !form.Features.HasFlag(use.Feature)))
        {
            use.Where.Error("", $"method = {method.Name} takes no {use.What}");
        }

        return root.Diagnostics.ErrorCount == before;
    }
}
