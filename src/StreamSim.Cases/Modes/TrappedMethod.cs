using StreamSim.Cases.Inputs;
using StreamSim.Cases.Methods;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Modes;
using StreamSim.Numerics.Modes.Guided;

namespace StreamSim.Cases.Modes;

/// <summary>The dispersion curves of a 2D solid that varies only with z.</summary>
internal sealed class TrappedMethod : ModalMethod
{
    public const string Word = "trapped-waves";

    private const int UsualSpeeds = 20;
    private const int MostPoints = 20_000;

    private readonly double[]? frequencies;
    private readonly double[]? speeds;

    public TrappedMethod(Section root)
        : base(Word)
    {
        var (modes, sizeable) = (root.Child("modes"), Bound.Between(1e-12, 1e15));
        frequencies = modes.Has("frequencies") ? SeriesReader.Read(modes, "frequencies", Measure.Frequency, sizeable) : null;
        speeds = modes.Has("speeds") ? SeriesReader.Read(modes, "speeds", Measure.Speed, sizeable) : null;
        if (frequencies is not null && speeds is not null)
        {
            modes.Error("speeds", "give frequencies or speeds, not both");
        }
    }

    /// <summary>Open sides are half-spaces.</summary>
    public static ModelForm Profiles { get; } =
        new([2], Features.Solids | Features.Attenuation | Features.VaryingMedia, IsDouble: true) { HasNoLayers = true };

    public override ModelForm Form => Profiles;

    public override int? SizingDegree(int degree) => null;

    /// <summary>Null after an error.</summary>
    /// <param name="highest">The frequency that it is wanted up to, in Hz.</param>
    public static Profile? ProfileOf(Section root, PreparedModel prepared, double highest)
    {
        var profile = prepared.Once("profile", 0, () => new Profile(prepared.Model));
        var fault = profile.Fault
            ?? (
                new TrappedWaves(profile).PhaseAt(highest) > TrappedWaves.MostPhase
                    ? $"the profile must be under {TrappedWaves.MostPhase / (2 * Math.PI):N0} wavelengths across, and at {highest:G4} Hz it is not"
                    : null
            );
        if (fault is not null)
        {
            root.Error("materials", $"for trapped waves, {fault}");
        }

        return fault is null ? profile : null;
    }

    public override IEnumerable<(string Key, string What)> Refusals(ModelReader body) =>
        body.Has(Phase.Fluid) ? [("materials", "fluid")] : [];

    public override ModesSetup? Pose(Section root, PreparedModel prepared, ModeRequest request, double highest)
    {
        if (ProfileOf(root, prepared, frequencies?[^1] ?? 0) is not { } profile)
        {
            return null;
        }

        var (slowest, fastest) = (profile.Slowest, profile.Fastest);
        var chosen = speeds
            ?? SeriesReader.Between(double.Lerp(slowest, fastest, 0.04), double.Lerp(slowest, fastest, 0.99), UsualSpeeds);
        var (key, fault) =
            (double)(frequencies ?? chosen).Length * request.Count > MostPoints
                ? ("count", $"the curves may have {MostPoints:N0} points in all")
            : frequencies is not null ? default
            : slowest > 0.9999 * fastest
                ? ("frequencies", "is missing, and no rock is slower than the half-space, so there are no speeds to choose")
            : chosen[0] <= slowest || chosen[^1] > (1 - 1e-8) * fastest
                ? ("speeds", $"must lie between the slowest rock's {slowest:G6} m/s and the half-space's {fastest:G6} m/s")
            : default;
        var modes = root.Child("modes");
        if (fault is not null)
        {
            modes.Error(key, fault);
            return null;
        }

        var curves = new DispersionCurves(profile, frequencies ?? chosen, areSpeeds: frequencies is null, request);
        foreach (var warning in curves.Warnings)
        {
            modes.Warn("", warning);
        }

        if (curves.Count == 0)
        {
            var (list, item) = frequencies is null ? ("speeds", "speed") : ("frequencies", "frequency");
            modes.Error(list, $"the profile traps no wave at these; it needs a slow layer, or a higher {item}");
            return null;
        }

        return new ModesSetup(
            2,
            prepared.Model.Mesh.ElementCount,
            8,
            curves.Problem(),
            [
                (
                    "waves",
                    $"{(profile.IsLove ? "Love" : "Rayleigh")} type, slower than {fastest:G6} m/s; the slowest rock has {slowest:G6} m/s"
                ),
            ]
        );
    }
}
