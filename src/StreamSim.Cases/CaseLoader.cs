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
    /// <param name="pinned">
    /// The time grid of a run that is being continued. The model is still the one for the case's own end.
    /// </param>
    public static TransientCase? Load(
        string path,
        IEnumerable<string> overrides,
        int threads,
        Diagnostics diagnostics,
        TimeGrid? pinned = null
    ) =>
        diagnostics.Attempt(() =>
        {
            var inputs = new InputFiles(path);
            var source = new CaseDocument(inputs);
            var root = new Section(source.Load(path, overrides), "", diagnostics, inputs);
            if (root.Has("sweep"))
            {
                root.Report(Severity.Note, "sweep", "left aside; this is the single case that the rest of the file describes");
            }

            if (root.Choice("study", "transient") is null)
            {
                return null;
            }

            // Keys that exist only to be substituted elsewhere are allowed, and have no place in the resolved case.
            var reader = new TransientReader(root);
            var used = root.Without(key =>
                key.Equals("vars", StringComparison.OrdinalIgnoreCase) || source.Variables.Contains(key)
            );
            root.ReportUnknownKeys();
            foreach (var file in inputs.All.Where(file => file.IsEncodingGuessed))
            {
                diagnostics.Add(
                    Severity.Note,
                    file.Origin,
                    "",
                    "this is not Unicode, so it is read as Windows-1252; if its names look wrong, save it as UTF-8"
                );
            }

            return reader.Prepare(threads, pinned, () => (new HoconWriter(inputs.Copies).Write(used), inputs.All));
        });
}
