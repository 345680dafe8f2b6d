using StreamSim.Cases.Methods;
using StreamSim.Cases.Modes;
using StreamSim.Cases.Reading;
using StreamSim.Numerics.Boundaries;
using StreamSim.Numerics.Harmonics;
using StreamSim.Numerics.Materials;
using StreamSim.Numerics.Modes.Guided;
using StreamSim.Numerics.Receivers;
using StreamSim.Numerics.Sources;

namespace StreamSim.Cases.Harmonics;

/// <summary>The sum of the waves that a profile traps.</summary>
internal sealed class ModalSumMethod(Section root) : HarmonicMethod(root, Word)
{
    public const string Word = "modal-sum";

    private readonly bool isPoint = root.Child("harmonic").OptionalChoice("spreading", "line", "point") == "point";

    public override ModelForm Form => TrappedMethod.Profiles;

    public override bool HasPolynomials => false;

    public override void Advise(PreparedModel prepared, Source source, Place place)
    {
        if (source.Width > 0)
        {
            place.Report(Severity.Error, $"a {Word} takes sources with no width");
        }
    }

    public override void NoteUnused(ModelReader body)
    {
        Root.NoteUnused($"a {Word} has exact half-spaces", "pml");
        foreach (var (key, condition) in body.Boundaries.Conditions)
        {
            var isOpen = condition == BoundaryCondition.Layer || condition == BoundaryCondition.Absorbing;
            if (!isOpen && key.ToLowerInvariant() is "xmin" or "xmax")
            {
                Root.Child("boundaries").Warn(key, $"not used, since the profile of a {Word} has no ends along x");
            }
        }
    }

    public override FrequencyProblem? Pose(
        PreparedModel prepared,
        IReadOnlyList<Cause> causes,
        IReadOnlyList<Channel> channels,
        Band band
    )
    {
        if (isPoint && channels.Any(channel => causes.Any(cause => cause.Point!.Position.X == channel.Receiver.Position.X)))
        {
            Root.Child("harmonic").Error("spreading", "a point's waves hold far from it, so no receiver may have a source's x");
        }

        return TrappedMethod.ProfileOf(Root, prepared, band.Highest) is { } profile
            ? new ModalSum(profile, causes, channels, isPoint).Problem
            : null;
    }

    protected override IEnumerable<(string Key, string What)> Refusals(ModelReader body, Band band) =>
        body
            .Boundaries.Conditions.Where(pair => pair.Condition is DrivenBoundary)
            .Select(pair => ($"boundaries.{pair.Key}", "driven boundary"))
            .Concat(body.Has(Phase.Fluid) ? [("materials", "fluid")] : []);
}
