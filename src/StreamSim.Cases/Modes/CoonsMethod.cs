using StreamSim.Cases.Inputs;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Modes;
using StreamSim.Numerics.Modes.Hermite;

namespace StreamSim.Cases.Modes;

/// <summary>Coons-Hermite elements, for one lossless fluid or solid.</summary>
internal sealed class CoonsMethod : ModalMethod
{
    public const string Word = "coons-hermite";

    private readonly int[] intervals;

    public CoonsMethod(Section root, int? dimension)
        : base(Word)
    {
        var modes = root.Child("modes");
        var given =
            modes.Numbers("intervals", Measure.Ratio, Bound.Whole(1, 6), [.. new[] { 1, dimension ?? 3 }.Distinct()]) ?? [1];
        intervals = [.. Enumerable.Range(0, dimension ?? 3).Select(axis => (int)given[axis % given.Length])];
        if (intervals.Distinct().Count() > 1 && root.Child("mesh").Has("file"))
        {
            modes.Error("intervals", "a file's elements do not all face one way, so give one number for every axis");
        }
    }

    public override ModelForm Form { get; } =
        new([2, 3], Features.Solids | Features.MeshFiles | Features.VaryingMedia, IsDouble: true) { HasHingedSolids = true };

    public override string Settings => string.Join(' ', intervals);

    /// <summary>Oblique waves get less than the full order.</summary>
    public override int? SizingDegree(int degree) => intervals.Max() + 2;

    public override IEnumerable<(string Key, string What)> Refusals(ModelReader body)
    {
        if (body.Entries.Count > 1)
        {
            yield return ("materials", "second material, since its gradients cannot jump");
        }

        foreach (
            var (key, condition) in body.Boundaries.Conditions.Where(pair =>
                pair.Condition.Dissipates && pair.Condition != BoundaryCondition.Layer
            )
        )
        {
            yield return ($"boundaries.{key}", $"{(condition.IsOpen ? "absorbing side" : "impedance")}; spectral elements do");
        }
    }

    public override bool Accepts(WaveModel model, Section mesh)
    {
        var hinges = model.Mesh.BoundaryFaces.Where(face => model.Boundaries[face.Boundary] == BoundaryCondition.Supported);
        var isWrong = hinges.Any(face =>
            model.Components(model.Phases[0]) == 1
            || model.Mesh.Face(face.Element, face.Side).Normal.ToArray(3).Max(Math.Abs) < 1 - 1e-9
        );
        if (isWrong)
        {
            mesh.Error("", "a simply-supported side must be of an elastic solid, and square to an axis");
        }

        return !isWrong;
    }

    public override ModesSetup? Pose(Section root, PreparedModel prepared, ModeRequest request, double highest)
    {
        var model = prepared.Model;
        var unknowns =
            model.Mesh.ElementCount
            * (1.0 + model.Dimension)
            * model.Components(model.Phases[0])
            * intervals.Aggregate(1, (nodes, count) => nodes * (count + 1));
        if (
            !Limits.FitsFactors(
                root.Child("mesh"),
                (long)unknowns,
                16 * unknowns * unknowns / model.Mesh.ElementCount,
                "for their elements alone"
            )
        )
        {
            return null;
        }

        var modes = prepared.Once("modes", 0, () => new CoonsModes(model, intervals));
        return Describe(
            root,
            model,
            2 * intervals.Max() + 1,
            modes.Unknowns,
            () => modes.For(request),
            "block Lanczos, with a Sturm count"
        );
    }
}
