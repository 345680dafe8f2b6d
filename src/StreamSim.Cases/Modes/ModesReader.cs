using StreamSim.Cases.Inputs;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
using StreamSim.Cases.Sheets;
using StreamSim.Numerics.Modes;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Cases.Modes;

/// <summary>The part of a case of modes that its method reads.</summary>
internal interface IModesModel
{
    /// <summary>Call only if the keys under <c>modes</c> have no errors. Null after an error.</summary>
    ModesSetup? Prepare(SharedSetup setup, ModeRequest request);
}

/// <summary>Turns a case with <c>study = modes</c> into a solver.</summary>
internal sealed class ModesReader : ICaseReader
{
    private const int MostModes = 1000;

    /// <summary>Every method. The default is the first.</summary>
    private static readonly OrderedDictionary<string, Func<Section, string, IModesModel>> Methods = new()
    {
        [SpectralElements.Word] = (root, _) => new VolumeModes(root, _ => new SpectralModesMethod()),
        [CoonsMethod.Word] = (root, _) => new VolumeModes(root, mesh => new CoonsMethod(root, mesh.Dimension)),
        [PerturbationMethod.Word] = (root, _) => new VolumeModes(root, _ => new PerturbationMethod(root)),
        [BoundaryModes.Reciprocity] = (root, word) => new BoundaryModes(root, word),
        [BoundaryModes.Cells] = (root, word) => new BoundaryModes(root, word),
        [BoundaryModes.Search] = (root, word) => new BoundaryModes(root, word),
        [BoundaryModes.Series] = (root, word) => new BoundaryModes(root, word),
        [WetSheetMethod.Word] = (root, _) =>
            SheetReader.AreIn(root) ? new VolumeModes(root, _ => new WetSheetMethod(root)) : new SubmergedModel(root),
        [TrappedMethod.Word] = (root, _) => new VolumeModes(root, _ => new TrappedMethod(root)),
    };

    private readonly Section root;
    private readonly SharedSetup setup;
    private readonly RunHeader header;
    private readonly string? method;
    private readonly IModesModel? model;
    private readonly ModeRequest? request;
    private readonly bool keepsShapes;

    public ModesReader(Section root, SharedSetup setup)
    {
        (this.root, this.setup, header) = (root, setup, RunHeader.Read(root));
        var modes = root.Child("modes", Defaults.Of("modes"));
        method = modes.Has("method") ? modes.Choice("method", [.. Methods.Keys]) : UsualMethod();
        if (Methods.Keys.Skip(1).Any(word => root.Says("method", word)))
        {
            root.Error("method", "a case of modes names its method as modes.method");
        }

        UnusedKeys.Allow(root);
        request = root.Diagnostics.Attempt(() =>
            new ModeRequest(
                (int)modes.Number("count", Measure.Ratio, Bound.Whole(1, MostModes)),
                modes.Number("tolerance", Measure.Ratio, Bound.Between(1e-20, 0.1)),
                modes.Flag("overdamped")
            )
        );
        (keepsShapes, model) = (modes.Flag("shapes"), method is null ? null : Methods[method](root, method));
        if (model is null)
        {
            root.AcceptAnyKey();
        }
        else if (root.Diagnostics.ErrorCount == 0)
        {
            new UnusedKeys(root, method!, hasVolumeMesh: model is VolumeModes).Note();
        }
    }

    public PreparedCase? Prepare(ResolvedCase resolved, int threads, TimeGrid? pinned)
    {
        if (
            request is null
            || model?.Prepare(setup, request with { SetUpThreads = threads }) is not { } made
            || root.Diagnostics.ErrorCount > 0
        )
        {
            return null;
        }

        if (made.Problem is { CurvePoints: null, Unknowns: > 0 } && made.Problem.Unknowns < request.Count)
        {
            root.Child("modes")
                .Error(
                    "count",
                    $"the model has only {made.Problem.Unknowns} unknowns, and so no more modes; ask for fewer, or refine it"
                );
            return null;
        }

        var found = new ModesCase(method!, made, request, keepsShapes, threads)
        {
            Name = header.Name!,
            Resolved = resolved,
            CheckpointEvery = header.CheckpointEvery,
        };
        return Limits.FitsFactors(
            root.Child("mesh"),
            made.Problem.Unknowns,
            found.Bytes.Whole,
            $"for {found.Time.Samples:N0} modes"
        )
            ? found
            : null;
    }

    /// <summary>A fluid with no mesh of its own acts by its added mass.</summary>
    private string? UsualMethod()
    {
        var mesh = root.Child("mesh");
        if (mesh.Has("cylinder") || root.HasObject("flow"))
        {
            root.Error(
                "study",
                mesh.Has("cylinder")
                    ? "for a plate or cavity on a cylinder, \"streamsim check\" lists the natural frequencies of its transient case"
                    : "a steady flow has no modes"
            );
            mesh.AcceptAnyKey();
            return null;
        }

        var isWetSheet = SheetReader.AreIn(root) && root.Child("materials").AnySays("type", "acoustic");
        return root.HasObject("structure") || (isWetSheet && !root.Child("materials").AnyHas("region"))
            ? WetSheetMethod.Word
            : Methods.Keys.First();
    }
}
