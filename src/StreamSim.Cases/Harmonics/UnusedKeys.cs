using StreamSim.Cases.Hocon;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;

namespace StreamSim.Cases.Harmonics;

/// <summary>
/// One case can serve several studies and methods, so it may hold keys that a harmonic run leaves aside. Each gets a note.
/// </summary>
internal static class UnusedKeys
{
    /// <summary>The blocks of settings that each method reads.</summary>
    private static readonly Dictionary<string, string[]> OwnBlocks = new()
    {
        [SurfaceModel.Elements] = ["bem"],
        [SurfaceModel.Sources] = ["bem", SurfaceModel.Sources],
        ["hdg"] = ["hdg"],
        [DiscontinuousGalerkin.Word] = [DiscontinuousGalerkin.Word],
        [RayMethod.Word] = ["rays"],
    };

    public static void Report(Section root, string method, bool hasHistories)
    {
        if (hasHistories)
        {
            Note(root.Child("time"), "scheme", "harmonic histories are transformed from responses, and take no time steps");
            if (root.Child("output").Has("interval"))
            {
                Note(root.Child("time"), "step", "harmonic histories take no time steps, and output.interval sets their samples");
            }
        }
        else
        {
            Note(root, "time", "the case gives frequencies; without them it would give histories");
            Note(root, "output", "responses are stored at each frequency, with no samples in time or snapshots");
        }

        if (!root.Says("method", "auto") && !root.Says("method", method))
        {
            Note(root, "method", $"it is the method of a transient, and harmonic.method is {method}");
        }

        if (!root.Says("precision", "double"))
        {
            Note(root, "precision", "the harmonic study always works in double precision");
        }

        Note(root, "modes", "the study is harmonic");
        var chosen = $"harmonic.method is {method}";
        var blocks = HarmonicReader.Settings.Concat(MethodCatalogue.Settings).Where(block => block != "harmonic");
        foreach (var block in blocks.Except(OwnBlocks.GetValueOrDefault(method, [])))
        {
            Note(root, block, chosen);
        }

        if (method != ModalSumMethod.Word)
        {
            Note(root.Child("harmonic"), "spreading", $"it is for {ModalSumMethod.Word}, and {chosen}");
        }

        if (method is SurfaceModel.Elements or SurfaceModel.Sources or RayMethod.Word or ModalSumMethod.Word)
        {
            Note(root.Child("harmonic"), "solver", $"it is for sparse matrices, and {chosen}");
            Note(root, "accuracy", $"it sizes the elements of a volume method, and {chosen}");
            var isSurface = method is SurfaceModel.Elements or SurfaceModel.Sources;
            Note(root.Child("mesh"), "degree", isSurface ? "a surface has bem.degree" : chosen);
        }
    }

    /// <summary>Notes a key if the case itself gives it. The key must be one that the case is allowed to have.</summary>
    public static void Note(Section section, string key, string reason)
    {
        if (section.Has(key) && section.Items(key).Any(IsWritten))
        {
            section.Report(Severity.Note, key, $"not used, since {reason}");
        }
    }

    private static bool IsWritten(Node value) =>
        value is ObjectNode block ? block.Merged().Any(field => IsWritten(field.Value)) : value.Origin.File != Defaults.FileName;
}
