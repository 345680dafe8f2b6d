using StreamSim.Cases.Reading;

namespace StreamSim.Cases.Methods;

/// <summary>Notes on keys that a case writes, and that its method has no use for.</summary>
internal static class IdleKeys
{
    /// <summary>Notes a <c>precision = single</c> in a case that is computed in double precision.</summary>
    public static void NoteDoublePrecision(Section root, string subject)
    {
        if (root.Says("precision", "single"))
        {
            root.NoteUnused($"{subject} is always in double precision", "precision");
        }
    }

    /// <summary>The notes for a transient method on a volume mesh.</summary>
    public static void Report(Section root, TransientMethod method, ModelReader body)
    {
        var subject = $"method = {method.Name}";
        var mesh = root.Child("mesh");
        if (method.Form.Degree is { } degree && !mesh.Says("degree", $"{degree}"))
        {
            mesh.NoteUnused($"{subject} has a fixed order", "degree");
        }

        if (method.Form.IsDouble)
        {
            NoteDoublePrecision(root, body.Source.Dimension == 1 ? "a 1D model" : subject);
        }
        else if (body.IsSheet && root.Child("materials").AnySays("type", "plate"))
        {
            NoteDoublePrecision(root, "a plate");
        }

        var own = method switch
        {
            DiscontinuousGalerkin => "dg",
            DualPrimal => "dual-primal",
            DomainSplitting when method.Scheme == DomainSplitting.Split => "splitting",
            FiniteDifferences => "differences",
            RetardedPotentials => "retarded",
            _ => null,
        };
        root.NoteUnused($"the method is {method.Title}", [.. MethodCatalogue.Settings.Where(key => key != own)]);
        if (own == "splitting" && root.Child(own).Says("subdomains", "1"))
        {
            root.Child(own).NoteUnused("there is only one subdomain", "overlap");
        }
    }
}
