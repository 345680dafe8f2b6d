using StreamSim.Cases.Networks;
using StreamSim.Cases.Reading;
using StreamSim.Cases.Sheets;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Materials;

namespace StreamSim.Cases.Methods;

internal static class MethodLimits
{
    /// <summary>Names what a case holds that its method cannot take, and returns whether there is nothing.</summary>
    public static bool Check(Section root, MeshMethod method, ModelReader body, bool hasPlaneWaves)
    {
        var (form, before, mesh) = (method.Form, root.Diagnostics.ErrorCount, root.Child("mesh"));
        if (body.Source.Dimension is { } dimension && !form.Dimensions.Contains(dimension))
        {
            root.Error(
                "method",
                $"{method.Title} works in {string.Join(" and ", form.Dimensions.Select(known => $"{known}D"))}, and this mesh is in {dimension}D"
            );
        }

        var (isNetwork, varies) = (
            body.Source is NetworkReader,
            body.Materials?.Exists(entry => entry.Material.Variation is not null) == true
        );
        if (isNetwork && (varies || body.Materials?.Exists(entry => entry.Region is not null) == true))
        {
            root.Child("materials").Error("", "on a network each edge names its material, which has no region, table or grid");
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
            (
                Features.Sheets,
                body.Sheets.Count > 0,
                root.Child("materials"),
                method is TransientMethod stepped
                    ? $"plate or membrane with the scheme {stepped.Scheme.Name}"
                    : "plate or membrane"
            ),
            (Features.Networks, isNetwork, mesh, "network"),
            (Features.VaryingMedia, varies, root.Child("materials"), "material that varies; give it layers"),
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
            var setting =
                body.Source.Dimension == 1 ? "in 1D, "
                : method is SheetInFluid ? "with a plate or membrane, "
                : "";
            use.Where.Error("", $"{setting}method = {method.Name} takes no {use.What}");
        }

        if (form.IsCoupled && method is TransientMethod && root.Child("initial").Keys.Any())
        {
            root.Error("initial", "a plate or membrane in a fluid starts from rest; strike it with a force instead");
        }

        if (
            form.Features.HasFlag(Features.Sheets)
            && !form.IsCoupled
            && method is TransientMethod { Scheme.Name: var scheme }
            && body.Sheets.Count > 0
            && body.Entries.Exists(entry => entry.Material.Phase == Phase.Fluid)
        )
        {
            root.Error(
                "method",
                body.IsSheet
                    ? $"the fluid round a 2D plate or membrane needs method = {RetardedPotentials.Keyword}; to mesh the fluid, make the case 3D"
                    : $"a plate or membrane in a fluid steps with leapfrog, not {scheme}"
            );
        }

        SheetLimits.Check(root, body, form);
        if (method is TransientMethod transient)
        {
            IdleKeys.Report(root, transient, body);
        }

        return root.Diagnostics.ErrorCount == before;
    }

    /// <summary>The same for what only the method knows, and for a gradient, which no volume method takes.</summary>
    public static bool Refuse(Section root, MeshMethod method, ModelReader body, IEnumerable<(string Key, string What)> own)
    {
        var faults = body
            .Boundaries.Conditions.Where(pair => pair.Condition is GradientBoundary)
            .Select(pair => (Key: $"boundaries.{pair.Key}", What: "gradient; use a velocity, or boundary-elements"))
            .Concat(own)
            .ToList();
        faults.ForEach(fault => root.Error(fault.Key, $"{method.Title} takes no {fault.What}"));
        return faults.Count == 0;
    }
}
