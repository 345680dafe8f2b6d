using StreamSim.Cases.Inputs;
using StreamSim.Cases.Networks;
using StreamSim.Cases.Specfem;
using StreamSim.Numerics.Geometry;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Reading;

/// <summary>A source whose position is yet to be checked.</summary>
/// <param name="Source">Null if something else about it is wrong.</param>
internal sealed record SourceEntry(Place Place, Source? Source)
{
    public double PhaseDegrees { get; init; }
}

/// <summary>The <c>sources</c> of a case.</summary>
internal sealed class SourceReader
{
    private readonly int? dimension;
    private readonly bool isAntiplane;
    private readonly bool isNetwork;
    private readonly bool isSheet;

    public SourceReader(Section sources, SpecfemFrame frame, bool isAntiplane, bool isSheet)
    {
        this.isSheet = isSheet;
        (dimension, this.isAntiplane, isNetwork) = (frame.Dimension, isAntiplane, frame.Mesh is NetworkReader);
        foreach (var (name, section) in sources.Named(Defaults.Of("source")))
        {
            var type =
                isSheet ? section.Choice("type", "force")
                : isNetwork ? section.Choice("type", "monopole", "force")
                : dimension == 1 ? section.Choice("type", "monopole", "force", "plane-wave")
                : section.Choice("type", "monopole", "force", "moment", "plane-wave", "cmtsolution", "forcesolution");
            if (type is null)
            {
                section.AcceptAnyKey();
            }

            var phase = PhaseReader.Read(section);
            if (type == "plane-wave")
            {
                if (PlaneWaveEntry.Read(section, dimension, isAntiplane) is { } wave)
                {
                    PlaneWaves.Add(wave with { PhaseDegrees = phase });
                }
            }
            else if (type is "cmtsolution" or "forcesolution")
            {
                var solutions = SolutionSources.Read(name, section, type == "cmtsolution", frame);
                Points.AddRange(solutions.Select(entry => entry with { PhaseDegrees = phase }));
            }
            else if (type is not null || section.Has("position"))
            {
                var (place, source) = (
                    Place.Read(section, frame.Mesh),
                    section.Diagnostics.Attempt(() => Read(name, section, type))
                );
                Points.AddRange(place is null ? [] : [new SourceEntry(place, source) { PhaseDegrees = phase }]);
            }
        }

        if (sources.Diagnostics is { Readback: { } readback, ErrorCount: 0 } && dimension is { } known)
        {
            foreach (var entry in Points.Take(Readback.ShownOf(Points.Count)).Where(entry => entry.Source is not null))
            {
                readback.Add(
                    "sources",
                    entry.Source!.Name,
                    SourceSummary.Of(entry.Source, entry.PhaseDegrees, known, isAntiplane)
                );
            }
        }
    }

    public List<SourceEntry> Points { get; } = [];

    public List<PlaneWaveEntry> PlaneWaves { get; } = [];

    public IEnumerable<Wavelet> Wavelets =>
        Points.Select(entry => entry.Source?.Wavelet).OfType<Wavelet>().Concat(PlaneWaves.Select(entry => entry.Wavelet));

    private static Matrix3 Fault(Section section) =>
        DoubleCouple.Tensor(
            section.Number("strike", Measure.Angle, Bound.Between(-360, 360)),
            section.Number("dip", Measure.Angle, Bound.Between(0, 90)),
            section.Number("rake", Measure.Angle, Bound.Between(-360, 360)),
            section.Has("moment")
                ? section.Number("moment", Measure.Moment, Bound.Between(1e-100, 1e100))
                : DoubleCouple.MomentOf(section.Number("magnitude", Measure.Ratio, Bound.Between(-20, 11)))
        );

    private Source? Read(string name, Section section, string? type)
    {
        var (mechanism, strength) = type switch
        {
            "monopole" => (new Monopole(), dimension == 2 ? Measure.Pressure : Measure.MonopoleStrength),
            "force" => (
                section.Motion(dimension, isAntiplane) is { } along ? new Force(along) : null,
                dimension == 2 && !isSheet ? Measure.ForcePerLength : Measure.Force
            ),
            "moment" => (
                MomentOf(
                    section.Has("tensor") || !section.Has("strike") ? Tensor(section.Child("tensor")) : Fault(section),
                    section
                ),
                Measure.Ratio
            ),
            _ => ((Mechanism?)null, Measure.Ratio),
        };
        var amplitude = section.Number("amplitude", strength, Bound.Amplitude);
        var width = section.Number(
            "width",
            Measure.Length,
            isNetwork ? new Bound(value => value == 0, "be zero on a network") : Bound.NotNegative
        );
        return WaveletReader.Read(section.Child("wavelet")) is { } wavelet && mechanism is not null
            ? new Source(name, mechanism, default, amplitude, wavelet, width)
            : null;
    }

    /// <summary>The tensor in x, y and z, with only the entries that act on this model allowed.</summary>
    private Matrix3 Tensor(Section entries)
    {
        double Entry(string key) =>
            (
                dimension == 2 && key.Count('y') != (isAntiplane ? 1 : 0)
                    ? null
                    : entries.OptionalNumber(key, dimension == 2 ? Measure.Force : Measure.Moment, Bound.Amplitude)
            ) ?? 0;
        var (xy, xz, yz) = (Entry("xy"), Entry("xz"), Entry("yz"));
        return new Matrix3(new Vec(Entry("xx"), xy, xz), new Vec(xy, Entry("yy"), yz), new Vec(xz, yz, Entry("zz")));
    }

    /// <summary>A fault that is oblique to a 2D model has entries that drive the model's other motion.</summary>
    private void NoteLostEntries(Matrix3 tensor, Section section)
    {
        var lost = isAntiplane ? new Vec(tensor.A.X, tensor.A.Z, tensor.C.Z) : tensor.B;
        if (lost.Length > 1e-6 * (tensor.A.Length + tensor.B.Length + tensor.C.Length))
        {
            var entries = isAntiplane ? "xy and yz" : "xx, xz and zz";
            var message = $"only {entries} of this fault's moment tensor act in this 2D model; the rest is not used";
            section.Report(Severity.Note, "", message);
        }
    }

    /// <summary>The part of a tensor in x, y and z that acts on this model, in the model's own axes.</summary>
    private Moment MomentOf(Matrix3 tensor, Section section)
    {
        static Vec InPlane(Vec row) => new(row.X, row.Z);
        var acting =
            dimension != 2 ? tensor
            : isAntiplane ? new Matrix3(InPlane(tensor.B), default, default)
            : new Matrix3(InPlane(tensor.A), InPlane(tensor.C), default);
        if (acting == default)
        {
            section.Error(
                "",
                tensor == default
                    ? "a moment needs a tensor that is not zero, as in tensor { xx = 1e15, zz = -1e15 }, or strike, dip, rake and magnitude"
                    : "this fault's slip makes none of the waves that a 2D model of this motion has"
            );
        }
        else if (dimension == 2)
        {
            NoteLostEntries(tensor, section);
        }

        return new Moment(acting);
    }
}
