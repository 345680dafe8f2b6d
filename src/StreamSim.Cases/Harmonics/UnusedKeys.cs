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
            root.Child("time").NoteUnused("harmonic histories are transformed from responses, and take no time steps", "scheme");
            if (root.Child("output").Has("interval"))
            {
                root.Child("time")
                    .NoteUnused("harmonic histories take no time steps, and output.interval sets their samples", "step");
            }
        }
        else
        {
            root.NoteUnused("the case gives frequencies; without them it would give histories", "time");
            root.NoteUnused("responses are stored at each frequency, with no samples in time or snapshots", "output");
        }

        if (!root.Says("method", "auto") && !root.Says("method", method))
        {
            root.NoteUnused($"it is the method of a transient, and harmonic.method is {method}", "method");
        }

        if (!root.Says("precision", "double"))
        {
            root.NoteUnused("the harmonic study always works in double precision", "precision");
        }

        root.NoteUnused("the study is harmonic", "modes");
        var chosen = $"harmonic.method is {method}";
        var blocks = HarmonicReader.Settings.Concat(MethodCatalogue.Settings).Where(block => block != "harmonic");
        foreach (var block in blocks.Except(OwnBlocks.GetValueOrDefault(method, [])))
        {
            root.NoteUnused(chosen, block);
        }

        if (method != ModalSumMethod.Word)
        {
            root.Child("harmonic").NoteUnused($"it is for {ModalSumMethod.Word}, and {chosen}", "spreading");
        }

        if (method is SurfaceModel.Elements or SurfaceModel.Sources or RayMethod.Word or ModalSumMethod.Word)
        {
            root.Child("harmonic").NoteUnused($"it is for sparse matrices, and {chosen}", "solver");
            root.NoteUnused($"it sizes the elements of a volume method, and {chosen}", "accuracy");
            var isSurface = method is SurfaceModel.Elements or SurfaceModel.Sources;
            root.Child("mesh").NoteUnused(isSurface ? "a surface has bem.degree" : chosen, "degree");
        }
    }
}
