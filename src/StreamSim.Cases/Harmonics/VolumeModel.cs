using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
using StreamSim.Cases.Sheets;
using StreamSim.Cases.Specfem;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Models;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;
using StreamSim.Numerics.TimeStepping;

namespace StreamSim.Cases.Harmonics;

/// <summary>A harmonic case on the mesh, materials and boundaries that a transient one has.</summary>
internal sealed class VolumeModel : IHarmonicModel
{
    private readonly Section root;
    private readonly ModelReader body;
    private readonly SourceReader sources;
    private readonly List<ReceiverEntry> receivers;
    private readonly double accuracy;

    public VolumeModel(Section root, string method)
    {
        this.root = root;
        body = new ModelReader(root, holdsFields: true, mesh =>
            method switch
            {
                SpectralElements.Word => new SpectralMethod(root),
                ModalSumMethod.Word => new ModalSumMethod(root),
                RayMethod.Word => new RayMethod(root),
                _ => new SimplexMethods(root, method, mesh.Dimension),
            }
        );
        accuracy = Accuracy.Read(root) ?? Accuracy.Default;
        var frame = new SpecfemFrame(root.Child("specfem"), body.Source);
        sources = new SourceReader(root.Child("sources"), frame, body.IsAntiplane, body.IsSheet);
        receivers = ReceiverReader.Read(root.Child("receivers"), frame, hasHeights: false);
        body.Boundaries.RequireCause(root.Child("sources"));
    }

    public IEnumerable<Wavelet> Wavelets => sources.Wavelets.Concat(body.Boundaries.Wavelets);

    public HarmonicSetup? Prepare(SharedSetup setup, Band band)
    {
        if (
            body.Method is not HarmonicMethod method
            || !MethodLimits.Check(root, method, body, sources.PlaneWaves.Count > 0)
            || !method.Takes(body, band)
            || double.IsNaN(accuracy)
        )
        {
            return null;
        }

        if (
            body.Prepare(setup, band.Spectra, degree =>
                method.HasPolynomials ? Budget(band).LongestCrossing(degree, accuracy / 2) : 1e100
            )
            is not { Model: var model } prepared
        )
        {
            return null;
        }

        var (placement, causes) = (new Placement(model, prepared.Locator), new List<Cause>());
        foreach (var entry in sources.Points)
        {
            if (placement.Settle(entry) is { } source)
            {
                method.Advise(prepared, source, entry.Place);
                causes.Add(new Cause(source.Name, source.Wavelet) { Point = source, PhaseDegrees = entry.PhaseDegrees });
            }
        }

        causes.AddRange(
            sources.PlaneWaves.Select(entry =>
                band.CauseOf(entry, [.. (entry with { Wavelet = WaveletReader.Steady }).Settle(model)])
            )
        );
        causes.AddRange(body.Boundaries.Causes);
        Receiver[] listeners =
        [
            .. ReceiverReader
                .Inside(receivers, entry =>
                    prepared.Locator.Locate(entry.Place.Position).Exists(point => point.Element < model.InteriorElements)
                )
                .Select(placement.Settle)
                .OfType<Receiver>(),
        ];
        if (method.HasPolynomials)
        {
            ResolutionAdvice.OnMesh(
                root.Child("mesh"),
                model,
                prepared.Survey,
                band.Highest,
                band.Responses is null ? "wavelet" : "band"
            );
        }

        if (model.Immersed is { } sheet)
        {
            ResolutionAdvice.OnMesh(
                body.Sheets[0].Section,
                sheet.Model,
                sheet.Survey,
                band.Highest,
                band.Responses is null ? "wavelet" : "band"
            );
        }

        if (root.Diagnostics.ErrorCount > 0)
        {
            return null;
        }

        var channels = WaveCase.InOwnUnits(Channel.In(model, listeners), model);
        if (method.Pose(prepared, causes, channels, band) is not { } problem)
        {
            return null;
        }

        var resolved = Dispersion.WavelengthsPerElement(model.ResolvesLike.Degree) / prepared.Survey.Slowest.Seconds;
        return new HarmonicSetup(
            new CaseOutline(
                method.Name,
                "",
                model.Dimension,
                model.Mesh.ElementCount,
                method.HasPolynomials ? model.Degree : 0,
                Precision.Double
            ),
            causes,
            [.. channels, .. method.Extras(model)],
            problem
        )
        {
            Prepared = prepared,
            Details =
            [
                (
                    "mesh",
                    $"{model.Mesh.ElementCount:N0} elements in {model.Dimension}D"
                        + (method.HasPolynomials ? $" at degree {model.Degree}, which resolve {resolved:G3} Hz" : "")
                ),
            ],
        };
    }

    /// <summary>That of the highest frequency, for a wave that crosses the model twice or lasts twenty periods.</summary>
    private ErrorBudget Budget(Band band)
    {
        var slowest = body.Materials!.Min(entry => SheetReader.Tuned(entry, band.Highest).Material.Typical.SlowestSpeed);
        return new ErrorBudget(
            band.Responses is null ? [.. band.Spectra] : [.. Band.Of([band.Highest]).Spectra],
            Math.Max(20 / band.Highest, 2 * (body.Source.Bounds?.Size.Length ?? 0) / slowest),
            readsGradients: false
        );
    }
}
