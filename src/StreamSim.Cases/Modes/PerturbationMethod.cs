using StreamSim.Cases.Inputs;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Modes;
using StreamSim.Numerics.Modes.Plates;

namespace StreamSim.Cases.Modes;

/// <summary>A rectangular Kirchhoff plate that separates, with no mesh.</summary>
internal sealed class PerturbationMethod(Section root) : ModalMethod(Word)
{
    public const string Word = "perturbation";

    /// <summary>In a narrower strip, rounding hides the roots of the determinant.</summary>
    private const double MostAspect = 100;

    private readonly double passes = root.Child("modes").Number("passes", Measure.Ratio, Bound.Whole(0, 20));

    public override ModelForm Form { get; } =
        new([2], Features.Solids | Features.Sheets, IsDouble: true) { IsCoupled = true, HasRollers = true };

    public override int? SizingDegree(int degree) => null;

    public override IEnumerable<(string Key, string What)> Refusals(ModelReader body) =>
        body.Entries is [{ Material.Typical: Numerics.Materials.Plate }] ? [] : [("materials", "materials but one plate")];

    public override ModesSetup? Pose(Section root, PreparedModel prepared, ModeRequest request, double highest)
    {
        var (model, bounds) = (prepared.Model, prepared.Model.Mesh.Bounds());
        var sides = model
            .Mesh.BoundaryFaces.GroupBy(face => face.Side, face => model.Boundaries[face.Boundary])
            .OrderBy(side => side.Key)
            .ToList();
        var plate = new SeparablePlate(model.Materials[0], bounds, sides.ConvertAll(side => side.First()), (int)passes);
        var (key, fault) =
            sides.Exists(side => side.Distinct().Count() > 1) ? ("boundaries", "one condition along the whole of each edge")
            : plate.Axis < 0
                ? ("boundaries", "two opposite edges that are simply-supported or roller; spectral elements take any edges")
            : Math.Max(bounds.Size.X / bounds.Size.Y, bounds.Size.Y / bounds.Size.X) > MostAspect
                ? ("mesh", $"a plate that is at most {MostAspect} times as long as it is wide")
            : default;
        if (fault is not null)
        {
            root.Error(key, $"{Title} needs {fault}");
            return null;
        }

        var (problem, replaced) = plate.Solve(request);
        Report(replaced, request);
        return new ModesSetup(
            2,
            1,
            0,
            problem,
            [("plate", $"{bounds.Size.X:G6} by {bounds.Size.Y:G6} m, with sines along {"xz"[plate.Axis]}")]
        );
    }

    /// <summary>A user who chose the passes wants the estimates, and so gets a warning where anyone else gets a note.</summary>
    private void Report(List<ReplacedEstimate> replaced, ModeRequest request)
    {
        const int MostListed = 8;
        var modes = root.Child("modes");
        var severity = new WrittenKeys(root).Contains("modes", "passes") ? Severity.Warning : Severity.Note;
        string Listed(List<ReplacedEstimate> some) =>
            (some.Count == 1 ? "mode " : "modes ")
            + string.Join(", ", some.Take(MostListed).Select(each => each.Mode))
            + (some.Count > MostListed ? $" and {some.Count - MostListed} more" : "");

        var missed = replaced.FindAll(each => each.Error is not null);
        if (missed.Count > 0)
        {
            modes.Report(
                severity,
                "passes",
                $"the exact root replaces the estimate of {Listed(missed)}: at passes = {passes} the error is up to "
                    + $"{missed.Max(each => each.Error):0.#e0}, and modes.tolerance is {request.Tolerance:0.#e0}; "
                    + "raise the tolerance to keep the estimates"
            );
        }

        var absent = replaced.FindAll(each => each.Error is null);
        if (absent.Count > 0)
        {
            modes.Report(
                severity,
                "passes",
                $"the exact root is given for {Listed(absent)}, where the perturbation has no estimate, as beside a free edge"
            );
        }
    }
}
