using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Modes;
using StreamSim.Numerics.Modes.Boundary;
using StreamSim.Numerics.Modes.Plates;

namespace StreamSim.Cases.Modes;

/// <summary>The modes of one uniform body, by boundary elements.</summary>
internal sealed class BoundaryModes : IModesModel
{
    public const string Reciprocity = "dual-reciprocity";
    public const string Cells = "internal-cells";
    public const string Search = "determinant-search";
    public const string Series = "multiple-reciprocity";

    private readonly Section root;
    private readonly string method;
    private readonly BodySurface surface;
    private readonly BoundaryReader boundaries;
    private readonly WallReader? wall;
    private readonly double? innerPoints;

    public BoundaryModes(Section root, string method)
    {
        (this.root, this.method) = (root, method);
        surface = method switch
        {
            Reciprocity => new BodySurface(root, medium => medium is Fluid or IsotropicSolid, "fluid or isotropic solid"),
            Cells => new BodySurface(
                root,
                medium => medium is Fluid or IsotropicSolid or Plate,
                "fluid, isotropic solid or plate"
            ),
            _ => new BodySurface(root),
        };
        boundaries = new BoundaryReader(root.Child("boundaries"), surface.Source, isAntiplane: false);
        innerPoints = root.Child("modes").OptionalNumber("inner-points", Measure.Ratio, Bound.Whole(0, 20_000));
        wall = root.HasObject("structure") ? new WallReader(root, surface.Source.Dimension) : null;
        root.Child("bem").Allow("null-field");
    }

    public ModesSetup? Prepare(SharedSetup setup, ModeRequest request)
    {
        if (root.Diagnostics.ErrorCount > 0 || !IsWithinLimits())
        {
            return null;
        }

        // The inertia's points or cells are as many as solve in a few seconds.
        var (medium, dimension, extent) = (surface.Medium, surface.Source.Dimension!.Value, surface.Source.Extent);
        var (wavenumber, inside) = (
            ModeScales.Wavenumber(extent, request.Count),
            (600 + 10 * request.Count) / (medium is IsotropicSolid ? dimension : 1)
        );
        var built = surface.Build(
            Band.Of([wavenumber * medium.SpeedAt(wavenumber) / (2 * Math.PI)]),
            mostDegree: method == Cells && dimension == 3
                ? medium is Fluid
                    ? 0
                    : 1
                : method is Cells or Reciprocity || dimension == 3
                    ? 2
                    : 3,
            longest: method == Cells
                ? Math.Pow(extent.ToArray(dimension).Aggregate((a, b) => a * b) / inside, 1.0 / dimension)
                : double.MaxValue
        );
        if (built is not var (labelled, space) || boundaries.Assign(labelled, medium) is not { } assigned)
        {
            return null;
        }

        if (space.Degree == 0 && medium is not Fluid)
        {
            root.Child("bem").Error("degree", "a solid or a plate needs 1 or more, to turn freely");
            return null;
        }

        var conditions = boundaries.Conditions.Select(pair => pair.Condition).ToList();
        var (body, structure) = (
            new BoundedBody(space, surface.Material, Array.ConvertAll(assigned, index => conditions[index]), labelled.Cells),
            wall?.On(labelled, space)
        );
        body = structure is null
            ? body
            : body with
            {
                Walls = [.. body.Walls.Select((own, patch) => structure.Patches.Contains(patch) ? BoundaryCondition.Rigid : own)],
            };
        var reciprocity =
            method == Reciprocity && root.Diagnostics.ErrorCount == 0
                ? new DualReciprocity(body, (int)(innerPoints ?? inside), structure)
                : null;
        var problem =
            root.Diagnostics.ErrorCount > 0 ? null
            : method == Cells
                ? medium is Plate ? new PlateCells(body).For(request)
                    : new InternalCells(body).For(request)
            : reciprocity?.For(request) ?? new DeterminantSearch(body, method == Series, wavenumber).For(request);
        var inertia =
            method == Cells ? $"{labelled.Cells!.ElementCount:N0} cells"
            : reciprocity is null ? "nothing"
            : $"{reciprocity.InnerPoints:N0} points";
        return problem is null
            ? null
            : new ModesSetup(
                dimension,
                space.Patches.Count,
                space.Degree,
                problem,
                [("surface", BodySurface.Describe(space)), ("inside", inertia)]
            )
            {
                Wireframe = space.Patches.SelectMany(patch => patch.Outline()),
            };
    }

    private bool IsWithinLimits()
    {
        var (medium, title) = (surface.Medium, $"modes.method = {method}");
        bool IsKnown(BoundaryCondition condition) =>
            condition == BoundaryCondition.Free
            || condition == BoundaryCondition.Rigid
            || (
                medium is Plate
                    ? condition == BoundaryCondition.Supported
                    : condition is DrivenBoundary and not GradientBoundary
                        || (condition.Dissipates && condition != BoundaryCondition.Layer && method is Reciprocity or Cells)
            );
        var takes =
            medium is Plate ? "free, clamped and simply-supported edges"
            : method is Reciprocity or Cells ? "free, rigid, absorbing and impedance walls"
            : $"free and rigid walls; {Reciprocity} takes ones that absorb";
        (bool Holds, string Key, string Text)[] faults =
        [
            (
                surface.IsOutside == true,
                "mesh",
                $"{title} is for the inside of a surface; a body in a fluid takes {WetSheetMethod.Word}"
            ),
            (medium.Quality is not null, "materials", $"{title} takes no attenuation"),
            (medium is Plate && surface.Source.Dimension == 3, "mesh", "a plate takes a 2D mesh"),
            (
                method == Cells && !surface.Source.IsVolume,
                "mesh",
                $"{title} needs cells: a box, or a file with the inside meshed"
            ),
            (
                wall is not null && (method != Reciprocity || medium is not Fluid),
                "structure",
                $"only {Reciprocity} takes one, round a fluid"
            ),
            .. boundaries.Conditions.Select(pair =>
                (!IsKnown(pair.Condition), $"boundaries.{pair.Key}", $"{title} takes {takes}")
            ),
        ];
        Array.ForEach(Array.FindAll(faults, fault => fault.Holds), fault => root.Error(fault.Key, fault.Text));
        return root.Diagnostics.ErrorCount == 0;
    }
}
