using StreamSim.Cases.Hocon;
using StreamSim.Cases.Inputs;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Cases;

public static class CaseLoader
{
    /// <summary>Reads, checks and sets up a case. Returns null if it has errors, which are then all in the diagnostics.</summary>
    /// <param name="overrides">Settings of the form KEY=VALUE, applied after the file.</param>
    /// <param name="threads">For the set-up, whose result does not depend on them.</param>
    /// <param name="pinned">The time grid of a run that is being continued. The model is still the one for the case's own end.</param>
    public static TransientCase? Load(string path, IEnumerable<string> overrides, int threads, Diagnostics diagnostics, TimeGrid? pinned = null) =>
        diagnostics.Attempt(() =>
        {
            var inputs = new InputFiles(path);
            var document = new CaseDocument(inputs).Load(path, overrides);
            var root = new Section(document, "", diagnostics, inputs);
            if (root.Has("sweep"))
            {
                root.Report(Severity.Note, "sweep", "left aside; this is the single case that the rest of the file describes");
            }

            return root.Choice("study", "transient") is null
                ? null
                : new TransientReader(root).Prepare(threads, pinned, () => (new HoconWriter(inputs.Copies).Write(document), inputs.All));
        });
}
