using StreamSim.Cases.Meshes;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Reading;

/// <summary>An entry of <c>boundaries</c>.</summary>
/// <param name="On">The label of the faces that the entry is for.</param>
/// <param name="Word">The condition's keyword, as the case has it.</param>
/// <param name="Outline">Null unless the entry is a patch.</param>
internal sealed record BoundaryEntry(string Key, string On, string? Word, BoundaryCondition? Condition, PatchOutline? Outline);

/// <summary>A face on the outside of a model.</summary>
/// <param name="Labels">The names by which an entry may claim the face, the most telling first.</param>
/// <param name="Medium">The medium behind the face; null on a surface that has no volume mesh.</param>
/// <param name="Shape">Gives the face's geometry; null for the end of a line.</param>
internal sealed record OuterFace(string[] Labels, Vec Centre, Medium? Medium, Func<Patch>? Shape);

/// <summary>Gives each outer face one entry of <c>boundaries</c>, and reports where the outcome is not what was written.</summary>
internal sealed class BoundaryLayout
{
    /// <summary>A medium that is lighter than this, in kg/m³, is a gas, which has no surface at which p = 0.</summary>
    private const double GasDensity = 100;

    private const double NotableShare = 0.005;
    private const double DoubtfulShare = 0.1;

    private readonly Section section;
    private readonly List<BoundaryEntry> entries;
    private readonly OuterFace[] faces;
    private readonly ILookup<string, int> entriesOn;

    /// <param name="entries">In the order of the case, which starts with the default.</param>
    public BoundaryLayout(Section section, List<BoundaryEntry> entries, OuterFace[] faces)
    {
        this.section = section;
        this.entries = entries;
        this.faces = faces;
        entriesOn = Enumerable.Range(0, entries.Count).ToLookup(index => entries[index].On, StringComparer.OrdinalIgnoreCase);
        Chosen = Array.ConvertAll(faces, face => EntryAt(face, face.Centre));
    }

    /// <summary>The index of each face's entry.</summary>
    public int[] Chosen { get; }

