using StreamSim.Cases.Harmonics;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;

namespace StreamSim.Cases.Modes;

/// <summary>
/// One case can serve every study and several methods, so a case of modes may hold keys that its method has no use for. Each gets
/// a note.
/// </summary>
/// <param name="hasVolumeMesh">Whether the method reads the mesh that a transient has.</param>
internal sealed class UnusedKeys(Section root, string method, bool hasVolumeMesh)
{
    private static readonly string[] BoundaryMethods =
    [
        BoundaryModes.Reciprocity,
        BoundaryModes.Cells,
        BoundaryModes.Search,
        BoundaryModes.Series,
    ];

    /// <summary>The keys under <c>modes</c> that only some methods use.</summary>
    private static readonly (string Key, string[] Methods)[] MethodKeys =
    [
        ("intervals", [CoonsMethod.Word]),
        ("passes", [PerturbationMethod.Word]),
        ("inner-points", [BoundaryModes.Reciprocity]),
        ("panels", [WetSheetMethod.Word]),
        ("frequencies", [TrappedMethod.Word]),
        ("speeds", [TrappedMethod.Word]),
        ("overdamped", [SpectralElements.Word, BoundaryModes.Reciprocity, BoundaryModes.Cells, WetSheetMethod.Word]),
    ];

    private readonly WrittenKeys written = new(root);

    /// <summary>The top-level keys of the other studies.</summary>
    private static string[] OtherStudies =>
        [
            "sources",
            "receivers",
            "initial",
            "time",
            "output",
            "specfem",
            "daa",
            .. HarmonicReader.Settings,
            .. MethodCatalogue.Settings,
        ];

    private bool HasBoundaryElements => BoundaryMethods.Contains(method);

    private bool HasBoxElements => written.Contains("mesh", "box") && written.Contains("mesh", "box", "elements");

    /// <summary>Keeps them from being reported as unknown.</summary>
    public static void Allow(Section root)
    {
        root.Allow(["precision", "accuracy", .. OtherStudies]);
        root.Child("modes").Allow([.. MethodKeys.Select(entry => entry.Key)]);
    }

    public void Note()
    {
        NoteOtherStudies();
        foreach (var (key, methods) in MethodKeys.Where(entry => !entry.Methods.Contains(method)))
        {
            NoteIfWritten(["modes", key], $"not used by modes.method = {method}; it is for {string.Join(", ", methods)}");
        }

        NoteMeshKeys();
        if (root.Says("precision", "single"))
        {
            NoteIfWritten(["precision"], "not used, since modes are always found in double precision");
        }

        if (!root.Says("method", method) && !root.Says("method", "auto"))
        {
            NoteIfWritten(["method"], $"not used, since it is for a transient; this study has modes.method = {method}");
        }

        if (method is PerturbationMethod.Word or BoundaryModes.Cells && root.Child("materials").AnyHas("shear-factor"))
        {
            root.Report(Severity.Note, "materials", $"shear-factor is not used by {method}, whose plates are thin");
        }

        if (HasBoundaryElements)
        {
            NoteIfWritten(["bem", "null-field"], "not used, since it is for the outside of a body in the harmonic study");
        }

        if (hasVolumeMesh || HasBoundaryElements)
        {
            NoteDrivenBoundaries();
        }
        else
        {
            NoteIfWritten(["modes", "panels"], "not used, since a closed surface has the panels of its mesh");
        }
    }

    private void NoteOtherStudies()
    {
        var keys = OtherStudies
            .Concat(hasVolumeMesh ? ["pml", "attenuation"] : [])
            .Where(key => written.Contains(key) && !(key == "bem" && HasBoundaryElements))
            .ToList();
        if (keys.Count > 0)
        {
            var rest = keys.Count > 1 ? $"; the same goes for {string.Join(", ", keys.Skip(1))}" : "";
            root.Report(Severity.Note, keys[0], $"not used in this study of modes{rest}");
        }
    }

    private void NoteMeshKeys()
    {
        var hasSpectralElements = hasVolumeMesh && method is SpectralElements.Word or WetSheetMethod.Word;
        if (!hasSpectralElements)
        {
            NoteIfWritten(["mesh", "degree"], $"not used by modes.method = {method}, which has no spectral elements");
        }

        if (!hasSpectralElements && method != CoonsMethod.Word)
        {
            NoteIfWritten(["accuracy"], $"not used by modes.method = {method}, which does not size its mesh by it");
        }
        else if (written.Contains("mesh", "file") || HasBoxElements)
        {
            NoteIfWritten(["accuracy"], "not used, since the case gives the mesh's elements");
        }

        if (method == PerturbationMethod.Word && HasBoxElements)
        {
            NoteIfWritten(["mesh", "box", "elements"], $"not used by modes.method = {method}, which needs no mesh");
        }
    }

    private void NoteDrivenBoundaries()
    {
        var boundaries = root.Child("boundaries");
        if (boundaries.AnyHas("wavelet") || boundaries.AnyHas("amplitude") || boundaries.AnyHas("phase"))
        {
            boundaries.Report(
                Severity.Note,
                "",
                "a wavelet, amplitude or phase is not used in a study of modes; "
                    + "a pressure or a traction counts as a free side, and a velocity as a rigid one"
            );
        }
    }

    private void NoteIfWritten(string[] path, string message)
    {
        if (written.Contains(path))
        {
            path.SkipLast(1).Aggregate(root, (parent, key) => parent.Child(key)).Report(Severity.Note, path[^1], message);
        }
    }
}
