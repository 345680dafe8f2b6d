using StreamSim.Cases.Flows;
using StreamSim.Cases.Harmonics;
using StreamSim.Cases.Hocon;
using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Modes;
using StreamSim.Cases.Reading;
using StreamSim.Cases.Structures;
using StreamSim.Numerics.Flows;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Modes;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Cases;

/// <summary>Has read a case's keys, and can set it up.</summary>
internal interface ICaseReader
{
    PreparedCase? Prepare(ResolvedCase resolved, int threads, TimeGrid? pinned);
}

/// <summary>A case that has been read, but whose mesh has not been made. It may still prove to have errors.</summary>
public sealed class CaseDraft
{
    private readonly ICaseReader reader;
    private readonly Diagnostics diagnostics;

    private CaseDraft(ICaseReader reader, ResolvedCase resolved, Diagnostics diagnostics) =>
        (this.reader, Resolved, this.diagnostics) = (reader, resolved, diagnostics);

    public ResolvedCase Resolved { get; }

    /// <summary>Sets it up. Returns null if it has errors, which are then all in the diagnostics that it was read with.</summary>
    /// <param name="threads">For the set-up, whose result does not depend on them.</param>
    /// <param name="pinned">A time grid that was found for it before. The model is still the one for the case's own end.</param>
    public PreparedCase? Prepare(int threads, TimeGrid? pinned = null) =>
        diagnostics.Attempt(() => reader.Prepare(Resolved, threads, pinned));

    /// <param name="variables">Top-level keys that may exist only to be substituted elsewhere.</param>
    /// <param name="stored">What the document was read from, if that was a resolved case.</param>
    internal static CaseDraft? Read(
        ObjectNode document,
        IReadOnlySet<string> variables,
        InputFiles inputs,
        Diagnostics diagnostics,
        ResolvedCase? stored = null
    )
    {
        var root = new Section(document, "", diagnostics, inputs);
        if (root.Choice("study", "transient", HarmonicSolver.Study, ModeSolver.Study) is not { } study)
        {
            return null;
        }

        root.IsFrequencyDomain = study != "transient";
        root.Allow(ModeSolver.Study);
        ICaseReader reader =
            study == ModeSolver.Study ? new ModesReader(root, inputs.Setup)
            : study == HarmonicSolver.Study ? new HarmonicReader(root, inputs.Setup)
            : root.Has("flow") || root.Says("method", SteadyFlow.Method) ? new FlowReader(root)
            : StructureReader.IsFor(root, variables) ? new StructureReader(root, inputs.Setup)
            : new TransientReader(root, inputs.Setup);
        var used = root.Without(key => key.ToLowerInvariant() is "vars" or "sweep" || variables.Contains(key));
        if (used.Find("mesh") is ObjectNode)
        {
            // A stored case has this default even if its method has no use for it.
            root.Child("mesh").Allow(Fitting.Key);
        }

        root.ReportUnknownKeys();
        inputs.ReportGuessedEncodings(diagnostics);
        return new CaseDraft(
            reader,
            stored
                ?? new ResolvedCase(
                    new HoconWriter(value => inputs.Copies.GetValueOrDefault(value)?.StoredAs).Write(used),
                    inputs.All
                ),
            diagnostics
        );
    }
}
