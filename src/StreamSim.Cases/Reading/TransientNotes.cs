using StreamSim.Cases.Harmonics;
using StreamSim.Numerics.Modes;

namespace StreamSim.Cases.Reading;

/// <summary>Notes on the keys of a transient case that have no effect on it, whatever its method.</summary>
internal static class TransientNotes
{
    public static void Report(Section root, ModelReader body)
    {
        root.NoteUnused("the study is transient", [ModeSolver.Study, .. HarmonicReader.Settings]);
        if (body.Boundaries is { IsValid: true, HasLayers: false })
        {
            var layers = root.Child("pml");
            layers.NoteUnused("no boundary is a pml", layers.Flag("stable") ? ["elements", "stable"] : ["elements"]);
        }

        if (body.Materials is not null && !body.HasAttenuation)
        {
            root.Child("attenuation").NoteUnused("no material has a Q", "band");
        }

        if (!body.Source.SizesItself && !root.Child("time").Says("step", "auto") && root.Writes("accuracy"))
        {
            root.Report(Severity.Note, "accuracy", "it chooses nothing, since the case gives both the elements and time.step");
        }

        foreach (var material in body.IsAntiplane ? body.Materials ?? [] : [])
        {
            if (material.Section.Says("type", "elastic"))
            {
                material.Section.NoteUnused("antiplane motion has no P waves", "vp", "qp");
            }
        }
    }
}
