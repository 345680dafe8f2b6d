using System.Text.RegularExpressions;

namespace StreamSim.Tests.Properties.Transient;

/// <summary>Outside its range a method is wrong, so it must warn, and what the warning advises must mend the result.</summary>
public sealed partial class OutOfRangeTests
{
    private static readonly Dictionary<string, Func<Trial>> Trials = new()
    {
        ["structure.modes"] = () => SphereTrials.Shell(21, ka: 5.5).With("structure.modes = null"),
        ["structure.summation"] = () => SphereTrials.Shell(22, ka: 2).With("structure { modes = null, summation = null }"),
        ["mesh.cylinder.axial-degree"] = () => CylinderTrials.Monopole(1, ka: 5),
        ["mesh.cylinder.radial-degree"] = () => CylinderTrials.Monopole(24, ka: 2.5).With("mesh.cylinder.radial-degree = 1"),
        ["mesh.cylinder.harmonics"] = () => CylinderTrials.Monopole(1, ka: 3).With("mesh.cylinder.harmonics = 0"),
        ["mesh.cylinder.intervals"] = () => CylinderTrials.Patch(3, overtone: 5).With("mesh.cylinder.intervals = 3"),
        ["retarded.divisions"] = () => SheetTrials.InOpenFluid(4).With("retarded.divisions = 1"),
    };

    public static TheoryData<string> Keys => [.. Trials.Keys];

    [Theory]
    [Trait("Duration", "Long")]
    [MemberData(nameof(Keys))]
    public void A_wrong_result_is_warned_of_and_the_advice_mends_it(string key)
    {
        var trial = Trials[key]();
        var (misfit, warnings) = trial.Run();
        Assert.InRange(misfit, 0.04, 10);
        Assert.Contains(warnings, warning => warning.StartsWith($"{key}:", StringComparison.Ordinal));

        var advised =
            from warning in warnings
            let block = warning[..warning[..warning.IndexOf(':')].LastIndexOf('.')]
            from setting in Setting().Matches(warning)
            select $"{block}.{setting.Value}";
        var (mended, left) = trial.With(string.Join('\n', advised)).Run();
        Assert.Empty(left);
        Assert.InRange(mended, 0, 0.025);
    }

    [Fact]
    public void Panels_that_are_too_large_for_the_wavelet_are_warned_of()
    {
        var (misfit, warnings) = SphereTrials.Rigid(5, ka: 9).Run();
        Assert.InRange(misfit, 0.04, 1);
        Assert.Contains("use panels of", Assert.Single(warnings));
    }

    [GeneratedRegex(@"[a-z-]+ = \w+")]
    private static partial Regex Setting();
}
