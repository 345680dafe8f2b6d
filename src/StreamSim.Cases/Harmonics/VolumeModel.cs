using StreamSim.Cases.Meshes;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Networks;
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
    /// <summary>A predicted misfit above this gets a warning.</summary>
    private const double PoorMisfit = 0.1;

    /// <summary>
    /// On plane waves, the discontinuous methods are at least as accurate as spectral elements whose side is this share of a
    /// simplex's longest edge.
    /// </summary>
    private const double SimplexShare = 0.6;

    private readonly Section root;
    private readonly ModelReader body;
    private readonly SourceReader sources;
    private readonly List<ReceiverEntry> receivers;
    private readonly double accuracy;

    public VolumeModel(Section root, string method)
    {
        this.root = root;
        body = new ModelReader(root, holdsFields: true, mesh => method switch
            {
                SpectralElements.Word => new SpectralMethod(root),
                ModalSumMethod.Word => new ModalSumMethod(root),
                RayMethod.Word => new RayMethod(root),
                _ => new SimplexMethods(root, method, mesh.Dimension),
            });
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
            body.Prepare(setup, band.Spectra, degree => method.HasPolynomials ? LongestCrossing(band, degree) : 1e100)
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

        var resolved = Dispersion.WavelengthsPerElement(model.ResolvesLike.Degree) / prepared.Survey.Slowest.Seconds;
        if (method.HasPolynomials && resolved >= 0.97 * band.Highest)
        {
            AdviseOnDrift(prepared, band);
        }

        // A plate's deflection is all but smooth under a force.
        if (method.HasPolynomials && body.Sheets.Count == 0 && body.Source is not NetworkReader)
        {
            NearField.Advise(root, prepared, causes, listeners);
        }

        NoteUnused(method);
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

    /// <summary>The wavelets' spectra, or for responses the highest frequency alone.</summary>
    private static IReadOnlyList<Spectrum> SpectraOf(Band band) =>
        band.Responses is null ? band.Spectra : Band.Of([band.Highest]).Spectra;

    /// <summary>A mesh that resolves each wave may still let it drift out of phase over many wavelengths.</summary>
    private void AdviseOnDrift(PreparedModel prepared, Band band)
    {
        var model = prepared.Model;
        var crossing = prepared.Survey.Slowest.Seconds;
        var degree = model.ResolvesLike.Degree;
        var span = (model.Layers?.Interior ?? model.Mesh.Bounds()).Size.Length;
        var size = model.Mesh.ShapeOf(prepared.Survey.Slowest.Element).Size.Longest;
        var budget = new ErrorBudget(SpectraOf(band), crossing * span / size, readsGradients: false);
        var effective = body.Method is SimplexMethods ? SimplexShare * crossing : crossing;
        var misfit = budget.MeshMisfit(degree, effective);
        if (misfit > Math.Max(PoorMisfit, accuracy))
        {
            var wanted = size * budget.LongestCrossing(degree, Accuracy.Default) / effective;
            root.Child("mesh")
                .Warn(
                    "",
                    $"the slowest wave may be off by {100 * Math.Min(misfit, 1):F0}% after crossing the model; "
                        + $"use a higher degree, or an element size of {wanted:G3} m or less"
                );
        }
    }

    private void NoteUnused(HarmonicMethod method)
    {
        root.Child("attenuation").NoteUnused("Q is exactly constant in the harmonic study", "band");
        if (method.HasPolynomials && !body.Source.SizesItself)
        {
            root.NoteUnused("it sizes only a box with no elements, and the harmonic study takes no time steps", "accuracy");
        }

        method.NoteUnused(body);
    }

    /// <summary>The time that the slowest wave may take to cross an element of a box that sizes itself.</summary>
    private double? LongestCrossing(Band band, int degree)
    {
        var slowest = body.Materials!.Min(entry => SheetReader.Tuned(entry, band.Highest).Material.Typical.SlowestSpeed);
        var crossing = Budget(band, slowest).LongestCrossing(degree, accuracy / 2);
        if (body.Source is not BoxReader { Bounds: { } bounds, Dimension: { } dimension })
        {
            return crossing;
        }

        var longest = NearField.LongestElement(
            bounds,
            dimension,
            body.Method is SimplexMethods,
            sources.Points.Select(entry => entry.Place.Position),
            receivers.Select(entry => entry.Place.Position)
        );
        return Math.Min(crossing, longest / slowest);
    }

    /// <summary>That of the highest frequency, for a wave that crosses the model twice or lasts twenty periods.</summary>
    private ErrorBudget Budget(Band band, double slowest)
    {
        return new ErrorBudget(
            SpectraOf(band),
            Math.Max(20 / band.Highest, 2 * (body.Source.Bounds?.Size.Length ?? 0) / slowest),
            readsGradients: false
        );
    }
}
