using StreamSim.Cases.Media;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Networks;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Meshes;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Modes;

namespace StreamSim.Cases.Modes;

/// <summary>A case of modes on the mesh, materials and boundaries that a transient one has.</summary>
internal sealed class VolumeModes(Section root, Func<IMeshSource, ModalMethod> readMethod) : IModesModel
{
    private readonly ModelReader body = new(root, holdsFields: true, readMethod);
    private readonly double accuracy = Accuracy.Read(root) ?? Defaults.Number("mode-accuracy");

    public ModesSetup? Prepare(SharedSetup setup, ModeRequest request)
    {
        if (
            body.Method is not ModalMethod method
            || !MethodLimits.Check(root, method, body, hasPlaneWaves: false)
            || !MethodLimits.Refuse(root, method, body, method.Refusals(body))
            || root.Diagnostics.ErrorCount > 0
        )
        {
            return null;
        }

        var highest = Highest(request.Count);
        double? Crossing(int degree) =>
            method.SizingDegree(degree) is { } own
                ? Math.Pow(Math.Min(accuracy, 0.005) / Dispersion.SpeedError(own, 1), 0.5 / own) / (2 * Math.PI * highest)
                : 1e100;
        return
            body.Prepare(setup, Band.Of([highest]).Spectra, Crossing) is { } prepared
            && root.Diagnostics.ErrorCount == 0
            && method.Pose(root, prepared, request, highest) is { } made
            ? made with
            {
                Prepared = prepared,
            }
            : null;
    }

    /// <summary>
    /// About the frequency of the last mode, in Hz. By Weyl's law each medium counts by its share of the volume, and by its slowness to
    /// the power of the dimension. A sheet in a fluid can only bring that down.
    /// </summary>
    private double Highest(int count)
    {
        var bounds =
            body.Source.Bounds
            ?? new Box(default, new Vec(((NetworkReader)body.Source).Network!.Edges.Sum(edge => edge.Length), 0));
        var (dimension, wavenumber, materials) = (
            body.Source.Dimension!.Value,
            ModeScales.Wavenumber(bounds.Size, count),
            body.Materials!
        );
        var (cells, slowest) = (
            BoxMesher.Uniform(bounds, [.. Enumerable.Repeat(12, dimension)]),
            materials.Where(entry => entry.Region is null).MinBy(entry => entry.Material.Typical.SpeedAt(wavenumber))
        );
        var slowness = Enumerable
            .Range(0, cells.ElementCount)
            .Select(cell => RegionFill.Choose(materials, cells.CentroidOf(cell)) ?? slowest ?? materials[0])
            .Average(entry => Math.Pow(entry.Material.Typical.SpeedAt(wavenumber), -dimension));
        double OfSheet(MaterialEntry sheet)
        {
            var box = sheet.Region?.Box ?? bounds;
            var size = Vec.Max(default, Vec.Min(box.Max, bounds.Max) - Vec.Max(box.Min, bounds.Min));
            return size.Length > 0 && ModeScales.Wavenumber(size, count) is var own
                ? own * sheet.Material.Typical.SpeedAt(own)
                : double.MaxValue;
        }

        return body.Sheets.Where(_ => !body.IsSheet)
                .Select(OfSheet)
                .Append(wavenumber * Math.Pow(slowness, -1.0 / dimension))
                .Min() / (2 * Math.PI);
    }
}
