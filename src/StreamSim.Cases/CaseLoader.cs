using System.Text;
using StreamSim.Cases.Hocon;
using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Cases;

public static class CaseLoader
{
    /// <summary>Reads, checks and sets up a case. Returns null if it has errors, which are then all in the diagnostics.</summary>
    /// <param name="overrides">Settings of the form KEY=VALUE, applied after the file.</param>
    /// <param name="threads">For the set-up, whose result does not depend on them.</param>
    /// <param name="pinned">The time grid of a run that is being continued.</param>
    public static PreparedCase? Load(
        string path,
        IEnumerable<string> overrides,
        int threads,
        Diagnostics diagnostics,
        TimeGrid? pinned = null,
        SharedSetup? setup = null
    ) =>
        diagnostics.Attempt(() =>
        {
            var inputs = new InputFiles(path, setup ?? new SharedSetup());
            var (document, variables) = new CaseDocument(inputs, path, overrides).Resolve([], diagnostics);
            if (document.Find("sweep") is { } sweep)
            {
                diagnostics.Add(
                    Severity.Note,
                    sweep.Origin,
                    "sweep",
                    "left aside; this is the single case that the rest of the file describes"
                );
            }

            document = pinned is null ? document : Fitting.AsStored(document);
            return CaseDraft.Read(document, variables, inputs, diagnostics)?.Prepare(threads, pinned);
        });

    /// <summary>Reads a case that was resolved before. Nothing outside it is read: no file and no environment variable.</summary>
    public static CaseDraft? Read(ResolvedCase stored, SharedSetup setup, Diagnostics diagnostics) =>
        diagnostics.Attempt(() =>
        {
            const string Name = "case.conf";
            var inputs = new InputFiles(Name, setup)
            {
                Only = [new InputFile(Name, Name, new FileContents(Encoding.UTF8.GetBytes(stored.Text))), .. stored.Inputs],
            };
            var (document, variables) = new CaseDocument(inputs, Name, []).Resolve([]);
            return CaseDraft.Read(Fitting.AsStored(document), variables, inputs, diagnostics, stored);
        });
}