    /// <summary>Reports entries that take no face and faces that no entry names. Returns false after an error.</summary>
    /// <param name="kind">What a user calls the faces.</param>
    public bool Check(string kind)
    {
        var before = section.Diagnostics.ErrorCount;
        var known = faces.SelectMany(face => face.Labels).Append("default").ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, entry) in entries.Index())
        {
            if (!known.Contains(entry.On))
            {
                section.Error(
                    entry.Key,
                    $"the mesh has no {kind} called {Spelling.Quote(entry.On)}; {Spelling.Suggest(entry.On, known)}"
                );
            }
            else if (index > 0 && !Chosen.Contains(index) && entry.Outline is null)
            {
                section.Warn(entry.Key, "this has no effect, since other entries take all its faces");
            }
            else if (index > 0 && !Chosen.Contains(index))
            {
                section.Error(entry.Key, "no face of the mesh has its centre in this patch");
            }
        }

        if (section.Diagnostics.ErrorCount > before)
        {
            return false;
        }

        WarnOfForgottenWalls();
        WarnOfSoftWalls();
        ReadBack();
        return true;
    }

    /// <summary>The entries' conditions, after each patch has been compared with the faces that it takes.</summary>
    /// <param name="keepsStrength">Whether a load is scaled so that its total is that of the patch as written.</param>
    public BoundaryCondition[] FitPatches(bool keepsStrength) =>
        [.. entries.Select((entry, index) => entry.Outline is null ? entry.Condition! : FitPatch(index, keepsStrength))];

    private static string Area(double area, Patch sample) =>
        $"{Wording.Number(area, 3)} {(sample.Shape.Dimension == 1 ? "m" : "m²")}";

    private static bool IsOn(OuterFace face, BoundaryEntry entry) =>
        face.Labels.Append("default").Contains(entry.On, StringComparer.OrdinalIgnoreCase);

    private static string Meaning(BoundaryCondition condition, Medium? medium)
    {
        var isSolid = medium?.Phase == Phase.Solid;
        return condition switch
        {
            ImpedanceWall wall => $" of {Wording.Number(wall.Impedance)} Pa s/m",
            DrivenBoundary driven => $" with amplitude {Wording.Number(driven.Amplitude)}",
            _ when condition == BoundaryCondition.Free => isSolid ? " (no traction)" : " (p = 0)",
            _ when condition == BoundaryCondition.Rigid => isSolid ? " (no motion)" : " (no normal motion)",
            _ => "",
        };
    }

    /// <summary>The last patch that holds a point of a face, or else the last entry with one of its labels, or else the default.</summary>
    private int EntryAt(OuterFace face, Vec point) =>
        face
            .Labels.Append("default")
            .SelectMany(label => entriesOn[label])
            .Where(index => entries[index].Outline?.Contains(point) != false)
            .MaxBy(index => (entries[index].Outline is not null, index));

    private IEnumerable<OuterFace> FacesOf(int entry) => faces.Where((_, face) => Chosen[face] == entry);

    private BoundaryCondition FitPatch(int index, bool keepsStrength)
    {
        var entry = entries[index];
        var condition = entry.Condition!;
        if (faces[0].Shape is not { } firstShape)
        {
            return condition;
        }

        var candidates = faces
            .Index()
            .Where(pair => IsOn(pair.Item, entry))
            .Select(pair => (pair.Index, pair.Item.Shape!(), Chosen[pair.Index] == index));
        var areas = PatchAreas.Of(entry.Outline!, candidates, (face, point) => EntryAt(faces[face], point) == index);
        section.Diagnostics.Readback?.Add("boundaries", entry.Key, $"they cover {Area(areas.Taken, firstShape())}");
        if (condition is DrivenBoundary)
        {
            AdviseOnDrivenPatch(index);
        }

        if (areas.Astray <= NotableShare * areas.Written)
        {
            return condition;
        }

        var message =
            $"the mesh has no faces on this patch's edge: it takes whole faces of {Area(areas.Taken, firstShape())} "
            + $"for the {Area(areas.Written, firstShape())} that are written";

        // A prescribed pressure in a fluid, or velocity in a solid, holds the field itself, and has no total that could be kept.
        var isLoad = FacesOf(index).All(face => face.Medium is { } medium && !condition.Fixes(medium.Phase));
        if (keepsStrength && isLoad && condition is DrivenBoundary driven && areas.Written > 0)
        {
            var factor = areas.Written / areas.Taken;
            condition = driven with { Amplitude = factor * driven.Amplitude };
            message += $", so its amplitude is multiplied by {Wording.Number(factor, 3)} to keep its total strength";
        }

        var isDoubtful = areas.Astray > DoubtfulShare * areas.Written;
        section.Report(
            isDoubtful ? Severity.Warning : Severity.Note,
            entry.Key,
            isDoubtful ? $"{message}; smaller elements there, or a Gmsh group, would follow its shape" : message
        );
        return condition;
    }

    private void AdviseOnDrivenPatch(int index)
    {
        var entry = entries[index];
        var rivals = faces
            .Where((face, number) => Chosen[number] != index && IsOn(face, entry) && entry.Outline!.Contains(face.Centre))
            .Select(face => entries[EntryAt(face, face.Centre)].Key)
            .Distinct()
            .ToList();
        if (rivals.Count > 0)
        {
            section.Warn(
                entry.Key,
                $"part of this patch is not driven by it, since the later {Wording.List(rivals)} takes the faces where they overlap"
            );
        }

        if (FacesOf(index).Any(face => face.Medium is { } medium && entry.Condition!.Fixes(medium.Phase)))
        {
            section.Report(
                Severity.Note,
                entry.Key,
                "this patch prescribes the field up to its edge, where the field is singular, so results converge slowly and may miss the accuracy; "
                    + "refine the mesh to check them"
            );
        }
    }

    /// <summary>No wall has less impedance than a light gas, so such a number is a coefficient or a ratio to ρc.</summary>
    private void WarnOfSoftWalls()
    {
        const double LeastImpedance = 50;
        foreach (var (index, entry) in entries.Index())
        {
            if (entry.Condition is not ImpedanceWall { Impedance: < LeastImpedance and var impedance })
            {
                continue;
            }

            var own = FacesOf(index).Max(face => face.Medium?.Density * face.Medium?.FastestSpeed) ?? 0;
            if (impedance < own / 10)
            {
                section.Warn(
                    entry.Key,
                    $"an impedance of {Wording.Number(impedance)} Pa s/m is far below the medium's {Wording.Number(own, 3)}, so this side "
                        + "reflects almost as a free one does; impedance is in Pa s/m, and is neither an absorption coefficient nor a ratio to ρc"
                );
            }
        }
    }

    /// <summary>
    /// The default condition, p = 0, is right for the top of a liquid. Any other side of a fluid that falls to it, in a case that
    /// never wrote the default, was probably forgotten.
    /// </summary>
    private void WarnOfForgottenWalls()
    {
        if (section.Writes("default"))
        {
            return;
        }

        var forgotten = FacesOf(0).Where(IsUnlikelyFreeSurface).ToList();
        var isAmongWalls = entries.Exists(entry =>
            entry.Outline is null && entry.Condition is not DrivenBoundary && entry.Condition != BoundaryCondition.Free
        );
        if (forgotten.Count == 0 || !(isAmongWalls || forgotten.Exists(face => face.Medium?.Density < GasDensity)))
        {
            return;
        }

        var names = NamesOf(forgotten);
        section.Report(
            isAmongWalls ? Severity.Warning : Severity.Note,
            "",
            $"no condition is given for {Wording.List(names)}, so the default applies, which is free (p = 0) and not a rigid wall; "
                + $"give {(names.Count == 1 ? "it" : "them")} a condition, or write default = free if that is meant"
        );
    }

    private bool IsUnlikelyFreeSurface(OuterFace face)
    {
        if (face.Shape is null || face.Medium?.Phase == Phase.Solid)
        {
            return false;
        }

        if (face.Medium is null)
        {
            return face.Labels.Length > 0;
        }

        var shape = face.Shape();
        var normal = shape.At(default).Area;
        return face.Medium.Density < GasDensity || normal[shape.Shape.Dimension] < 0.5 * normal.Length;
    }

    private static List<string> NamesOf(IEnumerable<OuterFace> some) =>
        [.. some.Select(face => face.Labels.FirstOrDefault() ?? "faces in no group").Distinct().Order(StringComparer.Ordinal)];

    private void ReadBack()
    {
        if (section.Diagnostics.Readback is not { } readback)
        {
            return;
        }

        foreach (var (index, entry) in entries.Index())
        {
            // The default's faces are listed under their own names, which are what a user looks for.
            var groups = FacesOf(index)
                .GroupBy(face => index == 0 ? NamesOf([face])[0] : entry.Key)
                .OrderBy(group => group.Key, StringComparer.Ordinal);
            foreach (var group in groups)
            {
                var meanings = group.Select(face => Meaning(entry.Condition!, face.Medium)).Distinct();
                var place = entry.Outline is null ? "" : $" of {entry.On}";
                readback.Add(
                    "boundaries",
                    group.Key,
                    $"{entry.Word}{string.Join(" and", meanings)}{(index == 0 ? " by default" : "")}, on {Wording.Count(group.Count(), "face")}{place}"
                );
            }
        }
    }
}
