using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
using StreamSim.Cases.Specfem;
using StreamSim.Numerics.Structures;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Cases.Structures;

/// <summary>Turns the case of a structure with no volume mesh into a solver.</summary>
internal sealed class StructureReader : ICaseReader
{
    private readonly Section root;
    private readonly SharedSetup setup;
    private readonly RunHeader header;
    private readonly StructureModel model;
    private readonly List<ReceiverEntry> receivers;
    private readonly TimeReader time;
    private readonly double accuracy;

    public StructureReader(Section root, SharedSetup setup)
    {
        (this.root, this.setup, header) = (root, setup, RunHeader.Read(root));
        var isCylinder = root.Child("mesh").Has("cylinder");
        var method = root.Choice("method", isCylinder ? ["auto", CylinderModel.Word] : ["auto", .. Methods]);
        model =
            isCylinder || method == CylinderModel.Word ? new CylinderModel(root)
            : method == ShellModel.Word ? new ShellModel(root)
            : new PanelModel(root);
        root.Child("time").Choice("scheme", "auto", "trapezoidal");
        root.Choice("precision", "single", "double");
        root.Child("mesh").Allow("degree");
        time = new TimeReader(root.Child("time"), root.Child("output"));
        accuracy = Accuracy.Read(root) ?? Accuracy.Default;
        receivers = ReceiverReader.Read(
            root.Child("receivers"),
            new SpecfemFrame(root.Child("specfem"), model),
            hasHeights: false
        );
        receivers.ForEach(model.ReadKeys);
        receivers
            .FindAll(entry => entry.Place.IsDepth)
            .ForEach(entry => entry.Place.Report(Severity.Error, "a structure has no depths; give all three coordinates"));
        if (root.Child("output").Has("snapshots"))
        {
            root.Child("output")
                .Error("snapshots", $"method = {model.Method} has none; a line or a file of receivers shows its field");
        }
    }

    public static string[] Methods => [PanelModel.Word, ShellModel.Word, CylinderModel.Word];

    /// <param name="variables">Top-level keys that may exist only to be substituted elsewhere.</param>
    public static bool IsFor(Section root, IReadOnlySet<string> variables) =>
        Methods.Any(word => root.Says("method", word))
        || root.Child("mesh").Has("cylinder")
        || root.Child("mesh").Has("sphere")
        || (!variables.Contains("structure") && root.HasObject("structure"));

    public PreparedCase? Prepare(ResolvedCase resolved, int threads, TimeGrid? pinned)
    {
        if (root.Diagnostics.ErrorCount == 0)
        {
            model.Prepare(setup);
        }

        if (root.Diagnostics.ErrorCount > 0)
        {
            return null;
        }

        var probes = receivers.SelectMany(model.Place).ToList();
        if ((pinned ?? PlanTime()) is not { } grid)
        {
            return null;
        }

        model.CheckStep(grid.Step);
        model.Advise(receivers);
        root.Child("mesh").NoteUnused($"method = {model.Method} has no spectral elements", "degree");
        IdleKeys.NoteDoublePrecision(root, "a structure");
        ResolutionAdvice.OnSilence(
            root.Child("time"),
            model
                .Sources.Select(source => source.Wavelet)
                .Where(wavelet => !(wavelet.Front is >= 0 and var front && front < grid.End)),
            grid.End
        );
        return root.Diagnostics.ErrorCount > 0
            ? null
            : new StructureCase(model, probes, grid, threads)
            {
                Name = header.Name!,
                Resolved = resolved,
                CheckpointEvery = header.CheckpointEvery,
            };
    }

    /// <summary>
    /// Any step is stable, so accuracy sets it: the drift in phase of a smooth wavelet, and the decay of a sharp one. After a
    /// jump, every step is sampled.
    /// </summary>
    private TimeGrid? PlanTime()
    {
        var spectra = model.Sources.ToLookup(source => source.Wavelet.Front is null, source => source.Wavelet.Spectrum);
        var highest = spectra[true].Select(spectrum => spectrum.Highest).DefaultIfEmpty().Max();
        var smooth = new ErrorBudget([.. spectra[true]], time.End, readsGradients: false).LongestStep(
            StructureSolver.Trapezoidal,
            accuracy / 2
        );
        var sharp = spectra[false].Select(spectrum => 0.05 / spectrum.Highest).Append(model.LongestStep).Min();
        var longest = Math.Min(smooth, sharp * Math.Sqrt(accuracy / Accuracy.Default));
        var grid = time.Plan(
            longest,
            root.Child("output").Has("interval") || !spectra[false].Any()
                ? highest
                : Math.Max(highest, 1 / (TimeReader.SamplesPerPeriod * sharp))
        );
        if (grid?.Step > 5 * longest)
        {
            root.Child("time")
                .Warn(
                    "step",
                    $"{grid.Step:G3} s is stable, but too long to follow this model and its wavelets; use about {longest:G2} s"
                );
        }

        return grid;
    }
}
