using StreamSim.Cases.Inputs;
using StreamSim.Cases.Media;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Elements;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Surfaces;

namespace StreamSim.Cases.Meshes;

/// <summary>The patches of a closed surface, with the names by which a condition may claim each.</summary>
internal sealed record LabelledSurface(Patch[] Patches, string[][] Labels)
{
    /// <summary>The same patches on another file's nodes; null unless they come from a file's own faces or curves.</summary>
    public Func<GmshFile, Patch[]?>? Moved { get; init; }

    /// <summary>The volume mesh that it is the outside of, if any.</summary>
    public Mesh? Cells { get; init; }
}

/// <summary>
/// The <c>mesh</c> of a boundary method: a circle, a sphere, a file's faces or curves, or the outside of a volume mesh.
/// </summary>
internal sealed class SurfaceSource : IMeshSource
{
    private readonly Section mesh;
    private readonly IMeshSource? volume;
    private readonly ClosedFile? file;
    private readonly (Vec Centre, double Radius) round;
    private readonly double? elements;
    private readonly double parts;

    public SurfaceSource(Section mesh)
    {
        this.mesh = mesh;
        mesh.Allow("degree");
        parts = Refinement.Read(mesh);
        string[] forms = ["box", "file", "circle", "sphere"];
        if (Array.FindAll(forms, mesh.Has) is not [var form])
        {
            mesh.Error("", $"needs exactly one of {string.Join(", ", forms)}");
        }
        else if (form is "circle" or "sphere")
        {
            var own = mesh.Child(form);
            Dimension = form == "circle" ? 2 : 3;
            round = (
                own.OptionalVector("centre", Measure.Length, Dimension),
                own.Number("radius", Measure.Length, Bound.Between(1e-9, 1e9))
            );
            elements = own.OptionalNumber(
                "elements",
                Measure.Ratio,
                form == "circle" ? Bound.Whole(4, 1_000_000) : Bound.Whole(1, 10_000)
            );
        }
        else
        {
            file = form == "file" ? new ClosedFile(mesh) : null;
            volume =
                file is null ? new BoxReader(mesh)
                : file.IsVolume ? new MeshFileReader(mesh)
                : null;
            Dimension = volume is null ? file!.Dimension : volume.Dimension;
        }

        if (Dimension == 1)
        {
            mesh.Error("box", "a boundary method works in 2D and 3D");
        }
    }

    public int? Dimension { get; }

    /// <summary>Whether it is the outside of a volume, which is then where the fluid is unless the case says otherwise.</summary>
    public bool IsVolume => volume is not null;

    public Box? Bounds => volume?.Bounds;

    /// <summary>Of the box round it. Use it only if the case has no errors.</summary>
    public Vec Extent => Bounds?.Size ?? file?.Extent ?? 2 * round.Radius * new Vec(1, 1, Dimension!.Value - 2);

    public bool SizesItself => false;

    public double TopAt(Vec position) => volume?.TopAt(position) ?? 0;

    public void Follow(PatchOutline patch) => volume?.Follow(patch);

    public LabelledMesh? Build(MeshDemand demand) => volume?.Build(demand);

    /// <summary>Call only if the case has no errors.</summary>
    /// <param name="size">Of the patches, where the case gives no number of them.</param>
    public LabelledSurface? Build(MaterialEntry fluid, double size)
    {
        var longest = Math.Min(size, volume?.Bounds?.Size.ToArray(Dimension!.Value).Max() / (Dimension == 2 ? 12 : 3) ?? size);
        var surface =
            volume is not null ? OfVolume(fluid, longest)
            : file is not null ? file.Build()
            : OfRound(size);
        return surface is null || !Fits(surface.Patches.Length * Math.Pow(parts, Dimension!.Value - 1)) ? null
            : parts == 1 ? surface
            : new LabelledSurface(
                Split(surface.Patches),
                [.. surface.Labels.SelectMany(labels => Enumerable.Repeat(labels, Axes.Power((int)parts, Dimension.Value - 1)))]
            )
            {
                Cells = surface.Cells,
                Moved = surface.Moved is null ? null : other => surface.Moved(other) is { } moved ? Split(moved) : null,
            };
    }

    private Patch[] Split(Patch[] patches) => [.. patches.SelectMany(patch => patch.Split((int)parts))];

    private bool Fits(double patches)
    {
        if (16 * patches * patches > Limits.Memory)
        {
            mesh.Error(
                "",
                $"{patches:N0} surface elements would need at least {16 * patches * patches / 1e9:N1} GB of memory, and this machine has {Limits.Memory / 1e9:N1} GB"
            );
        }

        return 16 * patches * patches <= Limits.Memory;
    }

    private LabelledSurface? OfRound(double size)
    {
        var (centre, radius) = round;
        var count = elements
            ?? Math.Max(Dimension == 2 ? 16 : 2, Math.Ceiling((Dimension == 2 ? 2 : 0.5) * Math.PI * radius / size));
        if (!Fits(Dimension == 2 ? count : 6 * count * count))
        {
            return null;
        }

        Vec At(int index) => centre + radius * new Vec(double.CosPi(2 * index / count), double.SinPi(2 * index / count));
        Patch[] patches =
            Dimension == 2
                ?
                [
                    .. Enumerable
                        .Range(0, (int)count)
                        .Select(index => new Patch(new ElementShape(1, [At(index), At(index + 1)]), round)),
                ]
            : SurfaceMesh.OfSphere(centre, radius, (int)count) is var sphere
                ?
                [
                    .. sphere.Faces.Select(face => new Patch(
                        new ElementShape(
                            2,
                            [
                                sphere.Vertices[face[0]],
                                sphere.Vertices[face[1]],
                                sphere.Vertices[face[3]],
                                sphere.Vertices[face[2]],
                            ]
                        ),
                        (centre, radius)
                    )),
                ]
            : [];
        return new LabelledSurface(patches, Array.ConvertAll(patches, _ => Array.Empty<string>()));
    }

    private LabelledSurface? OfVolume(MaterialEntry fluid, double size)
    {
        var dimension = Dimension!.Value;
        if (
            Build(
                new MeshDemand(
                    [fluid],
                    size / fluid.Material.Typical.SlowestSpeed,
                    cells => Fits(Math.Pow(cells, 1 - 1.0 / dimension)),
                    new ModelForm([2, 3], Features.None)
                )
            )
            is not { Mesh: var cells } labelled
        )
        {
            return null;
        }

        var bounds = cells.Bounds();
        return new LabelledSurface(
            Array.ConvertAll(cells.BoundaryFaces, face => Patch.OfSide(cells, face.Element, face.Side)),
            Array.ConvertAll(cells.BoundaryFaces, face => BoundaryReader.LabelsOf(cells, face, bounds, labelled.Boundaries))
        )
        {
            Cells = cells,
        };
    }
}
