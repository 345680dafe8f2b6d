namespace StreamSim.Tests.Properties.Transient;

/// <summary>
/// Every method that steps in time, and the steady flows, on seeded random cases. Set STREAMSIM_EXTRA_SEEDS to have the long
/// tests try that many further seeds of each family.
/// </summary>
public sealed class TransientPropertyTests
{
    public static TheoryData<string, int> Seeds(bool isLong)
    {
        var extra = int.TryParse(Environment.GetEnvironmentVariable("STREAMSIM_EXTRA_SEEDS"), out var count) ? count : 0;
        var seeds = new TheoryData<string, int>();
        foreach (var family in TrialFamilies.All)
        {
            for (var seed = isLong ? family.Quick + 1 : 1; seed <= (isLong ? family.All + extra : family.Quick); seed++)
            {
                seeds.Add(family.Name, seed);
            }
        }

        return seeds;
    }

    [Theory]
    [MemberData(nameof(Seeds), false)]
    public void A_random_case_agrees_with_its_reference(string family, int seed) => Verify(family, seed);

    [Theory]
    [Trait("Duration", "Long")]
    [MemberData(nameof(Seeds), true)]
    public void Further_random_cases_agree_with_their_references(string family, int seed) => Verify(family, seed);

    /// <summary>These cases are within their methods' ranges, so a warning would be a false one.</summary>
    private static void Verify(string family, int seed)
    {
        var trial = TrialFamilies.All.Single(known => known.Name == family).Draw(seed);
        var (misfit, warnings) = trial.Run();
        Assert.True(misfit <= trial.Tolerance, $"the misfit is {misfit:G3}, above {trial.Tolerance}, for\n{trial.Text}");
        Assert.Empty(warnings);
    }
}
