using StreamSim.Cases.Reading;

namespace StreamSim.Cases.Methods;

/// <summary>Notes on keys that a case writes, and that its method has no use for.</summary>
internal static class IdleKeys
{
    /// <summary>Gives each of some keys a note, if the case itself writes it.</summary>
    /// <param name="reason">Completes "not used, since".</param>
    public static void NoteUnused(this Section section, string reason, params string[] keys)
    {
        foreach (var key in keys.Where(key => section.IsWrittenAt(key)))
        {
            section.Report(Severity.Note, key, $"not used, since {reason}");
        }
    }

    /// <summary>Whether a key has a value that comes from the case, and not from the defaults.</summary>
    public static bool IsWrittenAt(this Section section, string key) =>
        section.Has(key) && section.Items(key).Any(item => item.Origin.File != Defaults.FileName);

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
        var others = MethodCatalogue.Settings.Where(key => key != own && root.HasObject(key) && root.Child(key).IsWritten);
        foreach (var key in others)
        {
            root.Report(Severity.Note, key, $"not used, since the method is {method.Title}");
        }

        if (own == "splitting" && root.Child(own).Says("subdomains", "1"))
        {
            root.Child(own).NoteUnused("there is only one subdomain", "overlap");
        }
    }
}
