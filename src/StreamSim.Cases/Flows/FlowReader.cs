using MathNet.Numerics.Interpolation;
using StreamSim.Cases.Inputs;
using StreamSim.Cases.Meshes;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Flows;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Cases.Flows;

/// <summary>Turns a case with a <c>flow</c> into a steady problem.</summary>
internal sealed class FlowReader : ICaseReader
{
    private static readonly Column Area = new("area section", Measure.Section);
    private static readonly Bound Sizeable = Bound.Between(1e-30, 1e30),
        Finite = Bound.Between(-1e30, 1e30);

    private readonly Section root;
    private readonly RunHeader header;
    private readonly SteadyFlow? flow;

    public FlowReader(Section root)
    {
        (this.root, header) = (root, RunHeader.Read(root));
        root.Choice("method", "auto", SteadyFlow.Method);

        // It has no keys, but may stand empty, as a setting that removes one leaves it.
        root.Child("output");
        flow = root.Diagnostics.Attempt(() => Read(root.Child("mesh"), root.Child("flow", Defaults.Of("flow"))));
    }

    public PreparedCase? Prepare(ResolvedCase resolved, int threads, TimeGrid? pinned)
    {
        if (flow is not null && pinned is not null && pinned.Samples != flow.Samples.Samples)
        {
            root.Error("flow", "a steady flow has no later time to go on to");
        }

        root.Child("mesh").NoteUnused("a steady flow has linear elements", "degree");
        return flow is null || root.Diagnostics.ErrorCount > 0
            ? null
            : new FlowCase(flow)
            {
                Name = header.Name!,
                Resolved = resolved,
                CheckpointEvery = header.CheckpointEvery,
            };
    }

    private static SteadyFlow? Read(Section mesh, Section section)
    {
        mesh.Allow("degree");
        double Single(string key, Measure measure, Bound bound) =>
            mesh.Child("box").Numbers(key, measure, bound, 1)?[0] ?? double.NaN;
        var (from, to, cells) = (
            Single("min", Measure.Length, Finite),
            Single("max", Measure.Length, Finite),
            Single("elements", Measure.Ratio, Bound.Whole(4, 100_000))
        );
        if (to - from <= 1e-10)
        {
            mesh.Child("box").Error("max", "must be above min");
        }

        var law = section.Choice("equation", "burgers", "nozzle") switch
        {
            "burgers" => new Burgers(
                section.Has("growth") ? section.Numbers("growth", Measure.Ratio, Finite, 1, 2, 3, 4, 5, 6) ?? [] : [0]
            ),
            "nozzle" => (ConservationLaw)ReadNozzle(section, from, to),
            _ => null,
        };
        Vec StateAt(Section end) =>
            law is Nozzle nozzle
                ? nozzle.State(
                    end.Number("density", Measure.Density, Sizeable),
                    end.Number("velocity", Measure.Speed, Finite),
                    end.Number("pressure", Measure.Pressure, Sizeable)
                )
                : new Vec(end.Number("velocity", Measure.Speed, Finite), 0);
        if (law is null)
        {
            section.AcceptAnyKey();
            return null;
        }

        return new SteadyFlow(
            law,
            (from, StateAt(section.Child("left"))),
            (to, StateAt(section.Child("right"))),
            section.Number("viscosity", Measure.Ratio, Sizeable),
            (int)cells,
            (int)section.Number("iterations", Measure.Ratio, Bound.Whole(1, 1000)),
            (int)section.Number("adaptations", Measure.Ratio, Bound.Whole(0, 1000))
        );
    }

    /// <summary>Along an isentropic flow, a′ / a = M′ (M² − 1) / (M (1 + (γ − 1) M² / 2)).</summary>
    private static Nozzle ReadNozzle(Section section, double from, double to)
    {
        var (gamma, area) = (section.Number("gamma", Measure.Ratio, Bound.Between(1.001, 3)), section.Child("area"));
        if (area.Has("file") == area.Has("mach"))
        {
            area.Error("", "needs either a file of x and area, or the mach numbers at both ends of the flow without a shock");
            return new Nozzle(gamma, _ => 0);
        }

        if (area.Has("file"))
        {
            var logarithm = area.Table("file", file => ReadAreas(file, section.Diagnostics, from, to));
            return new Nozzle(gamma, x => logarithm!.Differentiate(x));
        }

        var ends = area.Numbers("mach", Measure.Ratio, Bound.Between(1e-3, 50), 2);
        return new Nozzle(gamma, x =>
        {
            var mach = double.Lerp(ends![0], ends[1], (x - from) / (to - from));
            return (ends[1] - ends[0]) / (to - from) * (mach * mach - 1) / (mach * (1 + (gamma - 1) / 2 * mach * mach));
        });
    }

    private static CubicSpline? ReadAreas(TableFile file, Diagnostics diagnostics, double from, double to)
    {
        var (before, table) = (diagnostics.ErrorCount, new Table(file, diagnostics, SurfaceReader.X, Area));
        var (places, areas) = (table.Increasing(SurfaceReader.X), table.Values(Area));
        foreach (var (row, area) in table.Rows.Zip(areas).Where(pair => pair.Second <= 0))
        {
            table.Error(row, Area.Name, $"must be above zero, not {area}");
        }

        return diagnostics.ErrorCount > before ? null
            : places.Length < 2 || places[0] > from + 1e-6 * (to - from) || places[^1] < to - 1e-6 * (to - from)
                ? throw new InputException(
                    file.Origin,
                    $"it gives the area from {places[0]:G6} to {places[^1]:G6} m, and the mesh runs from {from:G6} to {to:G6} m"
                )
            : CubicSpline.InterpolateNaturalSorted(places, Array.ConvertAll(areas, Math.Log));
    }
}
